#include "geometry/spline.hpp"

#include <cubica/occt/convert.hpp>

#include "bezier/spline.hpp"
#include "bezier/vector4.hpp"

namespace cubica::occt {
namespace {

struct Knots {
  NCollection_Array1<double> values;
  NCollection_Array1<int> multiplicities;

  Knots(const std::vector<double>& knots, int degree, Interval range)
      : values(1, static_cast<int>(knots.size())), multiplicities(1, values.Upper()) {
    for (int i = 1; i <= values.Upper(); ++i) {
      values(i) = (1 - knots[i - 1]) * range.first + knots[i - 1] * range.last;
      multiplicities(i) = i == 1 || i == values.Upper() ? degree + 1 : 1;
    }
  }
};

}  // namespace

Handle(Geom_BSplineSurface) spline_surface(const BezierNet& net, Interval u, Interval v) {
  const auto spline = positive_spline(net);
  if (!spline) return {};
  const auto rows = static_cast<int>(spline->poles.size());
  const auto columns = static_cast<int>(spline->poles[0].size());
  NCollection_Array2<gp_Pnt> poles(1, rows, 1, columns);
  NCollection_Array2<double> weights(1, rows, 1, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      poles(i + 1, j + 1) = to_point(net.origin + projected(spline->poles[i][j]));
      weights(i + 1, j + 1) = spline->poles[i][j][3] / spline->poles[0][0][3];
    }
  }
  const Knots along(spline->knots_u, net.degree_u, u);
  const Knots across(spline->knots_v, net.degree_v, v);
  return new Geom_BSplineSurface(poles, weights, along.values, across.values, along.multiplicities,
                                 across.multiplicities, net.degree_u, net.degree_v);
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
