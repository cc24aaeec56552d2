#include "flint/matrix.hpp"

// clang-format off
#include "flint/flint.hpp"
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>
// clang-format on

namespace cubica {
namespace {

using flint::raw;
using IntegerMatrix = flint::Owner<fmpz_mat_struct, fmpz_mat_init, fmpz_mat_clear>;

class FlintMatrix : public flint::Owner<fmpq_mat_struct, fmpq_mat_init, fmpq_mat_clear> {
 public:
  FlintMatrix(int rows, int columns) : Owner(rows, columns) {}
  explicit FlintMatrix(const RationalMatrix& matrix) : Owner(matrix.rows(), matrix.columns()) {
    for (int i = 0; i < matrix.rows(); ++i)
      for (int j = 0; j < matrix.columns(); ++j) fmpq_set(fmpq_mat_entry(*this, i, j), raw(matrix(i, j)));
  }

  RationalMatrix take_rows(int rows) {
    RationalMatrix result(rows, static_cast<int>((*this)->c));
    for (int i = 0; i < rows; ++i)
      for (int j = 0; j < result.columns(); ++j) fmpq_swap(raw(result(i, j)), fmpq_mat_entry(*this, i, j));
    return result;
  }
};

int pivot_of(const RationalMatrix& echelon, int row) {
  int column = 0;
  while (echelon(row, column).sign() == 0) ++column;
  return column;
}

}  // namespace

RationalMatrix::RationalMatrix(const std::vector<RationalVector>& rows)
    : rows_(static_cast<int>(rows.size())), columns_(rows.empty() ? 0 : static_cast<int>(rows[0].size())) {
  for (const auto& row : rows) entries_.insert(entries_.end(), row.begin(), row.end());
}

RationalMatrix RationalMatrix::identity(int size) {
  RationalMatrix result(size, size);
  for (int i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

RationalVector RationalMatrix::row(int row) const {
  const Rational* first = entries_.data() + index(row, 0);
  return {first, first + columns_};
}

RationalMatrix RationalMatrix::transposed() const {
  RationalMatrix result(columns_, rows_);
  for (int i = 0; i < rows_; ++i)
    for (int j = 0; j < columns_; ++j) result(j, i) = (*this)(i, j);
  return result;
}

int RationalMatrix::rank_lower_bound() const {
  if (entries_.empty()) return 0;
  constexpr auto prime = (1UL << 61) - 1;
  IntegerMatrix whole(rows_, columns_);
  fmpq_mat_get_fmpz_mat_rowwise(whole, nullptr, FlintMatrix(*this));
  flint::Owner<nmod_mat_struct, nmod_mat_init, nmod_mat_clear> residues(rows_, columns_, prime);
  fmpz_mat_get_nmod_mat(residues, whole);
  return static_cast<int>(nmod_mat_rank(residues));
}

int RationalMatrix::rank() const {
  const int bound = rank_lower_bound();
  return bound == rows_ || bound == columns_ ? bound : echelon_form().rows();
}

RationalMatrix RationalMatrix::echelon_form() const {
  if (entries_.empty()) return {0, columns_};
  FlintMatrix result(rows_, columns_);
  return result.take_rows(static_cast<int>(fmpq_mat_rref(result, FlintMatrix(*this))));
}

std::vector<RationalVector> RationalMatrix::null_space() const {
  const RationalMatrix echelon = echelon_form();
  std::vector<int> pivots;
  std::vector<RationalVector> basis;
  for (int column = 0; column < columns_; ++column) {
    const int row = static_cast<int>(pivots.size());
    if (row < echelon.rows() && echelon(row, column).sign() != 0) {
      pivots.push_back(column);
      continue;
    }
    RationalVector& vector = basis.emplace_back(columns_);
    vector[column] = 1;
    for (int i = 0; i < row; ++i) vector[pivots[i]] = -echelon(i, column);
  }
  return basis;
}

std::optional<RationalVector> RationalMatrix::solve(const RationalVector& right) const {
  RationalMatrix augmented(rows_, columns_ + 1);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) augmented(i, j) = (*this)(i, j);
    augmented(i, columns_) = right[i];
  }
  const RationalMatrix echelon = augmented.echelon_form();
  RationalVector solution(columns_);
  for (int i = 0; i < echelon.rows(); ++i) {
    const int pivot = pivot_of(echelon, i);
    if (pivot == columns_) return std::nullopt;
    solution[pivot] = echelon(i, columns_);
  }
  return solution;
}

Rational RationalMatrix::determinant() const {
  Rational result;
  fmpq_mat_det(raw(result), FlintMatrix(*this));
  return result;
}

std::optional<RationalMatrix> RationalMatrix::inverse() const {
  FlintMatrix result(rows_, rows_);
  if (fmpq_mat_inv(result, FlintMatrix(*this)) == 0) return std::nullopt;
  return result.take_rows(rows_);
}

RationalVector RationalMatrix::characteristic_polynomial() const {
  flint::Owner<fmpq_poly_struct, fmpq_poly_init, fmpq_poly_clear> polynomial;
  fmpq_mat_charpoly(polynomial, FlintMatrix(*this));
  RationalVector result(rows_ + 1);
  for (int i = 0; i <= rows_; ++i) fmpq_poly_get_coeff_fmpq(raw(result[i]), polynomial, i);
  return result;
}

RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b) {
  FlintMatrix result(a.rows(), b.columns());
  fmpq_mat_mul(result, FlintMatrix(a), FlintMatrix(b));
  return result.take_rows(a.rows());
}

RationalVector operator*(const RationalMatrix& a, const RationalVector& v) {
  RationalVector result(a.rows());
  for (int i = 0; i < a.rows(); ++i)
    for (int j = 0; j < a.columns(); ++j) fmpq_addmul(raw(result[i]), raw(a(i, j)), raw(v[j]));
  return result;
}

}  // namespace cubica
