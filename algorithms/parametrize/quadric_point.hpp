// A smooth real point of a quadric, rational if one is found.
#pragma once
#include "parametrize/space.hpp"

namespace cubica::parametrization {

struct QuadricPoint {
  /// Its largest entry is one.
  Point point;
  bool exact = true;
};

/// Throws GeometryError if the form is a pair of planes, or its real points are no surface.
[[nodiscard]] QuadricPoint point_on_quadric(const ExactPolynomial& form, long bits);

}  // namespace cubica::parametrization
