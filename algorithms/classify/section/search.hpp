// How far patches and curves reach to each side of a polynomial's zero set.
#pragma once
#include <functional>

#include "classify/section/cell.hpp"

namespace cubica::sections {

/// Whether some place that `counts` has sign·f > level·|∇f|. A trimming loop must not enter the set of such
/// places: the search only looks where f may have a peak. Throws GeometryError if it takes too many cells.
[[nodiscard]] bool reaches(const Cell& patch, double sign, double level,
                           const std::function<bool(const Place&)>& counts);

struct Root {
  std::size_t span = 0;
  double at = 0;
};

/// Where a chain of curves passes from beyond the tolerance on one side to beyond it on the other.
[[nodiscard]] std::vector<Root> crossings(std::span<const Cell> curves, double tolerance, bool closed);

}  // namespace cubica::sections
