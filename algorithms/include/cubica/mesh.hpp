// A mesh of triangles.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <vector>

namespace cubica {

struct TriangleMesh {
  std::vector<Vec3> vertices;
  /// Indices into the vertices, from zero.
  std::vector<std::array<int, 3>> triangles;
  /// Empty, or one for each vertex. Where there is none, or it is zero, it is estimated.
  std::vector<Vec3> normals;
};

}  // namespace cubica
