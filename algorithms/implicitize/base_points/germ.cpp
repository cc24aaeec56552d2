// clang-format off
#include <cmath>
#include "implicitize/base_points/germ.hpp"
#include "polynomial/binomial.hpp"
// clang-format on

namespace cubica::base_locus {
namespace {

/// Dividing in a field of higher degree takes seconds, so there a series is only evaluated.
constexpr int largest_blown_up = 9;

void drop_zeros(const Field& field, Germ& germ) {
  for (auto& series : germ)
    std::erase_if(series, [&](const auto& term) { return field.vanishes(term.second); });
}

/// Returns the quotient, and leaves the remainder in `a`.
Univariate divide(const Field& field, Univariate& a, const Univariate& b) {
  if (a.size() < b.size()) return {};
  Univariate quotient(a.size() - b.size() + 1);
  const Number inverse = field.inverse(b.back());
  while (a.size() >= b.size()) {
    const std::size_t shift = a.size() - b.size();
    quotient[shift] = field.product(a.back(), inverse);
    for (std::size_t k = 0; k < b.size(); ++k) a[shift + k].add(-1, field.product(quotient[shift], b[k]));
    while (!a.empty() && a.back().is_zero()) a.pop_back();
  }
  return quotient;
}

Univariate common_factor(const Field& field, Univariate a, Univariate b) {
  while (b.size() > 1) {
    divide(field, a, b);
    a.swap(b);
  }
  return b.empty() ? a : Univariate{Number(Rational(1))};
}

/// Puts (slope + a) b in the place of a, and divides by b^order. Terms of a degree above the multiplicity
/// that is left change no limit, and are dropped.
Germ blown_up(const Field& field, const Germ& germ, const Number& slope, int order, int left) {
  Germ result;
  for (int v = 0; v < 4; ++v) {
    std::map<int, Univariate> rows;
    for (const auto& [powers, value] : germ[v]) {
      const int height = powers[0] + powers[1] - order;
      if (height > left) continue;
      rows[height].resize(powers[0] + 1);
      rows[height].back() = value;
    }
    for (auto& [height, row] : rows) {
      const int size = static_cast<int>(row.size());
      for (int i = 0; i < size && i + height <= left; ++i) {
        for (int k = size - 2; k >= i && !slope.is_zero(); --k)
          row[k].add(1, field.product(slope, row[k + 1]));
        result[v][{i, height}] = row[i];
      }
    }
  }
  drop_zeros(field, result);
  return result;
}

Germ transposed(const Germ& germ) {
  Germ result;
  for (int v = 0; v < 4; ++v)
    for (const auto& [powers, value] : germ[v]) result[v][{powers[1], powers[0]}] = value;
  return result;
}

/// The lowest degree of a term; `otherwise` if that is lower.
int order_of(const Germ& germ, int otherwise) {
  for (const auto& series : germ)
    for (const auto& term : series) otherwise = std::min(otherwise, term.first[0] + term.first[1]);
  return otherwise;
}

/// The roots that can be written with one generator, each with its field.
std::vector<std::pair<Field, Number>> roots_of(const Field& field, Univariate polynomial, bool& complete) {
  std::vector<std::pair<Field, Number>> roots;
  const ExactPolynomial x = ExactPolynomial::variable(0);
  if (field.is_rational()) {
    ExactPolynomial plain;
    for (auto k = polynomial.size(); k-- > 0;) plain = plain * x + polynomial[k].polynomial();
    for (const Factor& factor : factors(plain)) {
      const Field extension(factor.polynomial);
      roots.emplace_back(extension, extension.reduced(Number(x)));
    }
    return roots;
  }
  Univariate derivative(polynomial.size() - 1);
  for (std::size_t k = 1; k < polynomial.size(); ++k) derivative[k - 1].add(k, polynomial[k]);
  const Univariate repeated = common_factor(field, polynomial, derivative);
  const Univariate distinct = divide(field, polynomial, repeated);
  if (distinct.size() == 2)
    roots.emplace_back(field, Number())
        .second.add(-1, field.product(distinct[0], field.inverse(distinct[1])));
  else
    complete = false;
  return roots;
}

/// By Noether's formula the multiplicity is the sum of order² over the point and all infinitely near ones,
/// so `left` bounds what is still to be found.
void descend(const Field& field, const Germ& germ, int left, int depth, Resolution& result) {
  const int order = order_of(germ, left);
  left -= order * order;
  std::array<Univariate, 4> curve;
  for (int v = 0; v < 4; ++v) {
    for (const auto& [powers, value] : germ[v]) {
      if (powers[0] + powers[1] != order) continue;
      curve[v].resize(powers[0] + 1);
      curve[v].back() = value;
    }
  }
  const auto degree = [&] {
    return static_cast<int>(std::max({curve[0].size(), curve[1].size(), curve[2].size(), curve[3].size()})) -
           1;
  };
  const bool infinite_slope = degree() < order;
  Univariate common;
  if (left > 0)
    for (const Univariate& entry : curve) common = common_factor(field, entry, common);
  if (common.size() > 1)
    for (Univariate& entry : curve) entry = divide(field, entry, common);
  if (degree() > 0) result.seams.push_back({field.minimal(), curve, depth});
  if (left <= 0) return;
  if (infinite_slope)
    descend(field, blown_up(field, transposed(germ), Number(), order, left), left, depth + 1, result);
  if (common.size() <= 1) return;
  for (const auto& [extension, slope] : roots_of(field, common, result.complete))
    descend(extension, blown_up(extension, germ, slope, order, left), left, depth + 1, result);
}

}  // namespace

Germ germ_at(const System& system, const Site& point, int order) {
  const Field field(point.minimal, point.size() > largest_blown_up);
  const int a = point.chart() == 0 ? 1 : 0;
  const int b = point.chart() == 2 ? 1 : 2;
  std::array<std::vector<Number>, 3> powers;
  for (int v = 0; v < 3; ++v) powers[v] = field.powers(Number(point.coordinates[v]), system.degree);
  std::map<Exponents, Number> values;
  Germ germ;
  for (int index = 0; index < 4 * static_cast<int>(system.parts.size()); ++index) {
    const int part = index / 4;
    const int v = index % 4;
    const Number radical(point.radicals[part]);
    for (const auto& term : system.parts[part][v].terms()) {
      for (int i = 0; i <= std::min(order, term.exponents[a]); ++i) {
        for (int j = 0; j <= std::min(order - i, term.exponents[b]); ++j) {
          Exponents rest = term.exponents;
          rest[a] -= i;
          rest[b] -= j;
          const auto [value, is_new] = values.try_emplace(rest);
          if (is_new)
            value->second =
                field.product(field.product(powers[0][rest[0]], powers[1][rest[1]]), powers[2][rest[2]]);
          if (value->second.is_zero()) continue;
          const long ways = binomial<long>(term.exponents[a], i) * binomial<long>(term.exponents[b], j);
          germ[v][{i, j}].add(term.coefficient * ways, field.product(value->second, radical));
        }
      }
    }
  }
  drop_zeros(field, germ);
  return germ;
}

Resolution resolve(const System& system, const Site& point) {
  const bool large = point.size() > largest_blown_up;
  const int total = point.multiplicity;
  const Germ germ = germ_at(system, point, large ? static_cast<int>(std::sqrt(total)) : total);
  const int order = order_of(germ, total);
  if (large && order * order != total) return {.complete = false};
  Resolution result;
  descend(Field(point.minimal), germ, total, 0, result);
  return result;
}

}  // namespace cubica::base_locus
