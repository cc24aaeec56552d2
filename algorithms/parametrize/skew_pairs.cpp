// Finds the pairs of skew lines that give a real map, and among them those that give an exact one.
#include <algorithm>
#include <tuple>

#include "parametrize/chart.hpp"

namespace cubica::parametrization {
namespace {

bool are_conjugate(const PreciseLine& a, const PreciseLine& b, const Rational& noise) {
  std::complex<double> overlap;
  for (int k = 0; k < 6; ++k) overlap += a.pluecker[k] * b.pluecker[k];
  if (std::abs(overlap) < 1 - 1e-9) return false;
  return std::ranges::all_of(a.points, [&](ComplexPoint point) {
    for (Complex& entry : point) entry.im = -entry.im;
    return size_of(b.plane_with(point)) <= noise;
  });
}

/// A quick test on one coordinate that the sum of the two lines is rational.
bool may_be_rational(const Surface& surface, const PreciseLine& a, const PreciseLine& b) {
  const auto minor_of = [&](int i, int j) {
    return b.points[0][i] * b.points[1][j] - b.points[0][j] * b.points[1][i];
  };
  const Complex pivot = minor_of(a.pivots[0], a.pivots[1]);
  if (pivot.size() <= surface.noise) return false;
  int k = 0;
  while (k == a.pivots[0] || k == a.pivots[1]) ++k;
  return recognize((a.points[0][k] + minor_of(k, a.pivots[1]) / pivot).re, surface.bits * 7 / 8).has_value();
}

/// The pair as U ± √delta·V with rational U, V and delta, if it is that.
std::optional<SkewPair> over_quadratic_field(const Surface& surface, const PreciseLine& a,
                                             const PreciseLine& b) {
  if (a.exact || b.exact || !may_be_rational(surface, a, b)) return std::nullopt;
  const auto other = b.echelon(a.pivots, surface.noise).value();
  const Complex half{Rational(1, 2), 0};
  Complex root;
  for (int i = 0; i < 8; ++i) {
    const Complex difference = half * (a.points[i / 4][i % 4] - other[i / 4][i % 4]);
    if (difference.size() > root.size()) root = difference;
  }
  bool recognized = true;
  const auto fraction = [&](const Complex& value) {
    const auto found = recognized ? recognize(value.re, surface.bits * 7 / 8) : std::nullopt;
    recognized = found.has_value();
    return found.value_or(0);
  };
  SkewPair pair{.delta = fraction(root * root)};
  for (int i = 0; i < 4; i += 2) {
    for (int k = 0; k < 4; ++k) {
      pair.basis[i].push_back(fraction(half * (a.points[i / 2][k] + other[i / 2][k])));
      pair.basis[i + 1].push_back(fraction(half * (a.points[i / 2][k] - other[i / 2][k]) / root));
    }
  }
  if (!recognized || pair.delta == 0 || matrix_of(pair.basis).determinant() == 0 || !lies_on(surface, pair))
    return std::nullopt;
  // With delta near one, s and t move the point equally fast.
  const Rational scale = power_of_two(binary_exponent(pair.delta) / 2);
  pair.delta /= scale * scale;
  for (int i : {1, 3})
    for (Rational& entry : pair.basis[i]) entry *= scale;
  return pair;
}

SkewPair as_given(const PreciseLine& a, const PreciseLine& b) {
  if (a.real) {
    return {{real_part(a.points[0]), real_part(a.points[1]), real_part(b.points[0]), real_part(b.points[1])},
            0,
            a.exact && b.exact};
  }
  SkewPair pair{.delta = -1, .exact = false};
  for (int i = 0; i < 4; ++i)
    for (const Complex& entry : a.points[i / 2]) pair.basis[i].push_back(i % 2 == 0 ? entry.re : entry.im);
  return pair;
}

}  // namespace

std::vector<SkewPair> skew_pairs(const Surface& surface) {
  std::vector<SkewPair> pairs;
  for (std::size_t i = 0; i < surface.lines.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const PreciseLine& a = surface.lines[j];
      const PreciseLine& b = surface.lines[i];
      if (a.real != b.real || (!a.real && !are_conjugate(a, b, surface.noise)) || gap(a, b) <= surface.noise)
        continue;
      const std::size_t first = pairs.size();
      pairs.push_back(as_given(a, b));
      if (auto exact = over_quadratic_field(surface, a, b)) pairs.push_back(std::move(*exact));
      for (std::size_t k = first; k < pairs.size(); ++k) pairs[k].skewness = skewness(a, b);
    }
  }
  // Real lines give the lower degree, but not at the price of being almost coplanar.
  const auto merit = [](const SkewPair& pair) {
    return std::tuple(pair.exact, pair.delta == 0 && (pair.exact || pair.skewness > 1e-3), pair.skewness);
  };
  std::ranges::stable_sort(pairs, [&](const SkewPair& a, const SkewPair& b) { return merit(a) > merit(b); });
  return pairs;
}

}  // namespace cubica::parametrization
