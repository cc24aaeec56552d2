// Finds the lines of Fermat's cubic, and turns the real ones into OCCT curves.
#include <cubica/equation.hpp>
#include <cubica/occt/lines.hpp>
#include <iostream>

int main() {
  const cubica::CubicLines cubic = cubica::find_lines(cubica::parse_equation("x³ + y³ + z³ + 1").polynomial);
  int count = 0;
  for (const cubica::Line& line : cubic.lines) {
    if (const Handle(Geom_Line) curve = cubica::occt::to_geom_line(line)) {
      const gp_Pnt point = curve->Value(0);
      std::cout << "A real line through " << point.X() << ", " << point.Y() << ", " << point.Z() << '\n';
      ++count;
    }
  }
  return count == 3 ? 0 : 1;
}
