// Cuts polygons into triangles.
#pragma once
#include <cubica/mesh.hpp>

namespace cubica::plugin {

/// Adds the Delaunay triangles of the polygon as seen along its mean normal, wound as it is. One that has no
/// area or crosses itself is cut somehow, for the checks of the whole mesh to judge.
void add_polygon(TriangleMesh& mesh, std::vector<int> corners);

}  // namespace cubica::plugin
