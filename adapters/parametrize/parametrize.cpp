#include <algorithm>
#include <cmath>
#include <cubica/error.hpp>
#include <cubica/occt/parametrize.hpp>
#include <sstream>

#include "geometry/spline.hpp"

namespace cubica::occt {
namespace {

using Parameters = std::array<double, 2>;

[[noreturn]] void refuse(const char* what, const Parameters& at) {
  std::ostringstream text;
  text << "the map has a " << what << " at (s, t) = (" << at[0] << ", " << at[1]
       << "), in or at the edge of the parameter rectangle; choose a rectangle that keeps clear of it";
  throw GeometryError(text.str());
}

/// Closes in on the least |W| with ever finer grids.
Parameters find_pole(const ExactPolynomial& weight, Interval u, Interval v) {
  constexpr int steps = 16;
  const auto size = [&](const Parameters& p) {
    return abs(weight(Rational::from_double(p[0]), Rational::from_double(p[1])));
  };
  Parameters best{u.first, v.first};
  Rational least = size(best);
  for (int round = 0; round < 20; ++round) {
    const Parameters centre = best;
    const double reach = std::pow(0.25, round) / steps;
    for (int i = -steps; i <= steps; ++i) {
      for (int j = -steps; j <= steps; ++j) {
        const Parameters p{std::clamp(centre[0] + i * reach * (u.last - u.first), u.first, u.last),
                           std::clamp(centre[1] + j * reach * (v.last - v.first), v.first, v.last)};
        if (Rational value = size(p); value < least) {
          least = std::move(value);
          best = p;
        }
      }
    }
  }
  return best;
}

BezierNet to_doubles(const ControlNet& exact) {
  std::array<Rational, 4> heaviest;
  for (const auto& row : exact)
    for (const auto& point : row)
      if (abs(point[3]) > abs(heaviest[3])) heaviest = point;
  std::array<double, 3> origin{};
  for (int k = 0; k < 3; ++k) origin[k] = (heaviest[k] / heaviest[3]).to_double();
  BezierNet net{static_cast<int>(exact.size()) - 1,
                static_cast<int>(exact[0].size()) - 1,
                {},
                {origin[0], origin[1], origin[2]}};
  for (const auto& row : exact) {
    for (const auto& point : row) {
      WeightedPoint& added = net.points.emplace_back();
      for (int k = 0; k < 4; ++k)
        added[k] = ((point[k] - (k < 3 ? Rational::from_double(origin[k]) * point[3] : 0)) / heaviest[3])
                       .to_double();
    }
  }
  return net;
}

}  // namespace

Handle(Geom_BSplineSurface) make_surface(const Parametrization& map, const ParameterRectangle& rectangle) {
  const ControlNet net = control_net(map, rectangle);
  const Interval u{rectangle.s[0].to_double(), rectangle.s[1].to_double()};
  const Interval v{rectangle.t[0].to_double(), rectangle.t[1].to_double()};
  for (const Interval& range : {u, v}) {
    const double reach = std::max({std::abs(range.first), std::abs(range.last), 1.0});
    if (reach > 1e12 || range.last - range.first < 1e-8 * reach) {
      throw InputError("a parameter range must lie within 1e12, and be wider than 1e-8 and 1e-8 of its ends");
    }
  }
  for (const BasePoint& base : map.base_points) {
    const Parameters at{base.point[0].real(), base.point[1].real()};
    if (base.real && base.point[2] != 0.0 && at[0] >= u.first && at[0] <= u.last && at[1] >= v.first &&
        at[1] <= v.last)
      refuse("base point", at);
  }
  Handle(Geom_BSplineSurface) surface = spline_surface(to_doubles(net), u, v);
  if (surface.IsNull()) refuse("pole", find_pole(map.map[3], u, v));
  return surface;
}

}  // namespace cubica::occt
