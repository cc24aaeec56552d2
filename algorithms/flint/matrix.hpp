// Exact linear algebra over the rationals.
#pragma once
#include <cubica/rational.hpp>
#include <optional>
#include <vector>

namespace cubica {

using RationalVector = std::vector<Rational>;

class RationalMatrix {
 public:
  RationalMatrix() = default;
  /// Filled with zeros.
  RationalMatrix(int rows, int columns)
      : rows_(rows), columns_(columns), entries_(static_cast<std::size_t>(rows) * columns) {}
  /// The rows must be of one length.
  explicit RationalMatrix(const std::vector<RationalVector>& rows);
  [[nodiscard]] static RationalMatrix identity(int size);

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  Rational& operator()(int row, int column) { return entries_[index(row, column)]; }
  const Rational& operator()(int row, int column) const { return entries_[index(row, column)]; }
  [[nodiscard]] RationalVector row(int row) const;
  [[nodiscard]] RationalMatrix transposed() const;

  [[nodiscard]] int rank() const;
  /// The rank modulo a large prime: quick, never above the rank, and nearly always equal to it.
  [[nodiscard]] int rank_lower_bound() const;
  /// The reduced row echelon form, without its zero rows.
  [[nodiscard]] RationalMatrix echelon_form() const;
  /// A basis of the vectors v with M v = 0. Each is 1 in its own free column, and 0 in those of the others.
  [[nodiscard]] std::vector<RationalVector> null_space() const;
  /// Some x with M x = right, if there is one.
  [[nodiscard]] std::optional<RationalVector> solve(const RationalVector& right) const;

  /// These three need a square matrix.
  [[nodiscard]] Rational determinant() const;
  [[nodiscard]] std::optional<RationalMatrix> inverse() const;
  /// The coefficients of det(t I - M), the constant first.
  [[nodiscard]] RationalVector characteristic_polynomial() const;

  friend bool operator==(const RationalMatrix&, const RationalMatrix&) = default;
  friend RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b);
  friend RationalVector operator*(const RationalMatrix& a, const RationalVector& v);

 private:
  [[nodiscard]] std::size_t index(int row, int column) const {
    return static_cast<std::size_t>(row) * columns_ + column;
  }

  int rows_ = 0;
  int columns_ = 0;
  std::vector<Rational> entries_;
};

}  // namespace cubica
