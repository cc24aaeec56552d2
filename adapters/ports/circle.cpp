#include "ports/circle.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <algorithm>
#include <cubica/occt/convert.hpp>
#include <gp_Circ.hxx>

namespace cubica::occt {
namespace {

constexpr int spans = 23;
// As a fraction of the radius. The usual four cubic arcs miss their circle by 2.7e-4.
constexpr double roundness = 5e-4;
// A shorter arc does not determine its circle.
constexpr double smallest_angle = 0.05;

}  // namespace

Circle fit_circle(const std::vector<Vec3>& points, const Vec3& normal) {
  const auto count = static_cast<double>(points.size());
  Vec3 shift;
  for (const Vec3& point : points) shift = shift + (point - points[0]) / count;
  const Vec3 mean = points[0] + shift;
  // The linear function in the plane with this normal that best fits `value`, as its gradient.
  const auto regress = [&](const Vec3& axis, const auto& value) {
    const Vec3 u = perpendicular(axis);
    const Vec3 v = cross(axis, u);
    double uu = 0;
    double uv = 0;
    double vv = 0;
    Vec3 moment;
    for (const Vec3& point : points) {
      const Vec3 p = point - mean;
      uu += dot(p, u) * dot(p, u);
      uv += dot(p, u) * dot(p, v);
      vv += dot(p, v) * dot(p, v);
      moment = moment + value(p) * p;
    }
    return (dot(moment, vv * u - uv * v) * u + dot(moment, uu * v - uv * u) * v) / (uu * vv - uv * uv);
  };
  Circle circle;
  circle.axis = normalized(normal - regress(normal, [&](const Vec3& p) { return dot(p, normal); }));
  circle.center = mean + regress(circle.axis, [](const Vec3& p) { return dot(p, p) / 2; });
  for (const Vec3& point : points) circle.radius += norm(circle.spoke_to(point)) / count;
  for (const Vec3& point : points) {
    circle.deviation = std::max(
        circle.deviation, std::hypot(norm(circle.spoke_to(point)) - circle.radius, circle.height_of(point)));
  }
  return circle;
}

std::optional<Arc> arc_of(const TopoDS_Edge& edge) {
  if (BRep_Tool::Degenerated(edge) || !BRep_Tool::IsGeometric(edge)) return std::nullopt;
  const BRepAdaptor_Curve curve(edge);
  if (curve.GetType() == GeomAbs_Line) return std::nullopt;
  if (curve.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = curve.Circle();
    return Arc{{to_vec3(circle.Location()), to_vec3(circle.Axis().Direction()), circle.Radius()},
               curve.LastParameter() - curve.FirstParameter()};
  }
  Arc arc;
  Vec3 area;
  for (int i = 0; i <= spans; ++i) {
    arc.points.push_back(
        to_vec3(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / spans))));
    if (i > 1) area = area + cross(arc.points[i - 1] - arc.points[0], arc.points[i] - arc.points[0]);
  }
  if (!is_finite(normalized(area))) return std::nullopt;
  arc.circle = fit_circle(arc.points, normalized(area));
  for (int i = 0; i < spans; ++i)
    arc.angle += angle_between(arc.circle.spoke_to(arc.points[i]), arc.circle.spoke_to(arc.points[i + 1]));
  const bool round = arc.angle >= smallest_angle && arc.circle.deviation <= roundness * arc.circle.radius;
  return round ? std::optional(arc) : std::nullopt;
}

}  // namespace cubica::occt
