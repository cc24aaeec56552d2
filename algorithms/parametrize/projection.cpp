// Projection from a centre such that each line through it meets the surface in one more point.
#include <algorithm>

#include "flint/mpoly.hpp"
#include "parametrize/chart.hpp"
#include "parametrize/quadric_point.hpp"

namespace cubica::parametrization {
namespace {

using Poly = ExactPolynomial;

/// Three coordinate points and the centre. The one for s = t = 0 is the furthest from the tangent cone.
Basis basis_around(const Surface& surface, const Point& centre) {
  Basis basis;
  int count = 0;
  for (int k = 0; k < 4; ++k)
    if (k != largest_entry(centre)) basis[count++] = unit_point(k);
  basis[3] = centre;
  const Poly cone = coefficient_of(in_basis(surface.form, basis), 3, 1);
  const int best = largest_entry({cone(1, 0, 0), cone(0, 1, 0), cone(0, 0, 1), 0});
  if (best < 2) std::rotate(basis.begin() + best, basis.begin() + best + 1, basis.begin() + 3);
  return basis;
}

/// In a basis that ends with the centre, the form is c3·cone + rest.
struct Projection {
  Chart chart;
  Poly cone, rest;

  Projection(const Surface& surface, const Basis& basis, bool exact) : chart{.basis = basis, .exact = exact} {
    const Poly form = surface.cleaned(in_basis(surface.form, basis), exact);
    cone = coefficient_of(form, 3, 1);
    rest = coefficient_of(form, 3, 0);
    const Forms c = variables();
    const Poly flat = dehomogenize(rest, 2);
    const Poly without_s = coefficient_of(flat, 0, 0);
    const Poly constant = flat.coefficient({});
    chart.planes = {{Poly(1), {}, -c[0], {}},
                    {Poly(), Poly(1), -c[1], {}},
                    {divide_exactly(flat - without_s, c[0]).value(),
                     divide_exactly(without_s - constant, c[1]).value(), constant, dehomogenize(cone, 2)}};
    chart.inverse = {{{c[0], c[2]}, {c[1], c[2]}}};
    if (form.degree() > 1) chart.missed_curves.push_back({c[2], form});
  }

  /// The line from the centre to a point, given in the chart's coordinates, lies on the surface.
  void add_line(const Surface& surface, ComplexPoint point, bool exact) {
    point[3] = {};
    const std::size_t known = chart.base_points.size();
    chart.add_base_point(point, exact, surface.noise);
    if (chart.base_points.size() == known) return;
    const BasePoint& added = chart.base_points.back();
    chart.missed_lines.emplace_back(to_complex(chart.basis[3]), times(matrix_of(chart.basis), point),
                                    added.real, added.exact ? 0 : surface.bits);
  }
};

struct Root {
  Complex x, y;
  bool exact = false;
};

/// The roots of a·x² + b·x·y + c·y², which is not zero.
std::vector<Root> roots_of(const Rational& a, const Rational& b, const Rational& c, const Surface& surface,
                           bool exact) {
  Rational discriminant = b * b - 4 * a * c;
  if (!exact && abs(discriminant) <= surface.noise * (a * a + b * b + c * c)) discriminant = 0;
  if (discriminant == 0)
    return {abs(a) > abs(c) ? Root{{-b, 0}, {2 * a, 0}, exact} : Root{{2 * c, 0}, {-b, 0}, exact}};
  const Rational root = (b < 0 ? -1 : 1) * square_root(abs(discriminant), surface.bits);
  const Complex sum = discriminant > 0 ? Complex{-b - root, 0} : Complex{-b, -root};
  exact = exact && root * root == discriminant;
  return {{sum, {2 * a, 0}, exact}, {{2 * c, 0}, sum, exact}};
}

/// The value of a form in the second and third variable.
Complex value_at(const Poly& form, const Root& root) {
  Complex sum;
  for (const auto& term : form.terms()) {
    Complex product{term.coefficient, 0};
    for (int k = 0; k < term.exponents[1]; ++k) product = product * root.x;
    for (int k = 0; k < term.exponents[2]; ++k) product = product * root.y;
    sum = sum + product;
  }
  return sum;
}

/// A singular point to full precision: where two of the lines through it meet.
std::optional<Point> refined(const Surface& surface, const SingularPoint& node) {
  Point rough;
  for (const auto& entry : node.point) rough.push_back(Rational::from_double(entry.real()));
  const ComplexPoint point = scaled_to_one(to_complex(rough));
  std::vector<const PreciseLine*> through;
  for (const PreciseLine& line : surface.lines)
    if (size_of(line.plane_with(point)) < power_of_two(-30)) through.push_back(&line);
  for (std::size_t i = 0; i < through.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      Point p = real_part(common_point(*through[i], *through[j]));
      for (Rational& entry : p) entry = rounded(entry, surface.bits);
      Rational slope;
      for (int k = 0; k < 4; ++k) slope += abs(surface.form.derivative(k)(p[0], p[1], p[2], p[3]));
      if (slope <= surface.noise) return p;
    }
  }
  return std::nullopt;
}

}  // namespace

