// Proofs about a cubic on a segment, a triangle or a tetrahedron, by the signs of Bernstein coefficients.
#pragma once
#include <vector>

#include "cover/field.hpp"

namespace cubica::smooth {

/// Two to four corners.
using Simplex = std::vector<Vec3>;

/// sign·f is nowhere negative, but for rounding.
bool keeps_sign(const cover::Field& f, double sign, const Simplex& simplex);

/// f grows along `direction` wherever it is zero, so that no line in that direction meets the surface twice.
bool rises(const cover::Field& f, const Vec3& direction, const Simplex& simplex);

/// The Bernstein coefficient that belongs to three corners, which may repeat.
inline double blossom(const cover::Field& f, const Vec3& a, const Vec3& b, const Vec3& c) {
  return dot(f.polar(lifted(a), lifted(b)), lifted(c)) / 3;
}

}  // namespace cubica::smooth
