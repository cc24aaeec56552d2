#include <charconv>
#include <cmath>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>

namespace cubica {
namespace {

std::string magnitude(const Rational& number) { return abs(number).to_string(); }

std::string magnitude(double number) {
  if (!std::isfinite(number)) throw InputError("a coefficient is not a finite double; scale the equation");
  char buffer[32];
  std::string text(
      buffer, std::to_chars(buffer, std::end(buffer), std::abs(number), std::chars_format::general, 17).ptr);
  // Singular takes an exponent only after a decimal point.
  const std::size_t exponent = text.find('e');
  if (exponent != std::string::npos && text.find('.') == std::string::npos) text.insert(exponent, ".0");
  return text;
}

template <class Number>
std::string print(const Polynomial<Number>& polynomial, std::string_view variables) {
  std::string text;
  for (const auto& [exponents, coefficient] : polynomial.terms()) {
    const bool negative = coefficient < 0;
    if (!text.empty()) {
      text += negative ? " - " : " + ";
    } else if (negative) {
      text += '-';
    }
    const std::size_t start = text.size();
    const std::string number = magnitude(coefficient);
    if (number != "1" || exponents == Exponents{}) text += number;
    for (std::size_t v = 0; v < exponents.size(); ++v) {
      if (exponents[v] == 0) continue;
      if (v >= variables.size()) throw InputError("the polynomial has more variables than names for them");
      if (text.size() > start) text += '*';
      text += variables[v];
      if (exponents[v] > 1) text.append("^").append(std::to_string(exponents[v]));
    }
  }
  return text.empty() ? "0" : text;
}

}  // namespace

std::string to_string(const ExactPolynomial& polynomial, std::string_view variables) {
  return print(polynomial, variables);
}

std::string to_string(const RealPolynomial& polynomial, std::string_view variables) {
  return print(polynomial, variables);
}

std::string to_string(const Equation& equation, std::string_view variables) {
  return equation.exact ? print(equation.polynomial, variables)
                        : print(to_real(equation.polynomial), variables);
}

}  // namespace cubica
