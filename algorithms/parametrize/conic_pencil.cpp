// A cubic with two real components, as the conics in the planes through a real line.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "flint/mpoly.hpp"
#include "parametrize/chart.hpp"

namespace cubica::parametrization {
namespace {

using Poly = ExactPolynomial;

/// The common point of two lines, a point on the first, one off their plane, and one on the second.
Basis basis_at(const Surface& surface, const PreciseLine& axis, const PreciseLine& other) {
  Point corner = real_part(common_point(axis, other));
  if (!axis.exact || !other.exact)
    for (Rational& entry : corner) entry = rounded(entry, surface.bits);
  const auto away = [&](const PreciseLine& line) {
    return real_part(line.points[abs(corner[line.pivots[0]]) > abs(corner[line.pivots[1]]) ? 1 : 0]);
  };
  const Point normal = real_part(axis.plane_with(to_complex(away(other))));
  return {corner, away(axis), unit_point(largest_entry(normal)), away(other)};
}

/// The same for a line through two cusps, whose tangent plane holds no other line.
Basis basis_along(const Surface& surface, const PreciseLine& axis) {
  const Point p = real_part(axis.points[0]);
  std::vector<std::pair<Rational, int>> slopes;
  for (int k = 0; k < 4; ++k)
    if (k != axis.pivots[0] && k != axis.pivots[1])
      slopes.emplace_back(surface.form.derivative(k)(p[0], p[1], p[2], p[3]), k);
  if (abs(slopes[0].first) < abs(slopes[1].first)) std::swap(slopes[0], slopes[1]);
  Point tangent = unit_point(slopes[1].second);
  tangent[slopes[0].second] = -slopes[1].first / slopes[0].first;
  return {p, real_part(axis.points[1]), unit_point(slopes[0].second), tangent};
}

/// alpha·b² + 2·beta·b·c + gamma·c², with coefficients quadratic in s.
struct BinaryForm {
  Poly alpha, beta, gamma;

