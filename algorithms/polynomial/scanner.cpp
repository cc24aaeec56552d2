#include "polynomial/scanner.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "polynomial/powers.hpp"

namespace cubica::equation {
namespace {

struct Symbol {
  std::string_view spelling;
  Kind kind;
  int index = 0;
};

// A spelling comes before those that it starts with.
constexpr Symbol symbols[] = {{"+", Kind::plus},
                              {"-", Kind::minus},
                              {"^", Kind::power},
                              {"**", Kind::power},
                              {"*", Kind::times},
                              {"/", Kind::divide},
                              {"(", Kind::open, 0},
                              {")", Kind::close, 0},
                              {"[", Kind::open, 1},
                              {"]", Kind::close, 1},
                              {"{", Kind::open, 2},
                              {"}", Kind::close, 2},
                              {"==", Kind::equals},
                              {"=", Kind::equals},
                              {";", Kind::terminator},
                              {",", Kind::terminator},
                              {"−", Kind::minus},
                              {"–", Kind::minus},
                              {"—", Kind::minus},
                              {"‐", Kind::minus},
                              {"‑", Kind::minus},
                              {"×", Kind::times},
                              {"·", Kind::times},
                              {"⋅", Kind::times},
                              {"∙", Kind::times},
                              {"∗", Kind::times},
                              {"÷", Kind::divide},
                              {"∕", Kind::divide},
                              {"⁄", Kind::divide},
                              {"√", Kind::root},
                              {"π", Kind::pi},
                              {"\\cdot", Kind::times},
                              {"\\times", Kind::times},
                              {"\\sqrt", Kind::root},
                              {"\\pi", Kind::pi},
                              {"\\frac", Kind::fraction},
                              {"\\dfrac", Kind::fraction},
                              {"\\tfrac", Kind::fraction}};

constexpr std::string_view spaces[] = {"\u00a0", "\u2002", "\u2003", "\u2004", "\u2005",  "\u2006", "\u2007",
                                       "\u2008", "\u2009", "\u200a", "\u200b", "\u202f",  "\u205f", "\u2062",
                                       "\u3000", "\ufeff", "\\,",    "\\left", "\\right", "$"};
constexpr std::string_view superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
constexpr std::string_view subscripts[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
bool is_ascii(char c) { return (c & 0x80) == 0; }
bool starts_character(char c) { return (c & 0xc0) != 0x80; }

long count_characters(std::string_view text) { return std::ranges::count_if(text, starts_character); }

/// Saturates, so that any run of digits stays in range and past every limit.
long append_digit(long value, int digit) { return std::min(10 * value + digit, 1000000000L); }

Rational whole_number(std::string_view high, std::string_view low) {
  if (high.size() + low.size() > 18) return Rational::from_string(std::string(high).append(low));
  long value = 0;
  for (const std::string_view digits : {high, low}) {
    for (const char digit : digits) value = 10 * value + (digit - '0');
  }
  return value;
}

}  // namespace

Scanner::Scanner(std::string_view text, std::string_view variables) : text_(text), variables_(variables) {
  if (variables.size() > 4 || !std::ranges::all_of(variables, is_letter)) {
    throw InputError("name a polynomial's variables with four letters at most, such as \"xyz\"");
  }
  if (text.size() > max_bytes) throw InputError("the equation is longer than the limit of 16 MiB");
}

void Scanner::fail(std::size_t offset, const std::string& problem) const {
  constexpr std::size_t context = 36;
  const std::size_t newline = text_.substr(0, offset).rfind('\n');
  const std::size_t line_start = newline == std::string_view::npos ? 0 : newline + 1;
  const std::string_view line = text_.substr(line_start, text_.find('\n', offset) - line_start);
  const std::size_t at = offset - line_start;
  std::size_t first = at - std::min(at, context);
  std::size_t last = std::min(at + context, line.size());
  while (first < at && !starts_character(line[first])) ++first;
  while (last > at && last < line.size() && !starts_character(line[last])) --last;

  std::string excerpt = first > 0 ? "  ..." : "  ";
  const std::string indent(excerpt.size() + count_characters(line.substr(first, at - first)), ' ');
  for (const char c : line.substr(first, last - first)) excerpt += is_ascii(c) && c < ' ' ? ' ' : c;
  if (last < line.size()) excerpt += "...";

  std::string place = "column " + std::to_string(count_characters(line.substr(0, at)) + 1);
  if (line_start > 0) {
    place = "line " + std::to_string(std::ranges::count(text_.substr(0, offset), '\n') + 1) + ", " + place;
  }
  throw InputError(place + ": " + problem + "\n" + excerpt + "\n" + indent + "^");
}

char Scanner::peek(std::size_t ahead) const {
  return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\0';
}

std::size_t Scanner::find_variable(char letter) const {
  const std::size_t same_case = variables_.find(letter);
  return same_case != std::string_view::npos ? same_case : variables_.find(lower(letter));
}

bool Scanner::accept(std::string_view spelling) {
  for (std::size_t i = 0; i < spelling.size(); ++i) {
    if (lower(peek(i)) != spelling[i]) return false;
  }
  position_ += spelling.size();
  return true;
}

int Scanner::accept_digit(const std::string_view (&digits)[10]) {
  if (is_ascii(peek())) return -1;
  for (int digit = 0; digit < 10; ++digit) {
    if (accept(digits[digit])) return digit;
  }
  return -1;
}

std::string_view Scanner::read_digits() {
  const std::size_t start = position_;
  while (is_digit(peek())) ++position_;
  return text_.substr(start, position_ - start);
}

long Scanner::read_decimal_exponent() {
  const std::size_t start = position_;
  // "*^" is how Mathematica writes it.
  if (!accept("*^") && !(find_variable('e') == std::string_view::npos && accept("e"))) return 0;
  const bool negative = accept("-") || accept("−");
  if (!negative) accept("+");
  if (!is_digit(peek())) fail(start, "the power of ten has no digits; write it like 8e2 or 1.5e-7");
  long exponent = 0;
  for (const char digit : read_digits()) exponent = append_digit(exponent, digit - '0');
  return negative ? -exponent : exponent;
}

Token Scanner::read_number() {
  const std::size_t start = position_;
  const std::string_view whole = read_digits();
  const std::string_view decimals = accept(".") ? read_digits() : std::string_view();
  const long exponent = read_decimal_exponent() - std::ssize(decimals);
  if (std::ssize(whole) + std::ssize(decimals) + std::max(exponent, 0L) > max_digits ||
      -exponent > max_digits) {
    fail(start, "the number is past the limit of " + std::to_string(max_digits) + " digits");
  }
  Rational value = whole_number(whole, decimals);
  if (exponent > 0) value *= raise(10, exponent);
  if (exponent < 0) value /= raise(10, -exponent);
  return {Kind::number, start, 0, std::move(value)};
}

Token Scanner::read_variable() {
  const std::size_t start = position_++;
  const std::size_t index = find_variable(text_[start]);
  if (index == std::string_view::npos) {
    while (is_letter(peek()) && position_ < start + 16) ++position_;
    std::string problem = "unknown name '" + std::string(text_.substr(start, position_ - start)) + "'";
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      problem.append(i == 0 ? "; the variables are " : ", ").push_back(variables_[i]);
    }
    fail(start, problem);
  }

