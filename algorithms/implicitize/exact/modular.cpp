#include <algorithm>

// clang-format off
#include "implicitize/exact/modular.hpp"
// clang-format on

namespace cubica::modular {
namespace {

Point horner(const std::vector<Point>& coefficients, Word at, const Field& field) {
  Point value{};
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c)
    for (int k = 0; k < 4; ++k) value[k] = field.add(field.multiply(value[k], at), (*c)[k]);
  return value;
}

/// The resultant in t of the sections by two random planes.
void random_resultant(Poly& result, const Map& map, std::mt19937_64& random) {
  const Field& field = map.field;
  std::array<Point, 2> planes{};
  for (Point& plane : planes)
    for (Word& entry : plane) entry = field.draw(random);
  const int size = 2 * map.s_degree * map.t_degree + 1;
  Words nodes(size);
  Words values(size);
  std::array<Poly, 2> sections{Poly(field.modulus.n), Poly(field.modulus.n)};
  const Word start = field.draw(random);
  for (int i = 0; i < size; ++i) {
    nodes[i] = field.add(start, i);
    const auto curve = map.at_s(nodes[i]);
    for (int side = 0; side < 2; ++side) {
      for (int j = 0; j <= map.t_degree; ++j) {
        Word sum = 0;
        for (int k = 0; k < 4; ++k) sum = field.add(sum, field.multiply(planes[side][k], curve[j][k]));
        nmod_poly_set_coeff_ui(sections[side], j, sum);
      }
    }
    values[i] = nmod_poly_resultant(sections[0], sections[1]);
  }
  nmod_poly_interpolate_nmod_vec(result, nodes.data(), values.data(), size);
}

}  // namespace

Word next_prime(Word after, const WholeMap& map) {
  const auto has_root = [&](int radicand) { return n_jacobi_unsigned(radicand, after) == 1; };
  after = n_nextprime(after, 1);
  while (!std::all_of(map.radicands.begin(), map.radicands.end(), has_root)) after = n_nextprime(after, 1);
  return after;
}

Map::Map(const WholeMap& whole, Word prime, unsigned conjugate)
    : field(prime),
      s_degree(whole.s_degree),
      t_degree(whole.t_degree),
      total_degree(whole.total_degree),
      coefficients(s_degree + 1, std::vector<Point>(t_degree + 1)) {
  std::array<Word, 2> roots{};
  for (std::size_t k = 0; k < whole.radicands.size(); ++k) {
    roots[k] = n_sqrtmod(whole.radicands[k], prime);
    if ((conjugate >> k & 1U) != 0) roots[k] = field.subtract(0, roots[k]);
  }
  for (int k = 0; k < 4; ++k) {
    for (const auto& term : whole.map[k].terms()) {
      Word value = field.residue(term.coefficient);
      for (int root = 0; root < 2; ++root)
        if (term.exponents[2 + root] != 0) value = field.multiply(value, roots[root]);
      Word& sum = coefficients[term.exponents[0]][term.exponents[1]][k];
      sum = field.add(sum, value);
    }
  }
}

std::vector<Point> Map::at_s(Word s) const {
  std::vector<Point> curve(t_degree + 1);
  for (int i = s_degree; i >= 0; --i)
    for (int j = 0; j <= t_degree; ++j)
      for (int k = 0; k < 4; ++k)
        curve[j][k] = field.add(field.multiply(curve[j][k], s), coefficients[i][j][k]);
  return curve;
}

std::optional<int> count_on_line(const Map& map) {
  const Word prime = map.field.modulus.n;
  std::mt19937_64 random(prime);
  Poly first(prime);
  Poly second(prime);
  random_resultant(first, map, random);
  random_resultant(second, map, random);
  if (first->length == 0) return std::nullopt;
  // The roots that stay when the line moves are base points.
  nmod_poly_gcd(second, first, second);
  return static_cast<int>(first->length - second->length);
}

bool vanishes(const ExactPolynomial& equation, const Map& map) {
  const Field& field = map.field;
  const int degree = equation.degree();
  const int side = degree + 1;
  Words cube(static_cast<std::size_t>(side) * side * side);
  for (const auto& term : equation.terms()) {
    const Exponents& e = term.exponents;
    cube[(e[0] * side + e[1]) * side + e[2]] = field.residue(term.coefficient);
  }
  std::array<Words, 3> powers{Words(side, 1), Words(side, 1), Words(side, 1)};
  // Montgomery's step divides every term by 2^64, which does not matter to a test for zero.
  const Word prime = field.modulus.n;
  Word inverse = prime;
  for (int step = 0; step < 5; ++step) inverse *= 2 - prime * inverse;
  const auto shrink = [prime, inverse](__uint128_t sum) -> __uint128_t {
    return static_cast<Word>((sum + static_cast<__uint128_t>(0 - static_cast<Word>(sum) * inverse) * prime) >>
                             64);
  };
  const auto is_on_surface = [&](const Point& point) {
    const Word scale = field.inverse(point[3]);
    for (int k = 0; k < 3; ++k) {
      const Word value = field.multiply(point[k], scale);
      for (int i = 1; i < side; ++i) powers[k][i] = field.multiply(powers[k][i - 1], value);
    }
    __uint128_t total = 0;
    for (int i = 0; i < side; ++i) {
      __uint128_t plane = 0;
      for (int j = 0; i + j < side; ++j) {
        const Word* row = &cube[static_cast<std::size_t>(i * side + j) * side];
        __uint128_t sum = 0;
        for (int k = 0; i + j + k < side; ++k) sum += static_cast<__uint128_t>(row[k]) * powers[2][k];
        plane += shrink(sum) * powers[1][j];
      }
      total += shrink(plane) * powers[0][i];
    }
    return field.reduce(total) == 0;
  };
  // The grid has a point for each monomial that the result could hold, so its values decide it.
  std::mt19937_64 random(field.modulus.n);
  const Word s_start = field.draw(random);
  const Word t_start = field.draw(random);
  for (int i = 0; i <= degree * map.s_degree; ++i) {
    const auto curve = map.at_s(field.add(s_start, i));
    for (int j = 0; j <= degree * map.t_degree && i + j <= degree * map.total_degree; ++j) {
      const Point point = horner(curve, field.add(t_start, j), field);
      if (point[3] == 0 || !is_on_surface(point)) return false;
    }
  }
  return true;
}

}  // namespace cubica::modular
