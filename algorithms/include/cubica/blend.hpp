// Tubes of cubic surfaces that are tangent to two given ends. docs/blend-mathematics.md has the method.
#pragma once
#include <cubica/blend_patch.hpp>
#include <vector>

namespace cubica {

/// OCCT's Precision::Confusion().
inline constexpr double default_tolerance = 1e-7;

enum class Side : signed char { inside = -1, on = 0, outside = 1 };

/// A quadric, and a plane that cuts it in an ellipse. The signs of the two equations do not matter.
struct ClippedQuadric {
  Equation quadric;
  Equation plane;
};

/// The open end of a cylinder or a cone.
struct PipeEnd {
  Vec3 center;
  /// Out of the pipe and into the blend, of any length.
  Vec3 direction;
  double radius = 0;
  /// The change of radius per unit length along `direction`.
  double slope = 0;
  /// The radius less that of the bore. Zero, at both ends, for a solid tube.
  double wall = 0;
  /// The bore's slope, if it differs.
  std::optional<double> bore_slope;
};

inline constexpr int max_pieces = 128;

struct BlendOptions {
  /// With `pieces` = 1, how far the ends may be from a pair that one cubic joins.
  double tolerance = default_tolerance;
  /// Exactly this many, whatever their bulge. Zero asks for the fewest that keep the bulge and the wall.
  int pieces = 0;
  double max_bulge = 0.02;
  /// From 0.1 to 10. Above 1 the tube keeps the directions of its ends for longer.
  double tension = 1;
};

/// A tube between two plane ends.
struct Blend {
  /// In order from the first end. Neighbours share their joint, its v parameter and its tangent planes.
  std::vector<BlendPatch> pieces;
  /// Likewise, the tube that is taken out of it. Empty for a solid one.
  std::vector<BlendPatch> bore;
};

/// The one cubic tangent to both quadrics along their end curves. Exact input that has such a cubic gives
/// its exact equation. Other input may miss by `tolerance`, as a distance or as a kink times the radius.
/// Throws GeometryError if there is no such cubic, it pinches or runs through infinity, or the ends cross.
///
///     blend({parse_equation("y^2 + z^2 = 1"), parse_equation("x = 3")},
///           {parse_equation("x^2 + z^2 = 1"), parse_equation("y = 3")});
[[nodiscard]] Blend blend(const ClippedQuadric& from, const ClippedQuadric& to,
                          double tolerance = default_tolerance);

/// A chain of cubics between any two round ends. Throws GeometryError if it would run into itself.
[[nodiscard]] Blend blend(const PipeEnd& from, const PipeEnd& to, const BlendOptions& options = {});

[[nodiscard]] double volume(const Blend& blend);

/// The least distance from the bore to the outside. Nothing for a solid tube.
[[nodiscard]] std::optional<double> thinnest_wall(const Blend& blend);

/// How far the radius of the sections leaves the range of the two end radii, as a fraction. The range is
/// first widened by what the slopes of the ends force. An ellipse counts as the circle of its area.
[[nodiscard]] double bulge(const Blend& blend);

/// Decided by the implicit form. `on` means within `tolerance` of the boundary, as a distance.
/// Safe to call from several threads.
[[nodiscard]] Side side_of(const Blend& blend, const Vec3& point, double tolerance = default_tolerance);

}  // namespace cubica
