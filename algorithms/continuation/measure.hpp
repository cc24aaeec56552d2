// The order of contact within a tolerance, from power series at points of the curve.
#pragma once
#include <cubica/continuation.hpp>

namespace cubica::continuation {

/// The worst contact at `points`, which lie on surface = boundary = 0. Points at which rounding alone exceeds
/// the tolerance are left out; throws GeometryError if all are.
[[nodiscard]] Contact measure_contact(const ExactPolynomial& surface, const ExactPolynomial& boundary,
                                      const ExactPolynomial& other, const std::vector<Vec3>& points,
                                      double tolerance);

}  // namespace cubica::continuation
