#include <algorithm>
#include <cmath>
#include <cubica/error.hpp>
#include <cubica/threads.hpp>
#include <deque>

#include "flint/mpoly.hpp"

// clang-format off
#include "implicitize/exact/lift.hpp"
// clang-format on

namespace cubica {
namespace {

using modular::prime_bits;
using modular::WholeMap;
using modular::Word;
using modular::Words;

constexpr int max_degree_product = 18;
constexpr int max_total_degree = 6;
constexpr int max_degree_with_factor = 40;
constexpr long max_bits = 10000;
/// Of the coefficients' bits times the fourth power of the degree, which the equation's size grows like.
constexpr long max_size = 200'000'000;
constexpr Word first_prime_after = (Word{1} << prime_bits) + 0x1b873593cc9e2d;

void check_radicands(const std::vector<int>& radicands) {
  const auto is_bad = [](long value) { return value <= 0 || n_is_square(value) != 0; };
  if (radicands.size() > 2 || std::any_of(radicands.begin(), radicands.end(), is_bad) ||
      (radicands.size() == 2 && is_bad(long{radicands[0]} * radicands[1])))
    throw InputError(
        "give at most two positive radicands, such that neither they nor their product is a square");
}

/// With each square root to the first power at most.
ExactPolynomial reduce_roots(const ExactPolynomial& polynomial, const std::vector<int>& radicands) {
  auto terms = polynomial.terms();
  for (auto& term : terms) {
    for (std::size_t k = 0; k < 2; ++k) {
      int& power = term.exponents[2 + k];
      if (power > 0 && k >= radicands.size()) throw InputError("the map must be in s and t alone");
      for (; power > 1; power -= 2) term.coefficient *= radicands[k];
    }
  }
  return ExactPolynomial(std::move(terms));
}

[[noreturn]] void refuse_degree(const std::string& degree) {
  throw InputError("the map has " + degree + "; the limit is a total degree of " +
                   std::to_string(max_total_degree) + ", or degrees in s and t whose product is at most " +
                   std::to_string(max_degree_product));
}

void check_bits(long bits, long limit) {
  if (bits > limit)
    throw InputError("over a common denominator the map's coefficients take " + std::to_string(bits) +
                     " bits, and the limit at its degree is " + std::to_string(limit) +
                     "; round them to fewer digits");
}

void make_whole(RationalMap& map) {
  Rational content;
  for (const auto& coordinate : map) {
    for (const auto& term : coordinate.terms()) {
      fmpq_gcd(flint::raw(content), flint::raw(content), flint::raw(term.coefficient));
      check_bits(content.denominator().bits(), 2 * max_bits);
    }
  }
  for (auto& coordinate : map) coordinate = (1 / content) * coordinate;
}

WholeMap prepare(const RationalMap& given, const std::vector<int>& radicands,
                 ExactPolynomial& common_factor) {
  check_radicands(radicands);
  WholeMap whole{.radicands = radicands};
  for (int k = 0; k < 4; ++k) {
    if (given[k].degree() > max_degree_with_factor)
      refuse_degree("degree " + std::to_string(given[k].degree()));
    whole.map[k] = reduce_roots(given[k], radicands);
  }
  if (whole.map[3].is_zero())
    throw InputError("w is zero, so the map has no finite point; a polynomial patch has w = 1");
  make_whole(whole.map);
  for (const auto& coordinate : whole.map) common_factor = gcd(common_factor, coordinate);

  int& total_degree = whole.total_degree;
  for (auto& coordinate : whole.map) {
    coordinate = divide_exactly(coordinate, common_factor).value();
    whole.s_degree = std::max(whole.s_degree, coordinate.degree(0));
    whole.t_degree = std::max(whole.t_degree, coordinate.degree(1));
    Rational sum;
    for (const auto& term : coordinate.terms()) {
      total_degree = std::max(total_degree, term.exponents[0] + term.exponents[1]);
      Rational size = abs(term.coefficient);
      for (int k = 0; k < 2; ++k)
        if (term.exponents[2 + k] != 0) size *= radicands[k];
      sum += size;
    }
    whole.bits = std::max(whole.bits, sum.bits());
  }
  if (whole.s_degree * whole.t_degree > max_degree_product && total_degree > max_total_degree)
    refuse_degree("bidegree (" + std::to_string(whole.s_degree) + ", " + std::to_string(whole.t_degree) +
                  ") and total degree " + std::to_string(total_degree));
  if (total_degree == 0)
    throw GeometryError("the image is a single point, not a surface; the point must move with both s and t");
  return whole;
}

class Solver {
 public:
  Solver(const WholeMap& map, const ImplicitizeOptions& options) : map_(map), options_(options) {
    const auto count = count_on_line(modular::Map(map, next_primes(1)[0]));
    if (!count) throw InputError("x, y, z and w share a factor with square roots in it; divide it out");
    if (*count == 0)
      throw GeometryError(
          "the image is a curve, not a surface; s and t must move the point in different directions");
    count_ = *count;
    check_bits(map.bits, std::min(max_bits, max_size / (long{count_} * count_ * count_ * count_)));
    // Small maps are done before a thread would have started.
    if (count_ > 8) threads_ = core_count();
  }

