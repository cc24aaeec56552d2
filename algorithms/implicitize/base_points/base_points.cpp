#include <cubica/base_points.hpp>
#include <string>
#include <tuple>

// clang-format off
#include "implicitize/base_points/germ.hpp"
#include "lines/singular/ball.hpp"
// clang-format on

namespace cubica {
namespace {

using namespace base_locus;
using singular::Ball;
using Complex = std::complex<double>;

/// Numbers of one field that count only up to a common factor. The last is not zero.
using Ratio = std::vector<ExactPolynomial>;

struct Conjugate {
  bool real = false;
  /// Each scaled to end in 1.
  std::vector<std::vector<Complex>> values;
};

/// Nothing if the root is not precise enough.
std::optional<std::vector<Complex>> value_of(const Ratio& ratio, const Ball& root) {
  const auto at_root = [&](const ExactPolynomial& polynomial) {
    Ball sum;
    int power = polynomial.degree();
    for (const auto& term : polynomial.terms()) {
      for (; power > term.exponents[0]; --power) sum = sum * root;
      sum = sum + Ball(term.coefficient, root.precision());
    }
    for (; power > 0; --power) sum = sum * root;
    return sum;
  };
  const Ball last = at_root(ratio.back());
  std::vector<Complex> values(ratio.size(), 1);
  for (std::size_t k = 0; k + 1 < ratio.size(); ++k) {
    const auto value = (at_root(ratio[k]) / last).settled(17);
    if (!value) return std::nullopt;
    values[k] = value->rounded();
  }
  return values;
}

/// The ratios at each root of `minimal`.
std::vector<Conjugate> conjugates(const ExactPolynomial& minimal, const std::vector<Ratio>& ratios) {
  if (minimal.degree() == 1) {
    Conjugate only{.real = true};
    for (const Ratio& ratio : ratios) {
      auto& values = only.values.emplace_back();
      for (const ExactPolynomial& number : ratio)
        values.emplace_back((number.coefficient({}) / ratio.back().coefficient({})).to_double());
    }
    return {only};
  }
  for (long precision = 512;; precision *= 2) {
    std::vector<Conjugate> result;
    bool settled = true;
    for (const Ball& root : Ball::roots(minimal, precision)) {
      result.push_back({.real = root.is_real()});
      for (std::size_t k = 0; settled && k < ratios.size(); ++k) {
        const auto values = value_of(ratios[k], root);
        settled = values.has_value();
        if (values) result.back().values.push_back(*values);
      }
    }
    if (settled) return result;
  }
}

/// The coefficients of X, Y, Z and W in a row.
Ratio numbers_of(const ExactSeam& seam) {
  Ratio numbers;
  for (const Univariate& entry : seam.curve)
    for (const Number& number : entry) numbers.push_back(number.polynomial());
  return numbers;
}

Seam rounded(const ExactSeam& seam, const std::vector<Complex>& values) {
  Seam result{.depth = seam.depth};
  auto next = values.begin();
  for (int v = 0; v < 4; ++v)
    for (std::size_t k = 0; k < seam.curve[v].size(); ++k) result.coefficients[v].push_back(*next++);
  if (seam.minimal.degree() > 1) return result;
  Forms& exact = result.exact.emplace();
  Rational last;
  for (int v = 0; v < 4; ++v) {
    for (auto k = seam.curve[v].size(); k-- > 0;)
      exact[v] = exact[v] * ExactPolynomial::variable(0) + seam.curve[v][k].polynomial();
    if (!exact[v].is_zero()) last = exact[v].terms().front().coefficient;
  }
  for (ExactPolynomial& entry : exact) entry = (1 / last) * entry;
  return result;
}

void add_points(const System& system, const Site& orbit, std::vector<ResolvedBasePoint>& points) {
  const Resolution resolution = resolve(system, orbit);
  std::vector<Ratio> ratios{Ratio(orbit.coordinates.begin(), orbit.coordinates.begin() + orbit.chart() + 1)};
  // The seams of an irrational point share its roots, so that each goes with its own conjugate.
  const bool rational = orbit.size() == 1;
  if (!rational)
    for (const ExactSeam& seam : resolution.seams) ratios.push_back(numbers_of(seam));
  ratios.emplace_back(orbit.radicals.rbegin(), orbit.radicals.rend());
  for (const Conjugate& conjugate : conjugates(orbit.minimal, ratios)) {
    if (std::ranges::any_of(conjugate.values.back(), [](Complex radical) { return radical.real() < 0; }))
      continue;
    ResolvedBasePoint& point = points.emplace_back();
    point.real = conjugate.real;
    point.multiplicity = orbit.multiplicity;
    point.all_seams = resolution.complete;
    std::ranges::copy(conjugate.values[0], point.point.begin());
    if (std::ranges::all_of(orbit.coordinates, [](const ExactPolynomial& c) { return c.degree() <= 0; })) {
      const auto exact = orbit.rational_point();
      point.exact = {exact[0], exact[1], exact[2]};
    }
    for (std::size_t k = 0; k < resolution.seams.size(); ++k) {
      const ExactSeam& seam = resolution.seams[k];
      if (!rational)
        point.seams.push_back(rounded(seam, conjugate.values[k + 1]));
      else
        for (const Conjugate& branch : conjugates(seam.minimal, {numbers_of(seam)}))
          point.seams.push_back(rounded(seam, branch.values[0]));
    }
  }
}

System system_of(const Forms& map, const std::vector<int>& radicands) {
  if (radicands.size() > 2 || std::ranges::any_of(radicands, [](int radicand) { return radicand < 2; }))
    throw InputError("a map may hold two square roots at most, of whole numbers above 1");
  const Forms forms = without_common_factor(map, static_cast<int>(radicands.size()));
  System system{radicands, std::vector<Forms>(std::size_t{1} << radicands.size())};
  for (int v = 0; v < 4; ++v) {
    for (const auto& term : forms[v].terms()) {
      const Exponents& e = term.exponents;
      Rational coefficient = term.coefficient;
      for (std::size_t k = 0; k < radicands.size(); ++k)
        for (int power = 2; power <= e[2 + k]; power += 2) coefficient *= radicands[k];
      ExactPolynomial& part = system.parts[e[2] % 2 + 2 * (e[3] % 2)][v];
      part = part + ExactPolynomial({{{e[0], e[1], 0, 0}, coefficient}});
    }
  }
  for (const Forms& part : system.parts) system.degree = std::max(system.degree, degree_of(part));
  for (Forms& part : system.parts)
    for (ExactPolynomial& form : part) form = homogenize(form, 2, system.degree);
  return system;
}

}  // namespace

std::vector<ResolvedBasePoint> base_points(const std::array<ExactPolynomial, 4>& map,
                                           const std::vector<int>& radicands) {
  const System system = system_of(map, radicands);
  const int degree = system.degree;
  if (degree > max_base_point_degree)
    throw InputError("the map has total degree " + std::to_string(degree) + "; base points are found up to " +
                     std::to_string(max_base_point_degree));
  std::vector<ResolvedBasePoint> points;
  if (degree == 0) return points;
  for (const Site& orbit : locate(system)) add_points(system, orbit, points);
  std::ranges::sort(points, {}, [](const ResolvedBasePoint& base) {
    const auto& p = base.point;
    return std::tuple(-p[2].real(), !base.real, p[0].real(), p[0].imag(), p[1].real(), p[1].imag());
  });
  return points;
}

}  // namespace cubica
