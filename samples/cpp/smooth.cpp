// A smooth solid through the six vertices of a stretched octahedron.
#include <BRepCheck_Analyzer.hxx>
#include <cubica/occt/smooth.hpp>
#include <iostream>

int main() {
  const cubica::TriangleMesh mesh{
      .vertices = {{30, 0, 0}, {-22, 0, 0}, {0, 20, 0}, {0, -17, 0}, {0, 0, 14}, {0, 0, -12}},
      .triangles = {{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}}};
  const auto made = cubica::occt::smooth(mesh);
  std::cout << "Cubics in " << made.patches.size() << " tetrahedra enclose " << made.volume << ".\n";
  return BRepCheck_Analyzer(made.shape).IsValid() ? 0 : 1;
}
