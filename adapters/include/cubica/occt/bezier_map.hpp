// An OCCT Bézier surface as exact polynomials, for cubica::implicitize.
#pragma once
#include <cubica/implicitize.hpp>

class Geom_BezierSurface;

namespace cubica::occt {

/// With s = u and t = v. Each pole and weight is taken at the exact value of its double.
[[nodiscard]] RationalMap bezier_map(const Geom_BezierSurface& surface);

}  // namespace cubica::occt
