// Finding a chart for a loop, and judging it.
#include <algorithm>

#include "cover/atlas.hpp"

namespace cubica::cover {
namespace {

double area_of(const std::vector<Uv>& polygon) {
  double sum = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]).z / 2;
  return sum;
}

bool encloses(const std::vector<Uv>& polygon, const Uv& p) {
  bool inside = false;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Uv& a = polygon[i];
    const Uv& b = polygon[(i + 1) % polygon.size()];
    if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)) inside = !inside;
  }
  return inside;
}

class Judge {
 public:
  Judge(const Search& search, const std::vector<Vec3>& points, const Bounds& bounds, bool pinched)
      : f_(search.atlas.f),
        points_(points),
        bounds_(bounds),
        pinched_(pinched),
        ruled_(search.atlas.double_line),
        polar_(pinched && search.atlas.has_poles),
        slack_(search.precision.tolerance) {
    for (std::size_t i = 1; i < points.size(); ++i)
      sag_ = std::max(sag_, 0.04 * norm(points[i] - points[i - 1]));
  }

  /// From 0, for a chart that will not do, to 1 for one of even weight and density.
  double rate(const Anchored& anchored, double least, Face& face) const {
    std::vector<Uv> uvs = pull_back(anchored, points_, pinched_, slack_);
    if (uvs.empty()) return 0;
    Rect rect = rect_around(uvs, pinched_);
    if (pinched_) {
      if (!(norm(anchored.chart->at(0.5 * (uvs.front() + uvs.back())).point - points_[0]) < slack_)) return 0;
    } else if (norm(uvs.front() - uvs.back()) > 1e-3 * norm(rect.high - rect.low)) {
      return 0;
    }
    const ChartPointer chart = anchored.chart->cropped(rect, uvs, pinched_);
    if (!chart) return 0;
    face.reversed = area_of(uvs) < 0;
    const double fairness = fairness_of(*chart, rect, uvs, least, face);
    if (!(fairness > least) || !keeps_inside(*chart, rect, uvs)) return 0;
    const std::size_t sample =
        std::ranges::max_element(points_, {}, [&](const Vec3& p) { return norm(f_.gradient(p)); }) -
        points_.begin();
    face.anchored = {chart, points_[sample], uvs[sample]};
    return fairness;
  }

 private:
  static constexpr int grid = 9;

  /// The density is the area that the chart covers, over |∇f|. It stays finite at a node.
  double fairness_of(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs, double least,
                     Face& face) const {
    const double first_weight = chart.at(rect.at(0.5, 0.5)).weight;
    std::array<double, 2> weights{1, 1};
    std::array<double, 2> densities{HUGE_VAL, 0};
    double squareness = 1;
    double fairness = 1;
    face.deviation = 0;
    for (int i = 0; i < grid * grid && fairness > least; ++i) {
      const int row = i / grid;
      const double margin = pinched_ || ruled_ ? 0.03 : 0;
      const Uv uv = rect.at(std::lerp(margin, 1 - margin, row / (grid - 1.0)),
                            std::lerp(0.9 * margin, 1 - margin, i % grid / (grid - 1.0)));
      const Jet jet = chart.at(uv);
      const Vec3 gradient = f_.gradient(jet.point);
      const Vec3 normal = cross(jet.du, jet.dv);
      const double weight = jet.weight / first_weight;
      if (!(weight > 0)) return 0;
      if (norm(gradient) < 1e-9) continue;
      const double density = (face.reversed ? -1 : 1) * dot(normal, gradient) / dot(gradient, gradient);
      if ((!(density > 0) && (!polar_ || encloses(uvs, uv))) || !f_.is_near(jet.point, 1e-10)) return 0;
      if (norm(gradient) > 1e-4)
        face.deviation = std::max(face.deviation, std::abs(f_.value(jet.point)) / norm(gradient));
      weights = {std::min(weights[0], weight), std::max(weights[1], weight)};
      if (!ruled_ && !polar_) densities = {std::min(densities[0], density), std::max(densities[1], density)};
      if (!pinched_) squareness = std::min(squareness, norm(normal) / (norm(jet.du) * norm(jet.dv)));
      fairness =
          std::min({weights[0] / weights[1], std::sqrt(densities[0] / densities[1]), 1.5 * squareness});
    }
    return fairness;
  }

  [[nodiscard]] bool keeps_inside(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs) const {
    for (int i = 0; i < grid * grid && !bounds_.empty(); ++i) {
      const int row = i / grid;
      const Uv uv = rect.at((row + 0.5) / grid, (i % grid + 0.5) / grid);
      if (!encloses(uvs, uv)) continue;
      const Vec3 point = chart.at(uv).point;
      for (const Field* bound : bounds_) {
        if (bound->value(point) > sag_ * norm(bound->gradient(point))) return false;
      }
    }
    return true;
  }

  const Field& f_;
  const std::vector<Vec3>& points_;
  const Bounds& bounds_;
  bool pinched_;
  /// The density is infinite along a double line.
  bool ruled_;
  /// At a pole it changes its sign, so only the face itself counts.
  bool polar_;
  double slack_;
  double sag_ = 0;
};

}  // namespace

std::optional<Face> cover_loop(const Search& search, Loop loop, const Bounds& bounds, double lenience) {
  const Atlas& atlas = search.atlas;
  const Vec3* pinch = nullptr;
  std::ptrdiff_t start = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    for (const Vec3& singular : atlas.singular) {
      if (norm(search.graph.vertices[search.graph.start(loop[i])] - singular) > search.precision.tolerance)
        continue;
      if (pinch != nullptr) return std::nullopt;
      pinch = &singular;
      start = static_cast<std::ptrdiff_t>(i);
    }
  }
  std::rotate(loop.begin(), loop.begin() + start, loop.end());
  const std::vector<Vec3> points = search.graph.points(loop);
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
    Face face{.loops = {loop}, .pinched = pinch != nullptr};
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
  for (const Loop& loop : loops_of(graph, plane, uses)) {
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
