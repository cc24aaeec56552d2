// Checks that a mesh bounds a volume.
#pragma once
#include <cubica/mesh.hpp>
#include <optional>
#include <span>

namespace cubica::mesh {

inline constexpr std::size_t max_triangles = max_mesh_triangles;

/// The mesh with equal vertices joined, unused ones dropped, and its triangles counterclockwise as seen from
/// outside the material. Each normal has length one and points out, or is zero. Throws InputError for bad
/// numbers, and GeometryError, naming the place, if it is open, not a manifold, or crosses itself.
[[nodiscard]] TriangleMesh closed(const TriangleMesh& mesh);

/// A point at which two triangles that share no vertex cross.
[[nodiscard]] std::optional<Vec3> self_crossing(std::span<const Vec3> vertices,
                                                std::span<const std::array<int, 3>> triangles);

}  // namespace cubica::mesh
