// The exact implicit equation of a rational surface. docs/implicitize.md has the method and the limits.
#pragma once
#include <cubica/polynomial.hpp>

namespace cubica {

/// (X, Y, Z, W) in s and t, for the point (X/W, Y/W, Z/W).
using RationalMap = std::array<ExactPolynomial, 4>;

}  // namespace cubica
