#include "moving_planes.hpp"

#include <algorithm>

#include "bezier/bernstein.hpp"

namespace cubica::matrix {
namespace {

using linear::Matrix;

/// That of bidegree (5, 5). Larger matrices seldom have a clear rank in doubles.
constexpr int most_rows = 50;

/// The coefficient of B(i + k, m + n) in B(i, m)·B(k, n).
double product(int i, int m, int k, int n) {
  return binomial(m, i) * binomial(n, k) / binomial(m + n, i + k);
}

/// Base points add columns. Folding them in keeps every drop of rank, and adds some that are weeded out.
Matrix squared(const Matrix& wide) {
  Matrix result(wide.rows, wide.rows);
  std::copy_n(wide.entries.begin(), result.entries.size(), result.entries.begin());
  for (int extra = wide.rows; extra < wide.columns; ++extra) {
    for (int j = 0; j < wide.rows; ++j) {
      const double share = 0.5 * std::sin(1.0 + extra * extra * (j + 1.0) + j * j);
      for (int i = 0; i < wide.rows; ++i) result(i, j) += share * wide(i, extra);
    }
  }
  return result;
}

}  // namespace

MovingPlanes::MovingPlanes(const BezierNet& net) {
  const int m = net.degree_u;
  const int n = net.degree_v;
  // At least 1 each, so that the kernel shows both parameters.
  degree_u_ = std::max(1, m <= n ? 2 * m - 1 : m - 1);
  degree_v_ = std::max(1, m <= n ? n - 1 : 2 * n - 1);
  rows_ = (degree_u_ + 1) * (degree_v_ + 1);
  if (rows_ > most_rows) return;
  const int width = degree_v_ + n + 1;
  Matrix products(4 * rows_, (degree_u_ + m + 1) * width);
  for (int row = 0; row < rows_; ++row) {
    const int i = row / (degree_v_ + 1);
    const int j = row % (degree_v_ + 1);
    for (int k = 0; k <= m; ++k) {
      for (int l = 0; l <= n; ++l) {
        const double factor = product(i, degree_u_, k, m) * product(j, degree_v_, l, n);
        for (int axis = 0; axis < 4; ++axis)
          products(axis * rows_ + row, (i + k) * width + j + l) = factor * net.at(k, l)[axis];
      }
    }
  }
  const linear::Qr factors = linear::qr(products);
  const auto rank = static_cast<int>(
      std::ranges::count_if(factors.pivots, [&](double pivot) { return pivot > 1e-13 * factors.pivots[0]; }));
  planes_ = Matrix(4 * rows_, 4 * rows_ - rank);
  std::copy_n(factors.q.entries.rbegin(), planes_.entries.size(), planes_.entries.rbegin());
}

Matrix MovingPlanes::at(const Vec3& point, double weight) const {
  Matrix result(rows_, planes_.columns);
  for (int j = 0; j < result.columns; ++j) {
    for (int i = 0; i < rows_; ++i) {
      result(i, j) = point.x * planes_(i, j) + point.y * planes_(rows_ + i, j) +
                     point.z * planes_(2 * rows_ + i, j) + weight * planes_(3 * rows_ + i, j);
    }
  }
  return result;
}

Estimates MovingPlanes::invert(const Vec3& point, double tolerance) const {
  if (planes_.columns < rows_) return std::nullopt;
  const linear::Qr factors = linear::qr(at(point, 1));
  // The least singular value is at most the distance to the patch. Pivots only estimate it, hence the margin.
  const double clear = 1e3 * std::max(tolerance, 1e-11);
  if (factors.pivots[rows_ - 1] > clear) return Estimates(std::in_place);
  if (!(factors.pivots[rows_ - 2] > clear)) return std::nullopt;
  // The kernel holds the values of the Bernstein polynomials, whose mean index is the parameter.
  double sum = 0;
  double u = 0;
  double v = 0;
  for (int i = 0, row = 0; i <= degree_u_; ++i) {
    for (int j = 0; j <= degree_v_; ++j, ++row) {
      const double value = factors.q(row, rows_ - 1);
      sum += value;
      u += value * i / degree_u_;
      v += value * j / degree_v_;
    }
  }
  Estimates result(std::in_place);
  // In the square the values have one sign, so those of a unit vector add up to 1 or more.
  if (std::abs(sum) > 0.5 && std::abs(u / sum - 0.5) < 0.55 && std::abs(v / sum - 0.5) < 0.55)
    result->push_back({std::clamp(u / sum, 0.0, 1.0), std::clamp(v / sum, 0.0, 1.0)});
  return result;
}

Estimates MovingPlanes::cut(const Vec3& point, const Vec3& direction, double reach) const {
  if (planes_.columns < rows_) return std::nullopt;
  // Any start off the surface will do. A line in the surface has none.
  const double start = 0.6180339887;
  const Matrix fixed = squared(at(point + start * direction, 1));
  if (!(linear::qr(fixed).pivots.back() > 1e-6)) return std::nullopt;
  const auto values = linear::eigenvalues(linear::solve(fixed, squared(at(direction, 0))));
  if (values.empty()) return std::nullopt;
  std::vector<double> roots;
  for (const auto& value : values) {
    if (std::abs(value) < 1e-9) continue;
    const std::complex<double> t = start - 1.0 / value;
    if (std::abs(t.real()) > reach || std::abs(t.imag()) > 1e-3) continue;
    // Rounding scatters a multiple root.
    if (std::ranges::any_of(roots, [&](double root) { return std::abs(root - t.real()) < 1e-3; }))
      return std::nullopt;
    roots.push_back(t.real());
  }
  Estimates result(std::in_place);
  for (const double t : roots) {
    const Estimates found = invert(point + t * direction, 1e-8);
    if (!found) return std::nullopt;
    result->insert(result->end(), found->begin(), found->end());
  }
  return result;
}

}  // namespace cubica::matrix
