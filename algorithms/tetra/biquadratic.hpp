// The Bézier patch of a cubic through two opposite edges of its tetrahedron.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/tetra_patch.hpp>

namespace cubica::tetra {

struct Biquadratic {
  /// Its point (s, t) is between the point s of the inner edge and the point t of the opposite one.
  /// Its normal follows the gradient, and its denominator is positive.
  BezierNet net;
  /// The edge beside which f is negative.
  std::array<Vec3, 2> inner_edge;
};

/// Nothing unless the net is the patch's whole surface, and keeps clear of both edges.
std::optional<Biquadratic> biquadratic(const TetraPatch& patch);

}  // namespace cubica::tetra
