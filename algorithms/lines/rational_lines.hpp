// The rational lines of a smooth cubic, by p-adic lifting.
#pragma once
#include "lines/equations.hpp"

namespace cubica::lines {

/// All of them. `form` is smooth, with coprime whole coefficients.
std::vector<Plucker<Rational>> rational_lines(const ExactPolynomial& form);

}  // namespace cubica::lines
