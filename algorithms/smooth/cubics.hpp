// The three cubics over one triangle, and the cubics of the wedge between two triangles.
#pragma once
#include "cover/affine.hpp"

namespace cubica::smooth {

using cover::Field;

/// Coordinates in which a triangle's incentre is the origin, and its longest side has length one.
struct Frame {
  explicit Frame(const std::array<Vec3, 3>& world_corners);

  [[nodiscard]] Vec3 local(const Vec3& world) const { return (world - origin) / scale; }
  [[nodiscard]] cover::Affine to_world() const { return cover::Affine::placing(origin, scale); }
  [[nodiscard]] cover::Affine to(const Frame& other) const {
    return cover::Affine::placing(other.local(origin), scale / other.scale);
  }
  /// Another frame's function, with the same gradient at the same place.
  [[nodiscard]] Field adopted(const Field& f, const Frame& other) const;

  Vec3 origin;
  double scale = 0;
  std::array<Vec3, 3> corners;
  Vec3 normal;
  double inradius = 0;
  /// The origin's barycentric coordinates.
  std::array<double, 3> shares{};
};

/// What fixes the cubics, which are zero at the corners.
struct Coefficients {
  std::array<Vec3, 3> corner_gradients;
  /// At the middle of each side. Only the part across the side counts.
  std::array<Vec3, 3> side_gradients;
  /// The factor of the squared height at each corner, and that of the cubed height.
  std::array<double, 3> squared{};
  double cubed = 0;
};

/// One for each side. They join C1 in the upright planes through the origin and each corner.
std::array<Field, 3> cubics_over(const Frame& frame, const Coefficients& given);

/// `own` and `other` agree to first order along the line from `a` to `b`. The three points give three planes
/// through that line. Returns the cubic that joins `own` C1 in the first plane, and joins C1 in the second
/// plane the cubic that the mirrored call returns.
Field wedge_cubic(const Field& own, const Field& other, const Vec3& a, const Vec3& b,
                  const std::array<Vec3, 3>& planes);

}  // namespace cubica::smooth
