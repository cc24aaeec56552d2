#include "continuation/measure.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <limits>

#include "polynomial/number_text.hpp"

namespace cubica::continuation {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
using Series = std::vector<double>;

int total(const Exponents& e) { return e[0] + e[1] + e[2]; }

/// How much rounding the coefficients to doubles changes the value within `reach` of the point.
double rounding(const ExactPolynomial& equation, const Vec3& point, double reach) {
  double sum = 0;
  for (const auto& term : equation.terms()) {
    double size = std::abs(term.coefficient.to_double());
    for (int v = 0; v < 3; ++v) size *= std::pow(std::abs(point[v]) + reach, term.exponents[v]);
    sum += size;
  }
  return sum * std::numeric_limits<double>::epsilon() / 2;
}

/// An equation with one point as its origin.
struct Germ {
  RealPolynomial f;
  Vec3 gradient;
  /// The rounding of the value at the point.
  double noise;
  /// The size of the terms of each degree, in Bombieri's norm, which rotations keep.
  std::vector<double> sizes;

  Germ(const ExactPolynomial& equation, const Vec3& point)
      : noise(rounding(equation, point, 0)), sizes(equation.degree() + 1) {
    std::array<ExactPolynomial, 4> shift;
    for (int v = 0; v < 3; ++v) shift[v] = ExactPolynomial::variable(v) + Rational::from_double(point[v]);
    f = to_real(equation.substitute(shift));
    gradient = gradient_at(f, {});
    for (const auto& term : f.terms()) {
      const int degree = total(term.exponents);
      double weight = 1 / std::tgamma(degree + 1);
      for (int v = 0; v < 3; ++v) weight *= std::tgamma(term.exponents[v] + 1);
      sizes[degree] = std::hypot(sizes[degree], std::sqrt(weight) * term.coefficient);
    }
  }

  /// How far the linear terms outweigh the others: the radius of a cylinder, and infinite for a plane.
  [[nodiscard]] double radius() const {
    double least = infinity;
    for (std::size_t k = 2; k < sizes.size(); ++k)
      if (sizes[k] > 0)
        least = std::min(least, std::pow(sizes[1] / sizes[k], 1.0 / static_cast<double>(k - 1)));
    return least / std::sqrt(2.0);
  }
};

Series product(const Series& a, const Series& b) {
  Series result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; i + j < a.size(); ++j) result[i + j] += a[i] * b[j];
  return result;
}

/// f(u, height(u)), as long as `height`.
Series along(const RealPolynomial& f, const Series& height) {
  Series result(height.size());
  for (int power = f.degree(1); power >= 0; --power) {
    result = product(result, height);
    for (const auto& term : f.terms()) {
      const auto k = static_cast<std::size_t>(term.exponents[0]);
      if (term.exponents[1] == power && k < result.size()) result[k] += term.coefficient;
    }
  }
  return result;
}

/// The distance from S to the other surface, to first order, as S leaves the curve at right angles by u times
/// `radius`. Two plane curves without a common part agree in no more terms than these (Bézout).
Series gaps(const Germ& surface, const Germ& other, const Vec3& across, double radius) {
  const Vec3 normal = normalized(surface.gradient);
  std::array<RealPolynomial, 4> plane;
  for (int v = 0; v < 3; ++v)
    plane[v] = radius * across[v] * RealPolynomial::variable(0) + normal[v] * RealPolynomial::variable(1);
  const RealPolynomial section = (1 / norm(surface.gradient)) * surface.f.substitute(plane);
  Series height(surface.f.degree() * other.f.degree() + 1);
  // Each round settles one more term.
  for (std::size_t round = 0; round <= height.size(); ++round) {
    const Series miss = along(section, height);
    for (std::size_t k = 0; k < height.size(); ++k) height[k] -= miss[k];
  }
  return along((1 / norm(other.gradient)) * other.f.substitute(plane), height);
}

ExactPolynomial scaled(const ExactPolynomial& f) {
  Rational largest;
  for (const auto& term : f.terms()) largest = std::max(largest, abs(term.coefficient));
  return (Rational(1) / largest) * f;
}

}  // namespace

Contact measure_contact(const ExactPolynomial& surface, const ExactPolynomial& boundary,
                        const ExactPolynomial& other, const std::vector<Vec3>& points, double tolerance) {
  const std::array equations{scaled(surface), scaled(boundary), scaled(other)};
  std::optional<Contact> worst;
  bool singular = false;
  double least_noise = infinity;
  for (const Vec3& point : points) {
    const Germ s(equations[0], point);
    const Germ b(equations[1], point);
    const Vec3 tangent = cross(normalized(s.gradient), normalized(b.gradient));
    const double drift = (s.noise / norm(s.gradient) + b.noise / norm(b.gradient)) / norm(tangent);
    if (!(drift <= tolerance) || norm(tangent) < 1e-7) {
      if (norm(tangent) >= 1e-7) least_noise = std::min(least_noise, drift);
      continue;
    }
    const Germ t(equations[2], point);
    if (t.radius() <= tolerance) {
      double reach = t.noise;
      for (std::size_t k = 1; k < t.sizes.size(); ++k) reach += t.sizes[k] * std::pow(tolerance, k);
      if (t.sizes[0] > 4 * reach) return {};
      singular = true;
      continue;
    }
    const double noise = drift + t.noise / norm(t.gradient);
    if (t.sizes[0] / norm(t.gradient) > tolerance + 4 * noise) return {};
    if (noise > tolerance) {
      least_noise = std::min(least_noise, noise);
      continue;
    }
    double radius = std::min(s.radius(), b.radius());
    if (std::isinf(radius)) radius = std::isinf(t.radius()) ? 1 : t.radius();
    const Series gap = gaps(s, t, normalized(cross(tangent, s.gradient)), radius);
    const auto first = std::ranges::find_if(gap, [&](double term) { return !(std::abs(term) <= tolerance); });
    // The higher terms reach further than the point, and so does their rounding.
    double blur = rounding(equations[2], point, radius);
    for (int k = 1; k <= t.f.degree(); ++k) blur += drift * k * t.sizes[k] * std::pow(radius, k - 1);
    blur *= 4 / norm(t.gradient);
    if (first != gap.end() && std::abs(*first) <= blur) {
      least_noise = std::min(least_noise, std::abs(*first));
      continue;
    }
    if (first == gap.begin()) return {};
    const Contact here = first == gap.end()
                             ? Contact{Contact::Kind::same}
                             : Contact{Contact::Kind::finite, static_cast<int>(first - gap.begin()) - 1};
    worst = std::min(worst.value_or(here), here);
  }
  if (worst) return *worst;
  if (singular) return {Contact::Kind::singular};
  if (std::isinf(least_noise)) {
    throw GeometryError(
        "the boundary touches the surface along the curve, so rounding can split or remove the curve; give a "
        "boundary that crosses the surface, or exact equations and no tolerance");
  }
  throw GeometryError("rounding alone moves these surfaces by " + number_text(least_noise, 2) +
                      " at the curve; give a larger tolerance, or equations nearer the origin");
}

}  // namespace cubica::continuation
