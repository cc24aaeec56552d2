// From the equation of a plane, quadric or cubic to a parametrization. docs/parametrize.md has the methods.
#pragma once
#include <cubica/base_points.hpp>
#include <cubica/lines.hpp>
#include <cubica/mu_basis.hpp>

namespace cubica {

enum class Method {
  automatic,
  skew_lines,
  conjugate_lines,
  hilbert_burch,
  conic_pencil,
  mu_basis,
  projection,
  plane
};

/// "auto", "skew-lines" and so on.
[[nodiscard]] std::string to_string(Method method);

/// origin + parameter · direction.
struct RationalLine {
  std::array<Rational, 3> origin, direction;
};

struct ParametrizeOptions {
  Method method = Method::automatic;
  /// Two skew lines on a cubic, which s and t run along. With Method::conjugate_lines, they are the real and
  /// the imaginary part of one complex line, which s + it runs along.
  std::optional<std::array<RationalLine, 2>> lines;
};

struct Parametrization {
  Method method = Method::automatic;
  /// False if the coefficients are rounded to doubles.
  bool exact = true;
  /// (X, Y, Z, W) in s and t. With a radicand, the third variable is its square root.
  std::array<ExactPolynomial, 4> map;
  /// In s, for the conic pencil.
  std::optional<ExactPolynomial> radicand;
  /// The intervals of s in which the radicand is positive. An end may be infinite.
  std::vector<std::array<double, 2>> s_ranges;
  /// s and t in x, y and z. With a radicand, the fourth variable is its square root at s.
  std::array<Quotient, 2> inverse;
  /// For every rational map. For Method::hilbert_burch it is linear, and is the rows of that matrix.
  std::optional<MuBasis> mu_basis;
  std::vector<BasePoint> base_points;
  /// The lines that base points stand for. Finite parameters reach only single points of them.
  std::vector<Line> missed_lines;
  /// What infinite parameters stand for: curves given by two equations in x, y, z and w.
  std::vector<std::array<ExactPolynomial, 2>> missed_curves;
};

/// `surface` is affine in x, y, z, or homogeneous with w, of degree one to three; else this throws
/// InputError. Throws GeometryError if it is reducible, not rational or without real points, or the method
/// does not apply.
[[nodiscard]] Parametrization parametrize(const ExactPolynomial& surface,
                                          const ParametrizeOptions& options = {});

/// Not finite at a pole or base point, or where the radicand is negative.
[[nodiscard]] Vec3 point_at(const Parametrization& map, double s, double t);
/// (s, t) of a point of the surface. Not finite where the inverse has no value.
[[nodiscard]] std::array<double, 2> parameters_of(const Parametrization& map, const Vec3& point);

struct ParameterRectangle {
  std::array<Rational, 2> s{0, 1}, t{0, 1};
};

/// Homogeneous control points (w·x, w·y, w·z, w), as [i][j] with i running with s.
using ControlNet = std::vector<std::vector<std::array<Rational, 4>>>;

/// The map over a rectangle as a rational Bézier patch, whose weights may have any sign.
/// Throws InputError for an empty rectangle, and GeometryError for a map with a square root.
[[nodiscard]] ControlNet control_net(const Parametrization& map, const ParameterRectangle& rectangle);
/// A large square near the origin that keeps clear of poles and base points. Throws as control_net does.
[[nodiscard]] ParameterRectangle clear_rectangle(const Parametrization& map);

}  // namespace cubica