  [[nodiscard]] Poly polar(const std::array<Rational, 2>& u, const std::array<Rational, 2>& v) const {
    return (u[0] * v[0]) * alpha + (u[0] * v[1] + u[1] * v[0]) * beta + (u[1] * v[1]) * gamma;
  }
};

/// The (b, c) at which the form stays furthest from zero for all s: no conic then degenerates in the map.
std::array<Rational, 2> definite_direction(const BinaryForm& form) {
  if (form.alpha.degree() == 0) return {1, 0};
  const auto coefficients = [&](const Poly& b, const Poly& c) {
    const Poly value = form.alpha * b * b + Rational(2) * form.beta * b * c + form.gamma * c * c;
    return std::array{coefficient_of(value, 0, 0), coefficient_of(value, 0, 1), coefficient_of(value, 0, 2)};
  };
  const Forms v = variables();
  const auto q = coefficients(v[1], v[2]);
  const Poly margin = (Rational(4) * q[0] * q[2] - q[1] * q[1]).substitute({Poly(), v[0], v[1], {}});
  std::vector<std::array<Rational, 2>> candidates{{1, 0}, {0, 1}, {1, 1}, {1, -1}};
  const std::vector<double> ends = sign_changes(dehomogenize(margin, 1));
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const double low = std::atan(ends[i]);
    const double high = i + 1 < ends.size() ? std::atan(ends[i + 1]) : std::atan(ends[0]) + std::acos(-1.0);
    const long bits = 3 - std::ilogb(std::max(high - low, 1e-16));
    candidates.push_back({rounded(Rational::from_double(std::sin((low + high) / 2)), bits),
                          rounded(Rational::from_double(std::cos((low + high) / 2)), bits)});
  }
  return std::ranges::max(candidates, {}, [&](const std::array<Rational, 2>& u) {
    const Rational square = u[0] * u[0] + u[1] * u[1];
    return margin(u[0], u[1]) / (square * square);
  });
}

std::optional<Chart> chart_at(const Surface& surface, const Basis& basis, bool exact) {
  Chart chart{.basis = basis, .exact = exact};
  const Poly form = surface.cleaned(in_basis(surface.form, chart.basis), chart.exact);
  const Forms v = variables();
  const Poly& s = v[0];
  const Poly& t = v[1];
  const Poly& root = v[2];
  // In the plane of the points (a, b, c, s·c), the conic is k·a² + (m·b + n·c)·a + terms without a.
  const Poly section = form.substitute({v[1], v[2], Poly(1), s});
  const auto term = [&](int a, int b) { return coefficient_of(coefficient_of(section, 1, a), 2, b); };
  const Rational k = term(2, 0).coefficient({});
  if (k == 0) return std::nullopt;
  const Poly m = term(1, 1);
  const Poly n = term(1, 0);
  const BinaryForm square{m * m - (4 * k) * term(0, 2), m * n - (2 * k) * term(0, 1),
                          n * n - (4 * k) * term(0, 0)};
  const auto u = definite_direction(square);
  const std::array<Rational, 2> across{-u[1], u[0]};
  // So (2k·a + m·b + n·c)² = unit²·(alpha·p² + 2·beta·p·q + gamma·q²), where (b, c) = p·u + q·across.
  if (square.polar(u, u).is_zero()) return std::nullopt;
  const Rational unit = power_of_two(binary_exponent(largest_coefficient(square.polar(u, u))) / 2);
  const Poly alpha = (1 / (unit * unit)) * square.polar(u, u);
  Poly beta = (1 / (unit * unit)) * square.polar(u, across);
  Poly radicand =
      surface.cleaned(beta * beta - (1 / (unit * unit)) * alpha * square.polar(across, across), chart.exact);
  if (radicand.is_zero()) return std::nullopt;
  const Rational root_unit = power_of_two(binary_exponent(largest_coefficient(radicand)) / 2);
  chart.radicand = (1 / (root_unit * root_unit)) * radicand;
  const Poly rho = root_unit * root;

  const Poly one(1);
  const Poly p = rho * (one + alpha * t * t) - beta * (one - alpha * t * t);
  const Poly q = alpha * (one - alpha * t * t);
  const Poly b = u[0] * p + across[0] * q;
  const Poly c = u[1] * p + across[1] * q;
  chart.map = {(1 / (2 * k)) * ((2 * unit) * rho * alpha * t - m * b - n * c), b, c, s * c};

  // A polynomial in s, times the square of s's denominator.
  const auto lifted = [&](const Poly& in_s) {
    return homogenize(in_s, 1, 2).substitute({v[3], v[2], {}, {}});
  };
  const Rational length = u[0] * u[0] + u[1] * u[1];
  const Poly p_of = (1 / length) * (u[0] * v[1] + u[1] * v[2]);
  const Poly q_of = (1 / length) * (across[0] * v[1] + across[1] * v[2]);
  const Poly polar = (2 * k) * lifted(one) * v[0] + lifted(m) * v[1] + lifted(n) * v[2];
  chart.inverse = {{{v[3], v[2]}, {(1 / unit) * polar, lifted(alpha) * p_of + lifted(beta) * q_of}}};
  chart.root_factor = root_unit * lifted(one) * q_of;
  chart.missed_curves = {{v[2], form}, {divide_exactly(polar, v[2]).value_or(polar), form}};
  for (const double end : sign_changes(radicand)) {
    const std::complex<double> value = alpha(Rational::from_double(end), 0).to_double();
    if (value == 0.0) continue;
    for (const double sign : {1, -1})
      chart.base_points.push_back({{end, sign / std::sqrt(value), 1}, value.real() > 0, {}});
  }
  return chart;
}

}  // namespace

std::optional<Chart> conic_pencil_chart(const Surface& surface) {
  std::optional<Chart> best;
  std::tuple<bool, double> best_merit;
  for (const PreciseLine& axis : surface.lines) {
    for (const PreciseLine& other : surface.lines) {
      if (&axis == &other || !axis.real || !other.real || gap(axis, other) > surface.noise) continue;
      auto chart = chart_at(surface, basis_at(surface, axis, other), axis.exact && other.exact);
      if (!chart) continue;
      // The radicand loses the fewest digits where its roots are furthest apart.
      const std::vector<double> ends = sign_changes(chart->radicand.value());
      double spread = 1;
      for (std::size_t i = 0; i < ends.size(); ++i)
        for (std::size_t j = 0; j < i; ++j) spread *= std::sin(std::atan(ends[i]) - std::atan(ends[j]));
      const std::tuple merit(chart->exact, spread);
      if (best && merit <= best_merit) continue;
      best = std::move(chart);
      best_merit = merit;
    }
  }
  if (!best && std::ranges::count_if(surface.lines, &PreciseLine::real) == 1) {
    const PreciseLine& axis = *std::ranges::find_if(surface.lines, &PreciseLine::real);
    return chart_at(surface, basis_along(surface, axis), axis.exact);
  }
  return best;
}

}  // namespace cubica::parametrization
