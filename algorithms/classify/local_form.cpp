#include "classify/local_form.hpp"

#include <algorithm>

#include "flint/flint.hpp"

namespace cubica {
namespace {

using flint::top;

using Terms = std::vector<ExactPolynomial::Term>;

/// Puts x + shift in the place of one variable x, a line of coefficients at a time.
Terms shifted(Terms terms, int axis, const Rational& shift) {
  if (shift.sign() == 0) return terms;
  const auto others = [axis](const ExactPolynomial::Term& term) {
    return std::pair(term.exponents[(axis + 1) % 3], term.exponents[(axis + 2) % 3]);
  };
  std::ranges::sort(terms, {}, others);
  Terms result;
  std::vector<Rational> line;
  for (std::size_t next = 0; next < terms.size();) {
    const std::size_t first = next;
    line.clear();
    for (; next < terms.size() && others(terms[next]) == others(terms[first]); ++next) {
      const std::size_t power = terms[next].exponents[axis];
      line.resize(std::max(line.size(), power + 1));
      line[power] = std::move(terms[next].coefficient);
    }
    Exponents exponents = terms[first].exponents;
    for (std::size_t i = 0; i < line.size(); ++i) {
      for (std::size_t j = line.size() - 1; j > i; --j)
        fmpz_addmul(top(line[j - 1]), top(line[j]), top(shift));
      exponents[axis] = static_cast<int>(i);
      result.push_back({exponents, std::move(line[i])});
    }
  }
  return result;
}

}  // namespace

ExactPolynomial local_form(const ExactPolynomial& f, const Vec3& origin, int exponent) {
  // In units of 2^-bits everything is whole, which spares the gcds of fractions.
  std::array<Rational, 3> shift;
  long bits = std::max(0, -exponent);
  for (int axis = 0; axis < 3; ++axis) {
    shift[axis] = Rational::from_double(origin[axis]);
    bits = std::max(bits, shift[axis].denominator().bits() - 1);
  }
  const auto total = [](const Exponents& e) { return e[0] + e[1] + e[2]; };
  Terms terms = f.terms();
  for (auto& [exponents, value] : terms)
    fmpz_mul_2exp(top(value), top(value), bits * (f.degree() - total(exponents)));
  for (int axis = 0; axis < 3; ++axis) {
    fmpq_mul_2exp(flint::raw(shift[axis]), flint::raw(shift[axis]), bits);
    terms = shifted(std::move(terms), axis, shift[axis]);
  }
  for (auto& [exponents, value] : terms)
    fmpz_mul_2exp(top(value), top(value), (bits + exponent) * total(exponents));
  return ExactPolynomial(std::move(terms));
}

RealPolynomial scaled_to_real(const ExactPolynomial& f) {
  long bits = 0;
  for (const auto& term : f.terms()) bits = std::max(bits, term.coefficient.bits());
  std::vector<RealPolynomial::Term> terms;
  for (const auto& [exponents, value] : f.terms()) {
    slong exponent = 0;
    const double mantissa = fmpz_get_d_2exp(&exponent, top(value));
    terms.push_back({exponents, std::scalbln(mantissa, exponent - bits)});
  }
  return RealPolynomial(std::move(terms));
}

RealPolynomial majorant(const RealPolynomial& f) {
  std::vector<RealPolynomial::Term> terms = f.terms();
  for (auto& term : terms) term.coefficient = std::abs(term.coefficient);
  return RealPolynomial(std::move(terms));
}

}  // namespace cubica
