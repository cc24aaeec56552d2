// The lines of a smooth cubic, for find_lines and find_configuration.
#pragma once
#include <cubica/lines.hpp>
#include <functional>

#include "lines/certificate.hpp"
// Last, as it includes FLINT.
#include "flint/big_complex.hpp"

namespace cubica::lines {

/// The homogeneous form with coprime whole coefficients. Throws InputError for input past the limits.
ExactPolynomial checked_form(const ExactPolynomial& cubic, const LinesOptions& options);

/// Raises the precision until the lines are proved and `accept` is content with their enclosures,
/// whose largest entries are about 1. `form` is smooth.
CubicLines precise_lines(const ExactPolynomial& form, const LinesOptions& options,
                         const std::function<bool(const Certified<flint::BigComplex>&)>& accept);

/// Sets each part that is no larger than `noise` to zero.
template <class C>
C without_noise(C z, typename C::Size noise) {
  if (imaginary_size(z) <= noise) z = real_part(z);
  return real_size(z) <= noise ? z - real_part(z) : z;
}

}  // namespace cubica::lines
