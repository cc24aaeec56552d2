// Sizes of tubes.
#pragma once
#include <cubica/blend.hpp>
#include <functional>

namespace cubica {

struct Range {
  double low;
  double high;
};

/// The range of a smooth function on [0, 1] that turns only a few times.
Range range_of(const std::function<double(double)>& function);

/// The radius along a spine of the given length: the cubic that has both ends' radii and slopes. On a long
/// spine the slopes fade sooner.
struct RadiusLaw {
  double from;
  double to;
  double from_slope;  // Both slopes are along the spine.
  double to_slope;
  double length;

  /// At a fraction of the length.
  [[nodiscard]] double at(double t) const;
  [[nodiscard]] double slope(double t) const;
  [[nodiscard]] Range range() const;
};

Range radius_range(const PatchData& patch);

/// How far `range` leaves `allowed`, as a fraction.
double excess(const Range& range, const Range& allowed);

}  // namespace cubica
