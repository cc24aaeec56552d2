#include "continuation/curve.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <random>

#include "flint/mpoly.hpp"
// clang-format off
#include "lines/singular/ball.hpp"
// clang-format on

namespace cubica::continuation {
namespace {

constexpr int attempts = 12;

ExactPolynomial variable(int index) { return ExactPolynomial::variable(index); }

long bits(const ExactPolynomial& f) {
  const ExactPolynomial whole = primitive_part(f);
  long most = 0;
  for (const auto& term : whole.terms()) most = std::max(most, term.coefficient.bits());
  return most;
}

/// f(x, y, z) at that x, as a polynomial in the first two variables.
ExactPolynomial slice(const ExactPolynomial& f, const Rational& x) {
  return f.substitute({x, variable(0), variable(1), variable(3)});
}

/// Disjoint intervals around the real roots of a polynomial in x, in rising order.
std::vector<std::array<Rational, 2>> real_roots(const ExactPolynomial& f, long precision) {
  std::vector<std::array<Rational, 2>> roots;
  if (f.degree() < 1) return roots;
  for (const singular::Ball& root : singular::Ball::roots(without_repeats(f), precision))
    if (root.is_real()) roots.push_back(root.real_bounds());
  std::sort(roots.begin(), roots.end());
  return roots;
}

/// A short fraction in the middle half of the interval.
Rational between(const Rational& low, const Rational& high) {
  const Rational quarter = (high - low) / 4;
  const Rational first = low + quarter;
  const Rational last = high - quarter;
  Rational result;
  fmpq_simplest_between(flint::raw(result), flint::raw(first), flint::raw(last));
  return result;
}

/// Values of x that meet each real arc of the plane curve, but none of its singular points or upright
/// tangents.
std::vector<Rational> stations(const ExactPolynomial& shadow, bool dense) {
  const ExactPolynomial critical = resultant(shadow, shadow.derivative(1), 1);
  auto roots = real_roots(critical, 64);
  if (roots.empty()) roots.push_back({0, 0});
  const Rational reach = roots.size() > 1 ? roots.back()[1] - roots.front()[0] : Rational(1);
  const int steps = dense ? std::max(2, 12 / static_cast<int>(roots.size())) : 1;
  std::vector<Rational> result;
  for (std::size_t i = 0; i <= roots.size(); ++i) {
    const Rational low = i == 0 ? roots[0][0] - reach : roots[i - 1][1];
    const Rational step = ((i == roots.size() ? low + reach : roots[i][0]) - low) / steps;
    for (int k = 0; k < steps; ++k) result.push_back(between(low + step * k, low + step * (k + 1)));
  }
  // Rounding turns parallel lines into a vast conic, of which only the near part means anything.
  for (Rational x(1, 700); dense && abs(x) < 1000000; x *= -5)
    if (critical(x, 0).sign() != 0) result.push_back(x);
  return result;
}

/// Whether f vanishes at just one of the points of the surface over a general point of the shadow, counted
/// with multiplicity. That count is the order in w of the resultant with f + w, and only rises at special
/// points, so one point with a count of one is proof.
bool vanishes_once(const ExactPolynomial& surface, const ExactPolynomial& f, const ExactPolynomial& shadow,
                   const Rational& x) {
  const ExactPolynomial section = slice(surface, x);
  const ExactPolynomial product = resultant(section, slice(f, x) + variable(3), 1);
  return !remainder(coefficient_of(product, 3, 1), slice(shadow, x)).is_zero();
}

}  // namespace

ExactPolynomial without_repeats(const ExactPolynomial& f) {
  ExactPolynomial repeats = f;
  for (int v = 0; v < 3; ++v) repeats = gcd(repeats, f.derivative(v));
  return divide_exactly(f, repeats).value();
}

void check_limits(const ExactPolynomial& polynomial, int highest, const std::string& name) {
  if (polynomial.degree() < 1 || polynomial.degree() > highest || polynomial.degree(3) > 0) {
    throw InputError(name + " has degree " + std::to_string(std::max(0, polynomial.degree())) +
                     "; give a polynomial in x, y and z of degree 1 to " + std::to_string(highest));
  }
  if (bits(polynomial) > max_continuation_bits) {
    throw InputError(name + " has coefficients of more than " + std::to_string(max_continuation_bits) +
                     " bits over their common denominator; round them, and drop negligible terms");
  }
}

Curve::Curve(const ExactPolynomial& surface, const ExactPolynomial& boundary, unsigned seed, bool dense) {
  const int degree = surface.degree() * boundary.degree();
  if (std::max(bits(surface), bits(boundary)) > max_curve_bits / degree) {
    throw InputError("for a curve of degree " + std::to_string(degree) +
                     ", the surface and the boundary may have coefficients of " +
                     std::to_string(max_curve_bits / degree) +
                     " bits over their common denominator; round them");
  }
  if (gcd(surface, boundary).degree() > 0) {
    throw GeometryError(
        "the surface and the boundary have a common factor, so they share more than a curve; divide it out");
  }
  if (without_repeats(surface).degree() < surface.degree())
    throw GeometryError("the surface has a repeated factor, which has no tangent planes; give it only once");
  std::mt19937 random(seed);
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const long reach = 4L << (attempt + seed);
    for (Rational& entry : shear_)
      entry = Rational(static_cast<long>(random() % (2 * reach)) - reach, reach + 3);
    if (!project(surface, boundary, dense)) continue;
    if (!parts_.empty()) return;
    throw GeometryError("the surface and the boundary meet in no real curve; give a boundary that cuts it");
  }
  throw GeometryError(
      "the surface is singular along its curve with the boundary, and has no tangent planes there; "
      "move the boundary");
}

