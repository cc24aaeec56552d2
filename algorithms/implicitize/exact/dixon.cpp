// The equation modulo a prime, from Dixon's matrix along the lines through one random point.
#include <algorithm>
#include <memory>

#include "flint/mpoly.hpp"

// clang-format off
#include "implicitize/exact/modular.hpp"
// clang-format on

namespace cubica::modular {
namespace {

using Matrix = flint::Owner<nmod_mat_struct, nmod_mat_init, nmod_mat_clear>;

Word& entry(Matrix& matrix, int row, int column) { return nmod_mat_entry(matrix, row, column); }

/// The matrices that go with x, y, z and w.
struct Pencil {
  Pencil(int size, Word prime)
      : parts{Matrix(size, size, prime), Matrix(size, size, prime), Matrix(size, size, prime),
              Matrix(size, size, prime)} {}
  std::array<Matrix, 4> parts;
};

/// Dixon's polynomial is det[(x, y, z, w), P(a, t), P(s, t), P(a, b)] / ((s - a)(t - b)). Its matrix has a
/// row for each monomial in s and t, and a column for each in a and b.
void fill_dixon(Pencil& pencil, const Map& map) {
  const Field& field = map.field;
  const int m = map.s_degree;
  const int n = map.t_degree;
  // The 2 by 2 minors of P(a, t) and (P(a, t) - P(a, b)) / (t - b), by their powers of a, t and b.
  std::vector<std::array<Point, 4>> minors(static_cast<std::size_t>(2 * m + 1) * 2 * n * n);
  const auto minor = [&](int a, int t, int b) -> auto& { return minors[(a * 2 * n + t) * n + b]; };
  const auto for_terms = [&](const auto& visit) {
    for (int i = 0; i <= m; ++i)
      for (int j = 0; j <= n; ++j) visit(i, j, map.coefficients[i][j]);
  };
  for_terms([&](int i, int j, const Point& p) {
    for_terms([&](int k, int l, const Point& q) {
      for (int u = 0; u < 4; ++u) {
        for (int v = u + 1; v < 4; ++v) {
          const Word value = field.subtract(field.multiply(p[u], q[v]), field.multiply(p[v], q[u]));
          for (int b = 0; b < l; ++b) {
            Word& sum = minor(i + k, j + l - 1 - b, b)[u][v];
            sum = field.add(sum, value);
          }
        }
      }
    });
  });
  // Powers of t from 2n on, and of a from 2m on, cancel.
  const auto add_product = [&](int i, int j, const Point& p, int a, int t, int b) {
    const auto& c = minor(a, t, b);
    for (int k = 0; k < 4; ++k) {
      const int u = k < 1 ? 1 : 0;
      const int v = k < 2 ? 2 : 1;
      const int w = k < 3 ? 3 : 2;
      Word value = field.subtract(field.add(field.multiply(p[u], c[v][w]), field.multiply(p[w], c[u][v])),
                                  field.multiply(p[v], c[u][w]));
      if (k % 2 == 1) value = field.subtract(0, value);
      for (int s = std::max(0, a + i - 2 * m); s < i; ++s) {
        Word& sum = entry(pencil.parts[k], s * 2 * n + t + j, (a + i - 1 - s) * n + b);
        sum = field.add(sum, value);
      }
    }
  };
  for_terms([&](int i, int j, const Point& p) {
    for (int a = 0; a < 2 * m; ++a)
      for (int t = 0; t + j < 2 * n; ++t)
        for (int b = 0; b < n; ++b) add_product(i, j, p, a, t, b);
  });
}

/// The monic polynomial of the shortest recurrence, by Berlekamp and Massey's method without divisions.
void shortest_recurrence(Poly& result, const Words& sequence, const Field& field) {
  const int size = static_cast<int>(sequence.size());
  const Words reversed(sequence.rbegin(), sequence.rend());
  Words current(size + 1);
  current[0] = 1;
  Words previous = current;
  Words next = current;
  Word previous_error = 1;
  int length = 0;
  for (int n = 0, shift = 1; n < size; ++n, ++shift) {
    const Word error = field.dot(current.data(), &reversed[size - 1 - n], length + 1);
    if (error == 0) continue;
    const int grown = std::max(length, n + 1 - length);
    const __uint128_t minus_error = field.subtract(0, error);
    for (int i = 0; i <= grown; ++i)
      next[i] = field.reduce(static_cast<__uint128_t>(previous_error) * current[i] +
                             minus_error * (i < shift ? 0 : previous[i - shift]));
    current.swap(next);
    if (grown == length) continue;
    previous.swap(next);
    previous_error = error;
    length = grown;
    shift = 0;
  }
  nmod_poly_zero(result);
  for (int i = 0; i <= length; ++i) nmod_poly_set_coeff_ui(result, length - i, current[i]);
  nmod_poly_make_monic(result, result);
}

/// A random combination of the maximal minors, as the polynomial in w at (a, b, 1, w), made monic.
class Minor {
 public:
  Minor(Pencil& pencil, int rank, const Field& field, std::mt19937_64& random)
      : small_(rank, field.modulus.n), work_(rank, rank, field.modulus.n), field_(field), rank_(rank) {
    const int size = static_cast<int>(pencil.parts[0]->r);
    const Word prime = field.modulus.n;
    Matrix left(rank, size, prime);
    Matrix right(size, rank, prime);
    Matrix half(rank, size, prime);
    for (int i = 0; i < rank; ++i) {
      for (int j = 0; j < size; ++j) {
        entry(left, i, j) = field.draw(random);
        entry(right, j, i) = field.draw(random);
      }
    }
    const auto project = [&](int k) {
      nmod_mat_mul(half, left, pencil.parts[k]);
      nmod_mat_mul(small_.parts[k], half, right);
    };
    project(3);
    regular_ = nmod_mat_inv(work_, small_.parts[3]) != 0;
    if (!regular_) return;
    nmod_mat_neg(work_, work_);
    nmod_mat_mul(half, work_, left);
    nmod_mat_set(left, half);
    for (int k = 0; k < 3; ++k) project(k);
  }

