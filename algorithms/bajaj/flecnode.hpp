// The points of a cubic surface that lie on its lines. docs/singular-cubics.md has the method.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>

#include "flint/matrix.hpp"

namespace cubica::bajaj {

using PolynomialPoint = std::array<ExactPolynomial, 4>;

/// The numerator and denominator of the common root of a quadratic and a cubic, whose coefficients come by
/// falling powers. Both are zero if the root is infinite or there are two.
template <class Number>
std::array<Number, 2> common_root(const std::array<Number, 3>& q, const std::array<Number, 4>& c) {
  return {q[0] * (q[2] * c[1] - q[0] * c[3]) - q[1] * q[2] * c[0],
          q[0] * (q[0] * c[2] - q[1] * c[1]) + c[0] * (q[1] * q[1] - q[0] * q[2])};
}

/// Where `point` is a smooth point of the surface with w other than 0, this vanishes exactly if it is on a
/// line. The form's derivative by z must not vanish on all of `point`.
ExactPolynomial line_condition(const ExactPolynomial& form, const PolynomialPoint& point);

/// Where the lines cross the plane z = 0, in coordinates in which they all do so at w = 1.
struct Crossings {
  /// Takes these coordinates to the original ones.
  RationalMatrix frame;
  /// The cubic in these coordinates.
  ExactPolynomial form;
  /// Of degree 27. Its roots are the values of y, as often as each line counts. All three are written in x.
  ExactPolynomial polynomial;
  /// The numerator and denominator of x, as functions of y.
  std::array<ExactPolynomial, 2> abscissa;
};

/// Finds coordinates in which each of the surface's `line_count` lines has a root of its own.
Crossings find_crossings(const ExactPolynomial& form, int line_count);

/// The polynomial divided by its repeated factors.
ExactPolynomial without_repeats(const ExactPolynomial& polynomial);

/// The linear form with these coefficients.
ExactPolynomial linear_form(const RationalVector& coefficients);

}  // namespace cubica::bajaj
