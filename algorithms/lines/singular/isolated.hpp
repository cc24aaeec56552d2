// The lines of a cubic whose singular points are isolated, and that is no cone.
#pragma once
#include <cubica/lines.hpp>

#include "flint/zeros.hpp"

namespace cubica::singular {

/// `nodes` are the zeros of the form's gradient.
CubicLines isolated_lines(const ExactPolynomial& form, const std::vector<Orbit>& nodes, int digits);

/// Whether a conic or cubic in three of the variables, all but `absent`, is a union of complex lines.
bool splits_into_lines(const ExactPolynomial& curve, int absent);

}  // namespace cubica::singular
