// Where the stereographic map of a sphere has no value, and its inverse.
#include <cubica/base_points.hpp>
#include <cubica/equation.hpp>
#include <cubica/mu_basis.hpp>
#include <iostream>

int main() {
  const auto read = [](const char* text) { return cubica::parse_equation(text, "st").polynomial; };
  const std::array map{read("1 - s^2 - t^2"), read("2t"), read("2s"), read("1 + s^2 + t^2")};
  for (const auto& base : cubica::base_points(map))
    std::cout << base.point[0] << " : " << base.point[1] << " : " << base.point[2] << ", multiplicity "
              << base.multiplicity << '\n';
  const auto form = cubica::minimal_mu_basis(map);
  if (!form) return 1;
  std::cout << cubica::to_string(form->equation) << " = 0, s = ("
            << cubica::to_string(form->inverse[0].numerator) << ") / ("
            << cubica::to_string(form->inverse[0].denominator) << ")\n";
}
