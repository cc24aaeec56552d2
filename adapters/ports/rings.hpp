// The whole circles among a body's edges, and how its faces leave them.
#pragma once
#include <TopoDS_Face.hxx>
#include <array>
#include <vector>

#include "ports/circle.hpp"

namespace cubica::occt {

/// The faces along one side of a ring. Directions are in a half-plane through the ring's axis.
struct Flank {
  /// Empty on the free side of a border.
  std::vector<TopoDS_Face> faces;
  /// The mean unit vector from the ring into the faces: away from the axis, and along it.
  double outward = 0;
  double upward = 0;
  /// How far that vector strays from its mean around the ring.
  double spread = 0;
  /// Whether the faces lie in the ring's plane.
  bool flat = false;
  /// The ring on the same axis at which these faces end, and its flank that they are; -1 if there is none.
  int next_ring = -1;
  int next_flank = -1;
};

struct Ring {
  Circle circle;
  double tolerance = 0;
  /// Seen from outside the body, flank 0 is on the left of a walk anticlockwise about the axis.
  std::array<Flank, 2> flanks;
};

[[nodiscard]] std::vector<Ring> find_rings(const std::vector<TopoDS_Face>& faces);

/// Each face once, with the orientation and placement that it has in the shape.
[[nodiscard]] std::vector<TopoDS_Face> faces_of(const TopoDS_Shape& shape,
                                                TopAbs_ShapeEnum outside = TopAbs_SHAPE);

}  // namespace cubica::occt
