// Sorts points into a few boxes, at a cost that does not grow with the boxes that they miss.
#pragma once
#include <array>
#include <cstdint>

#include "box.hpp"

namespace cubica::solid {

/// Each axis is cut into steps, and each step has a bit for each box that reaches it.
class BoxMasks {
 public:
  static constexpr std::size_t capacity = 64;
  using Lists = std::array<std::vector<std::uint32_t>, capacity>;

  BoxMasks(std::span<const Box> boxes, double margin);

  /// Lists for each box the points within the margin of it, and some that are a little farther.
  void sort(std::span<const double> xyz, Lists& lists) const;

 private:
  static constexpr int steps = 256;

  [[nodiscard]] int step_of(double value, int axis) const {
    const double place = (value - low_[axis]) * steps_per_length_[axis];
    const double above = place > 0 ? place : 0;
    return static_cast<int>(above < steps - 1 ? above : steps - 1);
  }

  std::array<double, 3> low_{}, steps_per_length_{};
  std::array<std::array<std::uint64_t, steps>, 3> masks_{};
};

}  // namespace cubica::solid
