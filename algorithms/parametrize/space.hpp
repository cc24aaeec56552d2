// Points, lines and bases of projective space, exact or to a high precision.
#pragma once
#include <cubica/lines.hpp>

#include "flint/matrix.hpp"
#include "parametrize/numbers.hpp"

namespace cubica::parametrization {

using Point = RationalVector;
using ComplexPoint = std::array<Complex, 4>;
/// Four points, in whose coordinates a method works.
using Basis = std::array<Point, 4>;
using Forms = std::array<ExactPolynomial, 4>;

[[nodiscard]] Point unit_point(int index);
[[nodiscard]] int largest_entry(const Point& point);
[[nodiscard]] Point real_part(const ComplexPoint& point);
[[nodiscard]] ComplexPoint to_complex(const Point& point);
[[nodiscard]] Rational size_of(const ComplexPoint& point);
/// Divided by its largest entry.
[[nodiscard]] ComplexPoint scaled_to_one(const ComplexPoint& point);
/// The matrix whose columns are the points.
[[nodiscard]] RationalMatrix matrix_of(const Basis& basis);
[[nodiscard]] Forms times(const RationalMatrix& matrix, const Forms& forms);
[[nodiscard]] ComplexPoint times(const RationalMatrix& matrix, const ComplexPoint& point);
[[nodiscard]] Forms variables();
/// The form in the coordinates of the basis.
[[nodiscard]] ExactPolynomial in_basis(const ExactPolynomial& form, const Basis& basis);

struct PreciseLine {
  /// In reduced echelon form on the largest minor, so that no entry is much above one.
  std::array<ComplexPoint, 2> points;
  std::array<int, 2> pivots{};
  /// Plücker's coordinates, of length one.
  std::array<std::complex<double>, 6> pluecker;
  bool real = false;
  bool exact = false;

  /// Rounds to `bits` bits, unless that is zero.
  PreciseLine(const ComplexPoint& a, const ComplexPoint& b, bool is_real, long bits);
  PreciseLine(const Line& line, long bits);

  /// Its points in echelon form on other columns, unless their minor is below `noise`.
  [[nodiscard]] std::optional<std::array<ComplexPoint, 2>> echelon(std::array<int, 2> columns,
                                                                   const Rational& noise) const;
  /// The plane through it and a point: zero if the point is on it.
  [[nodiscard]] ComplexPoint plane_with(const ComplexPoint& point) const;
};

/// From 0 for lines that meet to 1, in doubles.
[[nodiscard]] double skewness(const PreciseLine& a, const PreciseLine& b);
/// Its like, to full precision.
[[nodiscard]] Rational gap(const PreciseLine& a, const PreciseLine& b);
/// The common point of two distinct lines that meet, with largest entry one.
[[nodiscard]] ComplexPoint common_point(const PreciseLine& a, const PreciseLine& b);

}  // namespace cubica::parametrization
