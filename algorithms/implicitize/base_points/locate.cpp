#include <cstdint>
#include <random>

// clang-format off
#include "implicitize/base_points/germ.hpp"
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>
// clang-format on

namespace cubica::base_locus {
namespace {

using Word = ulong;
using Integer = flint::Owner<fmpz, fmpz_init, fmpz_clear>;
using Factors = flint::Owner<nmod_poly_factor_struct, nmod_poly_factor_init, nmod_poly_factor_clear>;

/// (s, t, u) = matrix · (x + shift, y, 1). The shift is a sum of the radicals with these weights, so that x
/// tells their signs apart too.
struct Frame {
  std::array<std::array<long, 3>, 3> matrix{};
  std::array<Word, 4> weights{};
};

/// A polynomial modulo a prime.
class Modular {
 public:
  explicit Modular(const nmod_t& prime) { nmod_poly_init_preinv(&value_, prime.n, prime.ninv); }
  explicit Modular(const nmod_poly_struct* value) : Modular(value->mod) { nmod_poly_set(&value_, value); }
  Modular(const Modular& other) : Modular(&other.value_) {}
  Modular& operator=(Modular other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Modular() { nmod_poly_clear(&value_); }

  operator nmod_poly_struct*() { return &value_; }              // NOLINT(google-explicit-constructor)
  operator const nmod_poly_struct*() const { return &value_; }  // NOLINT(google-explicit-constructor)
  [[nodiscard]] long degree() const { return value_.length - 1; }
  Word operator[](long power) const { return nmod_poly_get_coeff_ui(&value_, power); }
  void set(long power, Word value) { nmod_poly_set_coeff_ui(&value_, power, value); }

  friend Modular operator+(const Modular& a, const Modular& b) { return apply(nmod_poly_add, a, b); }
  friend Modular operator-(const Modular& a, const Modular& b) { return apply(nmod_poly_sub, a, b); }
  friend Modular operator*(const Modular& a, const Modular& b) { return apply(nmod_poly_mul, a, b); }
  friend Modular operator%(const Modular& a, const Modular& b) { return apply(nmod_poly_rem, a, b); }
  friend Modular operator*(Word factor, Modular a) {
    nmod_poly_scalar_mul_nmod(a, a, factor);
    return a;
  }
  template <class Operation>
  static Modular apply(Operation operation, const Modular& a, const Modular& b) {
    Modular result(a.value_.mod);
    operation(&result.value_, &a.value_, &b.value_);
    return result;
  }

 private:
  nmod_poly_struct value_{};
};

/// Polynomials in x, by rising powers of y.
using Bivariate = std::vector<Modular>;

/// Four random combinations of the forms, in x and y. Nothing if the prime divides a denominator.
std::optional<std::vector<Bivariate>> combinations(const System& system, const std::vector<Word>& radicals,
                                                   const Frame& frame, const nmod_t& prime,
                                                   std::mt19937_64& random) {
  // y is packed as x^stride.
  const int stride = system.degree + 1;
  const auto residue = [&](long value) { return value < 0 ? prime.n - Word(-value) : Word(value); };
  Word shift = 0;
  for (std::size_t k = 1; k < radicals.size(); ++k)
    shift = nmod_add(shift, nmod_mul(frame.weights[k], radicals[k], prime), prime);
  std::array<std::vector<Modular>, 3> powers;
  for (int v = 0; v < 3; ++v) {
    Modular linear(prime);
    linear.set(1, residue(frame.matrix[v][0]));
    linear.set(stride, residue(frame.matrix[v][1]));
    linear.set(0, nmod_add(residue(frame.matrix[v][2]), nmod_mul(shift, linear[1], prime), prime));
    powers[v].emplace_back(prime).set(0, 1);
    for (int k = 1; k < stride; ++k) powers[v].push_back(powers[v].back() * linear);
  }
  std::vector<Modular> packed(4, Modular(prime));
  for (int v = 0; v < 4; ++v) {
    Modular sum(prime);
    for (std::size_t k = 0; k < radicals.size(); ++k) {
      for (const auto& term : system.parts[k][v].terms()) {
        const fmpq* coefficient = flint::raw(term.coefficient);
        const Word below = fmpz_fdiv_ui(&coefficient->den, prime.n);
        if (below == 0) return std::nullopt;
        const Exponents& e = term.exponents;
        sum = sum +
              nmod_div(nmod_mul(fmpz_fdiv_ui(&coefficient->num, prime.n), radicals[k], prime), below, prime) *
                  (powers[0][e[0]] * powers[1][e[1]] * powers[2][e[2]]);
      }
    }
    for (Modular& mix : packed) mix = mix + (random() % prime.n) * sum;
  }
  std::vector<Bivariate> result(4, Bivariate(stride, Modular(prime)));
  for (int v = 0; v < 4; ++v)
    for (long k = packed[v].degree(); k >= 0; --k) result[v][k / stride].set(k % stride, packed[v][k]);
  return result;
}

Modular eliminate_y(const Bivariate& a, const Bivariate& b, const nmod_t& prime) {
  const long degree = static_cast<long>(a.size()) - 1;
  std::vector<Word> places;
  std::vector<Word> values;
  Modular first(prime);
  Modular second(prime);
  for (long x = 0; x <= degree * degree; ++x) {
    for (long k = degree; k >= 0; --k) {
      first.set(k, nmod_poly_evaluate_nmod(a[k], x));
      second.set(k, nmod_poly_evaluate_nmod(b[k], x));
    }
    places.push_back(x);
    values.push_back(nmod_poly_resultant(first, second));
  }
  Modular result(prime);
  nmod_poly_interpolate_nmod_vec(result, places.data(), values.data(), degree * degree + 1);
  return result;
}

/// The y of the common zero above a root of the irreducible `modulus`. Nothing unless there is just one.
std::optional<Modular> common_root(Bivariate a, Bivariate b, const Modular& modulus, const nmod_t& prime) {
  const auto reduce = [&](Bivariate& f) {
    for (Modular& entry : f) entry = entry % modulus;
    while (!f.empty() && f.back().degree() < 0) f.pop_back();
  };
  reduce(a);
  reduce(b);
  for (; !b.empty(); a.swap(b)) {
    const Modular inverse = Modular::apply(nmod_poly_invmod, b.back(), modulus);
    for (Modular& entry : b) entry = entry * inverse % modulus;
    while (a.size() >= b.size()) {
      const Modular lead = a.back();
      for (std::size_t k = 1; k <= b.size(); ++k) a[a.size() - k] = a[a.size() - k] - lead * b[b.size() - k];
      reduce(a);
    }
  }
  if (a.size() < 2) return std::nullopt;
  // `a` is monic, and has to be (y + shift)^count.
  const Word count = a.size() - 1;
  const Modular shift = n_invmod(count, prime.n) * a[count - 1];
  for (Word k = 0; k < count; ++k)
    if (((count - k) * a[k] - (k + 1) * (shift * a[k + 1] % modulus)).degree() >= 0) return std::nullopt;
  return Modular(prime) - shift;
}

/// For each multiplicity, the monic g whose roots are the x of its points, and h with y = h / g' there.
struct Image {
  /// Pairs of multiplicity and degree of g.
  std::map<int, long> shape;
  /// For each pair, the coefficients below that degree of g, h and the like of h for each radical but 1.
  std::vector<Word> residues;
};

using Groups = std::map<int, std::vector<Modular>>;

/// Adds the points for one choice of the radicals' signs. False if the frame or the prime is special.
bool gather(const System& system, const std::vector<Word>& radicals, const Frame& frame, const nmod_t& prime,
            std::mt19937_64& random, Groups& groups) {
  const auto found = combinations(system, radicals, frame, prime, random);
  if (!found) return false;
  const std::vector<Bivariate>& mixes = *found;
  if (std::ranges::any_of(mixes, [](const Bivariate& f) { return f.back().degree() < 0; })) return false;
  const long degree = system.degree;
  const Modular first = eliminate_y(mixes[0], mixes[1], prime);
  if (first.degree() != degree * degree) return false;
  const Modular common = Modular::apply(nmod_poly_gcd, first, eliminate_y(mixes[2], mixes[3], prime));
  Factors parts;
  if (common.degree() > 0) nmod_poly_factor(parts, common);
  for (long k = 0; k < parts->num; ++k) {
    const Modular part(parts->p + k);
    const auto y = common_root(mixes[0], mixes[1], part, prime);
    if (!y) return false;
    Modular slope(prime);
    nmod_poly_derivative(slope, part);
    std::vector<Modular> own{part, slope * *y % part};
    for (std::size_t i = 1; i < radicals.size(); ++i) own.push_back(radicals[i] * slope);
    const auto [entry, is_new] = groups.try_emplace(static_cast<int>(parts->exp[k]), own);
    if (is_new) continue;
    std::vector<Modular>& group = entry->second;
    if ((group[0] % part).degree() < 0) return false;
    for (std::size_t i = 1; i < own.size(); ++i) group[i] = group[i] * part + own[i] * group[0];
    group[0] = group[0] * part;
  }
  return true;
}

/// The radicands are squares modulo the prime.
std::optional<Image> image_of(const System& system, const Frame& frame, const nmod_t& prime,
                              std::mt19937_64& random) {
  Groups groups;
  for (std::size_t signs = 0; signs < system.parts.size(); ++signs) {
    std::vector<Word> radicals{1};
    for (const int radicand : system.radicands) {
      const std::size_t count = radicals.size();
      Word root = n_sqrtmod(radicand, prime.n);
      if ((signs & count) != 0) root = nmod_neg(root, prime);
      for (std::size_t k = 0; k < count; ++k) radicals.push_back(nmod_mul(radicals[k], root, prime));
    }
    if (!gather(system, radicals, frame, prime, random, groups)) return std::nullopt;
  }
  Image image;
  for (const auto& [multiplicity, group] : groups) {
    image.shape[multiplicity] = group[0].degree();
    for (const Modular& entry : group)
      for (long k = 0; k < group[0].degree(); ++k) image.residues.push_back(entry[k]);
  }
  return image;
}

/// Nothing until the modulus is large enough to give true base points.
std::optional<std::vector<Site>> lifted(const System& system, const Frame& frame,
                                        const std::map<int, long>& shape, const RationalVector& residues,
                                        const fmpz* modulus) {
  RationalVector values(residues.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (fmpq_reconstruct_fmpz(flint::raw(values[k]), &flint::raw(residues[k])->num, modulus) == 0 ||
        2 * values[k].bits() + 16 > static_cast<long>(fmpz_bits(modulus)))
      return std::nullopt;
  }
  const ExactPolynomial x = ExactPolynomial::variable(0);
  std::vector<Site> orbits;
  auto next = values.begin();
  for (const auto& [multiplicity, degree] : shape) {
    std::vector<ExactPolynomial> group(system.parts.size() + 1);
    for (ExactPolynomial& entry : group)
      for (int k = 0; k < degree; ++k) entry = entry + *next++ * x.power(k);
    const ExactPolynomial g = group[0] + x.power(static_cast<int>(degree));
    const ExactPolynomial& h = group[1];
    const ExactPolynomial slope = g.derivative(0);
    ExactPolynomial shifted = x * slope;
    for (std::size_t k = 2; k < group.size(); ++k)
      shifted = shifted + Rational(frame.weights[k - 1]) * group[k];
    for (const Factor& factor : factors(g)) {
      if (factor.multiplicity > 1) return std::nullopt;
      Site orbit{{factor.polynomial, {}, multiplicity}};
      const Field field(orbit.minimal);
      std::array<Number, 3> point;
      for (int v = 0; v < 3; ++v)
        point[v] =
            field.reduced(Number(Rational(frame.matrix[v][0]) * shifted + Rational(frame.matrix[v][1]) * h +
                                 Rational(frame.matrix[v][2]) * slope));
      for (int v = 0; v < 3; ++v) orbit.coordinates[v] = point[v].polynomial();
      // In a large field, dividing would make the numbers far longer.
      if (orbit.size() <= 2 * static_cast<int>(system.parts.size()) && !point[orbit.chart()].is_zero()) {
        const Number inverse = field.inverse(point[orbit.chart()]);
        for (int v = 0; v < 3; ++v) orbit.coordinates[v] = field.product(point[v], inverse).polynomial();
      }
      for (std::size_t k = 2; k < group.size(); ++k)
        orbit.radicals.push_back(
            field.product(Number(group[k]), field.inverse(field.reduced(Number(slope)))).polynomial());
      for (const auto& series : germ_at(system, orbit, 0))
        if (!series.empty()) return std::nullopt;
      orbits.push_back(std::move(orbit));
    }
  }
  return orbits;
}

std::optional<std::vector<Site>> locate_in(const System& system, const Frame& frame,
                                           std::mt19937_64& random) {
  std::map<int, long> shape;
  RationalVector residues;
  Integer modulus;
  fmpz_one(modulus);
  Word last = (Word(1) << 61) + (random() >> 4);
  for (int count = 1, next_try = 1;; ++count) {
    do last = n_nextprime(last, 1);
    while (std::ranges::any_of(system.radicands,
                               [last](int radicand) { return n_jacobi(radicand, last) != 1; }));
    nmod_t prime;
    nmod_init(&prime, last);
    const auto image = image_of(system, frame, prime, random);
    if (!image || (count > 1 && image->shape != shape)) return std::nullopt;
    shape = image->shape;
    residues.resize(image->residues.size());
    for (std::size_t k = 0; k < residues.size(); ++k) {
      fmpz* value = &flint::raw(residues[k])->num;
      if (count == 1)
        fmpz_set_ui(value, image->residues[k]);
      else
        fmpz_CRT_ui(value, value, modulus, image->residues[k], last, 0);
    }
    fmpz_mul_ui(modulus, modulus, last);
    if (count < next_try) continue;
    next_try += 1 + count / 4;
    if (auto orbits = lifted(system, frame, shape, residues, modulus)) return orbits;
  }
}

}  // namespace

std::vector<Site> locate(const System& system) {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same map gives the same answer.
  for (long reach = 8; reach < 100000; reach += reach / 4) {
    Frame frame;
    for (auto& row : frame.matrix)
      for (long& entry : row) entry = static_cast<long>(random() % (2 * reach + 1)) - reach;
    for (Word& weight : frame.weights) weight = random() % reach;
    std::vector<RationalVector> rows;
    for (const auto& row : frame.matrix) rows.emplace_back(row.begin(), row.end());
    if (RationalMatrix(rows).rank() < 3) continue;
    if (auto orbits = locate_in(system, frame, random)) return *orbits;
  }
  throw GeometryError(
      "the base points could not be told apart; divide out any common factor that holds a square root");
}

}  // namespace cubica::base_locus
