#include "polygon.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>
#include <span>

namespace cubica::plugin {
namespace {

using Corners = std::array<int, 3>;

/// Rounding must not choose between equally good cuts, or a grid of rectangles would be cut unevenly.
constexpr double tie = 1e-3;

/// In the plane z = 0, counterclockwise.
std::vector<Vec3> flattened(std::span<const Vec3> vertices, std::span<const int> corners) {
  std::vector<Vec3> points;
  for (const int corner : corners) points.push_back(vertices[corner] - vertices[corners[0]]);
  Vec3 normal;
  for (std::size_t i = 2; i < points.size(); ++i) normal = normal + cross(points[i - 1], points[i]);
  normal = is_finite(normalized(normal)) ? normalized(normal) : Vec3{0, 0, 1};
  const Vec3 x = perpendicular(normal);
  const Vec3 y = cross(normal, x);
  for (Vec3& p : points) p = {dot(p, x), dot(p, y), 0};
  return points;
}

double turn(const Vec3& a, const Vec3& b, const Vec3& c) { return cross(b - a, c - a).z; }

/// Cuts off the best-shaped corner each time.
std::vector<Corners> clip_ears(std::span<const Vec3> points) {
  std::vector<int> ring(points.size());
  std::iota(ring.begin(), ring.end(), 0);
  const auto ear = [&](std::size_t place) {
    return Corners{ring[(place + ring.size() - 1) % ring.size()], ring[place],
                   ring[(place + 1) % ring.size()]};
  };
  const auto merit = [&](const Corners& corners) {
    const Vec3& a = points[corners[0]];
    const Vec3& b = points[corners[1]];
    const Vec3& c = points[corners[2]];
    const double area = turn(a, b, c);
    if (!(area > 0)) return 0.0;
    // A corner on the cut blocks it, but not a second visit to one of its own, as on the bridge to a hole.
    const bool blocked = std::ranges::any_of(ring, [&](int i) {
      const Vec3& p = points[i];
      return turn(c, a, p) >= -1e-6 * area && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && p != a && p != b &&
             p != c;
    });
    return blocked ? 0 : area / (dot(b - a, b - a) + dot(c - b, c - b) + dot(a - c, a - c));
  };
  std::vector<double> merits;
  for (std::size_t place = 0; place < ring.size(); ++place) merits.push_back(merit(ear(place)));
  std::vector<Corners> triangles;
  while (ring.size() > 3) {
    std::size_t best = 1;
    for (std::size_t place = 0; place < ring.size(); ++place)
      if (merits[ring[place]] > (1 + tie) * merits[ring[best]]) best = place;
    // The first diagonal of a quadrilateral stays unless a flip improves on it.
    if (ring.size() == 4 && merits[ring[1]] > 0 && merits[ring[3]] > 0) best = 1;
    triangles.push_back(ear(best));
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(best));
    for (const std::size_t place : {best % ring.size(), (best + ring.size() - 1) % ring.size()})
      merits[ring[place]] = merit(ear(place));
  }
  triangles.push_back(ear(1));
  return triangles;
}

std::vector<Corners> delaunay(std::span<const Vec3> points, std::span<const Corners> triangles) {
  std::map<std::pair<int, int>, int> apex;
  std::vector<std::pair<int, int>> waiting;
  const auto add = [&](const Corners& corners) {
    for (int i = 0; i < 3; ++i) {
      waiting.emplace_back(corners[i], corners[(i + 1) % 3]);
      apex[waiting.back()] = corners[(i + 2) % 3];
    }
  };
  for (const Corners& corners : triangles) add(corners);
  for (std::size_t flips = 0; !waiting.empty() && flips < 32 * points.size();) {
    const int a = waiting.back().first;
    const int b = waiting.back().second;
    waiting.pop_back();
    if (!apex.contains({a, b}) || !apex.contains({b, a})) continue;
    const int c = apex[{a, b}];
    const int d = apex[{b, a}];
    const auto angle = [&](int at) { return angle_between(points[a] - points[at], points[b] - points[at]); };
    const bool convex =
        turn(points[a], points[d], points[c]) > 0 && turn(points[d], points[b], points[c]) > 0;
    if (!convex || !(angle(c) + angle(d) > std::numbers::pi + tie)) continue;
    apex.erase({a, b});
    apex.erase({b, a});
    add({a, d, c});
    add({d, b, c});
    ++flips;
  }
  std::vector<Corners> result;
  for (const auto& [edge, third] : apex)
    if (edge.first < std::min(edge.second, third)) result.push_back({edge.first, edge.second, third});
  return result;
}

}  // namespace

void add_polygon(TriangleMesh& mesh, std::vector<int> corners) {
  const auto same = [&](int a, int b) { return mesh.vertices[a] == mesh.vertices[b]; };
  corners.erase(std::unique(corners.begin(), corners.end(), same), corners.end());
  if (same(corners.front(), corners.back())) corners.pop_back();
  if (corners.size() == 3) mesh.triangles.push_back({corners[0], corners[1], corners[2]});
  if (corners.size() <= 3) return;
  const std::vector<Vec3> points = flattened(mesh.vertices, corners);
  for (const auto& [a, b, c] : delaunay(points, clip_ears(points)))
    mesh.triangles.push_back({corners[a], corners[b], corners[c]});
}

}  // namespace cubica::plugin
