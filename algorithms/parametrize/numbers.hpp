// Fractions as numbers of high precision, so that exact and rounded data take the same route.
#pragma once
#include <complex>
#include <cubica/polynomial.hpp>
#include <optional>
#include <string>

#include "polynomial/coefficients.hpp"

namespace cubica::parametrization {

[[nodiscard]] Rational power_of_two(long exponent);
/// To within one; `value` is not zero.
[[nodiscard]] long binary_exponent(const Rational& value);
/// The nearest multiple of 2^-bits.
[[nodiscard]] Rational rounded(const Rational& value, long bits);
[[nodiscard]] Rational from_decimal(const std::string& text, long bits);
/// Exact for a square, else good to `bits` bits; `value` is not negative.
[[nodiscard]] Rational square_root(const Rational& value, long bits);
/// The short fraction that a value known to 2^-bits seems to be. The caller has to verify it.
[[nodiscard]] std::optional<Rational> recognize(const Rational& value, long bits);
/// A nonzero solution of a·x² + b·y² + c·z² = 0, if there is one and the numbers are small enough to factor.
[[nodiscard]] std::optional<std::array<Rational, 3>> solve_legendre(const Rational& a, const Rational& b,
                                                                    const Rational& c);

/// Without the terms whose coefficients are at most `noise`.
[[nodiscard]] ExactPolynomial without_noise(const ExactPolynomial& polynomial, const Rational& noise);
/// The terms of one total degree.
[[nodiscard]] ExactPolynomial part_of_degree(const ExactPolynomial& polynomial, int degree);
/// Where a polynomial in the first variable changes sign, in rising order.
[[nodiscard]] std::vector<double> sign_changes(const ExactPolynomial& polynomial);

struct Complex {
  Rational re, im;

  [[nodiscard]] Rational size() const { return abs(re) + abs(im); }
  [[nodiscard]] std::complex<double> to_double() const { return {re.to_double(), im.to_double()}; }
  friend Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
  friend Complex operator-(const Complex& a, const Complex& b) { return {a.re - b.re, a.im - b.im}; }
  friend Complex operator*(const Complex& a, const Complex& b);
  friend Complex operator/(const Complex& a, const Complex& b);
};

}  // namespace cubica::parametrization
