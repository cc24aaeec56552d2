#include "flint/mpoly.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <numeric>

// clang-format off
#include "flint/mpoly_bridge.hpp"
#include <flint/fmpq_mpoly_factor.h>
// clang-format on

namespace cubica {
namespace flint {

const fmpq_mpoly_ctx_struct* context() {
  static const Owner<fmpq_mpoly_ctx_struct, fmpq_mpoly_ctx_init, fmpq_mpoly_ctx_clear> shared(4, ORD_DEGLEX);
  return shared;
}

Mpoly::Mpoly(const ExactPolynomial& polynomial) : Mpoly() {
  for (const auto& term : polynomial.terms()) {
    std::array<ulong, 4> exponents{};
    std::copy(term.exponents.begin(), term.exponents.end(), exponents.begin());
    fmpq_mpoly_push_term_fmpq_ui(&value_, raw(term.coefficient), exponents.data(), context());
  }
  fmpq_mpoly_sort_terms(&value_, context());
  fmpq_mpoly_combine_like_terms(&value_, context());
}

ExactPolynomial to_polynomial(const fmpq_mpoly_struct* polynomial) {
  std::vector<ExactPolynomial::Term> terms(fmpq_mpoly_length(polynomial, context()));
  slong index = 0;
  for (auto& term : terms) {
    std::array<ulong, 4> exponents{};
    fmpq_mpoly_get_term_exp_ui(exponents.data(), polynomial, index, context());
    std::copy(exponents.begin(), exponents.end(), term.exponents.begin());
    fmpq_mpoly_get_term_coeff_fmpq(raw(term.coefficient), polynomial, index++, context());
  }
  return ExactPolynomial(std::move(terms));
}

}  // namespace flint

namespace {

using flint::context;
using flint::Mpoly;
using flint::to_polynomial;

// FLINT gives up only when an exponent overflows a word.
void require(int succeeded) {
  if (succeeded == 0)
    throw InputError("the polynomial's degree is too high for exact algebra; use a lower one");
}

ExactPolynomial normalized(const ExactPolynomial& polynomial) {
  if (polynomial.is_zero()) return polynomial;
  return primitive_part(polynomial.terms().front().coefficient.sign() < 0 ? -polynomial : polynomial);
}

int total(const Exponents& exponents) { return std::accumulate(exponents.begin(), exponents.end(), 0); }

void clear_factors(fmpq_mpoly_factor_struct* list) { fmpq_mpoly_factor_clear(list, context()); }

}  // namespace

ExactPolynomial gcd(const ExactPolynomial& a, const ExactPolynomial& b) {
  Mpoly result;
  require(fmpq_mpoly_gcd(result, Mpoly(a), Mpoly(b), context()));
  return normalized(to_polynomial(result));
}

std::optional<ExactPolynomial> divide_exactly(const ExactPolynomial& a, const ExactPolynomial& b) {
  Mpoly result;
  if (b.is_zero() || fmpq_mpoly_divides(result, Mpoly(a), Mpoly(b), context()) == 0) return std::nullopt;
  return to_polynomial(result);
}

ExactPolynomial remainder(const ExactPolynomial& a, const ExactPolynomial& b) {
  if (b.is_zero()) throw InputError("division by zero");
  Mpoly quotient;
  Mpoly result;
  fmpq_mpoly_divrem(quotient, result, Mpoly(a), Mpoly(b), context());
  return to_polynomial(result);
}

ExactPolynomial resultant(const ExactPolynomial& a, const ExactPolynomial& b, int variable) {
  Mpoly result;
  require(fmpq_mpoly_resultant(result, Mpoly(a), Mpoly(b), variable, context()));
  return to_polynomial(result);
}

std::vector<Factor> factors(const ExactPolynomial& polynomial) {
  flint::Owner<fmpq_mpoly_factor_struct, fmpq_mpoly_factor_init, clear_factors> list(context());
  require(fmpq_mpoly_factor(list, Mpoly(polynomial), context()));
  std::vector<Factor> result;
  for (slong i = 0; i < list->num; ++i)
    result.push_back(
        {normalized(to_polynomial(list->poly + i)), static_cast<int>(fmpz_get_si(list->exp + i))});
  std::stable_sort(result.begin(), result.end(), [](const Factor& a, const Factor& b) {
    return a.polynomial.degree() < b.polynomial.degree();
  });
  return result;
}

ExactPolynomial homogenize(const ExactPolynomial& polynomial, int variable, int degree) {
  degree = std::max(degree, polynomial.degree());
  auto terms = polynomial.terms();
  for (auto& term : terms) term.exponents[variable] += degree - total(term.exponents);
  return ExactPolynomial(std::move(terms));
}

ExactPolynomial dehomogenize(const ExactPolynomial& polynomial, int variable) {
  auto terms = polynomial.terms();
  for (auto& term : terms) term.exponents[variable] = 0;
  return ExactPolynomial(std::move(terms));
}

bool is_homogeneous(const ExactPolynomial& polynomial) {
  return polynomial.is_zero() || total(polynomial.terms().back().exponents) == polynomial.degree();
}

ExactPolynomial coefficient_of(const ExactPolynomial& polynomial, int variable, int power) {
  std::vector<ExactPolynomial::Term> terms;
  for (const auto& term : polynomial.terms()) {
    if (term.exponents[variable] != power) continue;
    terms.push_back(term);
    terms.back().exponents[variable] = 0;
  }
  return ExactPolynomial(std::move(terms));
}

std::vector<Exponents> monomials(int degree, int variables) {
  std::vector<Exponents> result;
  for (int i = degree; i >= 0; --i)
    for (int j = degree - i; j >= 0; --j)
      for (int k = degree - i - j; k >= 0; --k) {
        const Exponents exponents{i, j, k, degree - i - j - k};
        if (std::accumulate(exponents.begin(), exponents.begin() + variables, 0) == degree)
          result.push_back(exponents);
      }
  return result;
}

}  // namespace cubica
