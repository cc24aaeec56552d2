// A triangle mesh as a tangent-continuous shape of cubic patches. docs/smooth.md has the method and the
// limits.
#pragma once
#include <TopoDS_Shape.hxx>
#include <cubica/macro_patch.hpp>
#include <functional>

namespace cubica::occt {

struct SmoothOptions {
  /// Zero uses all cores.
  int threads = 0;
  /// Called now and then, from any of the threads.
  std::function<void(std::size_t done, std::size_t total)> progress;
};

struct SmoothShape {
  TopoDS_Shape shape;
  /// The same surface in implicit form.
  std::vector<TetraPatch> patches;
  /// Those of the mesh, and more where some had to be divided.
  int triangles = 0;
  /// How many faces only approximate their cubics, to 1e-9 of their triangles' size.
  int approximated = 0;
  /// Zero for a shell.
  double volume = 0;
};

/// The solid through the vertices of a closed mesh, or a compound of several. Throws InputError for bad
/// numbers, and GeometryError, naming the place, if the mesh is open, not a manifold or folded too sharply.
[[nodiscard]] SmoothShape smooth(const TriangleMesh& mesh, const SmoothOptions& options = {});

/// The shell of `macro_patches`.
[[nodiscard]] SmoothShape macro_shell(const TriangleMesh& mesh,
                                      const std::vector<MacroControls>& controls = {});

}  // namespace cubica::occt
