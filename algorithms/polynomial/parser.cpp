// A recursive-descent parser that expands as it reads, and checks each limit before it does the work.
#include <algorithm>
#include <cubica/equation.hpp>
#include <numeric>
#include <utility>

#include "polynomial/powers.hpp"
#include "polynomial/scanner.hpp"

namespace cubica {
namespace equation {
namespace {

using Term = ExactPolynomial::Term;

constexpr long max_bits = max_digits * 3322 / 1000;
constexpr long max_products = 2000000;

/// One term, which needs no allocation, unless `sum` holds two or more.
struct Value {
  Term term;
  ExactPolynomial sum;

  [[nodiscard]] bool is_term() const { return sum.is_zero(); }
  [[nodiscard]] int degree() const {
    return is_term() ? std::accumulate(term.exponents.begin(), term.exponents.end(), 0) : sum.degree();
  }
  [[nodiscard]] ExactPolynomial polynomial() && {
    return is_term() ? ExactPolynomial(std::vector<Term>{term}) : std::move(sum);
  }
};

Value constant(Rational number) { return {{{}, std::move(number)}}; }

Value from_polynomial(ExactPolynomial polynomial) {
  if (polynomial.terms().size() > 1) return {{}, std::move(polynomial)};
  return polynomial.is_zero() ? Value{} : Value{polynomial.terms().front()};
}

/// What arithmetic on this number costs, as a multiple of the cost for a small one.
long weight(const Rational& number) { return 1 + number.bits() / 512; }

long weight(const Value& value) {
  long total = value.is_term() ? weight(value.term.coefficient) : 0;
  for (const Term& term : value.sum.terms()) total += weight(term.coefficient);
  return total;
}

class Parser {
 public:
  Parser(std::string_view text, std::string_view variables)
      : scanner_(text, variables), token_(scanner_.next()), budget_(max_products + std::ssize(text)) {}

  Equation parse() {
    if (token_.kind == Kind::end) scanner_.fail(0, "the equation is empty; give one such as x^2 + y^2 = 1");
    std::vector<Term> terms;
    read_sum(terms, false);
    if (accept(Kind::equals)) read_sum(terms, true);
    const std::size_t at = token_.offset;
    if (token_.kind == Kind::close) scanner_.fail(at, "this bracket was never opened");
    if (token_.kind == Kind::equals) scanner_.fail(at, "an equation has only one '='");
    if (accept(Kind::terminator) && token_.kind != Kind::end) {
      scanner_.fail(at, "',' and ';' may only end the equation; write decimals with a point");
    }
    if (token_.kind != Kind::end) scanner_.fail(at, "expected an operator");
    return {collect(std::move(terms), at), exact_};
  }

 private:
  Token take() {
    previous_ = token_.kind;
    return std::exchange(token_, scanner_.next());
  }

  bool accept(Kind kind) {
    if (token_.kind != kind) return false;
    take();
    return true;
  }

  void spend(long products, std::size_t at) {
    budget_ -= products;
    if (budget_ >= 0) return;
    scanner_.fail(at, "multiplying this out is past the limit of " + std::to_string(max_products) +
                          " products; give it expanded, or with shorter numbers");
  }

  void check_bits(double bits, std::size_t at) const {
    if (bits <= max_bits) return;
    scanner_.fail(at, "a coefficient grows past the limit of " + std::to_string(max_digits) + " digits");
  }

  void check_degree(double degree, std::size_t at) const {
    if (degree > max_degree)
      scanner_.fail(at, "the degree is past the limit of " + std::to_string(max_degree));
  }

  void check_nesting(int depth, std::size_t at) const {
    if (depth <= max_nesting) return;
    scanner_.fail(at, "brackets, signs and powers nest past the limit of " + std::to_string(max_nesting));
  }

  Rational number_in(Value value, std::size_t at, const char* role) const {
    if (value.degree() > 0) scanner_.fail(at, std::string("in a polynomial, ") + role + " must be a number");
    return std::move(value.term.coefficient);
  }

