#include "classify/bounded_polynomial.hpp"

#include <algorithm>
#include <limits>

#include "classify/local_form.hpp"

namespace cubica {
namespace {

/// More than all that underflow can lose within the unit cube.
constexpr double underflow = 1e-290;

}  // namespace

BoundedPolynomial::BoundedPolynomial(const ExactPolynomial& whole)
    : BoundedPolynomial(scaled_to_real(whole), whole.degree()) {}

BoundedPolynomial::BoundedPolynomial(const RealPolynomial& f, int degree)
    : degree_(degree),
      rounding_(4 * (degree + 3) * std::numeric_limits<double>::epsilon()),
      rounded_(f),
      size_(majorant(f)),
      bend_(0.5 * diagonal_slope(diagonal_slope(majorant(f)))) {}

BoundedPolynomial::Ball BoundedPolynomial::test(const Vec3& centre, double radius) const {
  const Vec3 corner{std::abs(centre.x) + radius, std::abs(centre.y) + radius, std::abs(centre.z) + radius};
  const double reach = std::max({corner.x, corner.y, corner.z});
  Vec3 gradient;
  const double value = rounded_(centre, gradient);
  const double change = std::hypot(gradient.x, gradient.y, gradient.z) * radius;
  // The size at the corner exceeds the size at the centre plus its change, so it covers both of their errors.
  const double doubt = 2 * rounding_ * size_(corner) + (1 + rounding_) * radius * (radius * bend_(corner)) +
                       underflow * (reach > 1 ? std::pow(reach, degree_) : 1);
  if (std::abs(value) > change + doubt) return value < 0 ? Ball::negative : Ball::positive;
  return std::abs(value) + doubt < change ? Ball::has_zero : Ball::unknown;
}

double BoundedPolynomial::margin(double radius) const {
  Vec3 slope;
  const double size = size_({1 + radius, 1 + radius, 1 + radius}, slope);
  return 2 * rounding_ * size + radius * (slope.x + slope.y + slope.z) +
         underflow * std::pow(1 + radius, degree_);
}

}  // namespace cubica
