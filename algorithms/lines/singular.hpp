// Singular cubics, in exact arithmetic.
#pragma once
#include <cubica/lines.hpp>

namespace cubica {

/// Decided exactly. `form` is a homogeneous cubic in x, y, z, w.
bool is_singular(const ExactPolynomial& form);

/// `form` is a singular homogeneous cubic.
CubicLines singular_lines(const ExactPolynomial& form, const LinesOptions& options);

}  // namespace cubica
