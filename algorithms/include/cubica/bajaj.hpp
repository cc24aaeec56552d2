// Two constructions of Bajaj, Holt and Netravali. docs/singular-cubics.md has the methods.
#pragma once
#include <cubica/lines.hpp>

namespace cubica {

/// A polynomial in t with one root for each line of a smooth cubic: the value of numerator / denominator
/// where that line crosses `plane`. These three are linear in x, y and z.
struct BajajPolynomial {
  /// In the variable of index 0, with coprime whole coefficients, the first positive.
  ExactPolynomial polynomial;
  ExactPolynomial plane;
  ExactPolynomial numerator;
  ExactPolynomial denominator;
  /// The point whose tangent plane was taken, if there is one.
  std::optional<std::array<Rational, 3>> point;
};

/// Always of degree 27, with simple roots, of which the real ones belong to the real lines. It needs no
/// rational point. `cubic` is as for find_lines. Throws GeometryError if it is singular.
[[nodiscard]] BajajPolynomial bajaj_polynomial(const ExactPolynomial& cubic);

/// The paper's polynomial, from a point of the surface. Lines that meet in its tangent plane share a root,
/// and the degree drops by one for each root at infinity. Throws GeometryError if the point is off the
/// surface, or on one of its lines.
[[nodiscard]] BajajPolynomial bajaj_polynomial(const ExactPolynomial& cubic,
                                               const std::array<Rational, 3>& point);

struct ParametricLines {
  struct BasePoint {
    /// (s, t, 1), or (s, t, 0) at infinity.
    std::array<std::complex<double>, 3> point;
    bool real = false;
    std::optional<std::array<Rational, 3>> exact;
  };

  /// The surface, in x, y and z.
  ExactPolynomial cubic;
  std::vector<BasePoint> base_points;
  CubicLines lines;
};

/// The lines and the family of the surface (X/W, Y/W, Z/W). `map` is X, Y, Z, W in s and t: cubics with six
/// base points, or a map from two skew lines. Throws InputError above total degree 4 or 512 bits a
/// coefficient, and GeometryError if the image is no cubic surface.
[[nodiscard]] ParametricLines find_parametric_lines(const std::array<ExactPolynomial, 4>& map,
                                                    const LinesOptions& options = {});

}  // namespace cubica
