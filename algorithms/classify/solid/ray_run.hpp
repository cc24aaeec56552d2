// A run of rays that are cast together.
#pragma once
#include <cstdint>
#include <cstring>

#include "box.hpp"
#include "columns.hpp"

namespace cubica::solid {

struct UnitRay {
  Vec3 origin, direction;
};

using RayIndex = std::uint16_t;

struct RayRun {
  static constexpr int capacity = run_capacity;

  std::span<const UnitRay> rays;
  /// Of distances along each ray.
  Interval range;
  Instructions instructions = Instructions::portable;
};

/// Copies the rays that `ray` points to into columns: two at a time, which halves the loads and the stores.
template <class Ray, class Columns>
void spread(int count, const Ray& ray, Columns& origin, Columns& direction) {
  using Pair [[gnu::vector_size(16)]] = double;
  for (int i = 0; i < count; i += 2) {
    const UnitRay* const both[]{ray(i), ray(std::min(i + 1, count - 1))};
    const auto put = [&](int k, double* first, double* second) {
      // A copy of a whole ray would go by way of the stack.
      Pair a;
      Pair b;
      std::memcpy(&a, std::as_bytes(std::span(both[0], 1)).data() + k * sizeof(Pair), sizeof(Pair));
      std::memcpy(&b, std::as_bytes(std::span(both[1], 1)).data() + k * sizeof(Pair), sizeof(Pair));
      const Pair firsts{a[0], b[0]};
      const Pair seconds{a[1], b[1]};
      std::memcpy(first + i, &firsts, sizeof(Pair));
      std::memcpy(second + i, &seconds, sizeof(Pair));
    };
    put(0, origin.x.data(), origin.y.data());
    put(1, origin.z.data(), direction.x.data());
    put(2, direction.y.data(), direction.z.data());
  }
}

/// A list that is filled again and again, and neither clears its room nor checks it for each item.
template <class T>
class Buffer {
 public:
  /// The first of `count` more items, whose values are to be set.
  T* extend(std::size_t count) {
    size_ += count;
    if (size_ > room_.size()) room_.resize(size_ + size_ / 2);
    return room_.data() + size_ - count;
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::span<const T> items() const { return {room_.data(), size_}; }

 private:
  std::vector<T> room_;
  std::size_t size_ = 0;
};

}  // namespace cubica::solid
