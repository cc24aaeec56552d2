#include <cubica/error.hpp>
#include <cubica/occt/ports.hpp>
#include <optional>

namespace cubica::occt {

std::pair<std::size_t, std::size_t> facing_ports(const std::vector<Port>& from, const std::vector<Port>& to) {
  std::pair<std::size_t, std::size_t> best;
  std::optional<std::pair<int, double>> least;
  for (std::size_t i = 0; i < from.size(); ++i) {
    for (std::size_t j = 0; j < to.size(); ++j) {
      const Vec3 chord = to[j].center - from[i].center;
      if (norm(chord) <= from[i].tolerance + to[j].tolerance) continue;
      const double turn = angle_between(from[i].direction, chord) + angle_between(to[j].direction, -chord);
      // The turn decides, and among pairs that turn about as much, the distance does.
      const std::pair cost{(from[i].open ? 0 : 1) + (to[j].open ? 0 : 1),
                           turn + 0.25 * std::log(norm(chord))};
      if (least && std::pair(cost.first, cost.second + 1e-9) >= *least) continue;
      least = cost;
      best = {i, j};
    }
  }
  if (!least) throw GeometryError("there are no two ports in different places to join; move the parts apart");
  return best;
}

std::pair<PipeEnd, PipeEnd> pipe_ends(const Port& from, const Port& to) {
  const bool hollow = from.inner.radius > 0 && to.inner.radius > 0;
  const auto end_of = [&](const Port& port) {
    PipeEnd end{port.center, port.direction, port.outer.radius, port.outer.slope};
    if (!hollow) return end;
    end.wall = port.outer.radius - port.inner.radius;
    end.bore_slope = port.inner.slope;
    if (end.wall <= port.tolerance)
      throw GeometryError("a port ends in a knife edge, with no wall to continue; cut its end back");
    return end;
  };
  return {end_of(from), end_of(to)};
}

}  // namespace cubica::occt
