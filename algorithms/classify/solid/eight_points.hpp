// Reads points eight at a time into registers of floats, in half the time that compilers take for it.
#pragma once
#ifdef __x86_64__
#include <immintrin.h>

#include <cubica/vec3.hpp>

namespace cubica::solid {

// NOLINTBEGIN(portability-simd-intrinsics): each user has a fallback.
class EightPoints {
 public:
  struct Offsets {
    __m256 x, y, z;
  };

  [[gnu::target("avx2")]] explicit EightPoints(const Vec3& from)
      : origins_{{from.x, from.y, from.z, from.x},
                 {from.y, from.z, from.x, from.y},
                 {from.z, from.x, from.y, from.z}} {}

  /// From the origin. Memory is the limit, so it also sends for later points.
  [[gnu::target("avx2"), gnu::always_inline]] Offsets operator()(const double* xyz) const {
    constexpr std::size_t lead = 256;
    __m256 mixed[3];
    for (std::size_t k = 0; k < 3; ++k) {
      __builtin_prefetch(xyz + lead + 8 * k);
      mixed[k] = _mm256_set_m128(_mm256_cvtpd_ps(_mm256_loadu_pd(xyz + 12 + 4 * k) - origins_[k]),
                                 _mm256_cvtpd_ps(_mm256_loadu_pd(xyz + 4 * k) - origins_[k]));
    }
    const __m256 xy = _mm256_shuffle_ps(mixed[1], mixed[2], _MM_SHUFFLE(2, 1, 3, 2));
    const __m256 yz = _mm256_shuffle_ps(mixed[0], mixed[1], _MM_SHUFFLE(1, 0, 2, 1));
    return {_mm256_shuffle_ps(mixed[0], xy, _MM_SHUFFLE(2, 0, 3, 0)),
            _mm256_shuffle_ps(yz, xy, _MM_SHUFFLE(3, 1, 2, 0)),
            _mm256_shuffle_ps(yz, mixed[2], _MM_SHUFFLE(3, 0, 3, 1))};
  }

 private:
  __m256d origins_[3];
};
// NOLINTEND(portability-simd-intrinsics)

}  // namespace cubica::solid
#endif
