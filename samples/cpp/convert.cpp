// The part of a ball on one side of Fermat's cubic, as a solid on exact surfaces.
#include <BRepCheck_Analyzer.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/implicit_shape.hpp>
#include <iostream>

int main() {
  const auto f = cubica::parse_equation("x^3 + y^3 + z^3 + 1").polynomial;
  const auto made = cubica::occt::convert(f, cubica::BallDomain{{0, 0, 0}, 3}, {.solid = true});
  std::cout << "The faces are within " << made.deviation << " of the surface.\n";
  return made.exact && BRepCheck_Analyzer(made.shape).IsValid() ? 0 : 1;
}
