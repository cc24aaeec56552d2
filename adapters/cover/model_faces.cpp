#include "cover/model_faces.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cubica/blend.hpp>
#include <cubica/occt/convert.hpp>

#include "geometry/knots.hpp"

namespace cubica::occt {
namespace {

using namespace cover;
using Kind = Elementary::Kind;

class FaceMaker {
 public:
  FaceMaker(const Model& model, const Vec3& origin, double scale)
      : model_(model), origin_(origin), scale_(scale) {
    for (const auto& [index, edge] : model.edges) add_edge(index, edge);
  }

  TopoDS_Face make(const ModelFace& face) {
    const auto* elementary = std::get_if<Elementary>(&face.surface);
    const bool plane = elementary != nullptr && elementary->kind == Kind::plane;
    const double v_scale = elementary != nullptr && elementary->kind != Kind::sphere ? scale_ : 1;
    const auto to_2d = [&](const Uv& uv) { return gp_Pnt2d(uv.x, v_scale * uv.y); };
    TopoDS_Face result;
    builder_.MakeFace(
        result,
        elementary != nullptr ? surface_of(*elementary) : surface_of(std::get<SplineNet>(face.surface)),
        default_tolerance);
    for (const auto& loop : face.loops) {
      std::vector<TopoDS_Shape> edges;
      for (const Coedge& coedge : loop) {
        const Made& made = edges_.at(coedge.use.edge);
        edges.push_back(made.edge.Oriented(coedge.use.forward ? TopAbs_FORWARD : TopAbs_REVERSED));
        if (plane) continue;  // OCCT works out curves on planes by itself.
        NCollection_Array1<gp_Pnt2d> poles(1, static_cast<int>(coedge.poles.size()));
        for (int i = 0; i < poles.Size(); ++i) poles(i + 1) = to_2d(coedge.poles[i]);
        const Knots knots(model_.edges.at(coedge.use.edge).knots, curve_degree, {0, made.speed});
        builder_.UpdateEdge(made.edge,
                            new Geom2d_BSplineCurve(poles, knots.values, knots.multiplicities, curve_degree),
                            result, 0);
      }
      if (face.pinched) {
        const Use first = loop.front().use;
        const ModelEdge& edge = model_.edges.at(first.edge);
        edges.push_back(collapsed_edge(
            result, vertex(first.forward ? edge.from : edge.to),
            to_2d(loop.back().use.forward ? loop.back().poles.back() : loop.back().poles.front()),
            to_2d(first.forward ? loop.front().poles.front() : loop.front().poles.back())));
      }
      if (face.reversed) std::ranges::reverse(edges);
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      for (const TopoDS_Shape& edge : edges) builder_.Add(wire, face.reversed ? edge.Reversed() : edge);
      wire.Closed(true);
      builder_.Add(result, wire);
    }
    if (face.reversed) result.Reverse();
    return result;
  }

 private:
  struct Made {
    TopoDS_Edge edge;
    /// OCCT's parameter for each unit of the model's.
    double speed;
  };

  [[nodiscard]] gp_Pnt world(const Vec3& p) const { return to_point(origin_ + scale_ * p); }

  const TopoDS_Vertex& vertex(int index) {
    TopoDS_Vertex& made = vertices_[index];
    if (made.IsNull()) builder_.MakeVertex(made, world(model_.vertices[index]), default_tolerance);
    return made;
  }

