// The fine core of a quadric that is nearly a cone or a pair of planes, and charts for all outside it.
#pragma once
#include "cover/chart.hpp"

namespace cubica::cover {

/// In the coordinates (a, b, c) along the axes from the centre, the surface is c² = a² + b² + k₀ if it is
/// round, and otherwise c² = a² + k₀ + k₁·b + k₂·b².
struct Neck {
  /// Nothing unless the core is fine.
  static std::optional<Neck> of(const Field& quadric);

  /// The chart of a cone's ring or a plane's half that holds the point. Its weight grows with the distance
  /// from the core, by any factor.
  [[nodiscard]] Anchored chart_at(const Vec3& point) const;

  bool round = false;
  Vec3 center;
  /// At right angles, but of any length.
  Mat3 axes;
  std::array<double, 3> k{};
  /// The core is within this distance of the plane c = 0.
  double reach = 0;
};

}  // namespace cubica::cover
