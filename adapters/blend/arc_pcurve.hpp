// The pcurve of a circle or an ellipse on a patch that has it as a rational quadratic boundary.
#pragma once
#include <Geom2d_BSplineCurve.hxx>

#include "geometry/spline.hpp"

namespace cubica::occt {

/// Maps the conic's own parameter, over `angles`, to the points (u, v) to (u, v + 1) of the patch.
/// `weight_ratio` is the boundary's first Bézier weight over its last.
Handle(Geom2d_BSplineCurve) arc_pcurve(Interval angles, double weight_ratio, double u, double v);

}  // namespace cubica::occt
