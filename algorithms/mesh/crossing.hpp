// Where a closed mesh meets itself, and how its shells lie in each other.
#pragma once
#include <cubica/mesh.hpp>
#include <optional>

#include "triangle_tree.hpp"

namespace cubica::mesh {

/// A point at which an edge crosses or touches a triangle that has neither of its ends. The winding must be
/// consistent, and each triangle must have area.
[[nodiscard]] std::optional<Vec3> self_contact(const TriangleMesh& mesh, const TriangleTree& tree);

/// Whether the shell of that triangle lies inside an odd number of the others, none of which may touch it.
[[nodiscard]] bool is_cavity(const TriangleMesh& mesh, const TriangleTree& tree,
                             std::span<const int> shell_of, int triangle);

}  // namespace cubica::mesh
