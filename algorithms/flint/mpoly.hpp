// Division, factors and resultants of exact polynomials. flint/mpoly_bridge.hpp gives FLINT's own type.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>

namespace cubica {

/// With coprime whole coefficients, the first positive. Zero only if both are.
[[nodiscard]] ExactPolynomial gcd(const ExactPolynomial& a, const ExactPolynomial& b);
/// Empty unless b divides a.
[[nodiscard]] std::optional<ExactPolynomial> divide_exactly(const ExactPolynomial& a,
                                                            const ExactPolynomial& b);
/// The remainder of a by b, which is not zero, in the order of Polynomial::terms().
[[nodiscard]] ExactPolynomial remainder(const ExactPolynomial& a, const ExactPolynomial& b);
[[nodiscard]] ExactPolynomial resultant(const ExactPolynomial& a, const ExactPolynomial& b, int variable);

struct Factor {
  /// Irreducible over the rationals, with coprime whole coefficients, the first positive.
  ExactPolynomial polynomial;
  int multiplicity = 1;
};
/// The factors that are not constant, by rising degree.
[[nodiscard]] std::vector<Factor> factors(const ExactPolynomial& polynomial);

/// Raises each term to `degree` (by default the total degree) by a power of `variable`.
[[nodiscard]] ExactPolynomial homogenize(const ExactPolynomial& polynomial, int variable = 3,
                                         int degree = -1);
/// Puts 1 in the place of `variable`.
[[nodiscard]] ExactPolynomial dehomogenize(const ExactPolynomial& polynomial, int variable = 3);
[[nodiscard]] bool is_homogeneous(const ExactPolynomial& polynomial);
/// The coefficient of a power of one variable, as a polynomial in the others.
[[nodiscard]] ExactPolynomial coefficient_of(const ExactPolynomial& polynomial, int variable, int power);
/// All monomials of one degree in the first `variables` variables, in the order of Polynomial::terms().
[[nodiscard]] std::vector<Exponents> monomials(int degree, int variables = 4);

}  // namespace cubica
