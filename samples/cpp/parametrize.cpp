// From Fermat's cubic to a map, a point and back, and an OCCT surface.
#include <cubica/equation.hpp>
#include <cubica/occt/parametrize.hpp>
#include <iostream>

int main() {
  const auto map = cubica::parametrize(cubica::parse_equation("x^3 + y^3 + z^3 + 1").polynomial);
  for (const auto& coordinate : map.map) std::cout << cubica::to_string(coordinate, "st") << '\n';

  const auto back = cubica::parameters_of(map, cubica::point_at(map, 0.25, 0.75));
  std::cout << "back at " << back[0] << ", " << back[1] << '\n';

  const auto surface = cubica::occt::make_surface(map, cubica::clear_rectangle(map));
  std::cout << "degree " << surface->UDegree() << " by " << surface->VDegree() << '\n';
}