Chart plane_chart(const Surface& surface) {
  const Poly& f = surface.form;
  const int steepest = largest_entry({f(1, 0, 0, 0), f(0, 1, 0, 0), f(0, 0, 1, 0), 0});
  const Basis basis{unit_point(steepest == 0 ? 1 : 0), unit_point(steepest == 2 ? 1 : 2), unit_point(3),
                    unit_point(steepest)};
  return Projection(surface, basis, true).chart;
}

Chart quadric_chart(const Surface& surface) {
  const QuadricPoint centre = point_on_quadric(surface.form, surface.bits);
  Projection projection(surface, basis_around(surface, centre.point), centre.exact);
  // The two lines in the tangent plane, whose points are (x, y, a·x + b·y).
  const Poly& plane = projection.cone;
  const Rational a = -plane(1, 0, 0) / plane(0, 0, 1);
  const Rational b = -plane(0, 1, 0) / plane(0, 0, 1);
  const Rational xx = projection.rest(1, 0, a);
  const Rational yy = projection.rest(0, 1, b);
  for (const Root& root : roots_of(xx, projection.rest(1, 1, a + b) - xx - yy, yy, surface, centre.exact))
    projection.add_line(surface, {root.x, root.y, Complex{a, 0} * root.x + Complex{b, 0} * root.y, {}},
                        root.exact);
  return projection.chart;
}

std::optional<Chart> node_chart(const Surface& surface, const std::vector<SingularPoint>& points) {
  std::optional<Point> centre;
  bool exact = false;
  for (const SingularPoint& node : points) {
    if (node.exact && !exact) {
      centre = real_part(scaled_to_one(to_complex({node.exact->begin(), node.exact->end()})));
      exact = true;
    } else if (node.real && !centre) {
      centre = refined(surface, node);
    }
  }
  if (!centre) return std::nullopt;
  Projection projection(surface, basis_around(surface, *centre), exact);
  const RationalMatrix to_chart = matrix_of(projection.chart.basis).inverse().value();
  for (const PreciseLine& line : surface.lines) {
    if (size_of(line.plane_with(to_complex(*centre))) > surface.noise) continue;
    std::array<ComplexPoint, 2> ends{times(to_chart, line.points[0]), times(to_chart, line.points[1])};
    ends[0][3] = ends[1][3] = {};
    projection.add_line(surface, ends[size_of(ends[0]) > size_of(ends[1]) ? 0 : 1], exact && line.exact);
  }
  return projection.chart;
}

Chart double_line_chart(const Surface& surface, const PreciseLine& line) {
  Basis basis{real_part(line.points[0]), {}, {}, real_part(line.points[1])};
  for (int k = 0, count = 1; k < 4; ++k)
    if (k != line.pivots[0] && k != line.pivots[1]) basis[count++] = unit_point(k);
  // The tangent cone vanishes at the vertex of a cone, which will not do as the centre.
  const Poly form = in_basis(surface.form, basis);
  if (largest_coefficient(coefficient_of(form, 3, 1)) < largest_coefficient(coefficient_of(form, 0, 1)))
    std::swap(basis[0], basis[3]);
  Projection projection(surface, basis, true);
  projection.add_line(surface, to_complex(unit_point(0)), true);
  // The tangent cone is two planes through the double line, and each may hold one more line.
  const Poly& cone = projection.cone;
  const Rational xx = cone(0, 1, 0);
  const Rational yy = cone(0, 0, 1);
  for (Root root : roots_of(xx, cone(0, 1, 1) - xx - yy, yy, surface, true)) {
    const Complex size{root.x.size() + root.y.size(), 0};
    root = {root.x / size, root.y / size, root.exact};
    const Complex slope = value_at(coefficient_of(projection.rest, 0, 1), root);
    const Complex offset = Complex{} - value_at(coefficient_of(projection.rest, 0, 0), root);
    projection.add_line(surface, {offset, slope * root.x, slope * root.y, {}}, root.exact);
  }
  return projection.chart;
}

}  // namespace cubica::parametrization
