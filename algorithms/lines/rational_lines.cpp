// A rational line reduces to a line modulo any prime. If all lines modulo p are simple solutions, each lifts
// to just one p-adic line, so they bound the number of rational lines and lead to every one.
#include "lines/rational_lines.hpp"

#include <algorithm>
#include <optional>

#include "flint/flint.hpp"

namespace cubica::lines {
namespace {

using flint::top;

struct SurfacePoint {
  Vector<long> point;
  Vector<long> gradient;
};

/// The points modulo p that start with a 1 at `first`, and are 0 at `zero`.
std::vector<SurfacePoint> points_modulo(const Partials<long>& f, long p, int first, int zero) {
  std::vector<SurfacePoint> result;
  Vector<long> x{};
  x[first] = 1;
  std::array<int, 2> free{};
  int count = 0;
  for (int k = 3; k > first; --k) {
    if (k != zero) free.at(count++) = k;
  }
  for (long outer = 0; outer < (count == 2 ? p : 1); ++outer) {
    if (count == 2) x[free[1]] = outer;
    // Along the inner axis the form is a cubic, stepped by its differences.
    Vector<long> d{};
    for (int t = 0; t < (count > 0 ? 4 : 1); ++t) {
      if (count > 0) x[free[0]] = t;
      d[t] = dot(gradient(f, x), x) % p;
    }
    for (int order = 1; order < 4; ++order) {
      for (int t = 3; t >= order; --t) d[t] += (d[t] < d[t - 1] ? p : 0) - d[t - 1];
    }
    for (long inner = 0; inner < (count > 0 ? p : 1); ++inner) {
      if (d[0] == 0) {
        if (count > 0) x[free[0]] = inner;
        result.push_back({x, gradient(f, x)});
      }
      for (int t = 0; t < 3; ++t) d[t] += d[t + 1] - (d[t] + d[t + 1] >= p ? p : 0);
    }
  }
  return result;
}

/// Nothing if one of them is a multiple solution. For p from 5 to 20,000, nothing overflows.
std::optional<std::vector<Span<long>>> lines_modulo(const ExactPolynomial& form, long p) {
  const auto f =
      partials(form, [&](const Rational& c) { return static_cast<long>(fmpz_fdiv_ui(top(c), p)); });
  const std::array<std::vector<SurfacePoint>, 3> seconds{points_modulo(f, p, 1, 0), points_modulo(f, p, 2, 0),
                                                         points_modulo(f, p, 3, 0)};
  std::vector<Span<long>> result;
  for (int chart = 0; chart < 6; ++chart) {
    const int second = charts[chart][1];
    if (seconds[second - 1].empty()) continue;
    for (const SurfacePoint& a : points_modulo(f, p, charts[chart][0], second)) {
      for (const SurfacePoint& b : seconds[second - 1]) {
        if (dot(a.gradient, b.point) % p != 0 || dot(b.gradient, a.point) % p != 0) continue;
        result.push_back({a.point, b.point, chart});
        Matrix<long> jacobian = linearize(f, result.back()).jacobian;
        for (Vector<long>& row : jacobian) {
          for (long& entry : row) entry %= p;
        }
        if (adjugate(jacobian).determinant % p == 0) return std::nullopt;
      }
    }
  }
  return result;
}

/// The line of small fractions with these residues, if it is on the surface.
std::optional<Plucker<Rational>> reconstruct(const Partials<Rational>& f, const Span<Rational>& residues,
                                             const Rational& modulus) {
  Span<Rational> line = residues;
  for (int i = 0; i < 4; ++i) {
    Rational& value = line.unknown(i);
    if (fmpq_reconstruct_fmpz(flint::raw(value), top(residues.unknown(i)), top(modulus)) == 0) return {};
    if (2 * value.bits() + 6 > modulus.bits()) return {};
  }
  if (linearize(f, line).residual != Vector<Rational>{}) return {};
  return plucker(line.p, line.q);
}

/// Newton's method modulo growing powers of p, until it finds a rational line or passes 2^bits.
std::optional<Plucker<Rational>> lift(const Partials<Rational>& f, const Span<long>& start, long p,
                                      long bits) {
  std::vector<long> exponents{static_cast<long>(static_cast<double>(bits) / std::log2(p)) + 2};
  while (exponents.back() > 2) exponents.push_back((exponents.back() + 1) / 2);
  Span<Rational> line{.chart = start.chart};
  std::ranges::copy(start.p, line.p.begin());
  std::ranges::copy(start.q, line.q.begin());
  const auto reduce = [](Rational& value, const Rational& m) { fmpz_mod(top(value), top(value), top(m)); };
  for (Rational known = p; !exponents.empty(); exponents.pop_back()) {
    Rational modulus = p;
    fmpz_pow_ui(top(modulus), top(modulus), exponents.back());
    Linearized<Rational> system = linearize(f, line);
    for (int i = 0; i < 4; ++i) {
      reduce(system.residual[i], modulus);
      for (Rational& entry : system.jacobian[i]) reduce(entry, known);
    }
    Adjugate<Rational> solver = adjugate(system.jacobian);
    reduce(solver.determinant, known);
    fmpz_invmod(top(solver.determinant), top(solver.determinant), top(known));
    for (int i = 0; i < 4; ++i) {
      line.unknown(i) -= dot(solver.matrix[i], system.residual) * solver.determinant;
      reduce(line.unknown(i), modulus);
    }
    if (auto exact = reconstruct(f, line, modulus)) return exact;
    known = modulus;
  }
  return std::nullopt;
}

/// The arithmetic Bézout inequality (Krick, Pardo and Sombra, 2001) for four cubics in four unknowns:
/// no numerator or denominator of an isolated solution has more bits.
long height_bound(const ExactPolynomial& form) {
  long bits = 0;
  for (const auto& term : form.terms()) bits = std::max(bits, term.coefficient.bits());
  return 108 * (bits + 2) + 1505;
}

long next_prime(long p) {
  for (long n = p + 2;; n += 2) {
    long divisor = 3;
    while (divisor * divisor <= n && n % divisor != 0) divisor += 2;
    if (divisor * divisor > n) return n;
  }
}

}  // namespace

std::vector<Plucker<Rational>> rational_lines(const ExactPolynomial& form) {
  std::vector<Plucker<Rational>> found;
  std::vector<Span<long>> open;
  long prime = 0;
  const auto settle = [&](long bits) {
    const auto f = partials(form, [](const Rational& c) { return c; });
    std::erase_if(open, [&](const Span<long>& start) {
      auto line = lift(f, start, prime, bits);
      if (line) found.push_back(std::move(*line));
      return line.has_value();
    });
  };
  // Most cubics have a small prime with no line to spare. More primes pay where lifting is dear.
  const long bound = height_bound(form);
  const int enough = bound < 10000 ? 12 : 30;
  std::size_t fewest = 28;
  for (long p = 5, usable = 0; usable < enough && found.size() < fewest; p = next_prime(p)) {
    auto lines = lines_modulo(form, p);
    if (!lines) continue;
    ++usable;
    if (lines->size() < fewest) {
      fewest = lines->size();
      if (fewest == found.size()) break;
      found.clear();
      open = std::move(*lines);
      prime = p;
    }
    if (usable >= 4 && prime != 0 && (usable == 4 || prime == p)) settle(100);
  }
  if (found.size() < fewest) settle(2 * bound + 8);
  return found;
}

}  // namespace cubica::lines
