#include "parametrize/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "flint/flint.hpp"

// clang-format off
#include <flint/fmpz_factor.h>
// clang-format on

namespace cubica::parametrization {
namespace {

using flint::raw;
using flint::top;
using Triple = std::array<Rational, 3>;

constexpr long longest_to_factor = 200;
constexpr unsigned long rho_steps = 1 << 14;  // Enough for factors of about 26 bits.

Rational floor_of(const Rational& value) {
  Rational result;
  fmpz_fdiv_q(top(result), top(value), fmpq_denref(raw(value)));
  return result;
}

/// The length without the small factors that scaling brings in, which cost nothing to find.
long hard_bits(const Rational& value) {
  long longest = 0;
  for (Rational whole : {value.numerator(), value.denominator()}) {
    for (const Rational prime : {2, 3, 5, 7}) fmpz_remove(top(whole), top(whole), top(prime));
    longest = std::max(longest, whole.bits());
  }
  return longest;
}

/// FLINT's own factoring of long numbers may start its sieve, which can take minutes and writes a scratch
/// file into the current folder. This leaves a hard factor whole.
void add_short_factors(Rational whole, long power, std::map<Rational, long>& found) {
  if (fmpz_abs_fits_ui(top(whole)) != 0) {
    flint::Owner<fmpz_factor_struct, fmpz_factor_init, fmpz_factor_clear> small;
    fmpz_factor(small, top(whole));
    for (long i = 0; i < small->num; ++i) {
      fmpz_set(top(whole), small->p + i);
      found[whole] += power * static_cast<long>(small->exp[i]);
    }
    return;
  }
  Rational part;
  if (const int exponent = fmpz_is_perfect_power(top(part), top(whole)); exponent > 1) {
    add_short_factors(part, power * exponent, found);
    return;
  }
  Rational start = 2;
  Rational shift = 1;
  fmpz_gcd(top(part), top(whole), top(Rational(614889782588491410)));  // The primes up to 47.
  if (part == 1 &&
      (fmpz_is_probabprime(top(whole)) != 0 ||
       fmpz_factor_pollard_brent_single(top(part), top(whole), top(start), top(shift), rho_steps) == 0 ||
       part == whole)) {
    found[whole] += power;
    return;
  }
  add_short_factors(part, power, found);
  add_short_factors(whole / part, power, found);
}

/// A whole number as core · root², where the core has no square factor.
struct Squarefree {
  Rational core, root = 1;
  std::vector<Rational> primes;
  /// False if one of them is not a prime after all.
  bool complete = true;

