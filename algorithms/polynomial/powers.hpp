// Powers and roots of the numbers in an equation.
#pragma once
#include <cubica/rational.hpp>

namespace cubica::equation {

/// `exponent` must not be negative.
[[nodiscard]] Rational raise(const Rational& base, long exponent);
/// The n-th root of a number that is not negative: exact if it is a fraction, else good to 40 digits.
[[nodiscard]] Rational nth_root(const Rational& number, long n);

}  // namespace cubica::equation
