#include "join.hpp"

#include <map>
#include <numeric>

#include "classify/solid/box.hpp"
#include "triangle.hpp"

namespace cubica::mesh {
namespace {

/// In radians. Normals that differ by more belong to facets, not to a smooth surface.
constexpr double agreeing_angle = 0.05;

std::vector<Corners> renamed(std::span<const Corners> triangles, std::span<const int> names) {
  std::vector<Corners> kept;
  for (const Corners& old : triangles) {
    const Corners corners{names[old[0]], names[old[1]], names[old[2]]};
    if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
      kept.push_back(corners);
  }
  return kept;
}

std::vector<bool> used_by(std::span<const Corners> triangles, std::size_t vertex_count) {
  std::vector<bool> used(vertex_count);
  for (const Corners& corners : triangles)
    for (const int corner : corners) used[corner] = true;
  return used;
}

std::vector<int> first_equal(std::span<const Vec3> vertices) {
  std::map<std::array<double, 3>, int> seen;
  std::vector<int> first;
  for (const Vec3& p : vertices)
    first.push_back(seen.emplace(std::array{p.x, p.y, p.z}, static_cast<int>(first.size())).first->second);
  return first;
}

std::vector<bool> on_open_edges(std::span<const Corners> triangles, std::size_t vertex_count) {
  std::map<std::pair<int, int>, int> uses;
  for (const Corners& corners : triangles)
    for (int i = 0; i < 3; ++i) ++uses[std::minmax(corners[i], corners[(i + 1) % 3])];
  std::vector<bool> open(vertex_count);
  for (const auto& [edge, count] : uses)
    if (count == 1) open[edge.first] = open[edge.second] = true;
  return open;
}

/// The vertices that stay are farther apart than the tolerance, so each cell holds only a few.
std::vector<int> first_near(std::span<const Vec3> vertices, const std::vector<bool>& open, double tolerance) {
  using Cell = std::array<double, 3>;
  std::multimap<Cell, int> staying;
  std::vector<int> first(vertices.size());
  std::iota(first.begin(), first.end(), 0);
  for (int i = 0; i < std::ssize(vertices); ++i) {
    if (!open[i]) continue;
    const Vec3 p = vertices[i] / tolerance;
    const Cell cell{std::floor(p.x), std::floor(p.y), std::floor(p.z)};
    for (const int dx : {-1, 0, 1}) {
      for (const int dy : {-1, 0, 1}) {
        const auto end = staying.upper_bound({cell[0] + dx, cell[1] + dy, cell[2] + 1});
        for (auto near = staying.lower_bound({cell[0] + dx, cell[1] + dy, cell[2] - 1}); near != end; ++near)
          if (norm(vertices[near->second] - vertices[i]) <= tolerance)
            first[i] = std::min(first[i], near->second);
      }
    }
    if (first[i] == i) staying.emplace(cell, i);
  }
  return first;
}

Vec3 unit_or_zero(const Vec3& v) {
  const double reach = solid::largest(solid::upper(v, -v));
  return reach > 0 ? normalized(v / reach) : Vec3{};
}

/// Up to sign, which a file that has wound some triangles the wrong way may have wrong too.
Vec3 agreed(std::span<const Vec3> normals) {
  Vec3 sum;
  for (const Vec3& normal : normals) {
    const double cosine = dot(normal, normals[0]);
    if (std::abs(cosine) < std::cos(agreeing_angle)) return {};
    sum = cosine > 0 ? sum + normal : sum - normal;
  }
  return unit_or_zero(sum);
}

}  // namespace

TriangleMesh joined(const TriangleMesh& mesh, double tolerance) {
  const std::size_t count = mesh.vertices.size();
  const std::vector<int> equal = first_equal(mesh.vertices);
  std::vector<Corners> triangles = renamed(mesh.triangles, equal);
  const std::vector<int> near = first_near(mesh.vertices, on_open_edges(triangles, count), tolerance);
  triangles = renamed(triangles, near);

  TriangleMesh result;
  const std::vector<bool> kept = used_by(triangles, count);
  std::vector<int> names(count, -1);
  for (std::size_t i = 0; i < count; ++i) {
    if (!kept[i]) continue;
    names[i] = static_cast<int>(result.vertices.size());
    result.vertices.push_back(mesh.vertices[i]);
  }
  result.triangles = renamed(triangles, names);
  if (mesh.normals.empty()) return result;

  const std::vector<bool> used = used_by(mesh.triangles, count);
  std::vector<std::vector<Vec3>> given(result.vertices.size());
  for (std::size_t i = 0; i < count; ++i) {
    const int name = names[near[equal[i]]];
    if (used[i] && name >= 0) given[name].push_back(unit_or_zero(mesh.normals[i]));
  }
  for (const std::vector<Vec3>& normals : given) result.normals.push_back(agreed(normals));
  return result;
}

}  // namespace cubica::mesh
