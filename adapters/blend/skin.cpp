#include "blend/skin.hpp"

#include <BRep_Builder.hxx>
#include <ElCLib.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/blend.hpp>
#include <numbers>

#include "blend/arc_pcurve.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
// OCCT cannot tell points apart within 1e-7, and its algorithms need some room above that.
constexpr double smallest_feature = 1e-5;
// An ellipse or an oblique cone this close to a round one is made round.
constexpr double negligible_angle = 1e-9;
constexpr double negligible_gap = 1e-8;

Vec3 axis_of(const Section& section) { return normalized(cross(section.major, section.minor)); }

bool is_negligible(double gap, const Section& section) {
  return gap <= std::min(negligible_gap, negligible_angle * norm(section.major));
}

bool is_round(const Section& section) {
  return is_negligible(norm(section.major) - norm(section.minor), section);
}

bool is_round_cone(const BlendPatch& patch) {
  if (patch.degree()[0] != 1) return false;
  const Section start = patch.section(0);
  const Section end = patch.section(1);
  const Vec3 chord = end.center - start.center;
  const auto faces_along = [&](const Section& section) {
    return is_round(section) &&
           is_negligible(angle_between(chord, axis_of(section)) * norm(section.major), section);
  };
  return faces_along(start) && faces_along(end);
}

/// A closed curve across the tube: one edge between cones and caps, and four beside a patch.
struct Hoop {
  Section section;
  std::vector<Vec3> corners;
  std::vector<TopoDS_Vertex> vertices;
  std::vector<TopoDS_Edge> edges;
  std::vector<Interval> angles;  // Empty if the edges are B-splines with the patch's own v.
};

class SkinMaker {
 public:
  explicit SkinMaker(const std::vector<BlendPatch>& pieces) : pieces_(pieces) {
    double extent = 0;
    for (const BlendPatch& piece : pieces) {
      is_cone_.push_back(is_round_cone(piece));
      extent = std::max({extent, norm(piece.point(0, 0)), norm(piece.point(1, 0))});
    }
    skin_.tolerance = std::max(default_tolerance, 1e-13 * extent);
  }

