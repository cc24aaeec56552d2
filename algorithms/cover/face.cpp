// Finding a chart for a loop, and the faces of a plane.
#include <algorithm>

#include "cover/judge.hpp"

namespace cubica::cover {
namespace {

/// A loop that touches itself is two: to OCCT a hole that touches the outline is a wire of its own.
std::vector<Loop> simple_loops(const Graph& graph, const std::vector<Loop>& loops) {
  std::vector<Loop> simple;
  for (const Loop& loop : loops) {
    Loop open;
    for (const Use use : loop) {
      open.push_back(use);
      const auto first = std::ranges::find(open, graph.end(use), [&](Use each) { return graph.start(each); });
      if (first == open.end()) continue;
      simple.emplace_back(first, open.end());
      open.erase(first, open.end());
    }
  }
  return simple;
}

}  // namespace

std::optional<Face> cover_loop(const Search& search, Loop loop, const Bounds& bounds, double lenience) {
  const Atlas& atlas = search.atlas;
  const auto circuit = circuit_of(search, std::move(loop));
  if (!circuit || search.depth_to_approximate == 0) return std::nullopt;
  const std::vector<Vec3>& points = circuit->points;
  const Vec3* const pinch = circuit->pinch;
  if (pinch != nullptr && atlas.blow_up_at(*pinch) != nullptr) return std::nullopt;
  // Vertices may be snapped, and are then off the surface.
  std::vector<Vec3> anchors;
  for (const Vec3& p : points) {
    if (norm(atlas.f.gradient(p)) > 1e-7 && atlas.f.is_near(p, 1e-13)) anchors.push_back(p);
  }
  if (anchors.empty()) return std::nullopt;

  const Judge judge(search, points, bounds, pinch != nullptr);
  // Most charts fail, and a third of the points shows that sooner.
  std::vector<Vec3> few;
  for (std::size_t i = 0; i + 1 < points.size(); i += 3) few.push_back(points[i]);
  few.push_back(points.back());
  const Bounds none;
  const Judge first_judge(search, few, none, false);
  const int attempts = atlas.elementary || atlas.is_approximate() ? 24 : pinch != nullptr ? 240 : 120;
  std::optional<Face> best;
  double fairest = 0.1 / lenience;
  for (int attempt = 0; attempt < attempts && !(best && attempt >= 12 && fairest > 0.2); ++attempt) {
    const Vec3& anchor = anchors[search.dice.below(anchors.size())];
    Face face{.loops = {circuit->loop}, .pinched = pinch != nullptr};
    Anchored anchored = atlas.chart_at(anchor, anchors, pinch, attempt, search.dice);
    if (!(norm(anchored.point - anchor) < 1e-6)) continue;
    if (pinch == nullptr && few.size() > 12 && first_judge.rate(anchored, 0.7 * fairest, face) == 0) continue;
    const double fairness = judge.rate(anchored, fairest, face);
    if (!(fairness > fairest)) continue;
    if (pull_back(face.anchored, points, face.pinched, search.precision.tolerance).empty()) continue;
    const double accuracy = search.precision.tolerance / 200;
    auto surface = face.anchored.chart->surface(accuracy);
    if (!surface) continue;
    if (atlas.is_approximate()) face.deviation = accuracy;
    face.surface = std::move(*surface);
    fairest = fairness;
    best = std::move(face);
  }
  return best;
}

std::vector<Face> plane_faces(const Graph& graph, const Field& plane, const Loop& uses) {
  const Anchored anchored = elementary_chart({.z = plane.linear}, -plane.constant * plane.linear, {});
  const auto polygon_of = [&](const Loop& loop) {
    return pull_back(anchored, graph.points(loop), false, 1e-2);
  };
  std::vector<Face> faces;
  std::vector<Loop> holes;
  for (const Loop& loop : simple_loops(graph, loops_of(graph, plane, uses))) {
    if (area_of(polygon_of(loop)) < 0) {
      holes.push_back(loop);
    } else {
      faces.push_back({{loop}, anchored, *anchored.chart->surface(0)});
    }
  }
  std::ranges::sort(faces, {}, [&](const Face& face) { return area_of(polygon_of(face.loops[0])); });
  for (const Loop& hole : holes) {
    const std::vector<Uv> polygon = polygon_of(hole);
    // The polygons cut corners, so the majority of the hole's points decides.
    const auto around = std::ranges::find_if(faces, [&](const Face& face) {
      const std::vector<Uv> outer = polygon_of(face.loops[0]);
      return 2 * std::ranges::count_if(polygon, [&](const Uv& p) { return encloses(outer, p); }) >
             std::ssize(polygon);
    });
    if (around == faces.end()) throw Failure("a hole in a cap has no outer loop");
    around->loops.push_back(hole);
  }
  return faces;
}

}  // namespace cubica::cover
