// The cells that a subdivision has yet to look at, with a bound on its work.
#pragma once
#include <cubica/error.hpp>

#include "classify/section/cell.hpp"

namespace cubica::sections {

class OpenCells {
 public:
  /// pop() throws a GeometryError with `complaint` once it has handed out about `max_coefficients`.
  OpenCells(Cell first, std::size_t max_coefficients, const char* complaint)
      : max_coefficients_(max_coefficients), complaint_(complaint) {
    push(std::move(first));
  }

  [[nodiscard]] bool empty() const { return cells_.empty(); }
  void push(Cell cell) { cells_.push_back(std::move(cell)); }
  /// The newest.
  Cell pop() {
    Cell cell = std::move(cells_.back());
    cells_.pop_back();
    work_ += cell.values.points.size() + 50;
    if (work_ > max_coefficients_) throw GeometryError(complaint_);
    return cell;
  }

 private:
  std::vector<Cell> cells_;
  std::size_t work_ = 0;
  std::size_t max_coefficients_;
  const char* complaint_;
};

}  // namespace cubica::sections
