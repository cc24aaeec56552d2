// Charts that reach a singular point where no exact one does.
#pragma once
#include "cover/blow_up.hpp"

namespace cubica::cover {

/// u is the blow-up's radius, and v goes around the sheet that holds the loop of `points`. The chart follows
/// the surface, and its net is a polynomial spline near it. The chart is null if the loop is too far out.
Anchored sector_chart(const BlowUp& blow_up, const std::vector<Vec3>& points);

}  // namespace cubica::cover