  long number = accept_digit(subscripts);
  if (number < 0) {
    const bool underscore = accept("_");
    if (!underscore && !is_digit(peek())) return {Kind::variable, start, static_cast<int>(index)};
    const bool brace = accept("{");
    const std::string_view digits = read_digits();
    number = digits.size() == 1 && (!brace || accept("}")) ? digits[0] - '0' : 0;
    // In Singular's short form x2y is x^2*y, so reading it as y*y could be silently wrong.
    if (!underscore && number > 1 && is_letter(peek()) && lower(peek()) != 'x') number = 0;
  }
  if (index != 0 || lower(text_[start]) != 'x' || number < 1 || number > std::ssize(variables_)) {
    fail(start, "unclear number after a variable; write a power with '^'" +
                    (variables_.starts_with('x')
                         ? ", and numbered variables as x1 to x" + std::to_string(variables_.size())
                         : std::string()));
  }
  return {Kind::variable, start, static_cast<int>(number - 1)};
}

Token Scanner::read_other() {
  const std::size_t start = position_;
  for (const Symbol& symbol : symbols) {
    if (accept(symbol.spelling)) return {symbol.kind, start, symbol.index};
  }
  if (accept("½")) return {Kind::number, start, 0, Rational(1, 2)};
  if (accept("¼")) return {Kind::number, start, 0, Rational(1, 4)};
  if (accept("¾")) return {Kind::number, start, 0, Rational(3, 4)};

  const bool negative = accept("⁻");
  long exponent = accept_digit(superscripts);
  if (exponent < 0) {
    const bool inequality = peek() == '<' || peek() == '>' || accept("≤") || accept("≥");
    fail(start, inequality ? "an inequality is not an equation; write '='"
                           : "unexpected character; use numbers, variables, brackets and + - * / ^ =");
  }
  for (int digit = accept_digit(superscripts); digit >= 0; digit = accept_digit(superscripts)) {
    exponent = append_digit(exponent, digit);
  }
  return {Kind::superscript, start, 0, negative ? -exponent : exponent};
}

void Scanner::skip_space() {
  const auto accepted = [this](std::string_view space) { return accept(space); };
  for (;;) {
    const char c = peek();
    if (c == ' ' || (c >= '\t' && c <= '\r')) {
      ++position_;
    } else if ((is_ascii(c) && c != '\\' && c != '$') || std::ranges::none_of(spaces, accepted)) {
      return;
    }
  }
}

Token Scanner::next() {
  const std::size_t previous_end = position_;
  skip_space();
  const std::size_t start = position_;
  if (start == text_.size()) return {Kind::end, previous_end};
  if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) return read_number();
  if (!is_letter(peek())) return read_other();
  if (accept("sqrt")) return {Kind::root, start};
  if (find_variable('p') == std::string_view::npos && accept("pi")) return {Kind::pi, start};
  return read_variable();
}

}  // namespace cubica::equation
