#include "faces.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepLib.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <gp_Pln.hxx>

#include "bezier/vector4.hpp"
#include "implicitize/spans.hpp"

namespace cubica::occt {
namespace {

using solid::Path;
using solid::Quadric;

Vec3 moved(const gp_Trsf& placement, const Vec3& point) {
  return to_vec3(to_point(point).Transformed(placement));
}

Vec3 turned(const gp_Trsf& placement, const Vec3& vector) {
  const gp_Vec result = gp_Vec(vector.x, vector.y, vector.z).Transformed(placement);
  return {result.X(), result.Y(), result.Z()};
}

Path path_of(const Handle(Geom_Curve) & curve, double first, double last) {
  if (Precision::IsInfinite(first) || Precision::IsInfinite(last))
    throw GeometryError("an edge is unbounded; trim the solid");
  if (!(first < last)) return {};
  if (const GeomAdaptor_Curve adaptor(curve); adaptor.GetType() == GeomAbs_Line) {
    return {{{to_vec3(adaptor.Value(first))}, {to_vec3(adaptor.Value(last))}}};
  }
  // The curve's arcs are one side of the spans of its extrusion.
  const auto spans = exact_spans({new Geom_SurfaceOfLinearExtrusion(curve, gp::DZ()), first, last, 0, 1});
  if (!spans) {
    const GeomConvert_ApproxCurve spline(Handle(Geom_Curve)(new Geom_TrimmedCurve(curve, first, last)), 1e-9,
                                         GeomAbs_C1, 200, 9);
    if (!spline.HasResult()) throw GeometryError("an edge is not rational, and no B-spline approximates it");
    return path_of(spline.Curve(), spline.Curve()->FirstParameter(), spline.Curve()->LastParameter());
  }
  Path path;
  for (const Span& span : *spans) {
    solid::Arc& arc = path.emplace_back();
    for (int i = 0; i <= span.net.degree_u; ++i)
      arc.push_back({span.net.origin + projected(span.net.at(i, 0)), span.net.at(i, 0)[3]});
  }
  return path;
}

Path path_in_face(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  double first = 0;
  double last = 0;
  const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
  if (curve.IsNull()) throw GeometryError("an edge has no curve on its face; repair the shape with ShapeFix");
  Path path = path_of(GeomAPI::To3d(curve, gp_Pln()), first, last);
  if (edge.Orientation() == TopAbs_REVERSED) {
    std::ranges::reverse(path);
    for (solid::Arc& arc : path) std::ranges::reverse(arc);
  }
  return path;
}

Path path_in_space(const TopoDS_Edge& edge) {
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, first, last);
  if (curve.IsNull()) {
    const TopoDS_Edge copy = TopoDS::Edge(edge.EmptyCopied());
    BRepLib::BuildCurve3d(copy, Precision::Confusion());
    curve = BRep_Tool::Curve(copy, location, first, last);
    if (curve.IsNull()) throw GeometryError("an edge has no curve; repair the shape with ShapeFix");
  }
  Path path = path_of(curve, first, last);
  for (solid::Arc& arc : path) {
    for (solid::Pole& pole : arc) pole.point = moved(location, pole.point);
  }
  return path;
}

/// The face must be forward.
std::vector<std::vector<Path>> wires_of(const TopoDS_Face& face) {
  std::vector<std::vector<Path>> wires;
  for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More(); wire.Next()) {
    std::vector<Path> paths;
    for (TopExp_Explorer edge(wire.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
      const TopAbs_Orientation orientation = edge.Current().Orientation();
      if (orientation != TopAbs_FORWARD && orientation != TopAbs_REVERSED) continue;
      if (Path path = path_in_face(TopoDS::Edge(edge.Current()), face); !path.empty())
        paths.push_back(std::move(path));
    }
    if (!paths.empty()) wires.push_back(std::move(paths));
  }
  return wires;
}

Path outline_of(const Region& region) {
  for (const double bound : {region.u0, region.u1, region.v0, region.v1}) {
    if (Precision::IsInfinite(bound))
      throw GeometryError("a face is unbounded; cut the solid to a finite size");
  }
  const solid::Pole a{{region.u0, region.v0, 0}}, b{{region.u1, region.v0, 0}};
  const solid::Pole c{{region.u1, region.v1, 0}}, d{{region.u0, region.v1, 0}};
  return {{a, b}, {b, c}, {c, d}, {d, a}};
}

/// How far the face's border may be from the edge and its vertices. Some files claim far more than they need,
/// which would put most hits in doubt, so a wide tolerance is checked by samples.
double gap_along(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  constexpr double wide = 1e-4;
  constexpr int samples = 37;
  constexpr double safety = 4;
  std::array<TopoDS_Vertex, 2> ends;
  TopExp::Vertices(edge, ends[0], ends[1]);
  double claimed = std::max(BRep_Tool::Tolerance(edge), BRep_Tool::Tolerance(face));
  for (const TopoDS_Vertex& end : ends)
    claimed = end.IsNull() ? claimed : std::max(claimed, BRep_Tool::Tolerance(end));
  // A placement enlarges the gaps, but not the tolerances that OCCT reports.
  claimed *= std::max(1.0, std::abs(edge.Location().Transformation().ScaleFactor()));
  if (claimed < wide || ends[0].IsNull() || ends[1].IsNull() || BRep_Tool::Degenerated(edge)) return claimed;

  const BRepAdaptor_Curve in_space(edge);
  const BRepAdaptor_Curve on_face(edge, face);
  const auto at = [](const BRepAdaptor_Curve& curve, double share) {
    return curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share));
  };
  double seen = std::max(at(on_face, 0).Distance(BRep_Tool::Pnt(ends[0])),
                         at(on_face, 1).Distance(BRep_Tool::Pnt(ends[1])));
  for (int i = 0; i <= samples; ++i) {
    const double share = static_cast<double>(i) / samples;
    seen = std::max(seen, at(on_face, share).Distance(at(in_space, share)));
  }
  return std::clamp(safety * seen, wide, claimed);
}

