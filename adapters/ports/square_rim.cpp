#include "ports/square_rim.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>
#include <limits>

#include "ports/rings.hpp"

namespace cubica::occt {
namespace {

/// Where the wall stops, a little behind the port.
Circle foot_of(const Port& port, const PortWall& wall) {
  return {port.center - wall.setback * port.direction, port.direction,
          wall.radius - wall.slope * wall.setback};
}

/// Toward a vertex on the circle. New seams start there, so that sewing need not split the part's edges.
Vec3 seam_direction(const Port& port, const Circle& circle) {
  Vec3 direction = perpendicular(port.direction);
  double least = std::numeric_limits<double>::infinity();
  for (const TopoDS_Face& face : port.faces) {
    for (TopExp_Explorer it(face, TopAbs_VERTEX); it.More(); it.Next()) {
      const Vec3 point = to_vec3(BRep_Tool::Pnt(TopoDS::Vertex(it.Current())));
      const double gap = std::hypot(norm(circle.spoke_to(point)) - circle.radius, circle.height_of(point));
      if (gap >= least) continue;
      least = gap;
      direction = normalized(circle.spoke_to(point));
    }
  }
  return direction;
}

/// Adds the strip that carries the wall on, and returns the circle where it ends.
TopoDS_Wire extend_wall(BRepBuilderAPI_Sewing& sewing, const Port& port, const PortWall& wall) {
  const Circle foot = foot_of(port, wall);
  const Vec3 seam = seam_direction(port, foot);
  const gp_Ax2 frame(to_point(port.center), to_direction(port.direction), to_direction(seam));
  if (wall.setback > 0) {
    const TopoDS_Edge line = BRepBuilderAPI_MakeEdge(to_point(foot.center + foot.radius * seam),
                                                     to_point(port.center + wall.radius * seam));
    sewing.Add(BRepPrimAPI_MakeRevol(line, frame.Axis()).Shape());
  }
  return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(frame, wall.radius)));
}

/// Whether a wire of the rim's faces is a bolt hole or a pocket, which leaves the port's axis outside.
bool is_hole(const TopoDS_Shape& wire, const Port& port) {
  for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next()) {
    const auto arc = arc_of(TopoDS::Edge(it.Current()));
    if (!arc || norm(arc->circle.spoke_to(port.center)) > 1e-3 * port.outer.radius) continue;
    for (const PortWall& wall : {port.outer, port.inner}) {
      for (const double radius : {wall.face_radius, foot_of(port, wall).radius})
        if (std::abs(arc->circle.radius - radius) <= port.tolerance + 1e-6 * radius) return false;
    }
  }
  const Circle plane{port.center, port.direction};
  for (TopExp_Explorer it(wire, TopAbs_VERTEX); it.More(); it.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(it.Current());
    if (std::abs(plane.height_of(to_vec3(BRep_Tool::Pnt(vertex)))) >
        port.tolerance + BRep_Tool::Tolerance(vertex))
      return false;
  }
  return true;
}

void add_square_end(BRepBuilderAPI_Sewing& sewing, const Port& port, const BRepBuilderAPI_Copy& copy) {
  BRepBuilderAPI_MakeFace end(gp_Pln(to_point(port.center), to_direction(port.direction)),
                              extend_wall(sewing, port, port.outer));
  if (port.inner.radius > 0) end.Add(TopoDS::Wire(extend_wall(sewing, port, port.inner).Reversed()));
  for (const TopoDS_Face& face : port.faces) {
    const TopoDS_Shape copied = copy.ModifiedShape(face).Oriented(face.Orientation());
    for (TopExp_Explorer it(copied, TopAbs_WIRE); it.More(); it.Next())
      if (is_hole(it.Current(), port)) end.Add(TopoDS::Wire(it.Current()));
  }
  sewing.Add(end.Face());
}

}  // namespace

TopoDS_Shape with_square_rims(const std::vector<Port>& ports) {
  BRepBuilderAPI_Copy copy(ports.front().body);
  TopoDS_Shape body = copy.Shape();
  std::vector<Port> blunt;
  TopTools_MapOfShape removed;
  double tolerance = 0;
  for (const Port& port : ports) {
    if (port.outer.setback == 0 && port.inner.setback == 0) continue;
    blunt.push_back(port);
    for (const TopoDS_Face& face : port.faces) removed.Add(copy.ModifiedShape(face));
    tolerance = std::max(tolerance, 2 * port.tolerance + 1e-6 * port.outer.radius);
  }
  if (blunt.empty()) return body;

  BRepBuilderAPI_Sewing sewing(tolerance);
  std::vector<TopoDS_Shape> voids;
  for (TopExp_Explorer it(body, TopAbs_SHELL); it.More(); it.Next()) {
    const std::vector<TopoDS_Face> faces = faces_of(it.Current());
    if (std::ranges::none_of(faces, [&](const TopoDS_Face& face) { return removed.Contains(face); })) {
      voids.push_back(it.Current());
      continue;
    }
    for (const TopoDS_Face& face : faces)
      if (!removed.Contains(face)) sewing.Add(face);
  }
  for (const Port& port : blunt) add_square_end(sewing, port, copy);
  sewing.Perform();
  if (sewing.NbFreeEdges() > 0 || sewing.SewedShape().ShapeType() != TopAbs_SHELL) {
    throw GeometryError(
        "the fillet or chamfer of a port cannot be filled, as something else cuts into it; remove it from "
        "the part, or join without fusing");
  }
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, sewing.SewedShape());
  BRepLib::OrientClosedSolid(solid);
  solid.Free(true);
  for (const TopoDS_Shape& shell : voids) builder.Add(solid, shell);
  return solid;
}

}  // namespace cubica::occt
