// The thinnest wall of a hollow blend: a grid on the bore, then a descent from each piece's thinnest point.
#include <numbers>

#include "blend/clearance.hpp"
#include "blend/projection.hpp"

namespace cubica {
namespace {

double thickness_at(const Blend& blend, std::size_t index, double u, double angle) {
  const PatchData& bore = blend.bore[index].data();
  const Vec3 local = projected(combined(bore.conic(u), {1, std::cos(angle), std::sin(angle)}));
  const auto measure = [&](std::size_t i) {
    const PatchData& outer = blend.pieces[i].data();
    const Vec3 point = local + (bore.origin - outer.origin);
    const Foot foot = foot_on(outer, point);
    const Conic conic = outer.conic(foot.u);
    const Vec4 at = combined(conic, foot.circle);
    const Vec3 outward = cross(projected_derivative(at, combined(outer.conic_slope(foot.u), foot.circle)),
                               projected_derivative(at, combined(conic, {0, -foot.circle.z, foot.circle.y})));
    return std::pair(std::copysign(foot.distance, dot(projected(at) - point, outward)), foot.u);
  };
  std::size_t i = std::min(index, blend.pieces.size() - 1);
  auto [thickness, foot] = measure(i);
  // Follow the nearest point across joints.
  for (const int way = foot == 0 ? -1 : 1; foot == (way < 0 ? 0 : 1) && (i += way) < blend.pieces.size();) {
    const auto [next, next_foot] = measure(i);
    if (!(std::abs(next) < std::abs(thickness))) break;
    thickness = next;
    foot = next_foot;
  }
  return thickness;
}

}  // namespace

double wall_of(const Blend& blend, double enough) {
  constexpr int rows = 8;
  constexpr int columns = 12;
  constexpr double turn = 2 * std::numbers::pi / columns;
  double thinnest = HUGE_VAL;
  for (std::size_t index = 0; index < blend.bore.size() && thinnest >= enough; ++index) {
    std::array<double, 2> best{};
    double least = HUGE_VAL;
    const auto visit = [&](double u, double angle) {
      const double thickness = thickness_at(blend, index, u, angle);
      if (thickness >= least - 1e-9 * std::abs(thickness)) return;
      least = std::isnan(thickness) ? -HUGE_VAL : thickness;
      best = {u, angle};
    };
    for (int i = 0; i <= rows && least >= enough; ++i) {
      for (int j = 0; j < columns; ++j) visit(static_cast<double>(i) / rows, j * turn);
    }
    double step = 0.5;
    for (int round = 0; round < 60 && step > 2e-3 && least >= enough; ++round) {
      const auto from = best;
      for (const double way : {-step, step}) {
        visit(std::clamp(from[0] + way / rows, 0.0, 1.0), from[1]);
        visit(from[0], from[1] + way * turn);
      }
      if (best == from) step /= 2;
    }
    thinnest = std::min(thinnest, least);
  }
  return thinnest;
}

std::optional<double> thinnest_wall(const Blend& blend) {
  if (blend.bore.empty() || blend.pieces.empty()) return std::nullopt;
  return wall_of(blend, -HUGE_VAL);
}

}  // namespace cubica
