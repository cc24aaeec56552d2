// The zero set of a polynomial on patches, as chains of cubic arcs.
#pragma once
#include <functional>

#include "classify/section/cell.hpp"

namespace cubica::sections {

/// A cubic Bézier arc in the problem's frame.
struct Arc {
  std::array<Vec3, 4> poles;
  /// The patch it lies on, and a place near its middle.
  std::size_t span = 0;
  Place place{};
  /// How far rounding may have moved its ends; this grows as the surfaces become tangent.
  double blur = 0;
};

/// Arcs end to end, with a common tangent where they meet.
using Chain = std::vector<Arc>;

struct Ball {
  Vec3 centre;
  double radius = 0;
};

using Trimming = std::function<bool(std::size_t span, const Place&)>;

/// Chains end at singular points, at creases, and where they pass through one of `stops`. These must hold
/// each point where the zero set meets a trimming loop. Chains that are trimmed away are left out.
[[nodiscard]] std::vector<Chain> trace(const Problem& problem, std::span<const Cell> cells,
                                       std::span<const Ball> stops, const Trimming& holds);

[[nodiscard]] Vec3 point_at(const Arc& arc, double t);

}  // namespace cubica::sections
