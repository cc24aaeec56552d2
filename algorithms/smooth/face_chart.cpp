#include "smooth/face_chart.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "cover/graph_chart.hpp"
#include "smooth/outline.hpp"

namespace cubica::smooth {
namespace {

using namespace cover;

/// A face may be this far from its cubic, and still count as exact.
constexpr double rounding = 1e-11;

/// Whether a simpler surface holds the face, and has its normals.
bool agrees(const Field& simpler, const Field& f, const Stance& stance, const std::vector<Vec3>& points) {
  const auto holds = [&](const Vec3& p) {
    return simpler.is_near(p, rounding) && angle_between(simpler.gradient(p), f.gradient(p)) < 1e-9;
  };
  return holds(stance.middle) && std::ranges::all_of(points, holds);
}

/// Beside a fold of the chart the parameters race, and the curves would leave the patch between their points.
bool is_steady(const Anchored& anchored, const std::vector<Vec3>& points, double tolerance) {
  const std::vector<Uv> uvs = pull_back(anchored, points, false, tolerance);
  for (std::size_t i = 1; i + 1 < uvs.size(); ++i) {
    if (i % Outline::steps == 0) continue;
    const Uv before = (uvs[i] - uvs[i - 1]) / norm(points[i] - points[i - 1]);
    const Uv after = (uvs[i + 1] - uvs[i]) / norm(points[i + 1] - points[i]);
    if (!(norm(after - before) < 0.5 * std::min(norm(before), norm(after)))) return false;
  }
  return !uvs.empty();
}

std::optional<Face> exact_face(const Field& cubic, const Stance& stance, std::vector<Vec3> points,
                               double tolerance, unsigned seed) try {
  Field f = cubic;
  f.degree = 2;
  f.third = {};
  if (agrees(f, cubic, stance, points)) {
    for (Vec3& p : points) p = root_along(f, p, stance.normal);
  } else {
    f = cubic;
  }
  Atlas atlas(f, f.degree == 3 ? find_lines(to_exact(polynomial_of(f))) : CubicLines{});
  if (atlas.is_approximate()) return std::nullopt;
  // A patch must stay rational to be moved and scaled.
  atlas.elementary.reset();
  Graph graph;
  graph.add_vertex(points[0]);
  graph.edges.push_back({0, 0, std::move(points)});
  Dice dice(seed);
  const Precision precision{tolerance, 0};
  for (int attempt = 0; attempt < 3; ++attempt) {
    auto face = cover_loop({graph, atlas, precision, dice}, {Use{}}, {}, 1);
    if (!face || is_steady(face->anchored, graph.edges[0].points, tolerance)) return face;
  }
  return std::nullopt;
} catch (const Failure&) {
  return std::nullopt;
} catch (const Error&) {
  return std::nullopt;
}

std::optional<Face> approximate_face(const Field& f, const Stance& stance, const std::vector<Vec3>& points,
                                     double tolerance) {
  const Anchored whole = graph_chart(f, stance, points);
  std::vector<Uv> uvs = pull_back(whole, points, false, tolerance);
  if (uvs.empty()) return std::nullopt;
  Rect rect = rect_around(uvs, false);
  const ChartPointer chart = whole.chart->cropped(rect, uvs, true);
  auto surface = chart->surface(tolerance / 100);
  if (!surface) return std::nullopt;
  return Face{{}, {chart, points[0], uvs[0]}, std::move(*surface)};
}

}  // namespace

std::optional<FaceChart> chart_for(const Field& f, const std::vector<Vec3>& points, double tolerance,
                                   unsigned seed, int round) {
  const Stance stance(f, points);
  if (agrees(Field::plane(stance.normal, stance.middle), f, stance, points)) {
    const Anchored plane = elementary_chart({.z = stance.normal}, stance.middle, {});
    return FaceChart{{{}, plane, plane.chart->surface(0).value()}};
  }
  if (auto face = exact_face(f, stance, points, tolerance, seed)) return FaceChart{std::move(*face)};
  // The halves of a flat face would fail too, as its cubic nearly has a plane for a factor. So would some
  // half at the tip of a cubic of revolution.
  if (stance.spread > (round < 2 ? 0.03 : 0.45)) return std::nullopt;
  auto face = approximate_face(f, stance, points, tolerance);
  return face ? std::optional(FaceChart{std::move(*face), false}) : std::nullopt;
}

}  // namespace cubica::smooth
