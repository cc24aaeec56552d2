// A hollow reducing elbow as an OCCT solid.
#include <BRepCheck_Analyzer.hxx>
#include <cubica/fittings.hpp>
#include <cubica/occt/blend.hpp>
#include <iostream>

int main() {
  const cubica::Blend elbow = cubica::elbow({.diameter = 60, .wall = 3}, {.diameter = 40, .wall = 3}, 90, 90);
  std::cout << elbow.pieces.size() << " pieces, thinnest wall " << *cubica::thinnest_wall(elbow) << '\n';
  return BRepCheck_Analyzer(cubica::occt::make_solid(elbow)).IsValid() ? 0 : 1;
}
