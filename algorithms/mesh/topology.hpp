// How the triangles of a mesh hang together.
#pragma once
#include <cubica/mesh.hpp>

namespace cubica::mesh {

/// Winds the triangles of each shell alike, and returns each triangle's shell, numbered by first appearance.
/// Throws GeometryError unless the mesh is a closed manifold with two sides.
[[nodiscard]] std::vector<int> wind_shells(TriangleMesh& mesh);

/// Flips the long edge of each triangle that is thinner than `tolerance`, in a mesh so wound. Triangles stay
/// in their shells. Throws GeometryError if such a triangle is left.
void flip_needles(TriangleMesh& mesh, double tolerance);

}  // namespace cubica::mesh
