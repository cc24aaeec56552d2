// Splits an equation into tokens, and words the errors that point into it.
#pragma once
#include <cubica/rational.hpp>
#include <string>
#include <string_view>

namespace cubica::equation {

constexpr std::size_t max_bytes = std::size_t{16} << 20;
constexpr int max_nesting = 200;
constexpr int max_degree = 64;
constexpr long max_digits = 20000;

enum class Kind {
  end,
  number,
  variable,
  superscript,
  plus,
  minus,
  times,
  divide,
  power,
  equals,
  open,
  close,
  root,
  fraction,
  pi,
  terminator
};

struct Token {
  Kind kind = Kind::end;
  /// Where it starts, in bytes.
  std::size_t offset = 0;
  /// A variable's index, or which sort of bracket.
  int index = 0;
  /// The value of a number or a superscript.
  Rational value;
};

class Scanner {
 public:
  Scanner(std::string_view text, std::string_view variables);
  [[nodiscard]] Token next();
  /// Throws InputError with the column of byte `offset`, and an excerpt with a caret under it.
  [[noreturn]] void fail(std::size_t offset, const std::string& problem) const;

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const;
  [[nodiscard]] std::size_t find_variable(char letter) const;
  bool accept(std::string_view spelling);
  int accept_digit(const std::string_view (&digits)[10]);
  std::string_view read_digits();
  long read_decimal_exponent();
  Token read_number();
  Token read_variable();
  Token read_other();
  void skip_space();

  std::string_view text_;
  std::string_view variables_;
  std::size_t position_ = 0;
};

}  // namespace cubica::equation
