// A mesh with its edges and a normal at each vertex.
#pragma once
#include <cubica/mesh.hpp>

namespace cubica::smooth {

/// The side of a triangle from its corner `k` to the next.
struct Side {
  int triangle = -1;
  int k = 0;
};

/// Of missing normals. `round` takes each vertex and its neighbours for points on a sphere. `snug` does so
/// only where that does not make long edges swell.
enum class Estimate { snug, round };

struct Scaffold {
  struct Edge {
    int from = 0;
    int to = 0;
    /// The first runs along the edge and the second against it. On a rim there is no second.
    std::array<Side, 2> sides;
  };

  /// Estimates the normals that are missing. Throws GeometryError if neighbours do not wind alike, or the
  /// triangles around a vertex are not a fan as seen along its normal.
  Scaffold(const TriangleMesh& mesh, Estimate estimate);

  [[nodiscard]] std::array<Vec3, 3> corners(int triangle) const {
    const auto& [a, b, c] = triangles[triangle];
    return {vertices[a], vertices[b], vertices[c]};
  }
  [[nodiscard]] Vec3 chord(const Edge& edge) const { return vertices[edge.to] - vertices[edge.from]; }
  /// Divides these triangles, and their neighbours as needed, at new vertices on smooth curves.
  void divide(const std::vector<int>& chosen);

  std::vector<Vec3> vertices;
  std::vector<std::array<int, 3>> triangles;
  std::vector<Vec3> normals;
  /// Whether each normal may still be turned.
  std::vector<bool> estimated;
  std::vector<Edge> edges;
  /// Of each side of each triangle.
  std::vector<std::array<int, 3>> edges_of;

 private:
  void find_edges();
  void settle_normal(int vertex, const std::vector<Side>& corners_at, Estimate estimate);
};

[[noreturn]] void refuse_fold(const Vec3& place);

}  // namespace cubica::smooth
