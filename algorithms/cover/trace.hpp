// The curves in which a surface meets a wall, which is a plane or a sphere. They run along ∇f × ∇wall.
#pragma once
#include "cover/graph.hpp"

namespace cubica::cover {

struct Trace {
  std::vector<Vec3> points;
  std::size_t target = 0;
};

/// From `start` to the first of `targets` that the curve passes. Throws Failure if there is none.
Trace follow(const Field& f, const Field& wall, const Vec3& start, const std::vector<Vec3>& targets);

/// The points of a wall at which f is stationary along it.
struct WallPoints {
  /// Those on the surface, where branches meet.
  std::vector<Vec3> singular;
  /// Every closed curve goes around one of these.
  std::vector<Vec3> extreme;
  std::span<const BlowUp> blow_ups;
};

WallPoints wall_points(const Field& f, const Field& wall, const Singularities& known,
                       const Precision& precision);

struct Slice {
  const Field& f;
  const Field& wall;
  const Bounds& bounds;
  const WallPoints& special;
  /// The vertices at which the surface meets the wall's own boundary.
  std::vector<int> nodes;
  /// Whether a part of that boundary lies on the surface.
  bool rim_on_surface = false;
};

/// Adds the curves inside the bounds to the graph.
Loop trace_slice(Graph& graph, Slice slice, const Precision& precision);

}  // namespace cubica::cover
