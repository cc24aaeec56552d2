// Approximate lines of a smooth cubic: one by Newton's method, the rest by Sederberg's quintics.
// Nothing here is trusted; certificate.hpp proves the result.
#pragma once
#include <algorithm>
#include <optional>
#include <random>

#include "lines/complex.hpp"
#include "lines/equations.hpp"

namespace cubica::lines {

/// A form whose coefficients' moduli add up to at most 1, rounded.
template <class C>
using Rounded = Partials<typename C::Coefficient>;

/// The line through p and q, in the chart where its unknowns are smallest.
template <class C>
Span<C> in_best_chart(const Vector<C>& p, const Vector<C>& q) {
  const Plucker<C> line = plucker(p, q);
  Span<C> result{.chart = largest(line)};
  const auto [i, j, k, l] = charts[result.chart];
  const C scale = inverse(line[result.chart]);
  result.p[i] = result.q[j] = C(1.0);
  for (const int m : {k, l}) {
    result.p[m] = (p[m] * q[j] - p[j] * q[m]) * scale;
    result.q[m] = (p[i] * q[m] - p[m] * q[i]) * scale;
  }
  return result;
}

/// Returns the length of the step, which is NaN where the Jacobian is singular.
template <class C>
typename C::Size newton_step(const Rounded<C>& f, Span<C>& line) {
  const Linearized<C> system = linearize(f, line);
  const Adjugate<C> solver = adjugate(system.jacobian);
  const C scale = inverse(solver.determinant);
  typename C::Size length = 0;
  for (int i = 0; i < 4; ++i) {
    const C step = dot(solver.matrix[i], system.residual) * scale;
    line.unknown(i) = line.unknown(i) - step;
    length += size_of(step);
  }
  return length;
}

template <class C>
bool polish(const Rounded<C>& f, Span<C>& line) {
  const auto small = std::sqrt(C::roundoff()) / 64;
  for (int i = 0; i < 12; ++i) {
    if (newton_step(f, line) < small) return true;
  }
  return false;
}

template <class C>
class Search {
 public:
  Search(const Rounded<C>& f, unsigned seed) : f_(f), random_(seed) {}

  /// 27 lines, or none.
  std::vector<Span<C>> run() {
    std::optional<Span<C>> first;
    for (int attempt = 0; attempt < 4 && !first; ++attempt) first = any_line();
    if (!first) return {};
    std::vector<Span<C>> found{*first};
    found.reserve(27);
    for (const Pair& pair : pairs_meeting(*first)) found.insert(found.end(), pair.begin(), pair.end());
    // The first three make a triangle, and each other line meets one of its sides.
    for (const int side : {1, 2}) {
      if (!polish(f_, found[side])) return {};
      const std::array<Pair, 5> pairs = pairs_meeting(found[side]);
      const Plucker<C> known = plucker(first->p, first->q);
      std::array<Size, 5> gaps{};
      for (int i = 0; i < 5; ++i) gaps[i] = std::min(gap(pairs[i][0], known), gap(pairs[i][1], known));
      const auto triangle = std::ranges::min_element(gaps) - gaps.begin();
      for (int i = 0; i < 5; ++i) {
        if (i != triangle) found.insert(found.end(), pairs[i].begin(), pairs[i].end());
      }
    }
    return found;
  }

 private:
  using Size = typename C::Size;
  using Pair = std::array<Span<C>, 2>;
  template <std::size_t n>
  using Series = std::array<C, n>;

  /// Near a cluster of solutions an iteration gains only a fraction of a bit.
  static int patience() { return 20 - std::ilogb(C::roundoff()) / 2; }

  C random_number() {
    const double re = static_cast<double>(random_()) * 0x1p-30 - 1;
    return C(re, static_cast<double>(random_()) * 0x1p-30 - 1);
  }
  Vector<C> random_point() { return {random_number(), random_number(), random_number(), random_number()}; }

  std::optional<Span<C>> any_line() {
    Span<C> line{random_point(), random_point()};
    const Size small = std::sqrt(C::roundoff()) / 64;
    for (int i = patience(); i > 0; --i) {
      line = in_best_chart(line.p, line.q);
      const Size step = newton_step(f_, line);
      if (step < small) return line;
      if (!std::isfinite(step)) break;
    }
    return std::nullopt;
  }

  static Size gap(const Span<C>& line, const Plucker<C>& other) {
    const Plucker<C> own = plucker(line.p, line.q);
    Size sum = 0;
    for (int c = 0; c < 6; ++c) sum += size_of(other[c] - other[line.chart] * own[c]);
    return sum;
  }

  template <std::size_t m, std::size_t n>
  static Series<m + n - 1> times(const Series<m>& a, const Series<n>& b) {
    Series<m + n - 1> result{};
    for (std::size_t i = 0; i < m; ++i) {
      for (std::size_t j = 0; j < n; ++j) result[i + j] = result[i + j] + a[i] * b[j];
    }
    return result;
  }

  template <std::size_t n>
  static C value(const Series<n>& a, const C& x) {
    C sum = a[n - 1];
    for (std::size_t i = n - 1; i-- > 0;) sum = sum * x + a[i];
    return sum;
  }

