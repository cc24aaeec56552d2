// An exact change of coordinates that makes a smooth cubic well conditioned.
#pragma once
#include "lines/equations.hpp"

namespace cubica::lines {

struct Balanced {
  /// A multiple of f(sum of x[i]*axes[i]).
  ExactPolynomial form;
  Matrix<Rational> axes;
  /// About the logarithm of the change's condition number, in bits.
  int distortion = 0;
};

/// `form` is smooth, with whole coefficients.
Balanced balance(const ExactPolynomial& form);

}  // namespace cubica::lines
