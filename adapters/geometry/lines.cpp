#include <BRepBuilderAPI_MakeEdge.hxx>
#include <Precision.hxx>
#include <TopoDS_Edge.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/lines.hpp>
#include <numbers>

namespace cubica::occt {
namespace {

struct Axis {
  Vec3 origin;
  Vec3 direction;

  [[nodiscard]] Vec3 nearest(const Vec3& point) const {
    return origin + dot(point - origin, direction) * direction;
  }
};

std::optional<Axis> axis_of(const Line& line) {
  const auto real = [](const ProjectivePoint& p) { return Vec3{p[0].real(), p[1].real(), p[2].real()}; };
  const double w = line.points[0][3].real();
  if (!line.real || w == 0) return std::nullopt;
  const Axis axis{real(line.points[0]) / w, normalized(real(line.points[1]))};
  return is_finite(axis.origin) && is_finite(axis.direction) ? std::optional(axis) : std::nullopt;
}

/// Hues a golden angle apart, so that neighbours differ.
Colour colour_of(std::size_t index) {
  const double hue = 2.39996 * static_cast<double>(index);
  const auto channel = [&](int k) { return 0.45 + 0.4 * std::cos(hue - 2 * std::numbers::pi * k / 3); };
  return {channel(0), channel(1), channel(2)};
}

/// `clip` gives the range of an axis whose origin is its point nearest to `centre`.
template <class Clip>
std::vector<NamedShape> edges(const std::vector<Line>& lines, const Vec3& centre, Clip clip) {
  std::vector<NamedShape> result;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::optional<Axis> axis = axis_of(lines[i]);
    if (!axis) continue;
    axis->origin = axis->nearest(centre);
    const auto [from, to] = clip(*axis);
    if (!(to - from > 10 * Precision::Confusion())) continue;
    if (!(norm(axis->origin) + std::max(-from, to) < 1e50)) {
      throw GeometryError("the lines reach beyond 1e50, too far for an edge; clip them to a smaller box");
    }
    const Handle(Geom_Curve) curve = new Geom_Line(to_point(axis->origin), to_direction(axis->direction));
    BRepBuilderAPI_MakeEdge maker(curve, from, to);
    if (!maker.IsDone()) throw GeometryError("a line is too far away for so short an edge; move the cubic");
    result.push_back({maker.Edge(), "line " + std::to_string(i + 1), colour_of(i)});
  }
  return result;
}

struct Wall {
  Vec3 point;
  /// Of unit length, and outward.
  Vec3 normal;
};

/// The walls enclose `centre`, and nothing farther from it than `reach`.
std::vector<NamedShape> edges_within(const std::vector<Line>& lines, const std::vector<Wall>& walls,
                                     const Vec3& centre, double reach) {
  return edges(lines, centre, [&](const Axis& axis) {
    double from = -reach;
    double to = reach;
    for (const Wall& wall : walls) {
      const double room = dot(wall.point - axis.origin, wall.normal);
      const double slope = dot(axis.direction, wall.normal);
      // Rounding must not cut a line that lies in the wall.
      if (std::abs(slope) < 1e-13) {
        if (room < -Precision::Confusion()) return std::pair(0.0, 0.0);
      } else if (slope > 0) {
        to = std::min(to, room / slope);
      } else {
        from = std::max(from, room / slope);
      }
    }
    return std::pair(from, to);
  });
}

std::vector<NamedShape> edges_in(const std::vector<Line>& lines, const BoxDomain& box) {
  const Vec3 diagonal = box.high - box.low;
  if (!is_finite(diagonal) || std::min({diagonal.x, diagonal.y, diagonal.z}) <= 0)
    throw InputError("the box is empty: its first corner must be below its second in x, y and z");
  std::vector<Wall> walls;
  for (const Vec3& normal : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}})
    walls.insert(walls.end(), {{box.low, -normal}, {box.high, normal}});
  return edges_within(lines, walls, 0.5 * (box.low + box.high), norm(diagonal));
}

std::vector<NamedShape> edges_in(const std::vector<Line>& lines, const TetrahedronDomain& tetrahedron) {
  const std::array<Vec3, 4>& corners = tetrahedron.corners;
  const Vec3 centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
  std::vector<Wall> walls;
  double reach = 0;
  for (int k = 0; k < 4; ++k) {
    const Vec3& base = corners[(k + 1) % 4];
    const Vec3 normal = normalized(cross(corners[(k + 2) % 4] - base, corners[(k + 3) % 4] - base));
    const double height = dot(base - corners[k], normal);
    if (!(std::abs(height) > 0))
      throw InputError("the tetrahedron needs four finite corners, not in one plane");
    walls.push_back({base, height > 0 ? normal : -normal});
    reach = std::max(reach, norm(base - centre));
  }
  return edges_within(lines, walls, centre, reach);
}

std::vector<NamedShape> edges_in(const std::vector<Line>& lines, const BallDomain& ball) {
  if (!(ball.radius > 0) || !is_finite(ball.center))
    throw InputError("the ball needs a finite centre and a positive radius");
  return edges(lines, ball.center, [&](const Axis& axis) {
    const Vec3 offset = axis.origin - ball.center;
    const double half = std::sqrt(std::max(0.0, ball.radius * ball.radius - dot(offset, offset)));
    return std::pair(-half, half);
  });
}

}  // namespace

Handle(Geom_Line) to_geom_line(const Line& line) {
  const std::optional<Axis> axis = axis_of(line);
  if (!axis) return {};
  return new Geom_Line(to_point(axis->nearest({})), to_direction(axis->direction));
}

std::vector<NamedShape> line_edges(const std::vector<Line>& lines, const Domain& domain) {
  return std::visit([&](const auto& region) { return edges_in(lines, region); }, domain);
}

std::vector<NamedShape> line_edges(const std::vector<Line>& lines) {
  std::vector<Axis> axes;
  for (const Line& line : lines) {
    if (const auto axis = axis_of(line)) axes.push_back(*axis);
  }
  if (axes.empty()) return {};
  // The mean of the nearest points tends to the point of least squared distance.
  Vec3 centre = axes[0].origin;
  for (int round = 0; round < 200; ++round) {
    Vec3 sum;
    for (const Axis& axis : axes) sum = sum + axis.nearest(centre);
    centre = sum / static_cast<double>(axes.size());
  }
  double reach = 0;
  for (const Axis& axis : axes) reach = std::max(reach, norm(axis.nearest(centre) - centre));
  if (!std::isfinite(reach)) throw GeometryError("the lines are too far apart for edges; clip them to a box");
  return edges_in(lines, BallDomain{centre, reach > 1e-5 ? 3 * reach : 1});
}

}  // namespace cubica::occt
