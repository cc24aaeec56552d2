#include "box_masks.hpp"

#include <bit>

namespace cubica::solid {

BoxMasks::BoxMasks(std::span<const Box> boxes, double margin) {
  Box all;
  for (const Box& box : boxes) all.join(box.grown(margin));
  for (int axis = 0; axis < 3; ++axis) {
    // The first and last steps are clear of the boxes, as they also stand for all that lies beyond.
    const double step = all.extent()[axis] / (steps - 4);
    low_[axis] = all.low[axis] - 2 * step;
    steps_per_length_[axis] = 1 / step;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      const Box box = boxes[i].grown(margin);
      const int last = step_of(box.high[axis], axis);
      for (int k = step_of(box.low[axis], axis); k <= last; ++k) masks_[axis][k] |= std::uint64_t{1} << i;
    }
  }
}

void BoxMasks::sort(std::span<const double> xyz, Lists& lists) const {
  for (std::vector<std::uint32_t>& list : lists) list.clear();
  constexpr std::size_t run = 512;
  for (std::size_t first = 0; first < xyz.size() / 3; first += run) {
    std::size_t count = std::min(run, xyz.size() / 3 - first);
    std::array<std::uint64_t, run> masks;
    std::array<std::uint32_t, run> points;
    for (std::size_t k = 0; k < count; ++k) {
      const double* const p = &xyz[3 * (first + k)];
      masks[k] = masks_[0][step_of(p[0], 0)] & masks_[1][step_of(p[1], 1)] & masks_[2][step_of(p[2], 2)];
      points[k] = first + k;
    }
    // A box a point in each pass, as the processor cannot guess how many there are.
    while (count > 0) {
      std::size_t kept = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const std::uint64_t mask = masks[k];
        masks[kept] = mask;
        points[kept] = points[k];
        kept += static_cast<std::size_t>(mask != 0);
      }
      count = kept;
      for (std::size_t k = 0; k < count; ++k) {
        lists[std::countr_zero(masks[k])].push_back(points[k]);
        masks[k] &= masks[k] - 1;
      }
    }
  }
}

}  // namespace cubica::solid
