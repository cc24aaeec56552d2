#include <gtest/gtest.h>

#include <ElSLib.hxx>
#include <cubica/occt/convert.hpp>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>

namespace cubica::occt {
namespace {

template <class Surface>
void expect_vanishes(const Surface& surface) {
  const RealPolynomial f = to_real(equation_of(surface));
  for (double u : {0.0, 1.0, 4.0})
    EXPECT_NEAR(value_at(f, to_vec3(ElSLib::Value(u, 0.7, surface))), 0, 1e-12);
}

TEST(EquationOf, VanishesOnOcctsOwnPoints) {
  const gp_Ax3 frame(gp_Pnt(1, 2, 3), gp_Dir(2, -1, 0.5));
  expect_vanishes(gp_Pln(frame));
  expect_vanishes(gp_Cylinder(frame, 2));
  expect_vanishes(gp_Cone(frame, -0.4, 2));
  expect_vanishes(gp_Sphere(frame, 2));
}

}  // namespace
}  // namespace cubica::occt
