#include <gtest/gtest.h>

#include <cubica/error.hpp>
#include <cubica/polynomial.hpp>

namespace cubica {
namespace {

TEST(Rational, IsExactAtAnySize) {
  EXPECT_EQ(Rational(1, 10) + Rational(2, 10), Rational(3, 10));
  EXPECT_EQ(Rational::from_double(0.1).to_string(), "3602879701896397/36028797018963968");
  for (double value : {0.0, -0.1, 1e300, 4.9e-324})
    EXPECT_EQ(Rational::from_double(value).to_double(), value);
  EXPECT_EQ(Rational::from_string("-6/8"), Rational(-3, 4));
}

TEST(Rational, RefusesWhatFlintWouldAbortOn) {
  EXPECT_THROW(Rational(1) / Rational(0), InputError);
  EXPECT_THROW((void)Rational::from_string("1/0"), InputError);
  EXPECT_THROW((void)Rational::from_string("1.5"), InputError);
}

TEST(Polynomial, MultipliesDifferentiatesAndSubstitutes) {
  const auto x = ExactPolynomial::variable(0);
  const auto y = ExactPolynomial::variable(1);
  const auto f = (x + y) * (x - y);
  EXPECT_EQ(f, x.power(2) - y.power(2));
  EXPECT_EQ(f.derivative(1), Rational(-2) * y);
  EXPECT_EQ(f.substitute({y, x, {}, {}}), -f);
  EXPECT_EQ(f(3, 2), 5);
  EXPECT_EQ(gradient_at(to_real(f), {3, 2, 7}), (Vec3{6, -4, 0}));
  EXPECT_EQ(primitive_part(Rational(-2, 3) * f), -f);
}

}  // namespace
}  // namespace cubica
