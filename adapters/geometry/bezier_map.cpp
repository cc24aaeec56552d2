#include <Geom_BezierSurface.hxx>
#include <cubica/occt/bezier_map.hpp>

namespace cubica::occt {

RationalMap bezier_map(const Geom_BezierSurface& surface) {
  std::vector<std::vector<std::array<Rational, 4>>> net(surface.NbUPoles());
  for (int i = 1; i <= surface.NbUPoles(); ++i) {
    for (int j = 1; j <= surface.NbVPoles(); ++j) {
      const Rational weight = Rational::from_double(surface.Weight(i, j));
      const auto weighted = [&](int axis) {
        return weight * Rational::from_double(surface.Pole(i, j).Coord(axis));
      };
      net[i - 1].push_back({weighted(1), weighted(2), weighted(3), weight});
    }
  }
  return cubica::bezier_map(net);
}

}  // namespace cubica::occt