  /// Aberth's iteration.
  Series<5> roots(const Series<6>& quintic) {
    Series<5> slope;
    Series<5> z;
    for (int i = 0; i < 5; ++i) {
      slope[i] = C(i + 1.0) * quintic[i + 1];
      z[i] = random_number();
    }
    const Size small = std::sqrt(C::roundoff());
    Size moved = 1;
    for (int round = patience(); round > 0 && moved > small; --round) {
      moved = 0;
      for (int i = 0; i < 5; ++i) {
        C repulsion;
        for (int j = 0; j < 5; ++j) {
          if (j != i) repulsion = repulsion + inverse(z[i] - z[j]);
        }
        const C height = value(quintic, z[i]);
        const C step = height * inverse(value(slope, z[i]) - height * repulsion);
        z[i] = z[i] - step;
        moved += size_of(step) / (1 + size_of(z[i]));
      }
    }
    return z;
  }

  /// The two lines of a conic of rank two, given by its symmetric matrix in a basis of its plane.
  static Pair split(const std::array<Series<3>, 3>& conic, const std::array<Vector<C>, 3>& basis) {
    const auto minor = [&](int i, int j) {
      const auto& a = conic[(i + 1) % 3];
      const auto& b = conic[(i + 2) % 3];
      return a[(j + 2) % 3] * b[(j + 1) % 3] - a[(j + 1) % 3] * b[(j + 2) % 3];
    };
    // The minors give the crossing point; adding its skew matrix leaves the product of the two lines.
    const int pivot = largest(Series<3>{minor(0, 0), minor(1, 1), minor(2, 2)});
    const C scale = inverse(square_root(minor(pivot, pivot)));
    Series<9> product;
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      const C crossing = minor(pivot, i) * scale;
      product[4 * i] = conic[i][i];
      product[3 * j + k] = conic[j][k] + crossing;
      product[3 * k + j] = conic[j][k] - crossing;
    }
    const auto line = [&](const Series<3>& normal) {
      const int m = largest(normal);
      std::array<Vector<C>, 2> points;
      for (int n = 0; n < 2; ++n) {
        const int other = (m + 1 + n) % 3;
        for (int k = 0; k < 4; ++k) points[n][k] = normal[m] * basis[other][k] - normal[other] * basis[m][k];
      }
      return in_best_chart(points[0], points[1]);
    };
    const int best = largest(product);
    const int column = best % 3;
    const int row = best - column;
    return {line({product[row], product[row + 1], product[row + 2]}),
            line({product[column], product[column + 3], product[column + 6]})};
  }

  /// The plane through the line and u + x*v cuts a further conic, which splits for five values of x.
  std::array<Pair, 5> pairs_meeting(const Span<C>& line) {
    const int k = charts[line.chart][2];
    const int l = charts[line.chart][3];
    Vector<C> u{};
    Vector<C> v{};
    u[k] = v[l] = C(1.0);
    u[l] = random_number();
    v[k] = C() - conjugate(u[l]);
    const auto along = gradient_along(f_, line.p, line.q);
    const auto across = gradient_along(f_, u, v);
    const C third = inverse(C(3.0));
    // The conic is ss*s^2 + st*s*t + tt*t^2 + sr*s*r + tr*t*r + rr*r^2.
    const Series<2> ss{dot(along[0], u), dot(along[0], v)};
    const Series<2> st{dot(along[1], u), dot(along[1], v)};
    const Series<2> tt{dot(along[2], u), dot(along[2], v)};
    const Series<3> sr{dot(across[0], line.p), dot(across[1], line.p), dot(across[2], line.p)};
    const Series<3> tr{dot(across[0], line.q), dot(across[1], line.q), dot(across[2], line.q)};
    const Series<4> rr{third * dot(across[0], u), dot(across[0], v), dot(across[2], u),
                       third * dot(across[2], v)};
    const std::array<Series<6>, 5> terms{times(times(ss, tt), rr), times(times(st, sr), tr),
                                         times(times(ss, tr), tr), times(times(tt, sr), sr),
                                         times(times(st, st), rr)};
    Series<6> quintic;
    for (int i = 0; i < 6; ++i)
      quintic[i] = C(4.0) * terms[0][i] + terms[1][i] - terms[2][i] - terms[3][i] - terms[4][i];

    std::array<Pair, 5> pairs;
    const Series<5> planes = roots(quintic);
    const C two(2.0);
    for (int i = 0; i < 5; ++i) {
      const C& x = planes[i];
      Vector<C> r;
      for (int m = 0; m < 4; ++m) r[m] = u[m] + x * v[m];
      const Series<3> mixed{value(st, x), value(sr, x), value(tr, x)};
      pairs[i] = split({{{two * value(ss, x), mixed[0], mixed[1]},
                         {mixed[0], two * value(tt, x), mixed[2]},
                         {mixed[1], mixed[2], two * value(rr, x)}}},
                       {line.p, line.q, r});
    }
    return pairs;
  }

  const Rounded<C>& f_;
  std::minstd_rand random_;
};

}  // namespace cubica::lines
