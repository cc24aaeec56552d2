#include "lines/singular.hpp"

#include <random>

#include "bajaj/flecnode.hpp"
#include "flint/mpoly.hpp"
#include "lines/singular/isolated.hpp"

// Last, for FLINT's macros.
#include "lines/singular/describe.hpp"

namespace cubica {
namespace singular {
namespace {

/// From this degree on, the multiples of a cubic's partial derivatives are all that vanishes where they do.
constexpr int saturated_degree = 5;

using Forms = std::vector<ExactPolynomial>;

Forms partials(const ExactPolynomial& form) {
  return {form.derivative(0), form.derivative(1), form.derivative(2), form.derivative(3)};
}

ExactPoint to_point(const RationalVector& v) { return {v[0], v[1], v[2], v[3]}; }

Orbit to_orbit(const RationalVector& v) { return {ExactPolynomial::variable(0), {v[0], v[1], v[2], v[3]}}; }

/// A basis of the directions along which the form is constant: the vertices of a cone.
std::vector<RationalVector> vertices_of(const ExactPolynomial& form) {
  const std::vector<Exponents> basis = monomials(form.degree() - 1);
  RationalMatrix matrix(static_cast<int>(basis.size()), 4);
  for (int j = 0; j < 4; ++j) {
    const ExactPolynomial partial = form.derivative(j);
    for (int i = 0; i < matrix.rows(); ++i) matrix(i, j) = partial.coefficient(basis[i]);
  }
  return matrix.null_space();
}

/// The lines that make up the zeros of `forms`, all of which pass through `vertex`.
std::vector<Line> lines_through(const RationalVector& vertex, Forms forms, int digits) {
  forms.push_back(ExactPolynomial::variable(to_orbit(vertex).chart()));
  const std::vector<Orbit> orbits = common_zeros(forms, saturated_degree).value();
  return with_enough_precision(digits, [&](long precision) -> std::optional<std::vector<Line>> {
    std::vector<Line> lines;
    for (const Orbit& orbit : orbits) {
      if (orbit.size() == 1) {
        lines.push_back(describe_line(to_point(vertex), orbit.rational_point(), digits));
        continue;
      }
      const bool at_infinity = vertex[3].sign() == 0 && orbit.chart() < 3;
      for (const EnclosedPoint& other : enclose(orbit, precision)) {
        auto line =
            describe_line(enclose(to_point(vertex), precision), other.point, other.real, at_infinity, digits);
        if (!line) return std::nullopt;
        lines.push_back(std::move(*line));
      }
    }
    return lines;
  });
}

CubicLines cone_lines(const ExactPolynomial& form, const std::vector<RationalVector>& vertices,
                      bool has_factor, int digits) {
  CubicLines result{.kind = CubicKind::reducible};
  // Three planes through one line, or one plane three times.
  if (vertices.size() == 2)
    result.lines = {describe_line(to_point(vertices[0]), to_point(vertices[1]), digits)};
  if (vertices.size() > 1) return result;
  const Orbit vertex = to_orbit(vertices[0]);
  if (!has_factor && !splits_into_lines(coefficient_of(form, vertex.chart(), 0), vertex.chart()))
    result.kind = CubicKind::cone;
  result.singular_points = describe_points(vertex, "vertex");
  result.lines = lines_through(vertices[0], partials(form), digits);
  return result;
}

/// The two have no common vertex, so the quadric is irreducible, and their conic is no double line.
CubicLines plane_and_quadric_lines(const ExactPolynomial& plane, const ExactPolynomial& quadric, int digits) {
  CubicLines result{.kind = CubicKind::reducible};
  for (const RationalVector& apex : vertices_of(quadric))
    result.singular_points = describe_points(to_orbit(apex), "A1");
  // The conic is a pair of lines where the plane touches the quadric, which is where its pole lies on it.
  RationalMatrix system(5, 5);
  for (int i = 0; i < 4; ++i) {
    system(i, 4) = system(4, i) = plane.derivative(i).coefficient({});
    for (int j = 0; j < 4; ++j) system(i, j) = quadric.derivative(i).derivative(j).coefficient({});
  }
  for (const RationalVector& contact : system.null_space())
    result.lines = lines_through(contact, {plane, quadric}, digits);
  return result;
}

/// Of an irreducible cubic. A general plane section is smooth, or singular just where it cuts that line.
std::optional<Line> double_line(const ExactPolynomial& form, int digits) {
  const Forms gradient = partials(form);
  const auto is_singular_at = [&](const ExactPoint& p) {
    return std::ranges::all_of(
        gradient, [&](const ExactPolynomial& g) { return g(p[0], p[1], p[2], p[3]).sign() == 0; });
  };
  std::mt19937 random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the result must repeat.
  const auto axis = ExactPolynomial::variable;
  std::vector<ExactPoint> points;
  for (unsigned reach = 20;; reach *= 2) {
    const ExactPolynomial w = bajaj::linear_form({random() % reach, random() % reach, random() % reach});
    const auto zeros =
        common_zeros(partials(form.substitute({axis(0), axis(1), axis(2), w})), saturated_degree - 1, 3);
    if (zeros && zeros->empty()) return std::nullopt;
    if (!zeros || zeros->front().size() > 1) continue;
    ExactPoint p = zeros->front().rational_point();
    p[3] = w(p[0], p[1], p[2]);
    if (!is_singular_at(p) || std::ranges::count(points, p) > 0) continue;
    // The gradient has degree 2, so it vanishes on a line if it does at three of its points.
    for (const ExactPoint& q : points) {
      if (is_singular_at({p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]}))
        return describe_line(p, q, digits);
    }
    points.push_back(p);
  }
}

CubicLines classify(const ExactPolynomial& form, int digits) {
  const std::vector<Factor> parts = factors(form);
  const bool has_factor = parts[0].polynomial.degree() < 3;
  // Three conjugate planes, the only factors that the rationals do not show, meet in a vertex.
  if (const auto vertices = vertices_of(form); !vertices.empty())
    return cone_lines(form, vertices, has_factor, digits);
  if (has_factor) return plane_and_quadric_lines(parts[0].polynomial, parts.at(1).polynomial, digits);
  if (const auto line = double_line(form, digits)) return {.kind = CubicKind::ruled, .lines = {*line}};
  return isolated_lines(form, common_zeros(partials(form), saturated_degree).value(), digits);
}

}  // namespace
}  // namespace singular

bool is_singular(const ExactPolynomial& form) {
  const RationalMatrix matrix = macaulay_matrix(singular::partials(form), singular::saturated_degree);
  return matrix.rank() < matrix.columns();
}

CubicLines singular_lines(const ExactPolynomial& form, const LinesOptions& options) {
  CubicLines result = singular::classify(primitive_part(form), options.digits);
  std::stable_partition(result.lines.begin(), result.lines.end(), [](const Line& line) { return line.real; });
  return result;
}

}  // namespace cubica
