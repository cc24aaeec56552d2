// Recognises circles, however their edges store them.
#pragma once
#include <TopoDS_Edge.hxx>
#include <cubica/vec3.hpp>
#include <optional>
#include <vector>

namespace cubica::occt {

struct Circle {
  Vec3 center;
  Vec3 axis;
  double radius = 0;
  /// How far the points it was fitted to are from it.
  double deviation = 0;

  [[nodiscard]] double height_of(const Vec3& point) const { return dot(point - center, axis); }
  /// From the axis to the point, at right angles.
  [[nodiscard]] Vec3 spoke_to(const Vec3& point) const { return point - center - height_of(point) * axis; }
};

/// An edge on a circle, about whose axis its parameter runs anticlockwise.
struct Arc {
  Circle circle;
  double angle = 0;
  /// Points along the edge; empty if it is stored as a circle.
  std::vector<Vec3> points;
};

[[nodiscard]] std::optional<Arc> arc_of(const TopoDS_Edge& edge);

/// By least squares, to points that lie near a plane with about this normal.
[[nodiscard]] Circle fit_circle(const std::vector<Vec3>& points, const Vec3& normal);

}  // namespace cubica::occt