  explicit Squarefree(const Rational& whole) : core(whole.sign()) {
    std::map<Rational, long> found;
    add_short_factors(abs(whole), 1, found);
    for (const auto& [prime, power] : found) {
      for (long k = 0; k < power / 2; ++k) root *= prime;
      if (power % 2 == 0) continue;
      core *= prime;
      primes.push_back(prime);
      complete = complete && fmpz_is_probabprime(top(prime)) != 0;
    }
  }
};

/// The smallest square root of `value` modulo the product of the primes.
std::optional<Rational> modular_root(const Rational& value, const std::vector<Rational>& primes) {
  Rational result;
  Rational modulus = 1;
  for (const Rational& prime : primes) {
    Rational residue = value - prime * floor_of(value / prime);
    Rational root = residue;
    if (residue > 1 && fmpz_sqrtmod(top(root), top(residue), top(prime)) == 0) return std::nullopt;
    Rational inverse;
    fmpz_invmod(top(inverse), top(modulus), top(prime));
    result += (root - result) * inverse * modulus;
    modulus *= prime;
    result -= modulus * rounded(result / modulus, 0);
  }
  return result;
}

/// Lagrange's descent for a·x² + b·y² = z².
// NOLINTNEXTLINE(misc-no-recursion)
std::optional<Triple> descend(const Squarefree& a, const Squarefree& b) {
  if (a.core == 1) return Triple{1 / a.root, 0, 1};
  if (b.core == 1) return Triple{0, 1 / b.root, 1};
  if (!a.complete || !b.complete || (a.core < 0 && b.core < 0)) return std::nullopt;
  if (abs(a.core) > abs(b.core)) {
    auto swapped = descend(b, a);
    if (swapped) std::swap((*swapped)[0], (*swapped)[1]);
    return swapped;
  }
  const auto root = modular_root(a.core, b.primes);
  if (!root) return std::nullopt;
  const Rational rest = (*root * *root - a.core) / b.core;
  if (rest == 0) return std::nullopt;
  const auto smaller = descend(a, Squarefree(rest));
  if (!smaller) return std::nullopt;
  const Rational x = (*smaller)[0] * a.root;
  const Rational& z = (*smaller)[2];
  return Triple{(z + *root * x) / a.root, rest * (*smaller)[1] / b.root, *root * z + a.core * x};
}

}  // namespace

Rational power_of_two(long exponent) {
  Rational result;
  fmpz_setbit(top(result), std::abs(exponent));
  return exponent >= 0 ? result : 1 / result;
}

long binary_exponent(const Rational& value) { return value.numerator().bits() - value.denominator().bits(); }

Rational rounded(const Rational& value, long bits) {
  const Rational unit = power_of_two(bits);
  return floor_of(value * unit + Rational(1, 2)) / unit;
}

Rational from_decimal(const std::string& text, long bits) {
  flint::Owner<__mpfr_struct, mpfr_init2, mpfr_clear> value(bits);
  mpfr_set_str(value, text.c_str(), 10, MPFR_RNDN);
  flint::Owner<__mpq_struct, mpq_init, mpq_clear> fraction;
  mpfr_get_q(fraction, value);
  Rational result;
  fmpq_set_mpq(raw(result), fraction);
  return result;
}

Rational square_root(const Rational& value, long bits) {
  const Rational unit = power_of_two(bits) * value.denominator();
  Rational result = value * unit * unit;
  fmpz_sqrt(top(result), top(result));
  return result / unit;
}

std::optional<Rational> recognize(const Rational& value, long bits) {
  const Rational low = value - power_of_two(-bits);
  const Rational high = value + power_of_two(-bits);
  if (low <= 0 && high >= 0) return Rational(0);
  Rational result;
  fmpq_simplest_between(raw(result), raw(low), raw(high));
  // Any number is that close to a fraction half as long.
  if (result.denominator().bits() > bits / 2 - 10) return std::nullopt;
  return result;
}

std::optional<Triple> solve_legendre(const Rational& a, const Rational& b, const Rational& c) {
  if (a == 0) return Triple{1, 0, 0};
  if (b == 0) return Triple{0, 1, 0};
  if (c == 0) return Triple{0, 0, 1};
  const Rational first = -a / c;
  const Rational second = -b / c;
  if (std::max(hard_bits(first), hard_bits(second)) > longest_to_factor) return std::nullopt;
  if (first < 0 && second < 0) return std::nullopt;
  const auto whole = [](const Rational& value) {
    Squarefree result(value.numerator());
    const Squarefree below(value.denominator());
    result.core *= below.core;
    result.complete = result.complete && below.complete;
    result.root /= below.root * below.core;
    result.primes.insert(result.primes.end(), below.primes.begin(), below.primes.end());
    return result;
  };
  const Squarefree left = whole(first);
  const Squarefree right = whole(second);
  if (std::max(left.core.bits(), right.core.bits()) > longest_to_factor) return std::nullopt;
  return descend(left, right);
}

ExactPolynomial without_noise(const ExactPolynomial& polynomial, const Rational& noise) {
  auto terms = polynomial.terms();
  std::erase_if(terms, [&](const auto& term) { return abs(term.coefficient) <= noise; });
  return ExactPolynomial(std::move(terms));
}

ExactPolynomial part_of_degree(const ExactPolynomial& polynomial, int degree) {
  auto terms = polynomial.terms();
  std::erase_if(terms, [&](const auto& term) {
    const Exponents& e = term.exponents;
    return e[0] + e[1] + e[2] + e[3] != degree;
  });
  return ExactPolynomial(std::move(terms));
}

// NOLINTNEXTLINE(misc-no-recursion)
std::vector<double> sign_changes(const ExactPolynomial& polynomial) {
  if (polynomial.degree() < 1) return {};
  const Rational reach = largest_coefficient(polynomial) / abs(polynomial.terms()[0].coefficient);
  const double bound = std::min(2 * reach.to_double() + 1, 1e300);
  std::vector<double> ends = sign_changes(polynomial.derivative(0));
  ends.insert(ends.begin(), -bound);
  ends.push_back(bound);
  const auto positive = [&](double s) { return polynomial(Rational::from_double(s), 0) > 0; };
  std::vector<double> roots;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    double low = ends[i - 1];
    double high = ends[i];
    const bool rising = positive(high);
    if (positive(low) == rising) continue;
    if (low <= 0 && high >= 0 && polynomial(0, 0) == 0) low = high = 0;
    while (std::nextafter(low, high) < high) {
      const double middle = (low + high) / 2;
      (positive(middle) == rising ? high : low) = middle;
    }
    roots.push_back(rising ? high : low);
  }
  return roots;
}

Complex operator*(const Complex& a, const Complex& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

Complex operator/(const Complex& a, const Complex& b) {
  const Rational square = b.re * b.re + b.im * b.im;
  return a * Complex{b.re / square, -b.im / square};
}

}  // namespace cubica::parametrization
