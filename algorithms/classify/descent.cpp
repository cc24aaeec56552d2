#include "classify/descent.hpp"

#include <algorithm>
#include <optional>

#include "flint/flint.hpp"

namespace cubica {
namespace {

/// Enough to tell the two terms of x^2 + y^64 apart at a tolerance of 1e-12.
constexpr long precision = 3072;
/// A value that falls by a quarter or more this many times in a row has the limit zero.
constexpr int most_steps = 160;

class Wide {
 public:
  Wide(double value = 0) {  // NOLINT(google-explicit-constructor)
    mpf_init2(&value_, precision);
    mpf_set_d(&value_, value);
  }
  /// whole / 2^bits.
  Wide(const Rational& whole, long bits) : Wide() {
    fmpz_get_mpf(&value_, fmpq_numref(flint::raw(whole)));
    mpf_div_2exp(&value_, &value_, bits);
  }
  Wide(const Wide& other) : Wide() { mpf_set(&value_, &other.value_); }
  Wide& operator=(Wide other) {
    mpf_swap(&value_, &other.value_);
    return *this;
  }
  ~Wide() { mpf_clear(&value_); }

  friend Wide operator+(const Wide& a, const Wide& b) { return apply(mpf_add, a, b); }
  friend Wide operator-(const Wide& a, const Wide& b) { return apply(mpf_sub, a, b); }
  friend Wide operator*(const Wide& a, const Wide& b) { return apply(mpf_mul, a, b); }
  friend Wide operator/(const Wide& a, const Wide& b) { return apply(mpf_div, a, b); }
  friend bool operator<(const Wide& a, const Wide& b) { return mpf_cmp(&a.value_, &b.value_) < 0; }

 private:
  static Wide apply(void (*operation)(mpf_ptr, mpf_srcptr, mpf_srcptr), const Wide& a, const Wide& b) {
    Wide result;
    operation(&result.value_, &a.value_, &b.value_);
    return result;
  }

  std::remove_pointer_t<mpf_ptr> value_{};
};

using Point = std::array<Wide, 3>;
using Powers = std::array<std::vector<Wide>, 3>;

Powers powers_at(const Point& point, const ExactPolynomial& f) {
  Powers powers;
  for (int axis = 0; axis < 3; ++axis) {
    powers[axis].emplace_back(1);
    for (int i = f.degree(axis); i > 0; --i) powers[axis].push_back(powers[axis].back() * point[axis]);
  }
  return powers;
}

Wide evaluate(const ExactPolynomial& f, long bits, const Powers& powers) {
  Wide sum;
  for (const auto& [e, whole] : f.terms())
    sum = sum + Wide(whole, bits) * powers[0][e[0]] * powers[1][e[1]] * powers[2][e[2]];
  return sum;
}

/// Solves (matrix + damping) x = right, if that matrix is positive definite.
std::optional<Point> solve(std::array<Point, 3> matrix, const Wide& damping, Point right) {
  for (int i = 0; i < 3; ++i) matrix[i][i] = matrix[i][i] + damping;
  for (int i = 0; i < 3; ++i) {
    if (!(0 < matrix[i][i])) return std::nullopt;
    for (int row = 0; row < 3; ++row) {
      if (row == i) continue;
      const Wide factor = matrix[row][i] / matrix[i][i];
      for (int column = i + 1; column < 3; ++column)
        matrix[row][column] = matrix[row][column] - factor * matrix[i][column];
      right[row] = right[row] - factor * right[i];
    }
  }
  return Point{right[0] / matrix[0][0], right[1] / matrix[1][1], right[2] / matrix[2][2]};
}

}  // namespace

bool descends_to_zero(const ExactPolynomial& f, const Vec3& start, double radius) {
  const ExactPolynomial g = f.coefficient({}).sign() < 0 ? -f : f;
  long bits = 0;
  for (const auto& term : g.terms()) bits = std::max(bits, term.coefficient.bits());
  std::array<ExactPolynomial, 3> first;
  std::array<std::array<ExactPolynomial, 3>, 3> second;
  for (int i = 0; i < 3; ++i) {
    first[i] = g.derivative(i);
    for (int j = 0; j <= i; ++j) second[i][j] = first[i].derivative(j);
  }

  const Wide noise(1, precision - 64);
  Point point{start.x, start.y, start.z};
  Powers powers = powers_at(point, g);
  Wide value = evaluate(g, bits, powers);
  for (int step = 0; step < most_steps && noise < value; ++step) {
    Point gradient;
    std::array<Point, 3> hessian;
    for (int i = 0; i < 3; ++i) {
      gradient[i] = evaluate(first[i], bits, powers);
      for (int j = 0; j <= i; ++j) hessian[j][i] = hessian[i][j] = evaluate(second[i][j], bits, powers);
    }
    // Damping in proportion to the value keeps the point from sliding along a curve of zeros.
    Wide damping = value;
    for (int attempt = 0;; ++attempt, damping = 4 * damping) {
      if (attempt == 40) return false;
      const std::optional<Point> move = solve(hessian, damping, gradient);
      if (!move) continue;
      const Point next{point[0] - (*move)[0], point[1] - (*move)[1], point[2] - (*move)[2]};
      if (radius * radius < next[0] * next[0] + next[1] * next[1] + next[2] * next[2]) continue;
      powers = powers_at(next, g);
      if (const Wide lower = evaluate(g, bits, powers); lower < 0.75 * value) {
        point = next;
        value = lower;
        break;
      }
    }
  }
  return true;
}

}  // namespace cubica
