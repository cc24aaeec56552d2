// A grid over a solid's box, which gives the cell to start from in one step.
#pragma once
#include <cstdint>

#include "../vector_polynomial.hpp"
#include "cell.hpp"

namespace cubica::solid {

/// Points on their way down the octree, of which those listed in `open` have no answer yet.
struct Run {
  static constexpr std::size_t capacity = 512;

  [[nodiscard]] Vec3 point(std::size_t i) const { return {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}; }
  /// Answers the open points that the slabs of their cells can, and keeps the others open.
  void sift(Instructions instructions = best_instructions());
  template <class Test>
  void keep_open(const Test& test) {
    std::array<bool, capacity> kept;
    for (std::size_t k = 0; k < open_count; ++k) kept[k] = test(open[k]);
    std::size_t count = 0;
    for (std::size_t k = 0; k < open_count; ++k) {
      open[count] = open[k];
      count += static_cast<std::size_t>(kept[k]);
    }
    open_count = count;
  }

  const double* xyz = nullptr;
  std::span<Side> sides;
  double tolerance = 0;
  std::array<const Cell*, capacity> cells;
  std::array<std::uint32_t, capacity> open;
  std::size_t open_count = 0;
};

class CellGrid {
 public:
  /// The root's lowest corner is that of the box. `beyond` is the cell of all that is outside the box.
  CellGrid(const Box& box, const Cell& root, const Cell& beyond);

  [[nodiscard]] std::size_t memory() const { return sizeof(CellGrid) + slots_.size() * sizeof(Slot); }
  /// Cells of this level have one slot.
  [[nodiscard]] int level() const { return level_; }
  /// Points the slots within the cell at it, or at its descendants.
  void enter(const Cell& cell) const;

  [[nodiscard]] const Cell* cell_at(const Vec3& point) const {
    return slots_[slot_of(point.x, point.y, point.z)].load(std::memory_order_acquire);
  }
  /// Finds the cell of each point, and sifts them all.
  void start(Run& run, Instructions instructions = best_instructions()) const;

 private:
  using Slot = std::atomic<const Cell*>;
  struct Kernel;

  /// The outermost layer of slots is outside the box, and stands for all that is.
  [[nodiscard]] int slot_of(double x, double y, double z) const {
    const auto along = [&](double value, int axis) {
      const double place = (value - low_[axis]) * slots_per_length_ + 1;
      const double above = place > 0 ? place : 0;
      return static_cast<int>(above < last_[axis] ? above : last_[axis]);
    };
    return (along(z, 2) * counts_[1] + along(y, 1)) * counts_[0] + along(x, 0);
  }

  std::array<double, 3> low_{}, last_{};
  std::array<int, 3> counts_{};
  double slots_per_length_ = 0;
  int level_ = 0;
  mutable std::vector<Slot> slots_;
};

}  // namespace cubica::solid
