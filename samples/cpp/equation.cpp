// Reads an equation, expands it, and checks exactly that a point lies on the surface.
#include <cubica/equation.hpp>
#include <iostream>

int main() {
  const cubica::ExactPolynomial sphere = cubica::parse_equation("(x - 1/3)² + y² + z² = 1").polynomial;
  std::cout << cubica::to_string(sphere) << " = 0\n";

  const cubica::Rational value = sphere({2, 3}, {2, 3}, {2, 3});
  std::cout << "At (2/3, 2/3, 2/3) the left side is " << value << '\n';
  return value == 0 ? 0 : 1;
}
