// Polynomials as text. docs/equations.md gives the syntax and the limits.
#pragma once
#include <cubica/polynomial.hpp>
#include <string>
#include <string_view>

namespace cubica {

struct Equation {
  /// The left side minus the right side.
  ExactPolynomial polynomial;
  /// False if a coefficient, such as sqrt(3), was rounded.
  bool exact = true;
};

/// Reads a polynomial or an equation as people type it. `variables` has one letter for each variable,
/// four at most, in the order of their indices. Throws InputError, which points at the column.
///
///     parse_equation("(y-1)(y+1) = 2xz");
[[nodiscard]] Equation parse_equation(std::string_view text, std::string_view variables = "xyz");

/// Text that SymPy, Singular and parse_equation all read, such as "3/4*x^2*y - 1". Doubles get 17 digits.
[[nodiscard]] std::string to_string(const ExactPolynomial& polynomial, std::string_view variables = "xyzw");
[[nodiscard]] std::string to_string(const RealPolynomial& polynomial, std::string_view variables = "xyzw");
/// Fractions if the equation is exact, else 17 digits.
[[nodiscard]] std::string to_string(const Equation& equation, std::string_view variables = "xyzw");

}  // namespace cubica