void add_edges(const TopoDS_Face& face, solid::FaceData& data) {
  std::vector<solid::Arc> arcs;
  data.gap = Precision::Confusion();
  for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(each.Current());
    data.gap = std::max(data.gap, gap_along(edge, face));
    if (!BRep_Tool::Degenerated(edge)) std::ranges::move(path_in_space(edge), std::back_inserter(arcs));
    for (TopExp_Explorer corner(edge, TopAbs_VERTEX); corner.More(); corner.Next()) {
      const TopoDS_Vertex& vertex = TopoDS::Vertex(corner.Current());
      if (vertex.Orientation() != TopAbs_REVERSED) arcs.push_back({{to_vec3(BRep_Tool::Pnt(vertex))}});
    }
  }
  data.edges = solid::Edges(std::move(arcs));
}

/// Also turns `reversed` if the gradient is against ∂u × ∂v.
std::optional<Quadric> quadric_of(const Region& region, const gp_Trsf& placement, bool& reversed) {
  const GeomAdaptor_Surface surface(region.surface);
  Quadric quadric;
  gp_Ax3 frame;
  quadric.kind = Quadric::Kind::cone;
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      quadric.kind = Quadric::Kind::plane;
      frame = surface.Plane().Position();
      break;
    case GeomAbs_Cylinder:
      frame = surface.Cylinder().Position();
      quadric.radius = surface.Cylinder().Radius();
      break;
    case GeomAbs_Cone: {
      frame = surface.Cone().Position();
      quadric.radius = surface.Cone().RefRadius();
      quadric.sine = std::sin(surface.Cone().SemiAngle());
      quadric.cosine = std::cos(surface.Cone().SemiAngle());
      if (quadric.radius + (region.v0 + region.v1) / 2 * quadric.sine < 0) {
        // The half past the apex is an ordinary cone in a frame that is turned by half.
        frame.SetXDirection(-frame.XDirection());
        quadric.radius = -quadric.radius;
        quadric.sine = -quadric.sine;
      }
      const double least = quadric.radius + std::min(region.v0 * quadric.sine, region.v1 * quadric.sine);
      if (least < -Precision::Confusion()) return std::nullopt;
      break;
    }
    case GeomAbs_Sphere:
      if (std::max(-region.v0, region.v1) > M_PI_2 + 1e-3) return std::nullopt;
      quadric.kind = Quadric::Kind::sphere;
      frame = surface.Sphere().Position();
      quadric.radius = surface.Sphere().Radius();
      break;
    case GeomAbs_Torus: {
      quadric.kind = Quadric::Kind::torus;
      frame = surface.Torus().Position();
      quadric.radius = surface.Torus().MajorRadius();
      quadric.minor_radius = surface.Torus().MinorRadius();
      // A face that lies past the axis is on the lemon, whose v counts from the other side.
      const bool lemon = quadric.radius + std::cos(region.v0) * quadric.minor_radius < 0;
      const double v0 = region.v0 - (lemon ? M_PI : 0);
      const double v1 = region.v1 - (lemon ? M_PI : 0);
      const bool passes_inside = M_PI + 2 * M_PI * std::ceil((v0 - M_PI) / (2 * M_PI)) <= v1;
      const double least = passes_inside ? -1 : std::min(std::cos(v0), std::cos(v1));
      if (lemon) quadric.radius = -quadric.radius;
      // By the axis the quartic has a double point, and for a small core it is nearly a square.
      if (quadric.radius + least * quadric.minor_radius < 1e-3 * quadric.minor_radius ||
          std::abs(quadric.radius) < 1e-2 * quadric.minor_radius)
        return std::nullopt;
      reversed = reversed != lemon;
      break;
    }
    default:
      return std::nullopt;
  }
  quadric.unit = std::abs(placement.ScaleFactor());
  quadric.radius *= quadric.unit;
  quadric.minor_radius *= quadric.unit;
  quadric.origin = moved(placement, to_vec3(frame.Location()));
  quadric.x = normalized(turned(placement, to_vec3(frame.XDirection())));
  quadric.y = normalized(turned(placement, to_vec3(frame.YDirection())));
  quadric.z = normalized(turned(placement, to_vec3(frame.Direction())));
  reversed = reversed == frame.Direct();
  return quadric;
}

