// Complex doubles with the interface of flint::BigComplex, and without std::complex's slow care for NaNs.
#pragma once
#include <cmath>
#include <complex>
#include <cubica/rational.hpp>

namespace cubica::lines {

struct Complex {
  using Size = double;
  using Coefficient = double;

  double re = 0;
  double im = 0;

  constexpr Complex() = default;
  constexpr explicit Complex(double real, double imaginary = 0) : re(real), im(imaginary) {}

  static constexpr double roundoff() { return 0x1p-53; }
  static double coefficient(const Rational& value) { return value.to_double(); }

  friend Complex operator+(Complex a, Complex b) { return Complex(a.re + b.re, a.im + b.im); }
  friend Complex operator-(Complex a, Complex b) { return Complex(a.re - b.re, a.im - b.im); }
  friend Complex operator*(double k, Complex a) { return Complex(k * a.re, k * a.im); }
  friend Complex operator*(Complex a, Complex b) {
    return Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
  }
  friend Complex conjugate(Complex a) { return Complex(a.re, -a.im); }
  friend Complex inverse(Complex a) { return 1 / (a.re * a.re + a.im * a.im) * conjugate(a); }
  friend Complex square_root(Complex a) {
    const std::complex<double> root = std::sqrt(std::complex<double>(a.re, a.im));
    return Complex(root.real(), root.imag());
  }
  friend Complex real_part(Complex a) { return Complex(a.re); }
  friend double real_size(Complex a) { return std::abs(a.re); }
  friend double imaginary_size(Complex a) { return std::abs(a.im); }
  /// Adding zero turns -0 into 0.
  friend std::complex<double> rounded(Complex a) { return {a.re + 0.0, a.im + 0.0}; }
};

/// Between the modulus and sqrt(2) times it.
template <class C>
typename C::Size size_of(const C& z) {
  return real_size(z) + imaginary_size(z);
}

/// The index of an entry of the greatest size.
template <class C, std::size_t n>
int largest(const std::array<C, n>& values) {
  int best = 0;
  typename C::Size most = 0;
  for (int i = 0; i < static_cast<int>(n); ++i) {
    if (const auto size = size_of(values[i]); size > most) {
      best = i;
      most = size;
    }
  }
  return best;
}

}  // namespace cubica::lines
