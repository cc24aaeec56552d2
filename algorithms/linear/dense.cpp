#include "dense.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <Eigen/SVD>
#include <algorithm>
#include <cmath>

namespace cubica::linear {
namespace {

using Pivoted = Eigen::ColPivHouseholderQR<Eigen::MatrixXd>;

Eigen::MatrixXd to_eigen(const Matrix& a) {
  Eigen::MatrixXd result(a.rows, a.columns);
  std::copy(a.entries.begin(), a.entries.end(), result.data());
  return result;
}

Matrix from_eigen(const Eigen::MatrixXd& a) {
  Matrix result(static_cast<int>(a.rows()), static_cast<int>(a.cols()));
  std::copy_n(a.data(), a.size(), result.entries.begin());
  return result;
}

}  // namespace

Svd svd(const Matrix& a) {
  // The triangular factor has the same values and right vectors, and Jacobi's method is quick on it.
  const Pivoted factors(to_eigen(a));
  Eigen::MatrixXd triangle = Eigen::MatrixXd::Zero(a.columns, a.columns);
  for (int j = 0; j < a.columns; ++j)
    for (int i = 0; i <= j && i < a.rows; ++i) triangle(i, j) = factors.matrixQR()(i, j);
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> jacobi(triangle, Eigen::ComputeFullV);
  Svd result{std::vector<double>(a.columns), Matrix(a.columns, a.columns)};
  for (int j = 0; j < a.columns; ++j) {
    result.values[j] = jacobi.singularValues()(j);
    for (int i = 0; i < a.columns; ++i)
      result.vectors(factors.colsPermutation().indices()(i), j) = jacobi.matrixV()(i, j);
  }
  return result;
}

Qr qr(const Matrix& a) {
  const Pivoted factors(to_eigen(a));
  Qr result{{}, from_eigen(factors.householderQ())};
  for (int i = 0; i < std::min(a.rows, a.columns); ++i)
    result.pivots.push_back(std::abs(factors.matrixQR()(i, i)));
  return result;
}

Matrix solve(const Matrix& a, const Matrix& b) { return from_eigen(Pivoted(to_eigen(a)).solve(to_eigen(b))); }

std::vector<std::complex<double>> eigenvalues(const Matrix& a) {
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(to_eigen(a), false);
  if (solver.info() != Eigen::Success) return {};
  return {solver.eigenvalues().data(), solver.eigenvalues().data() + a.rows};
}

}  // namespace cubica::linear
