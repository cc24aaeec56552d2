// A polynomial as seen from a point, exactly.
#pragma once
#include <cubica/polynomial.hpp>

namespace cubica {

/// A positive multiple of u -> f(origin + 2^exponent u). The coefficients of both are whole.
[[nodiscard]] ExactPolynomial local_form(const ExactPolynomial& f, const Vec3& origin, int exponent);

/// A positive multiple of `f`, whose coefficients are whole, in doubles of size at most 1.
[[nodiscard]] RealPolynomial scaled_to_real(const ExactPolynomial& f);

/// With the sizes of f's coefficients. At (|x|, |y|, |z|) it bounds f, and scales f's rounding error.
[[nodiscard]] RealPolynomial majorant(const RealPolynomial& f);

/// The derivative along (1, 1, 1).
[[nodiscard]] inline RealPolynomial diagonal_slope(const RealPolynomial& f) {
  return f.derivative(0) + f.derivative(1) + f.derivative(2);
}

}  // namespace cubica
