// Many rays against one face.
#pragma once
#include "face.hpp"
#include "ray_run.hpp"

namespace cubica::solid {

struct ClearHit {
  int ray, face;
  double t, u, v;
  Vec3 normal;
};

/// What a run of rays has met.
struct Findings {
  /// Well inside their faces, and not tangent.
  Buffer<ClearHit> hits;
  /// By ray: it met something else as well, and must be cast alone.
  std::array<bool, RayRun::capacity> doubtful{};
};

/// With its kind known to the compiler.
template <Quadric::Kind kind>
Quadric quadric_of(const Face& face) {
  Quadric quadric = *face.quadric();
  quadric.kind = kind;
  return quadric;
}

/// Finds for each of `rays` what Face::cast finds, or else marks it as doubtful.
void cast_together(const Face& face, const RayRun& run, std::span<const RayIndex> rays, Findings& findings);

}  // namespace cubica::solid
