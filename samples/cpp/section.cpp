// Two equal cylinders cross in four arcs of ellipses.
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/section.hpp>
#include <iostream>

int main() {
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(1, 4).Shape();
  const auto cut = cubica::occt::section(rod, cubica::parse_equation("x^2 + (z - 2)^2 = 1").polynomial);
  std::cout << to_string(cut.verdict) << ", " << cut.edges.size() << " edges\n";
  return cut.edges.size() == 4 ? 0 : 1;
}
