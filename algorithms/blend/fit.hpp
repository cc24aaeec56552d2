// The cubic that comes closest to joining two ends given in doubles.
#pragma once
#include "blend/pencil.hpp"

namespace cubica {

struct Fit {
  NormalForm<double> form;  // With the metric (1, 1).
  double gap = 0;           // A bound on its distance from the second end curve.
  double kink = 0;          // A bound, in radians, on its angle with either quadric.
  double radius = 0;        // The larger of the ends' radii.
  bool ruled = false;       // A cylinder or a cone.

  [[nodiscard]] double miss() const { return std::max(gap, kink * radius); }
};

/// The same cubic in coordinates where the metric is (1, 1).
NormalForm<double> with_unit_metric(NormalForm<double> form);

/// Where several cubics fit, the simplest: a cone, then a quadric, then the one with a = b.
Fit fit_cubic(const Pencil<double>& pencil, double tolerance);

}  // namespace cubica
