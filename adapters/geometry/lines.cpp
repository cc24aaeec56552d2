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

}  // namespace

Handle(Geom_Line) to_geom_line(const Line& line) {
  const std::optional<Axis> axis = axis_of(line);
  if (!axis) return {};
  return new Geom_Line(to_point(axis->nearest({})), to_direction(axis->direction));
}

std::vector<NamedShape> line_edges_in_box(const std::vector<Line>& lines, const Vec3& low, const Vec3& high) {
  if (!is_finite(high - low) || low.x >= high.x || low.y >= high.y || low.z >= high.z) {
    throw InputError("the box is empty: its first corner must be below its second in x, y and z");
  }
  return edges(lines, 0.5 * (low + high), [&](const Axis& axis) {
    double to = norm(high - low);
    double from = -to;
    for (int k = 0; k < 3; ++k) {
      const double below = low[k] - axis.origin[k];
      const double above = high[k] - axis.origin[k];
      const double slope = axis.direction[k];
      if (slope == 0) {
        if (below > Precision::Confusion() || above < -Precision::Confusion()) return std::pair(0.0, 0.0);
      } else {
        from = std::max(from, std::min(below / slope, above / slope));
        to = std::min(to, std::max(below / slope, above / slope));
      }
    }
    return std::pair(from, to);
  });
}

std::vector<NamedShape> line_edges_in_ball(const std::vector<Line>& lines, const Vec3& centre,
                                           double radius) {
  if (!(radius > 0) || !is_finite(centre))
    throw InputError("the ball needs a finite centre and a positive radius");
  return edges(lines, centre, [&](const Axis& axis) {
    const Vec3 offset = axis.origin - centre;
    const double half = std::sqrt(std::max(0.0, radius * radius - dot(offset, offset)));
    return std::pair(-half, half);
  });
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
  return line_edges_in_ball(lines, centre, reach > 1e-5 ? 3 * reach : 1);
}

}  // namespace cubica::occt
