// A cubic that closes a pipe with continuous curvature. docs/continuation.md has the method.
#pragma once
#include <cubica/blend.hpp>

namespace cubica {

/// A cylinder or a cone, and its cap.
struct Dome {
  /// Of the circle that they share.
  double radius = 0;
  double slope = 0;
  double height = 0;
  /// The cubic, negative inside.
  RealPolynomial equation;
  /// A bicubic polynomial patch on that cubic. The cap is the part within `rim` of (1/2, 1/2); the point at
  /// some angle on that circle goes to the same angle on the pipe's circle.
  BezierNet net;

  static constexpr double rim = 7.0 / 16;
};

struct CappedPipe {
  Vec3 center;
  /// Unit vectors: toward the tip, and toward the angle zero.
  Vec3 axis;
  Vec3 reference;
  /// Of the pipe behind the circle.
  double length = 0;
  Dome outside;
  /// What is taken out of a pipe with a wall. Its tip is that wall below the outer one.
  std::optional<Dome> bore;
};

/// The cap rises `height` above the end, and `length` of pipe, which may be zero, lies behind it. Throws
/// InputError for sizes that make no sense, and GeometryError if a cone is too steep or the wall breaks.
[[nodiscard]] CappedPipe cap(const PipeEnd& end, double height, double length = 0);

[[nodiscard]] double volume(const CappedPipe& pipe);
/// The least distance from the bore to the outside. Nothing for a solid pipe.
[[nodiscard]] std::optional<double> thinnest_wall(const CappedPipe& pipe);

}  // namespace cubica
