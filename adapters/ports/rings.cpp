#include "ports/rings.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cubica/occt/convert.hpp>
#include <map>
#include <numbers>

namespace cubica::occt {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
// Files round their numbers, so circles this close, as a fraction of the radius, are one.
constexpr double rounding = 1e-6;
// The same for circles that share an axis.
constexpr double centring = 1e-4;
constexpr double negligible_slope = 1e-9;

/// An arc as one face has it.
struct Use {
  Arc arc;
  TopoDS_Edge edge;
  std::size_t face = 0;
};

double slack_of(const Use& use) {
  const Circle& circle = use.arc.circle;
  // An error in a short arc moves its centre by much more.
  const double leverage = std::max(4.0, 50 / (use.arc.angle * use.arc.angle));
  return BRep_Tool::Tolerance(use.edge) + rounding * circle.radius + leverage * circle.deviation;
}

bool share_axis(const Circle& a, const Circle& b, double slack) {
  return norm(a.spoke_to(b.center)) <= slack && norm(cross(a.axis, b.axis)) * a.radius <= slack;
}

std::vector<std::vector<Use>> group_by_circle(const std::vector<TopoDS_Face>& faces) {
  std::vector<std::vector<Use>> groups;
  std::multimap<double, std::size_t> by_position;
  const Vec3 sweep = normalized({1, std::numbers::sqrt2, std::numbers::pi});
  for (std::size_t face = 0; face < faces.size(); ++face) {
    for (TopExp_Explorer it(faces[face], TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
      const auto arc = arc_of(edge);
      if (!arc) continue;
      const Use use{*arc, edge, face};
      const Circle& circle = arc->circle;
      const double position = dot(circle.center, sweep);
      const double reach = slack_of(use) + 0.02 * circle.radius;
      const auto last = by_position.upper_bound(position + reach);
      auto found = std::find_if(by_position.lower_bound(position - reach), last, [&](const auto& entry) {
        const Use& other = groups[entry.second].front();
        const double slack = slack_of(use) + slack_of(other);
        return std::abs(other.arc.circle.radius - circle.radius) <= slack &&
               std::abs(circle.height_of(other.arc.circle.center)) <= slack &&
               share_axis(circle, other.arc.circle, slack);
      });
      if (found == last) {
        found = by_position.emplace(position, groups.size());
        groups.emplace_back();
      }
      groups[found->second].push_back(use);
    }
  }
  return groups;
}

Circle circle_of(const std::vector<Use>& uses) {
  std::vector<Vec3> points;
  for (const Use& use : uses) {
    if (use.arc.points.empty()) return use.arc.circle;
    points.insert(points.end(), use.arc.points.begin(), use.arc.points.end());
  }
  return fit_circle(points, uses.front().arc.circle.axis);
}

int flank_of(const Use& use, const Circle& circle) {
  return (dot(use.arc.circle.axis, circle.axis) > 0) == (use.edge.Orientation() == TopAbs_FORWARD) ? 0 : 1;
}

bool lies_in_plane(const BRepAdaptor_Surface& surface, const Ring& ring) {
  for (const double s : {0.1, 0.5, 0.8}) {
    for (const double t : {0.2, 0.5, 0.9}) {
      const gp_Pnt point = surface.Value(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), s),
                                         std::lerp(surface.FirstVParameter(), surface.LastVParameter(), t));
      if (std::abs(ring.circle.height_of(to_vec3(point))) > ring.tolerance + rounding * ring.circle.radius)
        return false;
    }
  }
  return true;
}

