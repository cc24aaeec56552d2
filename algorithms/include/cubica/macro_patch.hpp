// Triangles with corner normals, filled by cubic patches that join C1. docs/smooth.md has the method.
#pragma once
#include <cubica/mesh.hpp>
#include <cubica/tetra_patch.hpp>

namespace cubica {

/// The ten coefficients of a triangle that continuity leaves free, as changes to the fair ones. Sizes up to
/// about 0.3 are useful.
struct MacroControls {
  /// At the middle of the side from corner k to the next: how far the normal leans out of the triangle, and
  /// how much the bulge is flattened. The neighbour on that side follows.
  std::array<double, 3> lean{};
  std::array<double, 3> flatten{};
  /// How much the surface is drawn inward where it is far from the triangle's plane, by each corner.
  std::array<double, 3> sink{};
  /// The same for the whole triangle, but toward its plane from either side.
  double press = 0;
};

/// The mesh may be open, and must have its triangles counterclockwise as seen from its normals. `controls`
/// are those of its first triangles. Each patch is proved to be one sheet. Throws GeometryError, naming the
/// place, where the normals turn too far for that.
[[nodiscard]] std::vector<TetraPatch> macro_patches(const TriangleMesh& mesh,
                                                    const std::vector<MacroControls>& controls = {});

}  // namespace cubica
