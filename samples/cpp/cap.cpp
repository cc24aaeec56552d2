// Closes a pipe with a G2 cubic cap, as a solid, and proves the contact of that cubic with the cylinder.
#include <BRepCheck_Analyzer.hxx>
#include <cubica/continuation.hpp>
#include <cubica/equation.hpp>
#include <cubica/occt/cap.hpp>
#include <iostream>

int main() {
  const auto cylinder = cubica::parse_equation("x^2 + y^2 = 900").polynomial;
  const auto plane = cubica::parse_equation("z").polynomial;
  const auto cubic = cubica::ContinuationFamily(cylinder, plane, 2).through({{0, 0, 40}}).equation;
  const int order = cubica::contact(cylinder, plane, cubic).contact.order;
  std::cout << cubica::to_string(cubic) << " meets the cylinder with G" << order << " contact.\n";

  const auto pipe = cubica::cap({.direction = {0, 0, 1}, .radius = 30, .wall = 3}, 40, 100);
  const TopoDS_Solid solid = cubica::occt::make_solid(pipe);
  std::cout << "The capped pipe has volume " << cubica::volume(pipe) << ".\n";
  return order == 2 && BRepCheck_Analyzer(solid).IsValid() ? 0 : 1;
}
