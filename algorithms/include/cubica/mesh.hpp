// A mesh of triangles.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <vector>

namespace cubica {

/// The most triangles that a mesh to be smoothed may have.
inline constexpr std::size_t max_mesh_triangles = 50'000;

struct TriangleMesh {
  std::vector<Vec3> vertices;
  /// Indices into the vertices, from zero.
  std::vector<std::array<int, 3>> triangles;
  /// Empty, or one for each vertex. Where there is none, or it is zero, it is estimated.
  std::vector<Vec3> normals;
};

}  // namespace cubica
