// A run of rays, and the means to write loops over it that the compiler turns into vector instructions.
#pragma once
#include <array>
#include <cstdint>

#include "box.hpp"
#include "classify/vector_polynomial.hpp"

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

/// `per_ray` values for each ray of a run.
template <class T, int per_ray = 1>
struct alignas(64) Column : std::array<T, std::size_t{per_ray} * RayRun::capacity + lanes> {};

template <class T, int per_ray = 1>
struct Columns3 {
  Column<T, per_ray> x, y, z;

  [[nodiscard]] Vec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, const Vec3& a) {
    x[i] = static_cast<T>(a.x);
    y[i] = static_cast<T>(a.y);
    z[i] = static_cast<T>(a.z);
  }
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
