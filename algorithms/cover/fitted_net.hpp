// A polynomial B-spline surface near a map of the unit square.
#pragma once
#include <cubica/vec3.hpp>
#include <functional>

#include "bezier/spline.hpp"

namespace cubica::cover {

/// Quartic, with knots where the tolerance needs them. Nothing if they would be very many. The tolerance may
/// differ from point to point.
std::optional<SplineNet> fitted_net(const std::function<Vec3(double u, double v)>& map,
                                    const std::function<double(const Vec3&)>& tolerance);

}  // namespace cubica::cover
