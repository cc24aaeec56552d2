// Cuts a patch into cells in which the zero set is a graph, or the surfaces are tangent.
#pragma once
#include "classify/section/cell.hpp"

namespace cubica::sections {

struct Tangency {
  Place low{};
  Place high{};
  /// Where f is stationary on the patch, if Newton's method finds that nearby; else the middle.
  Place peak{};
  bool isolated = false;
};

struct Branches {
  /// Places along each piece of the zero set, a small part of the tolerance to its outside.
  std::vector<std::vector<Place>> pieces;
  std::vector<Tangency> tangencies;
};

[[nodiscard]] Branches find_branches(Cell patch, double tolerance);

}  // namespace cubica::sections
