// The four equations of a line on a cubic, over any ring: floating-point numbers, residues or fractions.
#pragma once
#include <array>
#include <cubica/polynomial.hpp>

namespace cubica::lines {

template <class T>
using Vector = std::array<T, 4>;
template <class T>
using Matrix = std::array<Vector<T>, 4>;

/// Each partial derivative of a cubic form, by its coefficients of xx, xy, xz, xw, yy, yz, yw, zz, zw, ww.
template <class T>
using Partials = std::array<std::array<T, 10>, 4>;

template <class Convert>
auto partials(const ExactPolynomial& form, Convert convert) {
  using T = decltype(convert(Rational()));
  Partials<T> result{};
  for (const auto& term : form.terms()) {
    for (int k = 0; k < 4; ++k) {
      Exponents rest = term.exponents;
      if (rest[k]-- == 0) continue;
      int a = 0;
      int b = 3;
      while (rest[a] == 0) ++a;
      while (rest[b] == 0) --b;
      result[k][a * (7 - a) / 2 + b] = T(static_cast<long>(term.exponents[k])) * convert(term.coefficient);
    }
  }
  return result;
}

template <class T>
T dot(const Vector<T>& a, const Vector<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

template <class K, class T>
Vector<T> gradient(const Partials<K>& f, const Vector<T>& p) {
  Vector<T> result{};
  for (int a = 0, m = 0; a < 4; ++a) {
    for (int b = a; b < 4; ++b, ++m) {
      const T monomial = p[a] * p[b];
      for (int k = 0; k < 4; ++k) result[k] = result[k] + f[k][m] * monomial;
    }
  }
  return result;
}

/// The gradient at s*p + t*q, by its coefficients of ss, st and tt.
template <class K, class T>
std::array<Vector<T>, 3> gradient_along(const Partials<K>& f, const Vector<T>& p, const Vector<T>& q) {
  std::array<Vector<T>, 3> result{gradient(f, p),
                                  gradient(f, Vector<T>{p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]}),
                                  gradient(f, q)};
  for (int k = 0; k < 4; ++k) result[1][k] = result[1][k] - result[0][k] - result[2][k];
  return result;
}

/// For each Plücker coordinate, its two axes and then the other two. Coordinates c and 5 - c are dual.
inline constexpr std::array<std::array<int, 4>, 6> charts{
    {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}}};

template <class T>
using Plucker = std::array<T, 6>;

template <class T>
Plucker<T> plucker(const Vector<T>& p, const Vector<T>& q) {
  Plucker<T> result;
  for (int c = 0; c < 6; ++c)
    result[c] = p[charts[c][0]] * q[charts[c][1]] - p[charts[c][1]] * q[charts[c][0]];
  return result;
}

/// Entry (i, j) is p[i]*q[j] - p[j]*q[i]. Each row is a point of the line.
template <class T>
Matrix<T> skew_matrix(const Plucker<T>& line) {
  Matrix<T> result{};
  for (int c = 0; c < 6; ++c) {
    result[charts[c][0]][charts[c][1]] = line[c];
    result[charts[c][1]][charts[c][0]] = T() - line[c];
  }
  return result;
}

/// A line through p and q, which are (1, 0) and (0, 1) on the chart's two axes. The rest is unknown.
template <class T>
struct Span {
  Vector<T> p{};
  Vector<T> q{};
  int chart = 0;

  T& unknown(int i) { return (i < 2 ? p : q)[charts[chart][2 + i % 2]]; }
  [[nodiscard]] const T& unknown(int i) const { return (i < 2 ? p : q)[charts[chart][2 + i % 2]]; }
};

template <class T>
struct Linearized {
  /// The coefficients of f(s*p + t*q), the first and last times three.
  Vector<T> residual;
  Matrix<T> jacobian;
};

template <class K, class T>
Linearized<T> linearize(const Partials<K>& f, const Span<T>& line) {
  const auto [a, b, c] = gradient_along(f, line.p, line.q);
  const int k = charts[line.chart][2];
  const int l = charts[line.chart][3];
  return {{dot(a, line.p), dot(a, line.q), dot(c, line.p), dot(c, line.q)},
          {{{a[k] + a[k] + a[k], a[l] + a[l] + a[l], T(), T()},
            {b[k], b[l], a[k], a[l]},
            {c[k], c[l], b[k], b[l]},
            {T(), T(), c[k] + c[k] + c[k], c[l] + c[l] + c[l]}}}};
}

template <class T>
struct Adjugate {
  Matrix<T> matrix;
  T determinant;
};

/// The inverse times the determinant, without a division.
template <class T>
Adjugate<T> adjugate(const Matrix<T>& m) {
  const Plucker<T> top = plucker(m[0], m[1]);
  const Plucker<T> bottom = plucker(m[2], m[3]);
  const auto wedge = [](const Vector<T>& v, const Plucker<T>& s) {
    return Vector<T>{v[1] * s[5] - v[2] * s[4] + v[3] * s[3], v[2] * s[2] - v[0] * s[5] - v[3] * s[1],
                     v[0] * s[4] - v[1] * s[2] + v[3] * s[0], v[1] * s[1] - v[0] * s[3] - v[2] * s[0]};
  };
  const Matrix<T> columns{wedge(m[1], bottom), wedge(m[0], bottom), wedge(m[3], top), wedge(m[2], top)};
  Adjugate<T> result{{}, dot(m[0], columns[0])};
  for (int i = 0; i < 4; ++i)
    result.matrix[i] = {columns[0][i], T() - columns[1][i], columns[2][i], T() - columns[3][i]};
  return result;
}

}  // namespace cubica::lines
