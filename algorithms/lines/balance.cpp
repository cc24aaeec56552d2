#include "lines/balance.hpp"

#include <algorithm>
#include <utility>

namespace cubica::lines {
namespace {

/// The inner products of the partial derivatives, in a norm that rotations keep.
Matrix<double> gram_matrix(const ExactPolynomial& form) {
  Rational top;
  for (const auto& term : form.terms()) top = std::max(top, abs(term.coefficient));
  const auto f = partials(form, [&](const Rational& c) { return (c / top).to_double(); });
  constexpr std::array<double, 10> weights{2, 1, 1, 1, 2, 1, 1, 2, 1, 2};
  Matrix<double> gram{};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      for (int m = 0; m < 10; ++m) gram[i][j] += weights[m] * f[i][m] * f[j][m];
    }
  }
  return gram;
}

/// Jacobi's rotations. Leaves the eigenvalues on the diagonal, and returns the eigenvectors as rows.
Matrix<double> diagonalize(Matrix<double>& a) {
  Matrix<double> vectors{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  for (int turn = 0; turn < 48; ++turn) {
    const int i = charts[turn % 6][0];
    const int j = charts[turn % 6][1];
    if (a[i][j] == 0) continue;
    const double angle = std::atan(2 * a[i][j] / (a[i][i] - a[j][j])) / 2;
    const auto rotate = [c = std::cos(angle), s = std::sin(angle)](double& x, double& y) {
      const double old = std::exchange(x, c * x + s * y);
      y = c * y - s * old;
    };
    for (int k = 0; k < 4; ++k) rotate(a[i][k], a[j][k]);
    for (int k = 0; k < 4; ++k) rotate(a[k][i], a[k][j]);
    for (int k = 0; k < 4; ++k) rotate(vectors[i][k], vectors[j][k]);
  }
  return vectors;
}

}  // namespace

// Stretching each principal direction by its eigenvalue to the power -1/6 lowers the form's norm at a fixed
// determinant. For a smooth cubic that norm has a minimum, where the eigenvalues are equal.
Balanced balance(const ExactPolynomial& form) {
  Balanced result{form, {}};
  for (int i = 0; i < 4; ++i) result.axes[i][i] = 1;
  double distortion = 0;
  for (int round = 0; round < 1000; ++round) {
    Matrix<double> gram = gram_matrix(result.form);
    const Matrix<double> directions = diagonalize(gram);
    const auto [low, high] = std::minmax({gram[0][0], gram[1][1], gram[2][2], gram[3][3]});
    if (high < 4 * low) break;
    std::array<ExactPolynomial, 4> images;
    Matrix<Rational> axes{};
    double longest = 1;
    for (int i = 0; i < 4; ++i) {
      const double stretch = std::pow(std::max(gram[i][i] / high, 1e-14), -1.0 / 6);
      longest = std::max(longest, stretch);
      for (int j = 0; j < 4; ++j) {
        const Rational entry = std::lround(32 * stretch * directions[i][j]);
        images[j] = images[j] + entry * ExactPolynomial::variable(i);
        for (int k = 0; k < 4; ++k) axes[i][k] += entry * result.axes[j][k];
      }
    }
    result.form = primitive_part(result.form.substitute(images));
    result.axes = axes;
    distortion += std::log2(longest);
  }
  result.distortion = static_cast<int>(distortion);
  return result;
}

}  // namespace cubica::lines
