// The common zeros of homogeneous polynomials, exactly.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>

#include "flint/matrix.hpp"

namespace cubica {

/// Conjugate projective points: `coordinates` at each root of `minimal`. All are polynomials in x.
struct Orbit {
  /// Irreducible, with whole coefficients, and of higher degree than the coordinates.
  ExactPolynomial minimal;
  std::array<ExactPolynomial, 4> coordinates;
  /// Of each point, as a zero of the system.
  int multiplicity = 1;

  [[nodiscard]] int size() const { return minimal.degree(); }
  /// The last coordinate that is not zero.
  [[nodiscard]] int chart() const;
  /// For an orbit of size 1: its point, with 1 at chart().
  [[nodiscard]] std::array<Rational, 4> rational_point() const;
};

/// One row for each multiple of a form by a monomial, and one column for each monomial of that degree.
[[nodiscard]] RationalMatrix macaulay_matrix(const std::vector<ExactPolynomial>& forms, int degree,
                                             int variables = 4);

/// Nothing if there are infinitely many. The multiples of `forms` of that degree must be all the forms that
/// vanish on the zeros, with their multiplicities, and the zeros must be independent one degree lower.
[[nodiscard]] std::optional<std::vector<Orbit>> common_zeros(const std::vector<ExactPolynomial>& forms,
                                                             int degree, int variables = 4);

}  // namespace cubica
