#include <cubica/mu_basis.hpp>
#include <map>

#include "flint/matrix.hpp"
#include "implicitize/base_points/forms.hpp"

namespace cubica {
namespace {

using base_locus::Forms;
using Planes = std::vector<MovingPlane>;

/// The weights with which `columns` add up to zero.
std::vector<RationalVector> relations(const std::vector<Forms>& columns) {
  std::map<std::pair<int, Exponents>, RationalVector> by_term;
  for (std::size_t k = 0; k < columns.size(); ++k)
    for (int v = 0; v < 4; ++v)
      for (const auto& term : columns[k][v].terms())
        by_term.try_emplace({v, term.exponents}, columns.size()).first->second[k] = term.coefficient;
  std::vector<RationalVector> rows{RationalVector(columns.size())};
  for (auto& entry : by_term) rows.push_back(std::move(entry.second));
  return RationalMatrix(rows).null_space();
}

/// The weights with which `columns` add up to minus `target`.
std::optional<RationalVector> weights_for(std::vector<Forms> columns, const Forms& target) {
  columns.push_back(target);
  const auto found = relations(columns);
  if (found.empty() || found.back().back() == 0) return std::nullopt;
  return found.back();
}

/// With coprime whole coefficients.
MovingPlane combination(const Planes& planes, const RationalVector& weights) {
  ExactPolynomial packed;
  for (std::size_t k = 0; k < planes.size(); ++k)
    for (int v = 0; v < 4; ++v)
      packed = packed + weights[k] * (planes[k][v] * ExactPolynomial::variable(2).power(v));
  packed = primitive_part(packed);
  MovingPlane result;
  for (int v = 0; v < 4; ++v) result[v] = coefficient_of(packed, 2, v);
  return result;
}

/// The planes with one of these monomials as their only entry.
Planes unit_planes(const std::vector<ExactPolynomial>& monomials) {
  Planes planes;
  for (const ExactPolynomial& monomial : monomials)
    for (int v = 0; v < 4; ++v) planes.emplace_back()[v] = monomial;
  return planes;
}

/// A basis of the planes in these monomials that follow the map.
Planes following(const Forms& map, const std::vector<ExactPolynomial>& monomials) {
  std::vector<Forms> columns;
  for (const ExactPolynomial& monomial : monomials)
    for (const ExactPolynomial& entry : map) columns.push_back({monomial * entry});
  Planes planes;
  for (const RationalVector& weights : relations(columns))
    planes.push_back(combination(unit_planes(monomials), weights));
  return planes;
}

/// A quadric has four linear planes. Outer products of three are linear in the minors of their weights, and
/// in four dimensions any minors belong to some three planes. Gives two of three that make the map.
std::optional<MuBasis> pair_among_four(const Forms& map, const Planes& planes) {
  std::vector<Forms> products;
  for (int k = 0; k < 4; ++k)
    products.push_back(outer_product({planes[(k + 1) % 4], planes[(k + 2) % 4], planes[(k + 3) % 4]}));
  const auto weights = weights_for(products, map);
  if (!weights) return std::nullopt;
  const RationalVector normal{(*weights)[0], -(*weights)[1], (*weights)[2], -(*weights)[3]};
  const auto span = RationalMatrix(std::vector<RationalVector>{normal}).null_space();
  return MuBasis{combination(planes, span[0]), combination(planes, span[1]), {}};
}

/// Solves for the r that makes the outer product the map.
std::optional<MuBasis> completed(MuBasis basis, const Forms& map, const Planes& units) {
  std::vector<Forms> products;
  for (const MovingPlane& unit : units) products.push_back(outer_product({basis.p, basis.q, unit}));
  const auto weights = weights_for(products, map);
  if (!weights) return std::nullopt;
  basis.r = combination(units, *weights);
  return basis;
}

/// The plane, in x, y and z, that s^i t^j multiplies.
ExactPolynomial part(const MovingPlane& plane, int i, int j) {
  ExactPolynomial sum = plane[3].coefficient({i, j, 0, 0});
  for (int v = 0; v < 3; ++v) sum = sum + plane[v].coefficient({i, j, 0, 0}) * ExactPolynomial::variable(v);
  return sum;
}

bool vanishes_on(const ExactPolynomial& f, const Forms& map) {
  return homogenize(f).substitute(map).is_zero();
}

/// Solves two linear planes for s and t, and puts these in the third.
std::optional<MuBasisForm> eliminated(const MuBasis& basis, const Forms& map) {
  const std::array planes{&basis.p, &basis.q, &basis.r};
  for (int k = 0; k < 3; ++k) {
    const MovingPlane& a = *planes[k];
    const MovingPlane& b = *planes[(k + 1) % 3];
    if (base_locus::degree_of(a) > 1 || base_locus::degree_of(b) > 1) continue;
    const ExactPolynomial s = part(a, 0, 1) * part(b, 0, 0) - part(a, 0, 0) * part(b, 0, 1);
    const ExactPolynomial t = part(a, 0, 0) * part(b, 1, 0) - part(a, 1, 0) * part(b, 0, 0);
    const ExactPolynomial u = part(a, 1, 0) * part(b, 0, 1) - part(a, 0, 1) * part(b, 1, 0);
    if (vanishes_on(u, map)) continue;
    const MovingPlane& third = *planes[(k + 2) % 3];
    ExactPolynomial multiple;
    for (const Exponents& e : monomials(base_locus::degree_of(third), 3))
      multiple = multiple + part(third, e[0], e[1]) * s.power(e[0]) * t.power(e[1]) * u.power(e[2]);
    const auto over_u = [&](const ExactPolynomial& top) {
      const ExactPolynomial common = gcd(top, u);
      return Quotient{divide_exactly(top, common).value(), divide_exactly(u, common).value()};
    };
    for (const Factor& factor : factors(multiple)) {
      const int degree = factor.polynomial.degree();
      if ((degree == 2 || degree == 3) && vanishes_on(factor.polynomial, map))
        return MuBasisForm{basis, factor.polynomial, {over_u(s), over_u(t)}};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<MuBasisForm> minimal_mu_basis(const std::array<ExactPolynomial, 4>& map) {
  const Forms forms = base_locus::without_common_factor(map);
  const ExactPolynomial one = Rational(1);
  const ExactPolynomial s = ExactPolynomial::variable(0);
  const ExactPolynomial t = ExactPolynomial::variable(1);
  // The degrees of the three planes add up to at most four. A fixed plane means that the image is flat.
  if (base_locus::degree_of(forms) > 4 || !following(forms, {one}).empty()) return std::nullopt;
  const Planes linear = following(forms, {one, s, t});
  if (linear.size() < 2) return std::nullopt;

  std::vector<MuBasis> pairs;
  for (const MovingPlane& p : following(forms, {one, s}))
    for (const MovingPlane& q : following(forms, {one, t})) pairs.push_back({p, q, {}});
  if (linear.size() == 4)
    if (const auto pair = pair_among_four(forms, linear)) pairs.push_back(*pair);
  for (std::size_t i = 0; i < linear.size(); ++i)
    for (std::size_t j = i + 1; j < linear.size(); ++j) pairs.push_back({linear[i], linear[j], {}});

  for (const Planes& units : {unit_planes({one, s, t}), unit_planes({one, s, t, s * t, s * s, t * t})})
    for (const MuBasis& pair : pairs)
      if (const auto basis = completed(pair, forms, units))
        if (auto form = eliminated(*basis, forms)) return form;
  return std::nullopt;
}

}  // namespace cubica
