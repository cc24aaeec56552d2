#include <cubica/occt/convert.hpp>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>

namespace cubica::occt {
namespace {

ExactPolynomial offset(const gp_Pnt& origin, int axis) {
  return ExactPolynomial::variable(axis) - Rational::from_double(origin.Coord(axis + 1));
}

ExactPolynomial squared_distance(const gp_Pnt& origin) {
  return offset(origin, 0).power(2) + offset(origin, 1).power(2) + offset(origin, 2).power(2);
}

ExactPolynomial height(const gp_Ax1& axis) {
  ExactPolynomial sum;
  for (int i = 0; i < 3; ++i) {
    sum = sum + Rational::from_double(axis.Direction().Coord(i + 1)) * offset(axis.Location(), i);
  }
  return sum;
}

ExactPolynomial cone(const gp_Ax1& axis, double radius, double slope) {
  const ExactPolynomial h = height(axis);
  // A unit vector in doubles is not exactly of length one.
  Rational length_squared;
  for (int i = 1; i <= 3; ++i) {
    const Rational component = Rational::from_double(axis.Direction().Coord(i));
    length_squared += component * component;
  }
  return squared_distance(axis.Location()) - (1 / length_squared) * h.power(2) -
         (Rational::from_double(slope) * h + Rational::from_double(radius)).power(2);
}

}  // namespace

ExactPolynomial equation_of(const gp_Pln& plane) { return height(plane.Axis()); }

ExactPolynomial equation_of(const gp_Cylinder& cylinder) {
  return cone(cylinder.Axis(), cylinder.Radius(), 0);
}

ExactPolynomial equation_of(const gp_Cone& surface) {
  return cone(surface.Axis(), surface.RefRadius(), std::tan(surface.SemiAngle()));
}

ExactPolynomial equation_of(const gp_Sphere& sphere) {
  const Rational radius = Rational::from_double(sphere.Radius());
  return squared_distance(sphere.Location()) - radius * radius;
}

}  // namespace cubica::occt
