// Arithmetic with algebraic numbers. Include this after all other headers.
#pragma once
#include <cubica/polynomial.hpp>
#include <utility>

// clang-format off
#include "flint/flint.hpp"
#include <flint/fmpq_poly.h>
// clang-format on

namespace cubica::base_locus {

/// A polynomial in the generator of a Field.
class Number {
 public:
  Number() { fmpq_poly_init(&value_); }
  explicit Number(const ExactPolynomial& polynomial) : Number() {
    for (const auto& term : polynomial.terms())
      fmpq_poly_set_coeff_fmpq(&value_, term.exponents[0], flint::raw(term.coefficient));
  }
  Number(const Number& other) : Number() { fmpq_poly_set(&value_, &other.value_); }
  Number(Number&& other) noexcept : Number() { fmpq_poly_swap(&value_, &other.value_); }
  Number& operator=(Number other) noexcept {
    fmpq_poly_swap(&value_, &other.value_);
    return *this;
  }
  ~Number() { fmpq_poly_clear(&value_); }

  [[nodiscard]] bool is_zero() const { return value_.length == 0; }
  [[nodiscard]] ExactPolynomial polynomial() const {
    std::vector<ExactPolynomial::Term> terms(value_.length);
    for (int k = 0; k < value_.length; ++k) {
      terms[k].exponents[0] = k;
      fmpq_poly_get_coeff_fmpq(flint::raw(terms[k].coefficient), &value_, k);
    }
    return ExactPolynomial(std::move(terms));
  }
  void add(const Rational& factor, Number other) {
    fmpq_poly_scalar_mul_fmpq(&other.value_, &other.value_, flint::raw(factor));
    fmpq_poly_add(&value_, &value_, &other.value_);
  }

 private:
  friend class Field;
  fmpq_poly_struct value_{};
};

/// The rationals with one root of an irreducible polynomial, whose coefficients are whole and coprime.
class Field {
 public:
  /// Reducing makes the coefficients of a large field very long. A lazy one leaves products as they are, and
  /// only vanishes() tells whether they are zero.
  explicit Field(const ExactPolynomial& minimal, bool lazy = false) : minimal_(minimal), lazy_(lazy) {}

  [[nodiscard]] ExactPolynomial minimal() const { return minimal_.polynomial(); }
  [[nodiscard]] bool is_rational() const { return minimal_.value_.length == 2; }
  [[nodiscard]] Number reduced(Number a) const {
    fmpq_poly_rem(&a.value_, &a.value_, &minimal_.value_);
    return a;
  }
  [[nodiscard]] Number product(Number a, const Number& b) const {
    fmpq_poly_mul(&a.value_, &a.value_, &b.value_);
    return lazy_ ? a : reduced(std::move(a));
  }
  [[nodiscard]] bool vanishes(const Number& a) const {
    if (a.is_zero()) return true;
    using Whole = flint::Owner<fmpz_poly_struct, fmpz_poly_init, fmpz_poly_clear>;
    Whole top;
    Whole bottom;
    Whole quotient;
    fmpq_poly_get_numerator(top, &a.value_);
    fmpq_poly_get_numerator(bottom, &minimal_.value_);
    return fmpz_poly_divides(quotient, top, bottom) != 0;
  }
  /// `a` is not zero.
  [[nodiscard]] Number inverse(const Number& a) const {
    Number common;
    Number result;
    Number unused;
    fmpq_poly_xgcd(&common.value_, &result.value_, &unused.value_, &a.value_, &minimal_.value_);
    return result;
  }
  /// From the 0th to the `last`.
  [[nodiscard]] std::vector<Number> powers(const Number& a, int last) const {
    std::vector<Number> result{Number(Rational(1))};
    for (int k = 0; k < last; ++k) result.push_back(product(result.back(), a));
    return result;
  }

 private:
  Number minimal_;
  bool lazy_;
};

}  // namespace cubica::base_locus
