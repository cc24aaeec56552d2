// Moving planes that follow a rational surface.
#pragma once
#include <cubica/polynomial.hpp>

namespace cubica {

/// (A, B, C, D), polynomials in s and t, for the plane A·x + B·y + C·z + D = 0.
using MovingPlane = std::array<ExactPolynomial, 4>;

/// Three moving planes that meet in the surface's point at (s, t).
struct MuBasis {
  MovingPlane p, q, r;
};

/// The signed 3×3 minors (+, −, +, −): a constant multiple of the surface's (X, Y, Z, W).
[[nodiscard]] std::array<ExactPolynomial, 4> outer_product(const MuBasis& basis);

}  // namespace cubica
