#include "blend/arc_pcurve.hpp"

#include <array>

namespace cubica::occt {
namespace {

constexpr int degree = 7;
using Coefficients = std::array<double, degree + 1>;

// The [7/6] Padé approximant of tan x. On a quarter circle it is right to 3e-18.
constexpr Coefficients tan_numerator{0, 135135, 0, -17325, 0, 378, 0, -1};
constexpr Coefficients tan_denominator{135135, 0, -62370, 0, 3150, 0, -28, 0};

/// From powers of x to the Bernstein basis on [−reach, reach], by Horner's rule.
Coefficients to_bernstein(const Coefficients& powers, double reach) {
  Coefficients b{powers[degree]};
  for (int n = 1; n <= degree; ++n) {
    for (int i = n; i >= 0; --i) {
      b[i] = powers[degree - n] + reach * ((i > 0 ? i * b[i - 1] : 0) - (n - i) * b[i]) / n;
    }
  }
  return b;
}

}  // namespace

// The patch's v is a Möbius function of the tangent of half the angle from the arc's middle.
Handle(Geom2d_BSplineCurve) arc_pcurve(Interval angles, double weight_ratio, double u, double v) {
  const double reach = (angles.last - angles.first) / 4;
  const Coefficients sine = to_bernstein(tan_numerator, reach);
  const Coefficients cosine = to_bernstein(tan_denominator, reach);
  const double end = sine[degree] / cosine[degree];
  NCollection_Array1<gp_Pnt2d> poles(0, degree);
  NCollection_Array1<double> weights(0, degree);
  for (int i = 0; i <= degree; ++i) {
    const double done = i == 0 ? 0 : std::sqrt(weight_ratio) * (end * cosine[i] + sine[i]);
    const double left = i == degree ? 0 : end * cosine[i] - sine[i];
    poles(i) = {u, v + done / (done + left)};
    weights(i) = (done + left) / (2 * sine[degree]);
  }
  const std::array<double, 2> knots{angles.first, angles.last};
  const std::array<int, 2> multiplicities{degree + 1, degree + 1};
  return new Geom2d_BSplineCurve(poles, weights, NCollection_Array1<double>(knots[0], 1, 2),
                                 NCollection_Array1<int>(multiplicities[0], 1, 2), degree);
}

}  // namespace cubica::occt
