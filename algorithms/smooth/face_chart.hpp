// The patch under one face of a smooth surface.
#pragma once
#include "cover/atlas.hpp"

namespace cubica::smooth {

struct FaceChart {
  cover::Face face;
  /// False if the patch only approximates the cubic.
  bool exact = true;
};

/// `points` are as Outline gives them. They go once around a disc of the surface, of a size near one, and end
/// where they start. `round` counts the times that the face has been halved. Returns nothing if it should be
/// halved again.
std::optional<FaceChart> chart_for(const cover::Field& f, const std::vector<Vec3>& points, double tolerance,
                                   unsigned seed, int round);

}  // namespace cubica::smooth
