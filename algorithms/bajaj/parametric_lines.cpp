#include <cubica/bajaj.hpp>
#include <cubica/error.hpp>

#include "flint/mpoly.hpp"
#include "lines/singular/describe.hpp"

namespace cubica {
namespace {

using Map = std::array<ExactPolynomial, 4>;

constexpr int max_degree = 4;
constexpr long max_bits = 512;

int degree_of(const Map& map) {
  return std::max({map[0].degree(), map[1].degree(), map[2].degree(), map[3].degree()});
}

/// Without a common factor.
Map checked(Map map) {
  if (map[3].is_zero()) throw InputError("the denominator is zero; give another, or leave it out for 1");
  if (degree_of(map) > max_degree)
    throw InputError("the parametrization has a total degree above 4; implicitize it, and give the equation");
  ExactPolynomial common;
  for (const ExactPolynomial& p : map) {
    if (p.degree(2) > 0 || p.degree(3) > 0)
      throw InputError("a parametrization has two variables; use s and t");
    for (const auto& term : p.terms()) {
      if (term.coefficient.bits() > max_bits)
        throw InputError("a coefficient of the parametrization has more than 154 digits; give the equation");
    }
    common = gcd(common, p);
  }
  for (ExactPolynomial& p : map) p = divide_exactly(p, common).value();
  return map;
}

ExactPolynomial cubic_through(const Map& map) {
  const std::vector<Exponents> unknowns = monomials(3);
  const std::vector<Exponents> rows = monomials(3 * degree_of(map), 3);
  RationalMatrix system(static_cast<int>(rows.size()), static_cast<int>(unknowns.size()));
  for (int j = 0; j < system.columns(); ++j) {
    const ExactPolynomial image = ExactPolynomial({{unknowns[j], Rational(1)}}).substitute(map);
    for (int i = 0; i < system.rows(); ++i) system(i, j) = image.coefficient({rows[i][0], rows[i][1], 0, 0});
  }
  if (system.rank_lower_bound() == system.columns()) {
    throw GeometryError(
        "the parametrization lies on no cubic surface; cubics in s and t need six base points, with exact "
        "coefficients");
  }
  const std::vector<RationalVector> solutions = system.null_space();
  // The image is a surface if the map and its two derivatives are independent.
  bool surface = false;
  for (int i = 0; i < 3; ++i) {
    const auto slope = [&](int k, int v) {
      return map[k].derivative(v) * map[3] - map[k] * map[3].derivative(v);
    };
    surface = surface || slope(i, 0) * slope((i + 1) % 3, 1) != slope(i, 1) * slope((i + 1) % 3, 0);
  }
  if (!surface)
    throw GeometryError("the parametrization gives a curve or a point; give one of a cubic surface");
  if (solutions.size() != 1)
    throw GeometryError("the parametrization gives a plane or a quadric; give one of a cubic surface");
  std::vector<ExactPolynomial::Term> terms;
  for (std::size_t j = 0; j < unknowns.size(); ++j) terms.push_back({unknowns[j], solutions[0][j]});
  return gcd(dehomogenize(ExactPolynomial(std::move(terms))), {});
}

}  // namespace

ParametricLines find_parametric_lines(const Map& map, const LinesOptions& options) {
  const Map reduced = checked(map);
  ParametricLines result{.cubic = cubic_through(reduced)};
  result.lines = find_lines(result.cubic, options);
  const int degree = degree_of(reduced);
  std::vector<ExactPolynomial> forms;
  for (const ExactPolynomial& p : reduced) forms.push_back(homogenize(p, 2, degree));
  const std::vector<Orbit> orbits = common_zeros(forms, 3 * degree - 1, 3).value();
  for (const Orbit& orbit : orbits) {
    for (const SingularPoint& p : singular::describe_points(orbit, "")) {
      result.base_points.push_back({{p.point[0], p.point[1], p.point[2]}, p.real, std::nullopt});
      if (p.exact) result.base_points.back().exact = {{(*p.exact)[0], (*p.exact)[1], (*p.exact)[2]}};
    }
  }
  return result;
}

}  // namespace cubica
