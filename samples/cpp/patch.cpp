// A cubic patch over a tetrahedron: shaped by one weight, split in two, and sewn into a shell.
#include <BRepCheck_Analyzer.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/tetra_patch.hpp>
#include <iostream>

int main() {
  const cubica::TetraPatch::Corners corners{{{0, 0, 0}, {6, 0, 0}, {0, 6, 0}, {0, 0, 6}}};
  cubica::TetraPatch patch(corners, 3, cubica::parse_equation("x + y + z = 3").polynomial);
  patch[{0, 1, 1, 1}] = 1;
  std::cout << cubica::to_string(patch.polynomial()) << '\n';

  const std::vector<cubica::TetraPatch> halves = patch.split({3, 3, 0});
  const bool smooth = cubica::joints(halves).at(0).c1 < 1e-12;
  const auto made = cubica::occt::convert(halves);
  return patch.monotone_edge() && smooth && BRepCheck_Analyzer(made.shape).IsValid() ? 0 : 1;
}
