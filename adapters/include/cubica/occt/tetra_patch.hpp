// Tetrahedral patches as faces. docs/patches.md has the method.
#pragma once
#include <cubica/occt/implicit_shape.hpp>
#include <cubica/tetra_patch.hpp>

namespace cubica::occt {

enum class PatchMethod {
  /// The patch gave no face.
  empty,
  /// One untrimmed face, from two opposite edges that lie on the surface.
  biquadratic,
  /// Trimmed faces, as for any equation.
  converter
};

struct PatchShape : ImplicitShape {
  /// One for each patch.
  std::vector<PatchMethod> methods;
};

/// Faces are sewn where they meet. A solid takes exactly one patch. Throws InputError for a patch that is not
/// of degree one to three or elevated from such, and GeometryError if no patch gives a face or one fails.
[[nodiscard]] PatchShape convert(std::span<const TetraPatch> patches, const ConvertOptions& options = {});

}  // namespace cubica::occt
