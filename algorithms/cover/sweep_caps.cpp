// The caps that close the faces of a Sweep.
#include <algorithm>

#include "cover/sweep.hpp"

namespace cubica::cover {

std::vector<Cap> Sweep::caps() const {
  std::vector<Cap> caps;
  for (const Wall& wall : cell_.walls) caps.push_back({&wall.field, false, {}});
  const auto walls_of = [&](Use use) {
    const std::vector<Vec3>& points = graph_.edges[use.edge].points;
    return walls_at(points[points.size() / 2]);
  };
  std::vector<const Side*> on_ribs;
  for (const Outline& outline : outlines_) {
    for (const Side& side : outline.sides) {
      const std::vector<std::size_t> walls = walls_of(side.use);
      if (walls.size() > 1) {
        on_ribs.push_back(&side);
      } else if (!side.shared) {
        if (walls.empty()) throw Failure("the faces around a singular line do not close");
        caps[walls[0]].uses.push_back(side.use.reversed());
      }
    }
  }
  for (const Rib& rib : ribs_of(cell_.walls)) {
    const std::array<Cap*, 2> beside{&caps[rib.walls[0]], &caps[rib.walls[1]]};
    const std::vector<int> stops =
        vertices_between(vertex_at(rib.path.at(rib.path.first)), vertex_at(rib.path.at(rib.path.last)));
    for (std::size_t i = 1; i < stops.size(); ++i) {
      const std::array stretch{stops[i - 1], stops[i]};
      bool taken = false;
      for (const Side* side : on_ribs) {
        if (!std::ranges::is_permutation(side->vertices, stretch)) continue;
        taken = true;
        // The first wall's cap runs along the rib.
        if (!side->shared) beside[side->vertices == stretch ? 1 : 0]->uses.push_back(side->use.reversed());
      }
      const Vec3 chord = graph_.vertices[stretch[1]] - graph_.vertices[stretch[0]];
      Vec3 probe = graph_.vertices[stretch[0]] + 0.4871 * chord;
      if (cell_.f.is_near(probe, precision_.corner()))
        probe = probe - 1e-3 * norm(chord) * (beside[0]->wall->linear + beside[1]->wall->linear);
      if (taken || cell_.f.value(probe) > 0) continue;
      const Use use = add_segment(stretch[0], stretch[1]);
      beside[0]->uses.push_back(use);
      beside[1]->uses.push_back(use.reversed());
    }
  }
  return caps;
}

}  // namespace cubica::cover
