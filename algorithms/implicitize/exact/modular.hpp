// Maps and equations modulo a word-size prime. Include this after all other headers, like flint/flint.hpp.
#pragma once
#include <cstdint>
#include <cubica/implicitize.hpp>
#include <optional>
#include <random>

// clang-format off
#include "flint/flint.hpp"
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>
// clang-format on

namespace cubica::modular {

using Word = mp_limb_t;
using Words = std::vector<Word>;
using Point = std::array<Word, 4>;
using Poly = flint::Owner<nmod_poly_struct, nmod_poly_init, nmod_poly_clear>;

/// Every prime is just above 2^prime_bits, so that 256 products add up in two words.
inline constexpr int prime_bits = 59;

struct Field {
  explicit Field(Word prime) { nmod_init(&modulus, prime); }

  [[nodiscard]] Word add(Word a, Word b) const { return nmod_add(a, b, modulus); }
  [[nodiscard]] Word subtract(Word a, Word b) const { return nmod_sub(a, b, modulus); }
  [[nodiscard]] Word multiply(Word a, Word b) const { return nmod_mul(a, b, modulus); }
  [[nodiscard]] Word inverse(Word a) const { return n_invmod(a, modulus.n); }
  [[nodiscard]] Word reduce(__uint128_t sum) const {
    Word result = 0;
    NMOD2_RED2(result, static_cast<Word>(sum >> 64), static_cast<Word>(sum), modulus);
    return result;
  }
  [[nodiscard]] Word dot(const Word* a, const Word* b, int size) const {
    __uint128_t sum = 0;
#pragma GCC unroll 4
    for (int i = 0; i < size; ++i) sum += static_cast<__uint128_t>(a[i]) * b[i];
    return reduce(sum);
  }
  /// Of a whole number.
  [[nodiscard]] Word residue(const Rational& value) const {
    return fmpz_fdiv_ui(fmpq_numref(flint::raw(value)), modulus.n);
  }
  [[nodiscard]] Word draw(std::mt19937_64& random) const { return random() % modulus.n; }

  nmod_t modulus{};
};

/// A map with whole coefficients and no common factor.
struct WholeMap {
  RationalMap map;
  std::vector<int> radicands;
  int s_degree = 0, t_degree = 0, total_degree = 0;
  /// No coordinate has coefficients whose sizes add up to 2^bits.
  long bits = 0;
};

/// The least prime above `after` modulo which every radicand has a square root.
[[nodiscard]] Word next_prime(Word after, const WholeMap& map);

struct Map {
  /// Bit k of `conjugate` picks the sign of square root k.
  Map(const WholeMap& whole, Word prime, unsigned conjugate = 0);

  /// The coefficients of the powers of t, at one s.
  [[nodiscard]] std::vector<Point> at_s(Word s) const;

  Field field;
  int s_degree, t_degree, total_degree;
  /// [i][j] goes with s^i t^j.
  std::vector<std::vector<Point>> coefficients;
};

/// How many (s, t) go to a general line: the surface's degree times the map's. Empty if the coordinates share
/// a factor.
[[nodiscard]] std::optional<int> count_on_line(const Map& map);

/// The product of the distinct factors that all maximal minors of Dixon's matrix share.
struct Image {
  int degree = 0;
  /// The degree of the minors' gcd, with its repeated factors.
  int full_degree = 0;
  /// In the order of monomials(degree), scaled so that the first nonzero one is 1.
  Words coefficients;
  std::size_t first = 0;
};
/// Empty if a random choice was unlucky.
[[nodiscard]] std::optional<Image> dixon_image(const Map& map);

/// Whether `equation`, with whole coefficients, becomes the zero polynomial when the map is put in.
[[nodiscard]] bool vanishes(const ExactPolynomial& equation, const Map& map);

}  // namespace cubica::modular
