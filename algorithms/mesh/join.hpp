// Makes one vertex of those that are written several times.
#pragma once
#include <cubica/mesh.hpp>

namespace cubica::mesh {

/// Joins equal vertices, and then those on open edges that are within `tolerance`. Drops unused vertices and
/// collapsed triangles, and keeps the order of the rest. Normals come out with length one or zero.
[[nodiscard]] TriangleMesh joined(const TriangleMesh& mesh, double tolerance);

}  // namespace cubica::mesh
