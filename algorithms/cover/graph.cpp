#include "cover/graph.hpp"

#include <algorithm>
#include <map>

#include "cover/trace.hpp"

namespace cubica::cover {
namespace {

/// Where an edge that starts at `center` is that far from it.
Vec3 exit_point(const Graph& graph, Use use, const Vec3& center, double radius) {
  Edge edge = graph.edges[use.edge];
  edge.points = graph.points(use);
  std::size_t i = 0;
  while (i + 2 < edge.points.size() && norm(edge.points[i + 1] - center) < radius) ++i;
  return edge.between(i, bisect(0, 1, [&](double t) { return norm(edge.between(i, t) - center) > radius; }));
}

/// Where several edges leave a vertex, the face's own curve on a small sphere leads to the right one.
Use successor(const Graph& graph, const Field& surface, Use arriving, const Loop& leaving) {
  const Vec3 center = graph.vertices[graph.end(arriving)];
  double radius = std::min(0.01, 0.4 * norm(graph.vertices[graph.start(arriving)] - center));
  for (const Use use : leaving)
    radius = std::min(radius, 0.4 * norm(graph.vertices[graph.end(use)] - center));
  std::vector<Vec3> exits;
  for (const Use use : leaving) exits.push_back(exit_point(graph, use, center, radius));
  const Vec3 start = exit_point(graph, arriving.reversed(), center, radius);
  try {
    return leaving[follow(surface, Field::sphere(center, -radius), start, exits).target];
  } catch (const Failure&) {  // As it does from a singular line.
    return leaving[std::ranges::min_element(exits, {}, [&](const Vec3& p) { return norm(p - start); }) -
                   exits.begin()];
  }
}

/// At a blown-up point that curve has sharp corners, and the one in the blow-up has none.
Use successor(const Graph& graph, const BlowUp& blow_up, Use arriving, const Loop& leaving) {
  const Field leading = blow_up.field_at(0);
  const Field sphere = Field::sphere({}, blow_up.is_mirrored() ? 1 : -1);
  const auto exit_of = [&](Use use) {
    const Vec3 direction = blow_up.polar(graph.points(use)[1]).direction;
    return project(leading, sphere, direction).value_or(direction);
  };
  std::vector<Vec3> exits(leaving.size());
  std::ranges::transform(leaving, exits.begin(), exit_of);
  return leaving[follow(leading, sphere, exit_of(arriving.reversed()), exits).target];
}

}  // namespace

Edge Edge::in_frame(std::array<Field, 2>& fields) const {
  fields = {composed(*supports[0], *frame), composed(*supports[1], *frame)};
  Edge edge{from, to, points, {fields.data(), &fields[1]}};
  std::ranges::transform(points, edge.points.begin(), frame->inverse());
  return edge;
}

Vec3 Edge::between(std::size_t i, double fraction) const {
  if (formula) return formula(points[i], points[i + 1], fraction);
  if (frame) {
    std::array<Field, 2> fields;
    return (*frame)(Edge{from, to, {points[i], points[i + 1]}, supports, {}, frame}.in_frame(fields).between(
        0, fraction));
  }
  const Vec3 chord = points[i + 1] - points[i];
  const Vec3 guess = points[i] + fraction * chord;
  const auto found = project(*supports[0], *supports[1], guess);
  return found && norm(*found - guess) < 0.2 * norm(chord) ? *found : guess;
}

bool is_inside(const Bounds& bounds, const Vec3& point, double margin) {
  return std::ranges::all_of(bounds, [&](const Field* bound) { return bound->value(point) < -margin; });
}

int Graph::add_vertex(const Vec3& point) {
  vertices.push_back(point);
  return static_cast<int>(vertices.size()) - 1;
}

Use Graph::add_edge(Edge edge) {
  auto& p = edge.points;
  const auto gap = [&](std::size_t i) { return norm(p[i + 1] - p[i]); };
  for (int end = 0; end < 2; ++end) {
    while (p.size() > 2 && gap(0) < 0.35 * gap(1)) p.erase(p.begin() + 1);
    std::ranges::reverse(p);
  }
  while (p.size() < 6) {
    std::size_t longest = 0;
    for (std::size_t i = 1; i + 1 < p.size(); ++i) longest = gap(i) > gap(longest) ? i : longest;
    p.insert(p.begin() + static_cast<std::ptrdiff_t>(longest) + 1, edge.between(longest, 0.5));
  }
  edges.push_back(std::move(edge));
  return {static_cast<int>(edges.size()) - 1, true};
}

std::vector<Vec3> Graph::points(Use use) const {
  std::vector<Vec3> result = edges[use.edge].points;
  if (!use.forward) std::ranges::reverse(result);
  return result;
}

std::vector<Vec3> Graph::points(const Loop& loop) const {
  std::vector<Vec3> result{vertices[start(loop[0])]};
  for (const Use use : loop) {
    const std::vector<Vec3> part = points(use);
    result.insert(result.end(), part.begin() + 1, part.end());
  }
  return result;
}

Loop Graph::current(const Loop& uses) const {
  Loop result;
  for (const Use use : uses) {
    Loop parts;
    for (const int part : edges[use.edge].parts) parts.push_back({part, use.forward});
    if (!use.forward) std::ranges::reverse(parts);
    parts = parts.empty() ? Loop{use} : current(parts);
    result.insert(result.end(), parts.begin(), parts.end());
  }
  return result;
}

std::vector<Loop> loops_of(const Graph& graph, const Field& surface, const Loop& uses,
                           std::span<const BlowUp> blow_ups) {
  std::map<int, Loop> leaving;
  for (const Use use : uses) leaving[graph.start(use)].push_back(use);
  std::vector<Loop> loops;
  for (Loop left = uses; !left.empty();) {
    Loop& loop = loops.emplace_back();
    Use use = left.front();
    do {
      const Loop& choices = leaving[graph.end(use)];
      if (std::erase(left, use) == 0 || choices.empty())
        throw Failure("the curves around a face do not close");
      loop.push_back(use);
      const auto here = std::ranges::find_if(
          blow_ups, [&](const BlowUp& each) { return each.is_at(graph.vertices[graph.end(use)]); });
      use = choices.size() == 1      ? choices[0]
            : here != blow_ups.end() ? successor(graph, *here, use, choices)
                                     : successor(graph, surface, use, choices);
    } while (use != loop.front());
  }
  return loops;
}

}  // namespace cubica::cover
