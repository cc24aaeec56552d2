// Polynomials in up to four variables, with exact or double coefficients.
#pragma once
#include <array>
#include <cubica/rational.hpp>
#include <cubica/vec3.hpp>
#include <vector>

namespace cubica {

/// The powers of the four variables: x, y, z, w for a surface, or s, t for a parametrization.
using Exponents = std::array<int, 4>;

template <class Number>
class Polynomial {
 public:
  struct Term {
    Exponents exponents{};
    Number coefficient{};
    friend bool operator==(const Term&, const Term&) = default;
  };

  Polynomial() = default;
  Polynomial(Number constant);  // NOLINT(google-explicit-constructor)
  /// Takes terms in any order, and adds up like ones.
  explicit Polynomial(std::vector<Term> terms);
  /// The variable of that index, 0 to 3.
  [[nodiscard]] static Polynomial variable(int index);

  /// The nonzero terms, by falling total degree, then by falling powers of x, y and z.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  /// The total degree, or the degree in one variable; -1 for the zero polynomial.
  [[nodiscard]] int degree() const;
  [[nodiscard]] int degree(int variable) const;
  [[nodiscard]] Number coefficient(const Exponents& exponents) const;

  [[nodiscard]] Number operator()(const Number& x, const Number& y, const Number& z = Number(0),
                                  const Number& w = Number(1)) const;
  [[nodiscard]] Polynomial derivative(int variable) const;
  [[nodiscard]] Polynomial power(int exponent) const;
  /// Puts `values[i]` in the place of variable i, all at once.
  [[nodiscard]] Polynomial substitute(const std::array<Polynomial, 4>& values) const;

  friend bool operator==(const Polynomial&, const Polynomial&) = default;
  friend Polynomial operator+(const Polynomial& a, const Polynomial& b) { return a.plus(b); }
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a.plus(-b); }
  friend Polynomial operator-(const Polynomial& a) { return a.times(Number(-1)); }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b) { return a.times(b); }
  friend Polynomial operator*(const Number& k, const Polynomial& a) { return a.times(k); }

 private:
  [[nodiscard]] Polynomial plus(const Polynomial& other) const;
  [[nodiscard]] Polynomial times(const Polynomial& other) const;
  [[nodiscard]] Polynomial times(const Number& factor) const;

  std::vector<Term> terms_;
};

extern template class Polynomial<Rational>;
extern template class Polynomial<double>;

using ExactPolynomial = Polynomial<Rational>;
using RealPolynomial = Polynomial<double>;

/// Rounds each coefficient to the nearest double.
[[nodiscard]] RealPolynomial to_real(const ExactPolynomial& polynomial);
/// The same polynomial, each double taken at its exact value.
[[nodiscard]] ExactPolynomial to_exact(const RealPolynomial& polynomial);
/// The multiple with coprime whole coefficients and the same sign at every point.
[[nodiscard]] ExactPolynomial primitive_part(const ExactPolynomial& polynomial);

[[nodiscard]] inline double value_at(const RealPolynomial& f, const Vec3& p) { return f(p.x, p.y, p.z); }
[[nodiscard]] Vec3 gradient_at(const RealPolynomial& f, const Vec3& point);

}  // namespace cubica