std::vector<Span> spans_of(Region region, double gap) {
  if (const auto round = Handle(Geom_ElementarySurface)::DownCast(region.surface)) {
    const gp_Ax3& frame = round->Position();
    const gp_Ax1 axis(frame.Location(), frame.XDirection().Crossed(frame.YDirection()));
    region.surface = new Geom_SurfaceOfRevolution(round->UIso(0), axis);
  }
  if (auto spans = exact_spans(region)) return std::move(*spans);
  // The closest approximation that can be had.
  for (double tolerance = Precision::Confusion();; tolerance *= 30) {
    try {
      return approximate_spans(region, tolerance).spans;
    } catch (const GeometryError&) {
      if (tolerance > std::max(gap, 1e-5)) throw;
    }
  }
}

solid::Patch patch_of(Span span, const gp_Trsf& placement) {
  span.net.origin = moved(placement, span.net.origin);
  for (Vec4& point : span.net.points) point = lifted(turned(placement, spatial(point)), point[3]);
  const auto pace = [](const SpanRange& range) {
    return [range](double s) { return surface_parameter(range, s); };
  };
  return {std::move(span.net), pace(span.u), pace(span.v)};
}

}  // namespace

std::optional<solid::FaceData> face_data(const TopoDS_Face& face) {
  TopLoc_Location location;
  const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
  if (surface.IsNull()) throw GeometryError("a face has no surface; a mesh cannot be classified against");
  const gp_Trsf& placement = location.Transformation();
  Region region = region_of(surface);

  solid::FaceData data;
  auto wires = wires_of(TopoDS::Face(face.Oriented(TopAbs_FORWARD)));
  if (wires.empty()) wires.push_back({outline_of(region)});
  data.trim = solid::Trim(std::move(wires));
  add_edges(face, data);
  const solid::Box& domain = data.trim.box();
  region = {region.surface, domain.low.x, domain.high.x, domain.low.y, domain.high.y};
  if (!(region.u0 < region.u1 && region.v0 < region.v1)) return std::nullopt;

  data.reversed = face.Orientation() == TopAbs_REVERSED;
  data.quadric = quadric_of(region, placement, data.reversed);
  if (data.quadric) return data;

  // The poles of the loops may lie past the surface's ends.
  const Region ends = region_of(region.surface);
  if (!region.surface->IsUPeriodic()) {
    region.u0 = std::max(region.u0, ends.u0);
    region.u1 = std::min(region.u1, ends.u1);
  }
  if (!region.surface->IsVPeriodic()) {
    region.v0 = std::max(region.v0, ends.v0);
    region.v1 = std::min(region.v1, ends.v1);
  }
  if (!(region.u0 < region.u1 && region.v0 < region.v1)) return std::nullopt;
  data.reversed = data.reversed != placement.IsNegative();
  for (Span& span : spans_of(region, data.gap)) data.patches.push_back(patch_of(std::move(span), placement));
  if (data.patches.empty()) return std::nullopt;
  return data;
}

}  // namespace cubica::occt