Flank measure_flank(const Ring& ring, int side, const std::vector<Use>& uses,
                    const std::vector<TopoDS_Face>& faces) {
  Flank flank{.flat = true};
  std::vector<Vec3> samples;
  Vec3 sum;
  for (const Use& use : uses) {
    if (flank_of(use, ring.circle) != side) continue;
    const TopoDS_Face& face = faces[use.face];
    double first = 0;
    double last = 0;
    const auto pcurve = BRep_Tool::CurveOnSurface(use.edge, face, first, last);
    if (pcurve.IsNull()) return {};
    const BRepAdaptor_Surface surface(face);
    flank.faces.push_back(face);
    flank.flat = flank.flat && lies_in_plane(surface, ring);
    const double sense = (face.Orientation() == TopAbs_REVERSED) == (side == 0) ? -1 : 1;
    for (const double t : {0.125, 0.375, 0.625, 0.875}) {
      const gp_Pnt2d uv = pcurve->Value(std::lerp(first, last, t));
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      surface.D1(uv.X(), uv.Y(), point, du, dv);
      const Vec3 normal = sense * cross(to_vec3(gp_Pnt(du.XYZ())), to_vec3(gp_Pnt(dv.XYZ())));
      const Vec3 spoke = normalized(ring.circle.spoke_to(to_vec3(point)));
      const Vec3 into = normalized({-dot(normal, ring.circle.axis), dot(normal, spoke), 0});
      if (!is_finite(into)) continue;
      samples.push_back(into);
      sum = sum + use.arc.angle * into;
    }
  }
  Vec3 mean = normalized(sum);
  if (!is_finite(mean)) return {};
  for (const Vec3& sample : samples) flank.spread = std::max(flank.spread, norm(sample - mean));
  const double noise = negligible_slope + std::min(flank.spread, 1e-3);
  if (std::abs(mean.x) <= noise) mean = {0, std::copysign(1.0, mean.y), 0};
  if (std::abs(mean.y) <= noise || flank.flat) mean = {std::copysign(1.0, mean.x), 0, 0};
  flank.outward = mean.x;
  flank.upward = mean.y;
  return flank;
}

struct Border {
  int ring;
  int side;
};

/// Of the rings on the same axis that border a face, each is linked to the nearest.
void link(std::vector<Ring>& rings, const std::vector<Border>& borders) {
  for (const Border& border : borders) {
    const Ring& ring = rings[border.ring];
    Flank& flank = rings[border.ring].flanks[border.side];
    const auto distance = [&](int index) {
      const Circle& other = rings[index].circle;
      return std::hypot(other.radius - ring.circle.radius, ring.circle.height_of(other.center));
    };
    for (const Border& other : borders) {
      const Ring& next = rings[other.ring];
      const double slack = ring.tolerance + next.tolerance + centring * ring.circle.radius;
      if (other.ring == border.ring || !share_axis(ring.circle, next.circle, slack)) continue;
      if (flank.next_ring >= 0 && distance(flank.next_ring) <= distance(other.ring)) continue;
      flank.next_ring = other.ring;
      flank.next_flank = other.side;
    }
  }
}

}  // namespace

std::vector<Ring> find_rings(const std::vector<TopoDS_Face>& faces) {
  std::vector<Ring> rings;
  std::vector<std::vector<Border>> borders(faces.size());
  for (const std::vector<Use>& uses : group_by_circle(faces)) {
    Ring ring{circle_of(uses)};
    std::array<double, 2> angles{};
    for (const Use& use : uses) {
      angles.at(flank_of(use, ring.circle)) += use.arc.angle;
      ring.tolerance = std::max({ring.tolerance, BRep_Tool::Tolerance(use.edge), 2 * use.arc.circle.deviation,
                                 2 * ring.circle.deviation});
    }
    if (std::max(angles[0], angles[1]) < 0.995 * full_turn) continue;
    for (const int side : {0, 1}) ring.flanks.at(side) = measure_flank(ring, side, uses, faces);
    for (const Use& use : uses)
      borders[use.face].push_back({static_cast<int>(rings.size()), flank_of(use, ring.circle)});
    rings.push_back(std::move(ring));
  }
  for (const std::vector<Border>& of_face : borders) link(rings, of_face);
  return rings;
}

std::vector<TopoDS_Face> faces_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum outside) {
  std::vector<TopoDS_Face> faces;
  TopTools_MapOfShape seen;
  for (TopExp_Explorer it(shape, TopAbs_FACE, outside); it.More(); it.Next())
    if (seen.Add(it.Current())) faces.push_back(TopoDS::Face(it.Current()));
  return faces;
}

}  // namespace cubica::occt
