// Faces on splines near the surface, where it has no exact patch of a low degree.
#include "cover/graph_chart.hpp"
#include "cover/judge.hpp"
#include "cover/sector_chart.hpp"

namespace cubica::cover {
namespace {

/// Whether an edge leads steadily away from the blown-up point, so that the radius can be its parameter.
bool recedes(const BlowUp& blow_up, const std::vector<Vec3>& spoke) {
  for (std::size_t i = 2; i < spoke.size(); ++i) {
    const BlowUp::Polar a = blow_up.polar(spoke[i - 1]);
    const BlowUp::Polar b = blow_up.polar(spoke[i]);
    if (!(b.radius - a.radius > 0.2 * a.radius * norm(b.direction - a.direction))) return false;
  }
  return true;
}

std::optional<Face> face_on(const Anchored& anchored, const Search& search, const Circuit& circuit,
                            const Bounds& bounds) {
  const bool pinched = circuit.pinch != nullptr;
  Face face{.loops = {circuit.loop}, .pinched = pinched, .approximate = true};
  // A sector is very skew by its point. An unfair chart would need too many knots anyway.
  constexpr double least = 1e-6;
  if (!anchored.chart ||
      !(Judge(search, circuit.points, bounds, pinched).rate(anchored, least, face) > least))
    return std::nullopt;
  face.deviation = search.accuracy;
  auto surface = face.anchored.chart->surface(face.deviation);
  if (!surface) return std::nullopt;
  face.surface = std::move(*surface);
  return face;
}

}  // namespace

std::optional<Face> approximate_loop(const Search& search, Loop loop, const Bounds& bounds, bool anywhere) {
  const auto circuit = circuit_of(search, std::move(loop));
  if (!circuit) return std::nullopt;
  const std::vector<Vec3>& points = circuit->points;
  if (circuit->pinch != nullptr) {
    const BlowUp* const blow_up = search.atlas.blow_up_at(*circuit->pinch);
    if (blow_up == nullptr || !recedes(*blow_up, search.graph.points(circuit->loop.front())) ||
        !recedes(*blow_up, search.graph.points(circuit->loop.back().reversed())))
      return std::nullopt;
    return face_on(sector_chart(*blow_up, points), search, *circuit, bounds);
  }
  if (!anywhere) return std::nullopt;
  if (auto face = face_on(graph_across_bend(search.atlas.f, points), search, *circuit, bounds)) return face;
  for (const BlowUp& blow_up : search.atlas.blow_ups) {
    if (auto face = face_on(sector_chart(blow_up, points), search, *circuit, bounds)) return face;
  }
  return std::nullopt;
}

}  // namespace cubica::cover
