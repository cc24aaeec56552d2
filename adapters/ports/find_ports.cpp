#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/ports.hpp>
#include <gp_Lin.hxx>

#include "ports/rim.hpp"

namespace cubica::occt {
namespace {

// An end with less room in front, as a fraction of its radius, is covered.
constexpr double least_room = 0.05;

struct Obstacle {
  TopoDS_Face face;
  TopoDS_Shape body;
  Bnd_Box box;
};

bool is_covered(const Port& port, const std::vector<Obstacle>& obstacles) {
  const Vec3 u = perpendicular(port.direction);
  const Vec3 v = cross(port.direction, u);
  const double middle = (port.outer.radius + port.inner.radius) / 2;
  const double room = least_room * port.outer.radius;
  const double margin = 10 * port.tolerance;
  for (const double angle : {0.4, 2.5, 4.6}) {
    const Vec3 start = port.center + middle * (std::cos(angle) * u + std::sin(angle) * v);
    Bnd_Box reach;
    reach.Add(to_point(start - margin * port.direction));
    reach.Add(to_point(start + room * port.direction));
    for (const Obstacle& obstacle : obstacles) {
      if (obstacle.box.IsOut(reach)) continue;
      IntCurvesFace_Intersector ray(obstacle.face, default_tolerance);
      ray.Perform(gp_Lin(to_point(start), to_direction(port.direction)),
                  obstacle.body.IsSame(port.body) ? margin : -margin, room);
      if (ray.IsDone() && ray.NbPnt() > 0) return true;
    }
  }
  return false;
}

Vec3 without_noise(Vec3 v, double size) {
  for (const int axis : {0, 1, 2})
    if (std::abs(v[axis]) < 1e-13 * size) v[axis] = 0;
  return v;
}

void sort_ports(std::vector<Port>& ports) {
  const auto count = static_cast<double>(std::ranges::count_if(ports, &Port::open));
  Vec3 middle;
  double size = 0;
  for (const Port& port : ports) {
    if (port.open) middle = middle + port.center / count;
    size = std::max(size, port.outer.radius);
  }
  // Rounding to an odd step keeps noise from deciding ties between round numbers.
  const auto rounded = [&](double length) { return std::round(length / (size * 1.2345678e-4)); };
  std::ranges::stable_sort(ports, {}, [&](const Port& port) {
    const Vec3 offset = port.center - middle;
    const double kind = !port.open ? 2 : port.inner.radius > 0 ? 0 : 1;
    return std::array{kind,
                      -rounded(dot(offset, port.direction)),
                      rounded(offset.x),
                      rounded(offset.y),
                      rounded(offset.z),
                      -rounded(port.outer.radius)};
  });
}

bool has_in_rim(const Port& port, const TopoDS_Shape& part) {
  for (const TopoDS_Face& face : port.faces) {
    for (TopExp_Explorer it(face, part.ShapeType()); it.More(); it.Next())
      if (it.Current().IsSame(part)) return true;
  }
  if (part.ShapeType() != TopAbs_EDGE || !port.faces.empty()) return false;
  const auto arc = arc_of(TopoDS::Edge(part));
  const double slack = port.tolerance + 1e-3 * port.outer.radius;
  return arc && norm(arc->circle.center - port.center) <= slack &&
         std::abs(arc->circle.radius - port.outer.radius) <= slack;
}

Port port_of_edge(const TopoDS_Edge& edge) {
  const auto arc = arc_of(edge);
  if (!arc) throw GeometryError("the edge is not round; give a circle or an arc at the end of a pipe");
  const Circle& circle = arc->circle;
  return {.center = circle.center,
          .direction = circle.axis,
          .outer = {.radius = circle.radius, .face_radius = circle.radius},
          .tolerance = std::max(BRep_Tool::Tolerance(edge), 2 * circle.deviation)};
}

}  // namespace

std::vector<Port> find_ports(const TopoDS_Shape& shape) {
  std::vector<Port> ports;
  std::vector<Obstacle> obstacles;
  const auto search = [&](const std::vector<TopoDS_Face>& faces, const TopoDS_Shape& body) {
    for (Port& port : ports_among(find_rings(faces))) {
      port.body = body;
      port.center = without_noise(port.center, port.outer.radius);
      port.direction = without_noise(port.direction, 1);
      ports.push_back(std::move(port));
    }
    for (const TopoDS_Face& face : faces) {
      obstacles.push_back({face, body});
      BRepBndLib::Add(face, obstacles.back().box, false);
    }
  };
  for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next())
    search(faces_of(it.Current()), it.Current());
  search(faces_of(shape, TopAbs_SOLID), {});
  for (Port& port : ports) port.open = port.open && !is_covered(port, obstacles);
  sort_ports(ports);
  return ports;
}

Port port_of(const TopoDS_Shape& edge_or_face, const TopoDS_Shape& owner) {
  if (edge_or_face.IsNull() ||
      (edge_or_face.ShapeType() != TopAbs_EDGE && edge_or_face.ShapeType() != TopAbs_FACE))
    throw InputError("port_of takes an edge or a face; use find_ports for a whole part");
  const bool edge = edge_or_face.ShapeType() == TopAbs_EDGE;
  if (edge && owner.IsNull()) return port_of_edge(TopoDS::Edge(edge_or_face));
  for (const Port& port : find_ports(owner.IsNull() ? edge_or_face : owner))
    if (has_in_rim(port, edge_or_face)) return port;
  throw GeometryError(owner.IsNull() ? "the face is not a flat disc or ring; give the end face of a pipe"
                                     : std::string(edge ? "the edge" : "the face") +
                                           " is not in the rim of a round port of that part; give an end "
                                           "face of the part, or one of that face's circles");
}

}  // namespace cubica::occt