  /// Adds up like terms one at a time, since unlike denominators can make a sum grow without bound.
  ExactPolynomial collect(std::vector<Term> terms, std::size_t at) {
    std::ranges::sort(terms, std::greater(), &Term::exponents);
    Term* total = nullptr;
    for (Term& term : terms) {
      if (total == nullptr || total->exponents != term.exponents) {
        total = &term;
        continue;
      }
      spend(weight(total->coefficient) * weight(term.coefficient) - 1, at);
      total->coefficient += std::exchange(term.coefficient, {});
      check_bits(total->coefficient.bits(), at);
    }
    std::erase_if(terms, [](const Term& term) { return term.coefficient.sign() == 0; });
    return ExactPolynomial(std::move(terms));
  }

  void multiply(Term& product, const Term& factor, std::size_t at) const {
    for (int v = 0; v < 4; ++v) product.exponents[v] += factor.exponents[v];
    product.coefficient *= factor.coefficient;
    check_bits(product.coefficient.bits(), at);
  }

  void multiply(Value& product, Value factor, std::size_t at) {
    check_degree(product.degree() + factor.degree(), at);
    spend(weight(product) * weight(factor), at);
    if (product.is_term() && factor.is_term()) return multiply(product.term, factor.term, at);
    const ExactPolynomial left = std::move(product).polynomial();
    const ExactPolynomial right = std::move(factor).polynomial();
    std::vector<Term> terms;
    terms.reserve(left.terms().size() * right.terms().size());
    for (const Term& a : left.terms()) {
      for (const Term& b : right.terms()) multiply(terms.emplace_back(a), b, at);
    }
    product = from_polynomial(collect(std::move(terms), at));
  }

  Value reciprocal(Value divisor, std::size_t at) const {
    const Rational number = number_in(std::move(divisor), at, "a divisor");
    if (number.sign() == 0) scanner_.fail(at, "division by zero");
    return constant(1 / number);
  }

  Rational root(const Rational& number, const Rational& order, std::size_t at) {
    if (order > max_degree)
      scanner_.fail(at, "a root's order is past the limit of " + std::to_string(max_degree));
    if (number.sign() < 0) scanner_.fail(at, "the root of a negative number; coefficients must be real");
    const auto n = static_cast<long>(order.to_double());
    spend(10 * n * weight(number) * weight(number), at);
    Rational result = nth_root(number, n);
    if (raise(result, n) != number) exact_ = false;
    return result;
  }

  Value power(Value base, const Rational& exponent, std::size_t at) {
    const Rational order = exponent.denominator();
    if (exponent.sign() < 0 || order != 1) {
      if (base.degree() > 0) scanner_.fail(at, "a power of a variable must be a whole number, 0 or more");
      if (order != 1) base = constant(root(base.term.coefficient, order, at));
      if (exponent.sign() < 0) base = reciprocal(std::move(base), at);
      return power(std::move(base), abs(exponent.numerator()), at);
    }
    const double size = std::min(exponent.to_double(), 1e9);
    check_degree(size * base.degree(), at);
    check_bits(size, at);
    const auto count = static_cast<int>(size);
    if (!base.is_term()) {
      Value result = constant(1);
      for (int i = 0; i < count; ++i) multiply(result, base, at);
      return result;
    }
    for (int& variable_power : base.term.exponents) variable_power *= count;
    Rational& coefficient = base.term.coefficient;
    check_bits(size * (coefficient.bits() - 1), at);
    coefficient = raise(coefficient, count);
    check_bits(coefficient.bits(), at);
    spend(4 * (weight(coefficient) - 1), at);
    return base;
  }

