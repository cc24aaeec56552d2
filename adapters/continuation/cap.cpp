#include <BRep_Builder.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/cap.hpp>
#include <cubica/occt/convert.hpp>
#include <numbers>

#include "geometry/spline.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

Handle(Geom2d_Curve) line(double x, double y, double dx, double dy) {
  return new Geom2d_Line(gp_Pnt2d(x, y), gp_Dir2d(dx, dy));
}

class CapMaker {
 public:
  explicit CapMaker(const CappedPipe& pipe)
      : pipe_(pipe),
        tolerance_(std::max(default_tolerance, 1e-13 * (norm(pipe.center) + pipe.length +
                                                        pipe.outside.radius + pipe.outside.height))) {
    builder_.MakeShell(shell_);
  }

  TopoDS_Solid make() {
    if (const auto wall = thinnest_wall(pipe_)) require_room(*wall, "wall");
    if (pipe_.length > 0) require_room(pipe_.length, "length");
    TopoDS_Face base;
    builder_.MakeFace(base, new Geom_Plane(gp_Ax3(frame(-pipe_.length))), tolerance_);
    builder_.Add(base, wire({add_skin(pipe_.outside, TopAbs_FORWARD)}));
    if (pipe_.bore) builder_.Add(base, wire({add_skin(*pipe_.bore, TopAbs_REVERSED).Reversed()}));
    builder_.Add(shell_, base.Reversed());
    shell_.Closed(true);
    TopoDS_Solid solid;
    builder_.MakeSolid(solid);
    builder_.Add(solid, shell_);
    return solid;
  }

 private:
  struct Hoop {
    Vec3 start;
    TopoDS_Vertex vertex;
    TopoDS_Edge edge;
  };

  void require_room(double size, const std::string& name) const {
    const double needed = 100 * tolerance_;
    if (size >= needed) return;
    throw GeometryError("the " + name + " is only " + number_text(size, 3) + ", and OCCT needs " +
                        number_text(needed, 3) + " there; enlarge it, or use a smaller unit");
  }

  [[nodiscard]] gp_Ax2 frame(double z, double sense = 1) const {
    return {to_point(pipe_.center + z * pipe_.axis), to_direction(sense * pipe_.axis),
            to_direction(pipe_.reference)};
  }

  [[nodiscard]] TopoDS_Edge edge(const Handle(Geom_Curve) & curve, double end, const Hoop& first,
                                 const Hoop& last) const {
    TopoDS_Edge result;
    builder_.MakeEdge(result, curve, tolerance_);
    builder_.Add(result, first.vertex.Oriented(TopAbs_FORWARD));
    builder_.Add(result, last.vertex.Oriented(TopAbs_REVERSED));
    builder_.Range(result, 0, end);
    return result;
  }

  [[nodiscard]] TopoDS_Wire wire(std::initializer_list<TopoDS_Shape> edges) const {
    TopoDS_Wire result;
    builder_.MakeWire(result);
    for (const TopoDS_Shape& one : edges) builder_.Add(result, one);
    result.Closed(true);
    return result;
  }

  [[nodiscard]] Hoop hoop(const Dome& dome, double z) const {
    const double radius = dome.radius + dome.slope * z;
    require_room(radius, "radius");
    Hoop result{pipe_.center + z * pipe_.axis + radius * pipe_.reference};
    builder_.MakeVertex(result.vertex, to_point(result.start), tolerance_);
    result.edge = edge(new Geom_Circle(frame(z), radius), full_turn, result, result);
    return result;
  }

  /// Adds the cap and the pipe, and returns the circle at the far end.
  TopoDS_Edge add_skin(const Dome& dome, TopAbs_Orientation orientation) {
    require_room(dome.height, "height");
    const Hoop joint = hoop(dome, 0);
    TopoDS_Face face;
    builder_.MakeFace(face, spline_surface(dome.net), tolerance_);
    builder_.UpdateEdge(joint.edge, new Geom2d_Circle(gp_Ax2d({0.5, 0.5}, {1, 0}), Dome::rim), face,
                        tolerance_);
    builder_.Add(face, wire({joint.edge}));
    builder_.Add(shell_, face.Oriented(orientation));
    if (pipe_.length == 0) return joint.edge;
    const Hoop far = hoop(dome, -pipe_.length);
    builder_.Add(shell_, pipe_face(dome, far, joint).Oriented(orientation));
    return far.edge;
  }

  [[nodiscard]] TopoDS_Face pipe_face(const Dome& dome, const Hoop& far, const Hoop& joint) const {
    const bool cylinder = std::abs(dome.slope) <= 1e-9 && std::abs(dome.slope) * pipe_.length <= 1e-8;
    // STEP's cones widen along their axis.
    const double sense = cylinder || dome.slope > 0 ? 1 : -1;
    const gp_Ax3 axes(frame(0, sense));
    const Handle(Geom_Surface) surface =
        cylinder ? Handle(Geom_Surface)(new Geom_CylindricalSurface(axes, dome.radius))
                 : new Geom_ConicalSurface(axes, std::atan(std::abs(dome.slope)), dome.radius);
    TopoDS_Face face;
    builder_.MakeFace(face, surface, tolerance_);
    const double slant = pipe_.length * std::hypot(1.0, dome.slope);
    const TopoDS_Edge seam =
        edge(new Geom_Line(to_point(far.start), to_direction(pipe_.axis + dome.slope * pipe_.reference)),
             slant, far, joint);
    const double u = sense > 0 ? 0 : full_turn;
    const double v = -sense * slant;
    builder_.UpdateEdge(seam, line(full_turn - u, v, 0, sense), line(u, v, 0, sense), face, tolerance_);
    builder_.UpdateEdge(far.edge, line(u, v, sense, 0), face, tolerance_);
    builder_.UpdateEdge(joint.edge, line(u, 0, sense, 0), face, tolerance_);
    builder_.Add(face, wire({far.edge, seam, joint.edge.Reversed(), seam.Reversed()}));
    return face;
  }

  const CappedPipe& pipe_;
  double tolerance_;
  BRep_Builder builder_;
  TopoDS_Shell shell_;
};

}  // namespace

TopoDS_Solid make_solid(const CappedPipe& pipe) {
  if (pipe.outside.net.points.empty()) throw InputError("the cap is empty; make it with cubica::cap");
  return CapMaker(pipe).make();
}

}  // namespace cubica::occt
