// From a user's mesh to its hull, with the checks that each kind needs.
#pragma once
#include "smooth/hull.hpp"

namespace cubica::smooth {

/// The triangles are kept as they are.
Hull open_hull(const TriangleMesh& mesh, const std::vector<MacroControls>& controls);
/// The mesh is joined and turned outward first, and divided where needed.
Hull closed_hull(const TriangleMesh& mesh, const Progress& progress);

}  // namespace cubica::smooth
