// The strips of a ruled cubic, gathered so that one fair patch holds each group.
#pragma once
#include <memory>

#include "cover/cells.hpp"
#include "cover/fan.hpp"

namespace cubica::cover {

struct Band {
  std::shared_ptr<const Fan> fan;
  std::vector<Strip> strips;
  /// The mean direction of its rulings.
  Vec3 up;

  /// Twice its area over the length of its outline.
  [[nodiscard]] double width() const;
};

/// The whole surface in a cell that has a double line. The cell must outlive them.
std::vector<Band> bands_of(const Cell& cell, const Precision& precision, Dice& dice);

}  // namespace cubica::cover