  [[nodiscard]] int count() const { return count_; }

  /// Empty if the primes run out, which takes an irrational equation or an unlucky first prime.
  std::optional<ExactPolynomial> solve() {
    // Hadamard's and Mignotte's bounds, twice over for a fraction.
    const long most = 4L * map_.s_degree * map_.t_degree * (3 * map_.bits + 16) / prime_bits + 4;
    const std::size_t expected = 6 * map_.bits * count_ / prime_bits + 2;
    modular::Lift lift;
    for (long used = 0; used < most;) {
      const Words primes = next_primes(threads_);
      auto images = each(primes, [&](Word prime) { return dixon_image(modular::Map(map_, prime)); });
      for (std::size_t k = 0; k < primes.size(); ++k, ++used)
        if (!images[k] || !lift.add(primes[k], std::move(*images[k]))) return std::nullopt;
      report("solving modulo primes", lift.size(), std::max(expected, lift.size() + 1));
      auto multiple = lift.polynomial();
      if (!multiple) continue;
      // The minors' gcd holds the equation to the power of the map's degree, so this leaves no room for more.
      if (lift.full_degree() == count_) {
        if (proved(*multiple)) return multiple;
        continue;
      }
      for (const Factor& factor : factors(*multiple))
        if (proved(factor.polynomial)) return factor.polynomial;
    }
    return std::nullopt;
  }

 private:
  Words next_primes(std::size_t size) {
    Words primes(size);
    for (Word& prime : primes) prime = last_prime_ = next_prime(last_prime_, map_);
    return primes;
  }

  template <class Work>
  static std::deque<std::invoke_result_t<Work, Word>> each(const Words& primes, const Work& work) {
    // Not a vector, which packs bools so that threads would share a word.
    std::deque<std::invoke_result_t<Work, Word>> values(primes.size());
    for_each_index(primes.size(), primes.size(), [&](std::size_t k) { values[k] = work(primes[k]); });
    return values;
  }

  /// Substitutes the map modulo primes whose product exceeds every coefficient that the result could have.
  bool proved(const ExactPolynomial& equation) {
    Rational sum;
    for (const auto& term : equation.terms()) sum += abs(term.coefficient);
    const std::size_t needed = (sum.bits() + equation.degree() * map_.bits) / prime_bits + 1;
    const auto holds = [&](Word prime) {
      for (unsigned conjugate = 0; conjugate < 1U << map_.radicands.size(); ++conjugate)
        if (!vanishes(equation, modular::Map(map_, prime, conjugate))) return false;
      return true;
    };
    for (std::size_t done = 0; done < needed;) {
      for (const bool held : each(next_primes(std::min(threads_, needed - done)), holds)) {
        if (!held) return false;
        ++done;
      }
      report("checking by substitution", done, needed);
    }
    return true;
  }

  void report(std::string_view stage, std::size_t done, std::size_t total) const {
    if (options_.progress) options_.progress(stage, done, total);
  }

  const WholeMap& map_;
  const ImplicitizeOptions& options_;
  Word last_prime_ = first_prime_after;
  int count_ = 0;
  std::size_t threads_ = 1;
};

}  // namespace

Implicitization implicitize(const RationalMap& map, const ImplicitizeOptions& options) {
  Implicitization result;
  const WholeMap whole = prepare(map, options.radicands, result.common_factor);
  Solver solver(whole, options);
  auto equation = solver.solve();
  if (!equation) equation = solver.solve();  // With fresh primes.
  if (!equation || solver.count() % equation->degree() != 0)
    throw GeometryError(
        "no equation with rational coefficients was found; put fractions in the place of square roots");
  result.equation = std::move(*equation);
  result.degree = result.equation.degree();
  result.map_degree = solver.count() / result.degree;
  return result;
}

}  // namespace cubica
