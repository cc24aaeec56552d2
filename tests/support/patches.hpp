// Random patches over tetrahedra.
#pragma once
#include <algorithm>
#include <cstdlib>
#include <cubica/tetra_patch.hpp>

#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::test {

inline int patch_rounds(int quick) { return sized(quick, 20 * quick); }

/// An uneven tetrahedron of either handedness, of about that size.
inline TetraPatch::Corners random_corners(Random& random, double size) {
  const Placement place = random.placement(size);
  TetraPatch::Corners corners{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}};
  for (Vec3& corner : corners) corner = place.point(0.35 * corner + random.point(0.15));
  std::swap(corners[0], corners[random.integer(0, 3)]);
  return corners;
}

inline TetraPatch random_patch(Random& random, const TetraPatch::Corners& corners, int degree) {
  TetraPatch patch(corners, degree);
  for (const auto& index : TetraPatch::indices(degree)) patch[index] = random.uniform(-1, 1);
  return patch;
}

/// A point between the first `count` corners.
inline Vec3 random_point(Random& random, const TetraPatch::Corners& corners, int count = 4) {
  Vec3 point = corners[0];
  for (int k = 1; k < count; ++k) point = point + random.uniform(0.2, 0.6) * (corners[k] - point);
  return point;
}

}  // namespace cubica::test
