// Complex floating-point numbers of any precision, on Arb. Include this after all other headers.
#pragma once
#include <cmath>
#include <limits>

#include "flint/acb.hpp"

namespace cubica::flint {

/// The midpoint of an Arb ball. Each operation is rounded to this thread's `precision`.
class BigComplex : public Acb {
 public:
  /// Holds magnitudes down to 2^-16382.
  using Size = long double;
  using Coefficient = BigComplex;

  static inline thread_local long precision = 128;
  /// Bounds the relative error of one operation, with room to spare.
  static Size roundoff() { return std::ldexp(1.0L, static_cast<int>(8 - precision)); }

  BigComplex() = default;
  explicit BigComplex(double re, double im = 0) : BigComplex() { acb_set_d_d(&value_, re, im); }
  explicit BigComplex(const Rational& value) : BigComplex() {
    arf_set_fmpq(re(), raw(value), precision, ARF_RND_NEAR);
  }

  static BigComplex coefficient(const Rational& value) { return BigComplex(value); }

  friend BigComplex operator+(const BigComplex& a, const BigComplex& b) { return apply(acb_add, a, b); }
  friend BigComplex operator-(const BigComplex& a, const BigComplex& b) { return apply(acb_sub, a, b); }
  friend BigComplex operator*(const BigComplex& a, const BigComplex& b) { return apply(acb_mul, a, b); }
  friend BigComplex inverse(const BigComplex& a) { return apply(acb_div, BigComplex(1.0), a); }
  friend BigComplex square_root(BigComplex a) {
    acb_sqrt(&a.value_, &a.value_, precision);
    acb_get_mid(&a.value_, &a.value_);
    return a;
  }
  friend BigComplex conjugate(BigComplex a) {
    arf_neg(a.im(), a.im());
    return a;
  }
  friend BigComplex real_part(BigComplex a) {
    arf_zero(a.im());
    return a;
  }
  friend Size real_size(const BigComplex& a) { return magnitude(a.re()); }
  friend Size imaginary_size(const BigComplex& a) { return magnitude(a.im()); }
  friend std::complex<double> rounded(const BigComplex& a) { return a.rounded(); }
  friend std::array<std::string, 2> decimals(const BigComplex& a, int digits) { return a.decimals(digits); }

 private:
  template <class Operation>
  static BigComplex apply(Operation operation, const BigComplex& a, const BigComplex& b) {
    BigComplex result;
    operation(&result.value_, &a.value_, &b.value_, precision);
    mag_zero(arb_radref(acb_realref(&result.value_)));
    mag_zero(arb_radref(acb_imagref(&result.value_)));
    return result;
  }

  /// An upper bound, tight to 30 bits. It never underflows to zero.
  static Size magnitude(const arf_struct* x) {
    if (arf_is_zero(x) != 0) return 0;
    if (arf_is_finite(x) == 0) return std::numeric_limits<Size>::quiet_NaN();
    Magnitude bound;
    arf_get_mag(bound, x);
    if (fmpz_cmp_si(&bound->exp, -16300) < 0) return std::ldexp(1.0L, -16300);
    if (fmpz_cmp_si(&bound->exp, 16300) > 0) return std::numeric_limits<Size>::infinity();
    return std::ldexp(static_cast<Size>(bound->man), static_cast<int>(bound->exp - MAG_BITS));
  }
};

}  // namespace cubica::flint
