// Circles with a tangent cone, and the cubic between two that lie on one sphere.
#pragma once
#include "blend/patch_data.hpp"

namespace cubica {

struct Ring {
  Vec3 center;
  Vec3 normal;  // A unit vector along the tube.
  double radius = 0;
  double slope = 0;  // Along the normal.
};

/// The patch between two rings whose centres are relative to `origin`. Nothing unless it meets both to
/// within rounding and is a tube.
std::optional<PatchData> patch_between(const Ring& from, const Ring& to, const Vec3& origin);

}  // namespace cubica
