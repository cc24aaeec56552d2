#include <algorithm>
#include <cmath>
#include <cstring>
#include <cubica/error.hpp>
#include <cubica/rational.hpp>
#include <ostream>

#include "flint/flint.hpp"

namespace cubica {

using flint::raw;

namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

void require_nonzero(bool nonzero) {
  if (!nonzero) throw InputError("division by zero");  // FLINT would abort the process.
}

}  // namespace

Rational::Rational(long numerator, long denominator) {
  require_nonzero(denominator != 0);
  fmpz_set_si(fmpq_numref(raw(*this)), numerator);
  if (denominator == 1) return;
  fmpz_set_si(fmpq_denref(raw(*this)), denominator);
  fmpq_canonicalise(raw(*this));
}

Rational::Rational(const Rational& other) { fmpq_set(raw(*this), raw(other)); }

Rational& Rational::operator=(const Rational& other) {
  if (this != &other) fmpq_set(raw(*this), raw(other));
  return *this;
}

Rational::~Rational() { fmpq_clear(raw(*this)); }

Rational Rational::from_double(double value) {
  if (!std::isfinite(value)) throw InputError("a number is infinite or NaN; give finite numbers");
  int exponent = 0;
  Rational result(static_cast<long>(std::ldexp(std::frexp(value, &exponent), 53)));
  exponent -= 53;
  if (exponent >= 0) {
    fmpq_mul_2exp(raw(result), raw(result), exponent);
  } else {
    fmpq_div_2exp(raw(result), raw(result), -exponent);
  }
  return result;
}

Rational Rational::from_string(std::string_view text) {
  const std::string_view magnitude = text.substr(text.starts_with('-') ? 1 : 0);
  const std::size_t slash = magnitude.find('/');
  if (!is_digits(magnitude.substr(0, slash)) ||
      (slash != std::string_view::npos && !is_digits(magnitude.substr(slash + 1)))) {
    throw InputError("'" + std::string(text) + "' is not a whole number or a fraction such as -3/4");
  }
  Rational result;
  fmpz_set_str(fmpq_numref(raw(result)), std::string(magnitude.substr(0, slash)).c_str(), 10);
  if (slash != std::string_view::npos) result /= from_string(magnitude.substr(slash + 1));
  return text.starts_with('-') ? -result : result;
}

double Rational::to_double() const {
  constexpr long exact_limit = 1L << 53;  // FLINT stores values below 2^62 in the word itself.
  if (std::abs(words_[0]) < exact_limit && words_[1] < exact_limit) {
    return static_cast<double>(words_[0]) / static_cast<double>(words_[1]);
  }
  MPFR_DECL_INIT(rounded, 53);
  fmpq_get_mpfr(rounded, raw(*this), MPFR_RNDN);
  return mpfr_get_d(rounded, MPFR_RNDN);
}

std::string Rational::to_string() const {
  const fmpq* value = raw(*this);
  std::string text(fmpz_sizeinbase(fmpq_numref(value), 10) + fmpz_sizeinbase(fmpq_denref(value), 10) + 3,
                   '\0');
  fmpq_get_str(text.data(), 10, value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

int Rational::sign() const { return fmpq_sgn(raw(*this)); }

Rational Rational::numerator() const {
  Rational result;
  fmpz_set(fmpq_numref(raw(result)), fmpq_numref(raw(*this)));
  return result;
}

Rational Rational::denominator() const {
  Rational result;
  fmpz_set(fmpq_numref(raw(result)), fmpq_denref(raw(*this)));
  return result;
}

long Rational::bits() const { return static_cast<long>(fmpq_height_bits(raw(*this))); }

Rational& Rational::operator+=(const Rational& other) {
  fmpq_add(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator-=(const Rational& other) {
  fmpq_sub(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator*=(const Rational& other) {
  fmpq_mul(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator/=(const Rational& other) {
  require_nonzero(other.sign() != 0);
  fmpq_div(raw(*this), raw(*this), raw(other));
  return *this;
}

bool operator==(const Rational& a, const Rational& b) { return fmpq_equal(raw(a), raw(b)) != 0; }

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  return fmpq_cmp(raw(a), raw(b)) <=> 0;
}

std::ostream& operator<<(std::ostream& stream, const Rational& value) { return stream << value.to_string(); }

}  // namespace cubica
