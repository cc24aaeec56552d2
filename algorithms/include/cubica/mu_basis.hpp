// Moving planes that follow a rational surface.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>

namespace cubica {

/// (A, B, C, D), polynomials in s and t, for the plane A·x + B·y + C·z + D = 0.
using MovingPlane = std::array<ExactPolynomial, 4>;

/// Three moving planes that meet in the surface's point at (s, t).
struct MuBasis {
  MovingPlane p, q, r;
};

/// The signed 3×3 minors (+, −, +, −): a constant multiple of the surface's (X, Y, Z, W).
[[nodiscard]] std::array<ExactPolynomial, 4> outer_product(const MuBasis& basis);

struct Quotient {
  ExactPolynomial numerator, denominator;
};

/// A μ-basis of a quadric or cubic, and what follows from it.
struct MuBasisForm {
  /// p and q are linear, and r is if it can be. Where the map allows, p is free of t, and q of s.
  MuBasis basis;
  /// In x, y and z.
  ExactPolynomial equation;
  /// s and t in x, y and z.
  std::array<Quotient, 2> inverse;
};

/// Nothing unless (X, Y, Z, W), in s and t, is a one-to-one map onto a quadric or cubic with a μ-basis of two
/// linear planes and a third of degree one or two. docs/base-points.md has the method.
[[nodiscard]] std::optional<MuBasisForm> minimal_mu_basis(const std::array<ExactPolynomial, 4>& map);

}  // namespace cubica
