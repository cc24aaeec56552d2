// Finds the zeros that a polynomial only touches, such as the axis of x^2 + y^2.
#pragma once
#include <cubica/polynomial.hpp>

namespace cubica {

/// Whether Newton's method for the least |f| reaches a zero from `start`, staying within `radius` of the
/// origin. The coefficients are whole, and the radius is about 1.
[[nodiscard]] bool descends_to_zero(const ExactPolynomial& f, const Vec3& start, double radius);

}  // namespace cubica
