#include "cover/judge.hpp"

#include <algorithm>
#include <set>

namespace cubica::cover {

std::optional<Circuit> circuit_of(const Search& search, Loop loop) {
  const Vec3* pinch = nullptr;
  std::ptrdiff_t start = 0;
  std::set<int> passed;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    // OCCT's STEP reader breaks up a wire that touches itself.
    if (!passed.insert(search.graph.start(loop[i])).second) return std::nullopt;
    for (const Vec3& singular : search.atlas.singular) {
      if (norm(search.graph.vertices[search.graph.start(loop[i])] - singular) > search.precision.tolerance)
        continue;
      if (pinch != nullptr) return std::nullopt;
      pinch = &singular;
      start = static_cast<std::ptrdiff_t>(i);
    }
  }
  std::rotate(loop.begin(), loop.begin() + start, loop.end());
  return Circuit{loop, search.graph.points(loop), pinch};
}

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

Judge::Judge(const Search& search, const std::vector<Vec3>& points, const Bounds& bounds, bool pinched)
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

double Judge::rate(const Anchored& anchored, double least, Face& face) const {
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

double Judge::fairness_of(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs, double least,
                          Face& face) const {
  const double first_weight = chart.at(rect.at(0.5, 0.5)).weight;
  const bool steep = chart.is_steep();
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
    const double weight = jet.weight / (steep ? chart.at({uv.x, 0.5, 0}).weight : first_weight);
    if (!(weight > 0)) return 0;
    if (norm(gradient) < 1e-9) continue;
    const double density = (face.reversed ? -1 : 1) * dot(normal, gradient) / dot(gradient, gradient);
    if ((!(density > 0) && (!polar_ || encloses(uvs, uv))) || !f_.is_near(jet.point, 1e-10)) return 0;
    if (norm(gradient) > 1e-4)
      face.deviation = std::max(face.deviation, std::abs(f_.value(jet.point)) / norm(gradient));
    weights = {std::min(weights[0], weight), std::max(weights[1], weight)};
    if (!ruled_ && !polar_ && !steep)
      densities = {std::min(densities[0], density), std::max(densities[1], density)};
    if (!pinched_) squareness = std::min(squareness, norm(normal) / (norm(jet.du) * norm(jet.dv)));
    fairness = std::min({weights[0] / weights[1], std::sqrt(densities[0] / densities[1]), 1.5 * squareness});
  }
  return fairness;
}

bool Judge::keeps_inside(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs) const {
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

}  // namespace cubica::cover