ExactPolynomial Curve::sheared(const ExactPolynomial& f) const {
  return primitive_part(f.substitute({variable(0) + shear_[2] * variable(1) + shear_[0] * variable(2),
                                      variable(1) + shear_[1] * variable(2), variable(2), variable(3)}));
}

ExactPolynomial Curve::derivative(const ExactPolynomial& f) const {
  return shear_[0] * f.derivative(0) + shear_[1] * f.derivative(1) + f.derivative(2);
}

Vec3 Curve::point_over(const ExactPolynomial& sheet, const Rational& x, const Rational& y) const {
  std::optional<Rational> z;
  for (const auto& root : real_roots(slice(slice(sheet, x), y), 128))
    if (!z || abs(boundary_(x, y, root[0])) < abs(boundary_(x, y, *z))) z = root[0];
  if (!z) return {NAN, NAN, NAN};
  return {(x + shear_[2] * y + shear_[0] * *z).to_double(), (y + shear_[1] * *z).to_double(), z->to_double()};
}

bool Curve::project(const ExactPolynomial& surface, const ExactPolynomial& boundary, bool dense) {
  parts_.clear();
  const ExactPolynomial whole = sheared(surface);
  if (whole.degree(2) < whole.degree()) return false;
  boundary_ = sheared(without_repeats(boundary));
  for (const Factor& sheet : factors(whole)) {
    for (const Factor& shadow : factors(resultant(sheet.polynomial, boundary_, 2))) {
      Part part{sheet.polynomial, shadow.polynomial, {}};
      if (part.shadow.degree(1) < part.shadow.degree()) return false;
      std::vector<std::array<Rational, 2>> feet;
      for (const Rational& x : stations(part.shadow, dense)) {
        if (!dense && !feet.empty()) break;
        for (const auto& y : real_roots(slice(part.shadow, x), 128)) feet.push_back({x, y[0]});
      }
      if (feet.empty()) continue;
      if (!vanishes_once(whole, boundary_, part.shadow, shear_[0] + 1)) return false;
      for (const auto& foot : feet) {
        const Vec3 point = point_over(part.sheet, foot[0], foot[1]);
        if (is_finite(point)) part.points.push_back(point);
      }
      if (part.points.empty()) return false;
      std::ranges::stable_sort(part.points, {}, [](const Vec3& point) { return norm(point); });
      parts_.push_back(std::move(part));
    }
  }
  return true;
}

std::optional<std::vector<int>> Curve::vanishing_orders(const ExactPolynomial& f) const {
  const ExactPolynomial moved = sheared(f);
  std::vector<int> orders;
  const ExactPolynomial* sheet = nullptr;
  ExactPolynomial zeros;
  for (const Part& part : parts_) {
    if (sheet == nullptr || *sheet != part.sheet) {
      sheet = &part.sheet;
      const ExactPolynomial rest = remainder(moved, *sheet);
      zeros = rest.is_zero() ? rest : resultant(*sheet, moved, 2);
    }
    int order = zeros.is_zero() ? everywhere : 0;
    if (order == 0) {
      for (auto rest = divide_exactly(zeros, part.shadow); rest; rest = divide_exactly(*rest, part.shadow))
        ++order;
      if (order > 0 && !vanishes_once(*sheet, boundary_ * moved, part.shadow, shear_[0] + 1)) return {};
    }
    orders.push_back(order);
  }
  return orders;
}

}  // namespace cubica::continuation