  [[nodiscard]] bool regular() const { return regular_; }

  void along(Poly& result, Word a, Word b) {
    move_to(a, b);
    nmod_mat_charpoly_danilevsky(result, work_);
  }

  /// The same roots, maybe less often, and several times faster: the matrix's minimal polynomial, by
  /// Wiedemann's method. The projections have made the first basis vector a random one.
  void roots_along(Poly& result, Word a, Word b) {
    move_to(a, b);
    Words vector(rank_);
    Words next(rank_);
    vector[0] = 1;
    Words sequence(2 * static_cast<std::size_t>(root_count_));
    for (Word& value : sequence) {
      value = vector[0];
      for (int i = 0; i < rank_; ++i) next[i] = field_.dot(&entry(work_, i, 0), vector.data(), rank_);
      vector.swap(next);
    }
    shortest_recurrence(result, sequence, field_);
    root_count_ = static_cast<int>(result->length - 1);
  }

 private:
  void move_to(Word a, Word b) {
    for (int i = 0; i < rank_; ++i) {
      for (int j = 0; j < rank_; ++j) {
        entry(work_, i, j) = field_.reduce(static_cast<__uint128_t>(a) * entry(small_.parts[0], i, j) +
                                           static_cast<__uint128_t>(b) * entry(small_.parts[1], i, j) +
                                           entry(small_.parts[2], i, j));
      }
    }
  }

  Pencil small_;
  Matrix work_;
  Field field_;
  int rank_;
  int root_count_ = rank_;
  bool regular_ = false;
};

/// Numbers at (i, j, k) with i + j + k at most the degree.
struct Simplex {
  explicit Simplex(int top)
      : degree(top), values(static_cast<std::size_t>(top + 1) * (top + 1) * (top + 1)) {}

  Word& operator()(int i, int j, int k) { return values[(i * (degree + 1) + j) * (degree + 1) + k]; }

  /// Calls visit(at, last) for each row along the axis, where at(0) to at(last) are its entries.
  template <class Visit>
  void for_rows(int axis, const Visit& visit) {
    for (int u = 0; u <= degree; ++u) {
      for (int v = 0; u + v <= degree; ++v) {
        const auto at = [&](int i) -> Word& {
          return axis == 0 ? (*this)(i, u, v) : axis == 1 ? (*this)(u, i, v) : (*this)(u, v, i);
        };
        visit(at, degree - u - v);
      }
    }
  }

  /// From the basis of products of (x - start - i·step) over i, to that of the powers of x.
  void expand(int axis, Word start, Word step, const Field& field) {
    for_rows(axis, [&](const auto& at, int last) {
      for (int level = last - 1; level >= 0; --level) {
        const Word node = field.add(start, level * step);
        for (int i = level; i < last; ++i) at(i) = field.subtract(at(i), field.multiply(node, at(i + 1)));
      }
    });
  }

