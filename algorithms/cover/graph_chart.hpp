// A chart for any small regular part of a surface, whose net is a polynomial spline near it.
#pragma once
#include "cover/chart.hpp"

namespace cubica::cover {

/// Where a face is, and which way it looks.
struct Stance {
  Stance(const Field& f, const std::vector<Vec3>& points);

  Vec3 middle, normal;
  /// The largest angle between a normal of the face and this one.
  double spread = 0;
};

/// The surface as a graph over the stance's plane, with axes that suit the points.
Anchored graph_chart(const Field& f, const Stance& stance, const std::vector<Vec3>& points);
/// The same over the plane that halves the largest turn of the normal, with an axis along that bend. The
/// chart is null if the normals turn too far.
Anchored graph_across_bend(const Field& f, const std::vector<Vec3>& points);

}  // namespace cubica::cover
