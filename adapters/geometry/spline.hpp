// Bézier nets as OCCT B-splines.
#pragma once
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <cubica/bezier.hpp>

namespace cubica {
struct SplineNet;
}

namespace cubica::occt {

struct Interval {
  double first = 0;
  double last = 1;
};

/// The same patch over `u` × `v`, with knots inserted until all weights are well above zero.
/// Null if the patch has a pole on its square.
Handle(Geom_BSplineSurface) spline_surface(const BezierNet& net, Interval u = {}, Interval v = {});

Handle(Geom_BSplineSurface)
    spline_surface(const SplineNet& spline, const Vec3& origin, Interval u = {}, Interval v = {});

/// Likewise for a rational Bézier curve whose points are relative to `origin`.
Handle(Geom_BSplineCurve)
    spline_curve(const std::vector<WeightedPoint>& points, const Vec3& origin, Interval range = {});

}  // namespace cubica::occt