  void add_edge(int index, const ModelEdge& edge) {
    Made made{{}, scale_};
    Handle(Geom_Curve) curve;
    if (edge.exact && edge.exact->b) {
      const Path& circle = *edge.exact;
      made.speed = 1 / norm(circle.a);
      curve = new Geom_Circle(
          gp_Ax2(world(circle.origin), to_direction(cross(normalized(circle.a), normalized(*circle.b))),
                 to_direction(circle.a)),
          scale_ * norm(circle.a));
    } else if (edge.exact) {
      curve = new Geom_Line(world(edge.exact->origin), to_direction(edge.exact->a));
    } else {
      made.speed = 1;
      NCollection_Array1<gp_Pnt> poles(1, static_cast<int>(edge.poles.size()));
      for (int i = 0; i < poles.Size(); ++i) poles(i + 1) = world(edge.poles[i]);
      const Knots knots(edge.knots, curve_degree, {});
      curve = new Geom_BSplineCurve(poles, knots.values, knots.multiplicities, curve_degree);
    }
    // A line or a circle differs from the spline whose error was measured by as much again.
    const double tolerance = std::max({default_tolerance, (edge.exact ? 3 : 1.5) * edge.error * scale_,
                                       1e-9 * scale_, 1e-14 * norm(origin_)});
    builder_.MakeEdge(made.edge, curve, tolerance);
    builder_.Add(made.edge, vertex(edge.from).Oriented(TopAbs_FORWARD));
    builder_.Add(made.edge, vertex(edge.to).Oriented(TopAbs_REVERSED));
    builder_.Range(made.edge, 0, made.speed * edge.knots.back());
    for (const int end : {edge.from, edge.to}) builder_.UpdateVertex(vertex(end), tolerance);
    edges_.emplace(index, made);
  }

  TopoDS_Edge collapsed_edge(const TopoDS_Face& face, const TopoDS_Vertex& at, const gp_Pnt2d& from,
                             const gp_Pnt2d& to) const {
    TopoDS_Edge edge;
    builder_.MakeEdge(edge);
    builder_.UpdateEdge(edge, new Geom2d_Line(from, gp_Vec2d(from, to)), face, BRep_Tool::Tolerance(at));
    builder_.Add(edge, at.Oriented(TopAbs_FORWARD));
    builder_.Add(edge, at.Oriented(TopAbs_REVERSED));
    builder_.Range(edge, 0, from.Distance(to));
    builder_.Degenerated(edge, true);
    return edge;
  }

  [[nodiscard]] Handle(Geom_Surface) surface_of(const Elementary& shape) const {
    const gp_Ax3 frame(world(shape.origin), to_direction(shape.z), to_direction(shape.x));
    const double radius = scale_ * shape.radius;
    if (shape.kind == Kind::plane) return new Geom_Plane(frame);
    if (shape.kind == Kind::sphere) return new Geom_SphericalSurface(frame, radius);
    if (shape.kind == Kind::cylinder) return new Geom_CylindricalSurface(frame, radius);
    return new Geom_ConicalSurface(frame, shape.angle, radius);
  }

  [[nodiscard]] Handle(Geom_Surface) surface_of(SplineNet net) const {
    for (auto& row : net.poles) {
      for (Vec4& pole : row) pole = lifted(scale_ * spatial(pole), pole[3]);
    }
    return spline_surface(net, origin_);
  }

  const Model& model_;
  Vec3 origin_;
  double scale_;
  BRep_Builder builder_;
  std::map<int, TopoDS_Vertex> vertices_;
  std::map<int, Made> edges_;
};

}  // namespace

std::vector<TopoDS_Shell> shells_of(const Model& model, const Vec3& origin, double scale) {
  boost::disjoint_sets_with_storage<> groups(model.faces.size());
  std::map<int, std::size_t> first_face;
  for (std::size_t i = 0; i < model.faces.size(); ++i) {
    for (const auto& loop : model.faces[i].loops) {
      for (const Coedge& coedge : loop) {
        groups.union_set(i, first_face.emplace(coedge.use.edge, i).first->second);
      }
    }
  }
  FaceMaker maker(model, origin, scale);
  const BRep_Builder builder;
  std::map<std::size_t, TopoDS_Shell> by_group;
  for (std::size_t i = 0; i < model.faces.size(); ++i) {
    TopoDS_Shell& shell = by_group[groups.find_set(i)];
    if (shell.IsNull()) builder.MakeShell(shell);
    builder.Add(shell, maker.make(model.faces[i]));
  }
  std::vector<TopoDS_Shell> shells;
  for (auto& [unused, shell] : by_group) {
    shell.Closed(BRep_Tool::IsClosed(shell));
    shells.push_back(shell);
  }
  return shells;
}

}  // namespace cubica::occt
