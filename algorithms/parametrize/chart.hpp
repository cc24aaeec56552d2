// What the methods share: the surface near the origin, and a map in the coordinates that suit it.
#pragma once
#include <cubica/parametrize.hpp>

#include "parametrize/space.hpp"

namespace cubica::parametrization {

struct Surface {
  /// Homogeneous, moved to the origin and scaled, with largest coefficient one.
  ExactPolynomial form;
  /// From there back to the caller's coordinates.
  RationalMatrix frame;
  /// The precision of rounded data, and a size below which they are zero.
  long bits = 0;
  Rational noise;
  /// Those of a cubic, if they are finitely many.
  std::vector<PreciseLine> lines;

  explicit Surface(const ExactPolynomial& affine);
  /// Drops the rounding errors that stand for zeros, unless `exact`.
  [[nodiscard]] ExactPolynomial cleaned(const ExactPolynomial& polynomial, bool exact) const;
};

/// A parametrization whose space coordinates are those of `basis`.
struct Chart {
  Basis basis;
  bool exact = true;
  std::optional<MuBasis> planes;
  /// Only where there are no planes.
  Forms map;
  std::optional<ExactPolynomial> radicand;
  /// Homogeneous. That of t has `root_factor` times the square root added to its denominator.
  std::array<Quotient, 2> inverse;
  ExactPolynomial root_factor;
  std::vector<BasePoint> base_points;
  /// In the surface's coordinates.
  std::vector<PreciseLine> missed_lines;
  std::vector<std::array<ExactPolynomial, 2>> missed_curves;

  /// Takes (s, t, u, 0), and skips a point that is listed already.
  void add_base_point(const ComplexPoint& point, bool is_exact, const Rational& noise);
};

/// The chart in the caller's coordinates.
[[nodiscard]] Parametrization finish(const Surface& surface, const Chart& chart, Method method);

/// Two skew lines. With `delta` zero they are spanned by the points (0, 1) and (2, 3) of the basis. Otherwise
/// they are spanned by basis[0] ± √delta·basis[1] and basis[2] ± √delta·basis[3].
struct SkewPair {
  Basis basis;
  Rational delta;
  bool exact = true;
  double skewness = 0;
};

/// The pairs of real lines and of conjugate lines: exact ones first, then real ones, then the most skew.
[[nodiscard]] std::vector<SkewPair> skew_pairs(const Surface& surface);
[[nodiscard]] bool lies_on(const Surface& surface, const SkewPair& pair);
[[nodiscard]] Chart chart_from_pair(const Surface& surface, const SkewPair& pair);
/// A map of degree three with a linear μ-basis, from the first pair that gives an exact one, or else any.
[[nodiscard]] std::optional<Chart> hilbert_burch_chart(const Surface& surface,
                                                       const std::vector<SkewPair>& pairs);
[[nodiscard]] std::optional<Chart> conic_pencil_chart(const Surface& surface);

[[nodiscard]] Chart plane_chart(const Surface& surface);
/// Throws GeometryError if the quadric is a pair of planes, or its real points are no surface.
[[nodiscard]] Chart quadric_chart(const Surface& surface);
/// By projection from a real double point, if there is one.
[[nodiscard]] std::optional<Chart> node_chart(const Surface& surface,
                                              const std::vector<SingularPoint>& points);
[[nodiscard]] Chart double_line_chart(const Surface& surface, const PreciseLine& line);

}  // namespace cubica::parametrization
