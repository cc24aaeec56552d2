// Where a rational map has no value, and the curves that it leaves out there. See docs/base-points.md.
#pragma once
#include <complex>
#include <cubica/polynomial.hpp>
#include <optional>

namespace cubica {

/// Parameters (s : t : u) at which X, Y, Z and W all vanish; u is 1, or 0 at infinity.
struct BasePoint {
  std::array<std::complex<double>, 3> point;
  bool real = false;
  std::optional<std::array<Rational, 3>> exact;
};

/// A curve of the surface, made of the map's limits at a base point.
struct Seam {
  /// (X, Y, Z, W) by rising powers of the curve's parameter.
  std::array<std::vector<std::complex<double>>, 4> coefficients;
  /// The same as polynomials in the first variable, if they are rational.
  std::optional<std::array<ExactPolynomial, 4>> exact;
  /// 0 for the base point itself, and k for an infinitely near one that takes k blow-ups to reach.
  int depth = 0;
};

struct ResolvedBasePoint : BasePoint {
  /// The intersection number of two general combinations of X, Y, Z and W.
  int multiplicity = 1;
  std::vector<Seam> seams;
  /// False if infinitely near points were left out, as they need too large a number field.
  bool all_seams = true;
};

inline constexpr int max_base_point_degree = 8;

/// The base points of (X, Y, Z, W) in s and t, without common factors and made homogeneous in the total
/// degree. Finite ones come first. Throws InputError past max_base_point_degree, or if all four are zero.
/// `radicands` are as in ImplicitizeOptions.
[[nodiscard]] std::vector<ResolvedBasePoint> base_points(const std::array<ExactPolynomial, 4>& map,
                                                         const std::vector<int>& radicands = {});

}  // namespace cubica
