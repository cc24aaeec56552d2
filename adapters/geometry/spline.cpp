#include "geometry/spline.hpp"

#include <cubica/occt/convert.hpp>

#include "bezier/spline.hpp"
#include "bezier/vector4.hpp"
#include "geometry/knots.hpp"

namespace cubica::occt {

Handle(Geom_BSplineSurface) spline_surface(const BezierNet& net, Interval u, Interval v) {
  const auto spline = positive_spline(net);
  if (!spline) return {};
  return spline_surface(*spline, net.origin, u, v);
}

Handle(Geom_BSplineSurface)
    spline_surface(const SplineNet& spline, const Vec3& origin, Interval u, Interval v) {
  const auto rows = static_cast<int>(spline.poles.size());
  const auto columns = static_cast<int>(spline.poles[0].size());
  const int degree_u = rows + 1 - static_cast<int>(spline.knots_u.size());
  const int degree_v = columns + 1 - static_cast<int>(spline.knots_v.size());
  NCollection_Array2<gp_Pnt> poles(1, rows, 1, columns);
  NCollection_Array2<double> weights(1, rows, 1, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      poles(i + 1, j + 1) = to_point(origin + projected(spline.poles[i][j]));
      weights(i + 1, j + 1) = spline.poles[i][j][3] / spline.poles[0][0][3];
    }
  }
  const Knots along(spline.knots_u, degree_u, u);
  const Knots across(spline.knots_v, degree_v, v);
  return new Geom_BSplineSurface(poles, weights, along.values, across.values, along.multiplicities,
                                 across.multiplicities, degree_u, degree_v);
}

Handle(Geom_BSplineCurve)
    spline_curve(const std::vector<WeightedPoint>& points, const Vec3& origin, Interval range) {
  const int degree = static_cast<int>(points.size()) - 1;
  const auto spline = positive_spline({0, degree, points, origin});
  if (!spline) return {};
  const auto& row = spline->poles[0];
  NCollection_Array1<gp_Pnt> poles(1, static_cast<int>(row.size()));
  NCollection_Array1<double> weights(1, poles.Upper());
  for (int i = 0; i < poles.Upper(); ++i) {
    poles(i + 1) = to_point(origin + projected(row[i]));
    weights(i + 1) = row[i][3] / row[0][3];
  }
  const Knots knots(spline->knots_v, degree, range);
  return new Geom_BSplineCurve(poles, weights, knots.values, knots.multiplicities, degree);
}

}  // namespace cubica::occt
