// The means to write loops that the compiler turns into vector instructions.
#pragma once
#include <array>
#include <cubica/vec3.hpp>

#include "../vector_polynomial.hpp"

namespace cubica::solid {

/// Few enough items that the work on them stays in the cache.
inline constexpr int run_capacity = 1024;

/// Loops go on to a multiple of this, over whatever the columns hold there, and so need no scalar tail.
inline constexpr int lanes = 16;
inline int padded(int count, int step = lanes) { return (count + step - 1) & -step; }

template <class T, std::size_t length = run_capacity>
struct alignas(64) Column : std::array<T, length + lanes> {};

template <class T, std::size_t length = run_capacity>
struct Columns3 {
  Column<T, length> x, y, z;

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
