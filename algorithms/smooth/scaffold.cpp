#include "smooth/scaffold.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <map>
#include <numbers>

#include "polynomial/number_text.hpp"

namespace cubica::smooth {
namespace {

/// The least cosine between a vertex's normal and a triangle's.
constexpr double least_facing = 0.05;

/// The two sides of each triangle at a vertex.
using Fan = std::vector<std::array<Vec3, 2>>;

/// The triangle's normal that is farthest from `normal`.
Vec3 least_faced(const Fan& fan, const Vec3& normal) {
  Vec3 worst = normal;
  for (const auto& [a, b] : fan) {
    if (const Vec3 own = normalized(cross(a, b)); dot(own, normal) < dot(worst, normal)) worst = own;
  }
  return worst;
}

Vec3 estimated_normal(const Fan& fan, Estimate estimate) {
  Vec3 of_sphere;
  Vec3 by_area;
  for (const auto& [a, b] : fan) {
    of_sphere = of_sphere + cross(a, b) / (dot(a, a) * dot(b, b));
    by_area = by_area + cross(a, b);
  }
  const auto bulge = [&](const Vec3& sum) {
    double most = 0;
    for (const auto& [a, b] : fan) most = std::max(most, std::abs(dot(a, sum)));
    return most / norm(sum);
  };

  const Vec3 first = normalized(
      estimate == Estimate::round || bulge(of_sphere) < 1.8 * bulge(by_area) ? of_sphere : by_area);
  // Ever smaller steps toward the worst triangle approach the normal that faces all of them best.
  const auto facing = [&](const Vec3& normal) { return dot(least_faced(fan, normal), normal); };
  Vec3 normal = first;
  for (int step = 0; step < 400 && facing(normal) < 0.3; ++step)
    normal = normalized(normal + least_faced(fan, normal) / (8.0 + step));
  return facing(normal) > facing(first) ? normal : first;
}

/// The middle of a cubic curve along the edge, which is on the circle if the normals are a circle's, and a
/// normal there.
std::pair<Vec3, Vec3> middle_of(const Scaffold& mesh, const Scaffold::Edge& edge) {
  const Vec3 chord = mesh.chord(edge);
  const Vec3 way = normalized(chord);
  const auto tangent = [&](int vertex) {
    const Vec3& normal = mesh.normals[vertex];
    const Vec3 along = normalized(way - dot(way, normal) * normal);
    return 2 * norm(chord) / (1 + dot(along, way)) * along;
  };
  const Vec3 first = tangent(edge.from);
  const Vec3 last = tangent(edge.to);
  const Vec3 along = normalized(6 * chord - first - last);
  const Vec3 sum = mesh.normals[edge.from] + mesh.normals[edge.to];
  return {mesh.vertices[edge.from] + 0.5 * chord + (first - last) / 8,
          normalized(sum - dot(sum, along) * along)};
}

}  // namespace

void refuse_fold(const Vec3& place) {
  throw GeometryError(
      "the mesh is folded too sharply at " + point_text(place) +
      " for a smooth surface of one sheet; round it off with more triangles there, or correct its normals");
}

Scaffold::Scaffold(const TriangleMesh& mesh, Estimate estimate)
    : vertices(mesh.vertices), triangles(mesh.triangles), normals(mesh.normals) {
  normals.resize(vertices.size());
  find_edges();
  std::vector<std::vector<Side>> fans(vertices.size());
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle) {
    for (int k = 0; k < 3; ++k) fans[triangles[triangle][k]].push_back({triangle, k});
  }
  for (int vertex = 0; vertex < std::ssize(vertices); ++vertex) {
    estimated.push_back(normals[vertex] == Vec3{});
    settle_normal(vertex, fans[vertex], estimate);
  }
}

void Scaffold::find_edges() {
  edges.clear();
  edges_of.resize(triangles.size());
  std::map<std::pair<int, int>, int> known;
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle) {
    for (int k = 0; k < 3; ++k) {
      const int from = triangles[triangle][k];
      const int to = triangles[triangle][(k + 1) % 3];
      const auto [entry, fresh] = known.emplace(std::minmax(from, to), edges.size());
      if (fresh) edges.push_back({from, to, {}});
      Edge& edge = edges[entry->second];
      Side& side = edge.sides[edge.from == from ? 0 : 1];
      if (side.triangle >= 0) {
        throw GeometryError("two triangles run the same way along the edge at " +
                            point_text(0.5 * (vertices[from] + vertices[to])) +
                            "; turn one over, or remove it");
      }
      side = {triangle, k};
      edges_of[triangle][k] = entry->second;
    }
  }
}

void Scaffold::settle_normal(int vertex, const std::vector<Side>& corners_at, Estimate estimate) {
  Fan fan;
  for (const Side& corner : corners_at) {
    const auto p = corners(corner.triangle);
    fan.push_back({p[(corner.k + 1) % 3] - p[corner.k], p[(corner.k + 2) % 3] - p[corner.k]});
  }
  Vec3& normal = normals[vertex];
  normal = fan.empty()         ? Vec3{0, 0, 1}
           : estimated[vertex] ? estimated_normal(fan, estimate)
                               : normalized(normal);
  if (fan.empty()) return;
  double turn = 0;
  for (const auto& [a, b] : fan)
    turn += std::atan2(dot(cross(a, b), normal), dot(cross(a, normal), cross(b, normal)));
  if (!(dot(least_faced(fan, normal), normal) > least_facing && turn < 3 * std::numbers::pi))
    refuse_fold(vertices[vertex]);
}

void Scaffold::divide(const std::vector<int>& chosen) {
  const auto longest = [&](int triangle) {
    const auto length = [&](int k) { return norm(chord(edges[edges_of[triangle][k]])); };
    return std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
  };
  std::vector<int> middles(edges.size(), -1);
  std::vector<int> pending;
  for (const int triangle : chosen)
    pending.insert(pending.end(), edges_of[triangle].begin(), edges_of[triangle].end());
  while (!pending.empty()) {
    const int index = pending.back();
    pending.pop_back();
    if (middles[index] >= 0) continue;
    middles[index] = static_cast<int>(vertices.size());
    const auto [point, normal] = middle_of(*this, edges[index]);
    vertices.push_back(point);
    normals.push_back(normal);
    estimated.push_back(true);
    // Dividing the longest side first keeps angles from shrinking.
    for (const Side& side : edges[index].sides) {
      if (side.triangle >= 0) pending.push_back(edges_of[side.triangle][longest(side.triangle)]);
    }
  }
  std::vector<std::array<int, 3>> parts;
  for (int triangle = 0; triangle < std::ssize(triangles); ++triangle) {
    const int k = longest(triangle);
    const auto corner = [&](int i) { return triangles[triangle][(k + i) % 3]; };
    const auto middle = [&](int i) { return middles[edges_of[triangle][(k + i) % 3]]; };
    const int a = corner(0), b = corner(1), c = corner(2), ab = middle(0), bc = middle(1), ca = middle(2);
    if (ab < 0) {
      parts.push_back(triangles[triangle]);
    } else if (bc >= 0 && ca >= 0) {
      parts.insert(parts.end(), {{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}});
    } else if (bc >= 0) {
      parts.insert(parts.end(), {{a, ab, c}, {ab, b, bc}, {ab, bc, c}});
    } else if (ca >= 0) {
      parts.insert(parts.end(), {{a, ab, ca}, {ab, b, c}, {ca, ab, c}});
    } else {
      parts.push_back({a, ab, c});
      parts.push_back({ab, b, c});
    }
  }
  triangles = std::move(parts);
  find_edges();
}

}  // namespace cubica::smooth
