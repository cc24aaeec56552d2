#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/polynomial.hpp>

#include "flint/flint.hpp"

namespace cubica {
namespace {

int total(const Exponents& e) { return e[0] + e[1] + e[2] + e[3]; }

bool precedes(const Exponents& a, const Exponents& b) {
  return total(a) != total(b) ? total(a) > total(b) : a > b;
}

void require_variable(int index) {
  if (index < 0 || index > 3) throw InputError("a polynomial's variables have the indices 0 to 3");
}

template <class Number>
Number raised(const Number& base, int exponent) {
  Number result(1);
  for (int i = 0; i < exponent; ++i) result *= base;
  return result;
}

}  // namespace

template <class Number>
Polynomial<Number>::Polynomial(Number constant) {
  if (constant != Number(0)) terms_.push_back({{}, std::move(constant)});
}

template <class Number>
Polynomial<Number>::Polynomial(std::vector<Term> terms) {
  if (!std::ranges::is_sorted(terms, precedes, &Term::exponents))
    std::ranges::sort(terms, precedes, &Term::exponents);
  terms_.reserve(terms.size());
  for (Term& term : terms) {
    if (std::ranges::min(term.exponents) < 0) throw InputError("a polynomial cannot have a negative power");
    if (!terms_.empty() && terms_.back().exponents == term.exponents) {
      terms_.back().coefficient += term.coefficient;
    } else {
      terms_.push_back(std::move(term));
    }
  }
  std::erase_if(terms_, [](const Term& term) { return term.coefficient == Number(0); });
}

template <class Number>
Polynomial<Number> Polynomial<Number>::variable(int index) {
  require_variable(index);
  Polynomial result(Number(1));
  result.terms_[0].exponents[index] = 1;
  return result;
}

template <class Number>
int Polynomial<Number>::degree() const {
  return is_zero() ? -1 : total(terms_.front().exponents);
}

template <class Number>
int Polynomial<Number>::degree(int variable) const {
  require_variable(variable);
  int result = -1;
  for (const Term& term : terms_) result = std::max(result, term.exponents[variable]);
  return result;
}

template <class Number>
Number Polynomial<Number>::coefficient(const Exponents& exponents) const {
  const auto found = std::ranges::lower_bound(terms_, exponents, precedes, &Term::exponents);
  return found != terms_.end() && found->exponents == exponents ? found->coefficient : Number(0);
}

template <class Number>
Number Polynomial<Number>::operator()(const Number& x, const Number& y, const Number& z,
                                      const Number& w) const {
  Number sum(0);
  for (const auto& [e, coefficient] : terms_) {
    sum += coefficient * raised(x, e[0]) * raised(y, e[1]) * raised(z, e[2]) * raised(w, e[3]);
  }
  return sum;
}

template <class Number>
Polynomial<Number> Polynomial<Number>::derivative(int variable) const {
  require_variable(variable);
  Polynomial result;
  for (Term term : terms_) {
    if (term.exponents[variable] == 0) continue;
    term.coefficient *= Number(term.exponents[variable]--);
    result.terms_.push_back(std::move(term));
  }
  return result;
}

template <class Number>
Polynomial<Number> Polynomial<Number>::power(int exponent) const {
  if (exponent < 0) throw InputError("a polynomial cannot have a negative power");
  Polynomial result(Number(1));
  for (int i = 0; i < exponent; ++i) result = result.times(*this);
  return result;
}

template <class Number>
Polynomial<Number> Polynomial<Number>::substitute(const std::array<Polynomial, 4>& values) const {
  std::array<std::vector<Polynomial>, 4> powers;
  for (int v = 0; v < 4; ++v) {
    powers[v].emplace_back(Number(1));
    for (int i = degree(v); i > 0; --i) powers[v].push_back(powers[v].back().times(values[v]));
  }
  Polynomial sum;
  for (const auto& [exponents, coefficient] : terms_) {
    Polynomial product(coefficient);
    for (int v = 0; v < 4; ++v) {
      if (exponents[v] > 0) product = product.times(powers[v][exponents[v]]);
    }
    sum = sum.plus(product);
  }
  return sum;
}

template <class Number>
Polynomial<Number> Polynomial<Number>::plus(const Polynomial& other) const {
  std::vector<Term> merged(terms_.size() + other.terms_.size());
  std::ranges::merge(terms_, other.terms_, merged.begin(), precedes, &Term::exponents, &Term::exponents);
  return Polynomial(std::move(merged));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::times(const Polynomial& other) const {
  std::vector<Term> products;
  products.reserve(terms_.size() * other.terms_.size());
  for (const auto& [a, left] : terms_) {
    for (const auto& [b, right] : other.terms_) {
      products.push_back({{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]}, left * right});
    }
  }
  return Polynomial(std::move(products));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::times(const Number& factor) const {
  std::vector<Term> products = terms_;
  for (Term& term : products) term.coefficient *= factor;
  return Polynomial(std::move(products));
}

template class Polynomial<Rational>;
template class Polynomial<double>;

RealPolynomial to_real(const ExactPolynomial& polynomial) {
  std::vector<RealPolynomial::Term> terms;
  for (const auto& [exponents, value] : polynomial.terms()) terms.push_back({exponents, value.to_double()});
  return RealPolynomial(std::move(terms));
}

ExactPolynomial to_exact(const RealPolynomial& polynomial) {
  std::vector<ExactPolynomial::Term> terms;
  for (const auto& [exponents, value] : polynomial.terms())
    terms.push_back({exponents, Rational::from_double(value)});
  return ExactPolynomial(std::move(terms));
}

ExactPolynomial primitive_part(const ExactPolynomial& polynomial) {
  if (polynomial.is_zero()) return polynomial;
  Rational content;
  for (const auto& term : polynomial.terms()) {
    fmpq_gcd(flint::raw(content), flint::raw(content), flint::raw(term.coefficient));
  }
  return (1 / content) * polynomial;
}

Vec3 gradient_at(const RealPolynomial& f, const Vec3& point) {
  Vec3 gradient;
  for (const auto& [e, coefficient] : f.terms()) {
    const Vec3 powers{raised(point.x, e[0]), raised(point.y, e[1]), raised(point.z, e[2])};
    for (int axis = 0; axis < 3; ++axis) {
      gradient[axis] += coefficient * e[axis] * raised(point[axis], e[axis] - 1) * powers[(axis + 1) % 3] *
                        powers[(axis + 2) % 3];
    }
  }
  return gradient;
}

}  // namespace cubica
