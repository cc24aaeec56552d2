// The distance from a point to a blend patch.
#pragma once
#include <algorithm>

#include "blend/patch_data.hpp"

namespace cubica {

struct Foot {
  double distance;
  double u;
  Vec3 circle;  // (1, cos θ, sin θ)
};

/// Descends from the inverse map's (u, θ) to the nearest point. `point` is relative to the patch's origin.
inline Foot foot_on(const PatchData& patch, const Vec3& point) {
  auto [u, circle] = patch.invert(patch.form.pencil.forms * lifted(point));
  Conic conic = patch.conic(u);
  double distance = norm(point - projected(combined(conic, circle)));
  for (int iteration = 0; iteration < 40; ++iteration) {
    const Vec4 at = combined(conic, circle);
    const Vec3 residual = point - projected(at);
    const Vec3 along = projected_derivative(at, combined(patch.conic_slope(u), circle));
    const Vec3 around = projected_derivative(at, combined(conic, {0, -circle.z, circle.y}));
    const Vec3 across = along - (dot(along, around) / dot(around, around)) * around;
    double du = std::clamp(dot(residual, across) / dot(across, across), -u, 1 - u);
    double turn = dot(residual - du * along, around) / dot(around, around);
    const double before = distance;
    for (int halving = 0; halving < 8 && distance == before; ++halving, du /= 2, turn /= 2) {
      const double length = std::sqrt(1 + turn * turn);
      const Vec3 turned{1, (circle.y - turn * circle.z) / length, (circle.z + turn * circle.y) / length};
      const Conic moved = patch.conic(u + du);
      const double candidate = norm(point - projected(combined(moved, turned)));
      if (!(candidate < distance)) continue;
      distance = candidate;
      u += du;
      circle = turned;
      conic = moved;
    }
    if (distance >= before * (1 - 1e-7)) break;
  }
  return {distance, u, circle};
}

}  // namespace cubica