  int degree;
  Words values;
};

/// `grid` has the coefficient of w^k at (start[0] + i, start[1] + j, 1, w), about `centre`.
Words interpolate(Simplex& grid, const std::array<Word, 2>& start, const Point& centre, const Field& field) {
  Words inverses(grid.degree + 1);
  for (int i = 1; i <= grid.degree; ++i) inverses[i] = field.inverse(i);
  for (int axis = 0; axis < 2; ++axis) {
    grid.for_rows(axis, [&](const auto& at, int last) {
      for (int level = 1; level <= last; ++level)
        for (int i = last; i >= level; --i)
          at(i) = field.multiply(field.subtract(at(i), at(i - 1)), inverses[level]);
    });
  }
  for (int axis = 0; axis < 2; ++axis) grid.expand(axis, start[axis], 1, field);
  // From powers of w, with z = 1, to powers of z, with w = 1.
  grid.for_rows(2, [](const auto& at, int last) {
    for (int i = 0; 2 * i < last; ++i) std::swap(at(i), at(last - i));
  });
  for (int axis = 0; axis < 3; ++axis) grid.expand(axis, centre[axis], 0, field);
  Words coefficients;
  for (const Exponents& e : monomials(grid.degree)) coefficients.push_back(grid(e[0], e[1], e[2]));
  return coefficients;
}

}  // namespace

std::optional<Image> dixon_image(const Map& map) {
  const Field& field = map.field;
  const Word prime = field.modulus.n;
  std::mt19937_64 random(prime);
  const int size = 2 * map.s_degree * map.t_degree;
  Pencil pencil(size, prime);
  fill_dixon(pencil, map);

  // With a random point as the origin, the matrix of w has the full rank of the pencil.
  const Point centre{field.draw(random), field.draw(random), field.draw(random), 1};
  Matrix part(size, size, prime);
  for (int k = 0; k < 3; ++k) {
    nmod_mat_scalar_mul(part, pencil.parts[k], centre[k]);
    nmod_mat_add(pencil.parts[3], pencil.parts[3], part);
  }
  const int rank = static_cast<int>(nmod_mat_rank(pencil.parts[3]));
  if (rank == 0) return std::nullopt;
  Minor minor(pencil, rank, field, random);
  auto other = rank < size ? std::make_unique<Minor>(pencil, rank, field, random) : nullptr;
  if (!minor.regular() || (other && !other->regular())) return std::nullopt;

  Image image;
  Poly line(prime);
  Poly scratch(prime);
  bool repeated = true;
  const std::array<Word, 2> start{field.draw(random), field.draw(random)};
  minor.along(line, start[0], start[1]);
  if (other) {
    other->along(scratch, start[0], start[1]);
    nmod_poly_gcd(line, line, scratch);
  }
  image.full_degree = static_cast<int>(line->length - 1);
  // One minor is enough unless it has factors of its own.
  if (image.full_degree == rank) other.reset();

  const auto restrict_to = [&](int i, int j) {
    const Word a = field.add(start[0], i);
    const Word b = field.add(start[1], j);
    minor.roots_along(line, a, b);
    if (other) {
      other->roots_along(scratch, a, b);
      nmod_poly_gcd(line, line, scratch);
    }
    if (repeated) {
      nmod_poly_derivative(scratch, line);
      nmod_poly_gcd(scratch, line, scratch);
      repeated = scratch->length > 1;
      nmod_poly_div(line, line, scratch);
    }
    return static_cast<int>(line->length - 1);
  };
  image.degree = restrict_to(0, 0);

  Simplex grid(image.degree);
  for (int i = 0; i <= image.degree; ++i) {
    for (int j = 0; i + j <= image.degree; ++j) {
      if (i + j > 0 && restrict_to(i, j) != image.degree) return std::nullopt;
      for (int k = 0; i + j + k <= image.degree; ++k) grid(i, j, k) = line->coeffs[k];
    }
  }
  image.coefficients = interpolate(grid, start, centre, field);
  while (image.coefficients[image.first] == 0) ++image.first;
  const Word scale = field.inverse(image.coefficients[image.first]);
  for (Word& coefficient : image.coefficients) coefficient = field.multiply(coefficient, scale);
  return image;
}

}  // namespace cubica::modular
