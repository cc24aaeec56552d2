// Points against a torus, as a solid and as an equation, and a ray.
#include <BRepPrimAPI_MakeTorus.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/classifier.hpp>
#include <iostream>

int main() {
  const cubica::occt::Classifier ring(BRepPrimAPI_MakeTorus(10, 3).Shape());
  const std::vector<double> xyz{10, 0, 0, 0, 13, 0, 0, 0, 0};
  std::vector<cubica::Side> by_solid(3);
  ring.classify(xyz, by_solid);

  std::vector<cubica::Side> by_equation(3);
  cubica::classify(cubica::parse_equation("(x^2+y^2+z^2+91)^2 = 400(x^2+y^2)").polynomial, xyz, by_equation);

  const auto hit = ring.first_hit({{-20, 0, 0}, {1, 0, 0}});
  if (hit) std::cout << "the ray meets the torus after " << hit->distance << '\n';
  return hit && by_solid == by_equation ? 0 : 1;
}
