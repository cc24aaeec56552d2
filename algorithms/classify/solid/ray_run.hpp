// A run of rays, and the means to write loops over it that the compiler turns into vector instructions.
#pragma once
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "../vector_polynomial.hpp"
#include "box.hpp"

namespace cubica::solid {

struct UnitRay {
  Vec3 origin, direction;
};

using RayIndex = std::uint16_t;

struct RayRun {
  /// Few enough that the work on them stays in the cache.
  static constexpr int capacity = 1024;

  std::span<const UnitRay> rays;
  /// Of distances along each ray.
  Interval range;
  Instructions instructions = Instructions::portable;
};

/// Loops go on to a multiple of this, over whatever the columns hold there, and so need no scalar tail.
inline constexpr int lanes = 16;
inline int padded(int count, int step = lanes) { return (count + step - 1) & -step; }

template <class T, std::size_t length = RayRun::capacity>
struct alignas(64) Column : std::array<T, length + lanes> {};

template <class T, std::size_t length = RayRun::capacity>
struct Columns3 {
  Column<T, length> x, y, z;

  [[nodiscard]] Vec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, const Vec3& a) {
    x[i] = static_cast<T>(a.x);
    y[i] = static_cast<T>(a.y);
    z[i] = static_cast<T>(a.z);
  }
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

#ifdef __x86_64__
template <class Loops>
[[gnu::target("avx2"), gnu::flatten]] void run_on_avx2(const Loops& loops) {
  loops();
}
template <class Loops>
[[gnu::target("avx512f"), gnu::flatten]] void run_on_avx512(const Loops& loops) {
  loops();
}
#endif

/// Calls a copy of `loops` that is compiled for the instruction set, which the processor must have.
template <class Loops>
void run_on([[maybe_unused]] Instructions instructions, const Loops& loops) {
#ifdef __x86_64__
  if (instructions == Instructions::avx512) return run_on_avx512(loops);
  if (instructions == Instructions::avx2) return run_on_avx2(loops);
#endif
  loops();
}

}  // namespace cubica::solid
