// The tetrahedra around a mesh, and the cubic in each.
#pragma once
#include "smooth/fairing.hpp"

namespace cubica::smooth {

/// Things that come in pairs are for above the mesh, and then for below it.
inline double sign_of(int level) { return level == 0 ? 1 : -1; }

/// Two pyramids on a triangle, each of three tetrahedra. All of it is in the triangle's frame.
struct Macro {
  Frame frame;
  std::array<Field, 3> cubics;
  std::array<Vec3, 2> apexes;
};

/// The two tetrahedra between the pyramids of neighbours. Each member is in the frames of those two.
struct Wedge {
  /// The corner that they share, beside the edge's ends.
  std::array<Vec3, 2> middle;
  std::array<Field, 2> cubics;
};

/// A stretch of an edge along which the surface keeps above it, or below it.
struct Stretch {
  /// As shares of the edge.
  double first = 0;
  double last = 1;
  int level = 0;
  /// The neighbours' own cubics meet so nearly smoothly that the wedge needs no faces.
  bool seamless = false;
  /// Absent where the surface all but holds the edge. On a rim it has only its first half.
  std::optional<Wedge> wedge;
};

/// In it the surface is proved to be one sheet.
struct Hull {
  /// With `may_divide`, triangles are divided where the proof fails. Throws
  /// GeometryError, naming the place, if that does not help.
  Hull(Scaffold scaffold, const std::vector<MacroControls>& controls, bool may_divide,
       const Progress& progress = {});

  /// Those that the surface passes through.
  [[nodiscard]] std::vector<TetraPatch> patches() const;
  /// The ends of an edge, in the frame of the triangle on one side.
  [[nodiscard]] std::array<Vec3, 2> ends(const Scaffold::Edge& edge, int side) const;
  /// With the edge, it spans the plane in which neighbours meet if they need no wedge.
  [[nodiscard]] Vec3 upward(const Scaffold::Edge& edge) const;

  Scaffold mesh;
  std::vector<Macro> macros;
  /// One or two for each edge.
  std::vector<std::vector<Stretch>> stretches;

 private:
  /// Returns the triangles for which the proof fails.
  std::vector<int> build(const std::vector<double>& stiffness, const std::vector<MacroControls>& controls,
                         const Progress& progress);
  [[nodiscard]] std::vector<Stretch> stretches_of(const Scaffold::Edge& edge) const;
  [[nodiscard]] std::optional<Wedge> wedge_of(const Scaffold::Edge& edge, int level) const;
};

}  // namespace cubica::smooth