  Value read_bracket(const Token& open) {
    std::vector<Term> terms;
    read_sum(terms, false);
    if (token_.kind == Kind::end) scanner_.fail(open.offset, "this bracket is never closed");
    if (token_.kind != Kind::close || token_.index != open.index) {
      scanner_.fail(token_.offset, std::string("expected '") + ")]}"[open.index] + "'");
    }
    take();
    spend(std::ssize(terms), open.offset);
    return from_polynomial(collect(std::move(terms), open.offset));
  }

  Value read_atom() {
    const std::size_t at = token_.offset;
    if (token_.kind == Kind::number) {
      spend(4 * (weight(token_.value) - 1), at);
      return constant(take().value);
    }
    Value value = constant(1);
    if (token_.kind == Kind::variable) {
      value.term.exponents[take().index] = 1;
      return value;
    }
    check_nesting(++depth_, at);
    if (token_.kind == Kind::open) {
      value = read_bracket(take());
    } else if (accept(Kind::root)) {
      value = constant(root(number_in(read_atom(), at, "what is under a root"), 2, at));
    } else if (accept(Kind::fraction)) {
      value = read_atom();
      multiply(value, reciprocal(read_atom(), at), at);
    } else if (accept(Kind::pi)) {
      value = constant(Rational::from_string("31415926535897932384626433832795028841972") / raise(10, 40));
      exact_ = false;
    } else {
      scanner_.fail(at, "expected a number, a variable or an opening bracket");
    }
    --depth_;
    return value;
  }

  /// Takes any run of signs, and tells whether it negates.
  bool read_signs() {
    bool negative = false;
    for (int count = 1; token_.kind == Kind::plus || token_.kind == Kind::minus; ++count) {
      check_nesting(count, token_.offset);
      negative ^= take().kind == Kind::minus;
    }
    return negative;
  }

  Value read_factor() {
    const bool negative = read_signs();
    Value value = read_atom();
    const std::size_t at = token_.offset;
    if (token_.kind == Kind::superscript) {
      value = power(std::move(value), take().value, at);
    } else if (accept(Kind::power)) {
      check_nesting(++depth_, at);
      const Rational exponent = number_in(read_factor(), at, "an exponent");
      --depth_;
      value = power(std::move(value), exponent, at);
    }
    if (negative) multiply(value, constant(-1), at);
    return value;
  }

  [[nodiscard]] bool at_implicit_product() const {
    const Kind kind = token_.kind;
    if (kind == Kind::number && previous_ != Kind::close) {
      scanner_.fail(token_.offset, "expected an operator before this number, such as '*' or '^'");
    }
    return kind == Kind::variable || kind == Kind::open || kind == Kind::number || kind == Kind::root ||
           kind == Kind::fraction || kind == Kind::pi;
  }

  Value read_product() {
    Value product = read_factor();
    for (;;) {
      const std::size_t at = token_.offset;
      if (accept(Kind::divide)) {
        multiply(product, reciprocal(read_factor(), at), at);
      } else if (accept(Kind::times) || at_implicit_product()) {
        multiply(product, read_factor(), at);
      } else {
        return product;
      }
    }
  }

  /// Appends the terms unsorted, so that a long sum takes one sort and not one merge for each term.
  void read_sum(std::vector<Term>& terms, bool negate) {
    do {
      const std::size_t at = token_.offset;
      const bool negative = read_signs() != negate;
      Value value = read_product();
      if (negative) multiply(value, constant(-1), at);
      if (value.is_term()) terms.push_back(std::move(value.term));
      terms.insert(terms.end(), value.sum.terms().begin(), value.sum.terms().end());
      spend(1, at);
    } while (token_.kind == Kind::plus || token_.kind == Kind::minus);
  }

  Scanner scanner_;
  Token token_;
  Kind previous_ = Kind::end;
  long budget_;
  int depth_ = 0;
  bool exact_ = true;
};

}  // namespace
}  // namespace equation

Equation parse_equation(std::string_view text, std::string_view variables) {
  return equation::Parser(text, variables).parse();
}

}  // namespace cubica
