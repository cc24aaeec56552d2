// Catalogue fittings, from their diameters. Each starts at the origin and runs along +x.
#pragma once
#include <cubica/blend.hpp>

namespace cubica {

/// One end of a fitting.
struct FittingEnd {
  /// The outer one.
  double diameter = 0;
  /// Zero, at both ends, for a solid fitting.
  double wall = 0;
  /// The length of plain pipe that is added at this end.
  double straight = 0;
};

/// Turns toward +y by `degrees`, less than 360, along a circular arc. The tension has no effect.
[[nodiscard]] Blend elbow(const FittingEnd& from, const FittingEnd& to, double degrees, double bend_radius,
                          const BlendOptions& options = {});

/// An eccentric reducer is flat along its −y side.
enum class ReducerKind { concentric, eccentric };

/// `length` is that of the transition, without the straight ends.
[[nodiscard]] Blend reducer(const FittingEnd& from, const FittingEnd& to, double length, ReducerKind kind,
                            const BlendOptions& options = {});

}  // namespace cubica
