// Finds a point on the saddle z = xy, and the two places where a ray passes through it.
#include <cubica/matrix_form.hpp>
#include <iostream>

int main() {
  const cubica::MatrixForm saddle({1, 1, {{0, 0, 0, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {1, 1, 1, 1}}, {}});

  const auto places = saddle.locate({0.5, 0.25, 0.125}, 1e-9);
  for (const cubica::PatchPoint& p : places) std::cout << "On it at (" << p.u << ", " << p.v << ")\n";

  const auto hits = saddle.intersect({0, 1, 0.16}, {1, -1, 0});
  for (const cubica::PatchHit& hit : hits) std::cout << "Hit at t = " << hit.t << '\n';
  return places.size() == 1 && hits.size() == 2 ? 0 : 1;
}
