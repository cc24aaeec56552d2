// Complex floating-point numbers of any precision, on Arb. Include this after all other headers.
#pragma once
#include <cmath>
#include <complex>
#include <limits>
#include <string>

#include "flint/flint.hpp"

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif

namespace cubica::flint {

/// The midpoint of an Arb ball. Each operation is rounded to this thread's `precision`.
class BigComplex {
 public:
  /// Holds magnitudes down to 2^-16382.
  using Size = long double;
  using Coefficient = BigComplex;

  static inline thread_local long precision = 128;
  /// Bounds the relative error of one operation, with room to spare.
  static Size roundoff() { return std::ldexp(1.0L, static_cast<int>(8 - precision)); }

  BigComplex() { acb_init(&value_); }
  explicit BigComplex(double re, double im = 0) : BigComplex() { acb_set_d_d(&value_, re, im); }
  explicit BigComplex(const Rational& value) : BigComplex() {
    arf_set_fmpq(re(), raw(value), precision, ARF_RND_NEAR);
  }
  BigComplex(const BigComplex& other) : BigComplex() { acb_set(&value_, &other.value_); }
  BigComplex(BigComplex&& other) noexcept : BigComplex() { acb_swap(&value_, &other.value_); }
  BigComplex& operator=(BigComplex other) noexcept {
    acb_swap(&value_, &other.value_);
    return *this;
  }
  ~BigComplex() { acb_clear(&value_); }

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
  friend std::complex<double> rounded(const BigComplex& a) {
    return {arf_get_d(a.re(), ARF_RND_NEAR), arf_get_d(a.im(), ARF_RND_NEAR)};
  }
  /// The real and imaginary part.
  friend std::array<std::string, 2> decimals(const BigComplex& a, int digits) {
    return {decimal(acb_realref(&a.value_), digits), decimal(acb_imagref(&a.value_), digits)};
  }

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
    Owner<mag_struct, mag_init, mag_clear> bound;
    arf_get_mag(bound, x);
    if (fmpz_cmp_si(&bound->exp, -16300) < 0) return std::ldexp(1.0L, -16300);
    if (fmpz_cmp_si(&bound->exp, 16300) > 0) return std::numeric_limits<Size>::infinity();
    return std::ldexp(static_cast<Size>(bound->man), static_cast<int>(bound->exp - MAG_BITS));
  }

  static std::string decimal(const arb_struct* x, int digits) {
    if (arb_is_zero(x) != 0) return "0";
    if (arb_is_one(x) != 0) return "1";
    char* text = arb_get_str(x, digits, ARB_STR_NO_RADIUS);
    std::string result = text;
    flint_free(text);
    return result;
  }

  arf_struct* re() { return arb_midref(acb_realref(&value_)); }
  arf_struct* im() { return arb_midref(acb_imagref(&value_)); }
  [[nodiscard]] const arf_struct* re() const { return arb_midref(acb_realref(&value_)); }
  [[nodiscard]] const arf_struct* im() const { return arb_midref(acb_imagref(&value_)); }

  acb_struct value_;
};

}  // namespace cubica::flint
