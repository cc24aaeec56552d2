// Complex balls that enclose exact values, on Arb. Include this after all other headers.
#pragma once
#include <algorithm>
#include <cubica/polynomial.hpp>
#include <optional>

#include "flint/acb.hpp"

namespace cubica::singular {

/// A result has the higher precision of its operands.
class Ball : public flint::Acb {
 public:
  Ball() = default;
  Ball(const Rational& value, long precision);

  /// The roots of a squarefree polynomial in x, each alone in its ball.
  static std::vector<Ball> roots(const ExactPolynomial& polynomial, long precision);

  friend Ball operator+(const Ball& a, const Ball& b) { return apply(acb_add, a, b); }
  friend Ball operator-(const Ball& a, const Ball& b) { return apply(acb_sub, a, b); }
  friend Ball operator*(const Ball& a, const Ball& b) { return apply(acb_mul, a, b); }
  friend Ball operator/(const Ball& a, const Ball& b) { return apply(acb_div, a, b); }
  friend Ball hull(const Ball& a, const Ball& b);

  [[nodiscard]] long precision() const { return precision_; }
  /// Exact for the results of roots().
  [[nodiscard]] bool is_real() const { return acb_is_real(&value_) != 0; }
  [[nodiscard]] bool may_be_zero() const { return acb_contains_zero(&value_) != 0; }
  /// In size, by a margin, so that rounding does not decide between equal values.
  [[nodiscard]] bool exceeds(const Ball& other) const;
  /// Nothing unless each part is known to that many digits, or is negligible, which makes it zero.
  [[nodiscard]] std::optional<Ball> settled(int digits) const;
  /// The ends of an interval that holds the real part.
  [[nodiscard]] std::array<Rational, 2> real_bounds() const;

 private:
  template <class Operation>
  static Ball apply(Operation operation, const Ball& a, const Ball& b) {
    Ball result;
    result.precision_ = std::max(a.precision_, b.precision_);
    operation(&result.value_, &a.value_, &b.value_, result.precision_);
    return result;
  }

  long precision_ = 64;
};

using BallPoint = std::array<Ball, 4>;

Ball value_at(const ExactPolynomial& polynomial, const BallPoint& point);

}  // namespace cubica::singular
