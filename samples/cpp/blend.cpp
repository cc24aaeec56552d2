// Joins two pipe ends, asks about a point, and writes STEP.
#include <cubica/occt/blend.hpp>
#include <cubica/occt/files.hpp>
#include <iostream>

int main() {
  const cubica::Blend elbow = cubica::blend({.center = {0, 0, 0}, .direction = {1, 0, 0}, .radius = 20},
                                            {.center = {60, 60, 0}, .direction = {0, -1, 0}, .radius = 20});
  std::cout << to_string(elbow.pieces[0].equation()) << " = 0\n";
  cubica::occt::write_shape(cubica::occt::make_solid(elbow), {"elbow.step"});
  return cubica::occt::classify(elbow, gp_Pnt(10, 0, 0)) == TopAbs_IN ? 0 : 1;
}
