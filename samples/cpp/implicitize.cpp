// The exact equation of an OCCT Bézier surface: a quarter of a cylinder.
#include <Geom_BezierSurface.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/bezier_map.hpp>
#include <iostream>

int main() {
  TColgp_Array2OfPnt poles(1, 3, 1, 2);
  TColStd_Array2OfReal weights(1, 3, 1, 2);
  for (int i = 1; i <= 3; ++i) {
    for (int j = 1; j <= 2; ++j) {
      poles(i, j) = gp_Pnt(i < 3 ? 1.5 : 0, i > 1 ? 1.5 : 0, j);
      weights(i, j) = i < 3 ? 1 : 2;
    }
  }
  const auto found = cubica::implicitize(cubica::occt::bezier_map(Geom_BezierSurface(poles, weights)));
  const std::string equation = cubica::to_string(found.equation);
  std::cout << equation << " = 0\n";
  return equation == "4*x^2 + 4*y^2 - 9" ? 0 : 1;
}
