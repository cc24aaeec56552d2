#include "lines/singular/ball.hpp"

#include <memory>

#if __FLINT_VERSION >= 3
#include <flint/acb_poly.h>
#else
#include <acb_poly.h>
#endif

namespace cubica::singular {
namespace {

using flint::Magnitude;

bool settle(arb_struct* part, int digits) {
  const long bits = 10L * std::max(digits, 17) / 3 + 16;
  if (arb_rel_accuracy_bits(part) >= bits) return true;
  if (arb_contains_zero(part) == 0 || mag_cmp_2exp_si(arb_radref(part), -bits - 256) > 0) return false;
  arb_zero(part);
  return true;
}

}  // namespace

Ball::Ball(const Rational& value, long precision) : Ball() {
  precision_ = precision;
  acb_set_fmpq(&value_, flint::raw(value), precision);
}

// Arb's own driver doubles the precision every few steps, which is ruinous where roots cluster.
std::vector<Ball> Ball::roots(const ExactPolynomial& polynomial, long precision) {
  const int count = polynomial.degree();
  const auto clear = [count](acb_ptr vector) { _acb_vec_clear(vector, count); };
  const std::unique_ptr<acb_struct, decltype(clear)> found(_acb_vec_init(count), clear);
  flint::Owner<acb_poly_struct, acb_poly_init, acb_poly_clear> rounded;
  constexpr long first = 64;
  for (long bits = first;; bits *= 2) {
    for (const auto& term : polynomial.terms()) {
      const Ball coefficient(term.coefficient, bits);
      acb_poly_set_coeff_acb(rounded, term.exponents[0], &coefficient.value_);
    }
    const long isolated =
        acb_poly_find_roots(found.get(), rounded, bits == first ? nullptr : found.get(), bits, bits);
    if (isolated == count && bits >= precision &&
        acb_poly_validate_real_roots(found.get(), rounded, bits) != 0)
      break;
  }
  std::vector<Ball> result(count);
  for (int i = 0; i < count; ++i) {
    acb_swap(&result[i].value_, found.get() + i);
    if (arb_contains_zero(acb_imagref(&result[i].value_)) != 0) arb_zero(acb_imagref(&result[i].value_));
    result[i].precision_ = precision;
  }
  return result;
}

Ball hull(const Ball& a, const Ball& b) {
  Ball result = a;
  arb_union(acb_realref(&result.value_), acb_realref(&a.value_), acb_realref(&b.value_), a.precision_);
  arb_union(acb_imagref(&result.value_), acb_imagref(&a.value_), acb_imagref(&b.value_), a.precision_);
  return result;
}

bool Ball::exceeds(const Ball& other) const {
  Magnitude mine;
  Magnitude theirs;
  Magnitude margin;
  acb_get_mag(mine, &value_);
  acb_get_mag(theirs, &other.value_);
  mag_set_d(margin, 1.37);
  mag_mul(theirs, theirs, margin);
  return mag_cmp(mine, theirs) > 0;
}

std::optional<Ball> Ball::settled(int digits) const {
  Ball result = *this;
  if (acb_is_finite(&value_) == 0 || !settle(acb_realref(&result.value_), digits) ||
      !settle(acb_imagref(&result.value_), digits))
    return std::nullopt;
  return result;
}

std::array<Rational, 2> Ball::real_bounds() const {
  Rational middle;
  Rational radius;
  arf_get_fmpq(flint::raw(middle), re());
  mag_get_fmpq(flint::raw(radius), arb_radref(acb_realref(&value_)));
  return {middle - radius, middle + radius};
}

Ball value_at(const ExactPolynomial& polynomial, const BallPoint& point) {
  long precision = 0;
  for (const Ball& coordinate : point) precision = std::max(precision, coordinate.precision());
  Ball sum;
  for (const auto& term : polynomial.terms()) {
    Ball product(term.coefficient, precision);
    for (int v = 0; v < 4; ++v)
      for (int n = 0; n < term.exponents[v]; ++n) product = product * point[v];
    sum = sum + product;
  }
  return sum;
}

}  // namespace cubica::singular
