// Decompositions of dense real matrices. Eigen's are slow to compile, so they are instantiated only here.
#pragma once
#include <complex>
#include <cstddef>
#include <vector>

namespace cubica::linear {

/// Stored by columns, and zero at first.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> entries;

  Matrix() = default;
  Matrix(int row_count, int column_count)
      : rows(row_count), columns(column_count), entries(static_cast<std::size_t>(rows) * columns) {}
  double& operator()(int i, int j) { return entries[static_cast<std::size_t>(j) * rows + i]; }
  double operator()(int i, int j) const { return entries[static_cast<std::size_t>(j) * rows + i]; }
};

struct Svd {
  /// One for each column of the matrix, largest first; zeros fill up those of a wide matrix.
  std::vector<double> values;
  /// Square and orthogonal. Column j is the right singular vector of values[j].
  Matrix vectors;
};

[[nodiscard]] Svd svd(const Matrix& a);

struct Qr {
  /// The sizes of the diagonal of R, largest first, which show the rank.
  std::vector<double> pivots;
  /// Square and orthogonal. Its first `rank` columns span those of the matrix; the rest, its left kernel.
  Matrix q;
};

/// With column pivoting. Much quicker than the SVD.
[[nodiscard]] Qr qr(const Matrix& a);

/// The x that makes |a·x − b| least.
[[nodiscard]] Matrix solve(const Matrix& a, const Matrix& b);

/// Of a square matrix; none if the iteration fails.
[[nodiscard]] std::vector<std::complex<double>> eigenvalues(const Matrix& a);

}  // namespace cubica::linear