  Skin make() {
    Hoop start = make_hoop(0);
    skin_.rims[0] = wire_of(start);
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      Hoop end = make_hoop(i + 1);
      require_room(start, end);
      if (is_cone_[i]) {
        add_cone(start, end);
      } else {
        add_quarters(pieces_[i], start, end);
      }
      start = std::move(end);
    }
    skin_.rims[1] = wire_of(start);
    return std::move(skin_);
  }

 private:
  void require_room(const Hoop& start, const Hoop& end) const {
    const Vec3 axis = axis_of(start.section);
    const double gap = dot(end.section.center - start.section.center, axis) -
                       std::hypot(dot(end.section.major, axis), dot(end.section.minor, axis));
    const double size = std::min({gap, norm(start.section.minor), norm(end.section.minor)});
    const double needed = smallest_feature * skin_.tolerance / default_tolerance;
    if (size < needed) {
      throw GeometryError("the blend is only " + number_text(size, 3) +
                          " across at its narrowest, and OCCT needs " + number_text(needed, 3) +
                          " there; move the ends apart, or use a smaller unit");
    }
  }

  TopoDS_Edge make_edge(const Handle(Geom_Curve) & curve, Interval range, const TopoDS_Vertex& first,
                        const TopoDS_Vertex& last) const {
    TopoDS_Edge edge;
    builder_.MakeEdge(edge, curve, skin_.tolerance);
    builder_.Add(edge, first.Oriented(TopAbs_FORWARD));
    builder_.Add(edge, last.Oriented(TopAbs_REVERSED));
    builder_.Range(edge, range.first, range.last);
    return edge;
  }

  TopoDS_Wire wire_of(const Hoop& hoop) const {
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (const TopoDS_Edge& edge : hoop.edges) builder_.Add(wire, edge);
    wire.Closed(true);
    return wire;
  }

  Hoop make_hoop(std::size_t index) const {
    const bool patch_before = index > 0 && !is_cone_[index - 1];
    const bool patch_after = index < pieces_.size() && !is_cone_[index];
    const bool from_before = patch_before || index == pieces_.size();
    const BlendPatch& piece = pieces_[from_before ? index - 1 : index];
    const double u = from_before ? 1 : 0;
    Hoop hoop{piece.section(u)};
    for (int j = 0; j < (patch_before || patch_after ? 4 : 1); ++j) {
      hoop.corners.push_back(piece.point(u, j));
      builder_.MakeVertex(hoop.vertices.emplace_back(), to_point(hoop.corners[j]), skin_.tolerance);
    }
    if (!patch_before || !patch_after) {
      add_conic_edges(hoop);
      return hoop;
    }
    for (int j = 0; j < 4; ++j) {
      const BezierNet net = piece.quarter(j);
      const Interval range{j + 0.0, j + 1.0};
      const auto curve = spline_curve({net.points.end() - 3, net.points.end()}, net.origin, range);
      hoop.edges.push_back(make_edge(curve, range, hoop.vertices[j], hoop.vertices[(j + 1) % 4]));
    }
    return hoop;
  }

  void add_conic_edges(Hoop& hoop) const {
    const Section& section = hoop.section;
    const bool round = is_round(section);
    const double major = norm(section.major);
    const double minor = std::min(major, norm(section.minor));
    const gp_Ax2 frame(to_point(section.center), to_direction(-axis_of(section)),
                       to_direction(round ? hoop.corners[0] - section.center : section.major));
    const Handle(Geom_Curve) curve = round ? Handle(Geom_Curve)(new Geom_Circle(frame, (major + minor) / 2))
                                           : new Geom_Ellipse(frame, major, minor);
    const auto angle_of = [&](const Vec3& corner) {
      const Vec3 offset = corner - section.center;
      const double angle = std::atan2(dot(offset, to_vec3(frame.YDirection())) / minor,
                                      dot(offset, to_vec3(frame.XDirection())) / major);
      return angle < -negligible_angle ? angle + full_turn : angle;
    };
    const std::size_t count = hoop.corners.size();
    for (std::size_t j = 0; j < count; ++j) {
      Interval range{round && j == 0 ? 0 : angle_of(hoop.corners[j]),
                     round && j + 1 == count ? 0 : angle_of(hoop.corners[(j + 1) % count])};
      if (range.last <= range.first) range.last += full_turn;
      hoop.angles.push_back(range);
      hoop.edges.push_back(make_edge(curve, range, hoop.vertices[j], hoop.vertices[(j + 1) % count]));
    }
  }

  void add_face(TopoDS_Face& face, const TopoDS_Edge& left, const std::vector<TopoDS_Edge>& end,
                const TopoDS_Edge& right, const std::vector<TopoDS_Edge>& start) {
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    builder_.Add(wire, left);
    for (const TopoDS_Edge& edge : end) builder_.Add(wire, edge);
    builder_.Add(wire, right.Reversed());
    for (auto edge = start.rbegin(); edge != start.rend(); ++edge) builder_.Add(wire, edge->Reversed());
    wire.Closed(true);
    builder_.Add(face, wire);
    skin_.faces.push_back(face);
  }

  static Handle(Geom2d_Curve) line(double x, double y, double dx, double dy) {
    return new Geom2d_Line(gp_Pnt2d(x, y), gp_Dir2d(dx, dy));
  }

  void add_quarters(const BlendPatch& patch, const Hoop& start, const Hoop& end) {
    const auto surfaces = make_surfaces(patch);
    const std::array<BezierNet, 4> nets{patch.quarter(0), patch.quarter(1), patch.quarter(2),
                                        patch.quarter(3)};
    std::array<TopoDS_Edge, 4> rails;
    for (int j = 0; j < 4; ++j) {
      std::vector<WeightedPoint> points;
      for (int i = 0; i <= nets[j].degree_u; ++i) points.push_back(nets[j].at(i, 0));
      rails[j] = make_edge(spline_curve(points, nets[j].origin), {}, start.vertices[j], end.vertices[j]);
    }
    for (int j = 0; j < 4; ++j) {
      TopoDS_Face face;
      builder_.MakeFace(face, surfaces[j], skin_.tolerance);
      for (const int side : {0, 1}) {
        builder_.UpdateEdge(rails[(j + side) % 4], line(0, j + side, 1, 0), face, skin_.tolerance);
        const Hoop& hoop = side == 0 ? start : end;
        const int row = side * nets[j].degree_u;
        const double ratio = nets[j].at(row, 0)[3] / nets[j].at(row, 2)[3];
        builder_.UpdateEdge(hoop.edges[j],
                            hoop.angles.empty()
                                ? line(side, 0, 0, 1)
                                : Handle(Geom2d_Curve)(arc_pcurve(hoop.angles[j], ratio, side, j)),
                            face, skin_.tolerance);
      }
      add_face(face, rails[j], {end.edges[j]}, rails[(j + 1) % 4], {start.edges[j]});
    }
  }

  void add_cone(const Hoop& start, const Hoop& end) {
    const Vec3 chord = end.section.center - start.section.center;
    const double radius = norm(start.section.major);
    const double growth = norm(end.section.major) - radius;
    const bool cylinder =
        is_negligible(std::abs(growth), start.section) && std::abs(growth) <= negligible_angle * norm(chord);
    // STEP's cones widen along their axis, and the hoops' angle turns about −chord.
    const double sense = !cylinder && growth > 0 ? 1 : -1;
    const gp_Ax3 frame(to_point(start.section.center), to_direction(sense * chord),
                       to_direction(start.corners[0] - start.section.center));
    const Handle(Geom_Surface) surface =
        cylinder ? Handle(Geom_Surface)(new Geom_CylindricalSurface(frame, radius))
                 : new Geom_ConicalSurface(frame, std::atan2(std::abs(growth), norm(chord)), radius);
    TopoDS_Face face;
    builder_.MakeFace(face, surface, skin_.tolerance);

    const Vec3 generator = end.corners[0] - start.corners[0];
    const TopoDS_Edge seam = make_edge(new Geom_Line(to_point(start.corners[0]), to_direction(generator)),
                                       {0, norm(generator)}, start.vertices[0], end.vertices[0]);
    const double first = sense > 0 ? full_turn : 0;
    builder_.UpdateEdge(seam, line(first, 0, 0, sense), line(full_turn - first, 0, 0, sense), face,
                        skin_.tolerance);
    for (const TopoDS_Edge& edge : start.edges)
      builder_.UpdateEdge(edge, line(first, 0, -sense, 0), face, skin_.tolerance);
    for (const TopoDS_Edge& edge : end.edges) {
      builder_.UpdateEdge(edge, line(first, sense * norm(generator), -sense, 0), face, skin_.tolerance);
    }
    add_face(face, seam, end.edges, seam, start.edges);
  }

  const std::vector<BlendPatch>& pieces_;
  std::vector<bool> is_cone_;
  BRep_Builder builder_;
  Skin skin_;
};

}  // namespace

Skin make_skin(const std::vector<BlendPatch>& pieces) {
  if (pieces.empty()) throw InputError("the blend has no pieces; make it with cubica::blend");
  return SkinMaker(pieces).make();
}

}  // namespace cubica::occt
