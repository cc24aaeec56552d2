#include "cover/band.hpp"

#include <algorithm>
#include <numbers>

namespace cubica::cover {
namespace {

using Fans = std::array<std::shared_ptr<const Fan>, 4>;

/// Once around the line, turned so that no sliver is left between a fan's side and an event.
Fans fans_around(const Cell& cell, const Precision& precision, Dice& dice) {
  Fans best;
  double widest = -1;
  for (int attempt = 0; attempt < 20 && widest < 0.05; ++attempt) {
    Fans fans;
    double clearance = 1;
    double angle = dice.uniform(0, std::numbers::pi / 2);
    for (auto& fan : fans) {
      fan = std::make_shared<Fan>(cell.f, *cell.double_line, cell.walls, precision, angle);
      clearance = std::min(clearance, fan->clearance());
      angle += std::numbers::pi / 2;
    }
    if (clearance > widest) std::tie(widest, best) = std::pair(clearance, fans);
  }
  return best;
}

double parameter_at(const Band& band, double share) {
  return std::lerp(band.strips.front().first, band.strips.back().last, share);
}

/// Whether the rulings turn little, and the weights change little once the two ends have the same.
bool is_fair(const Band& band) {
  const Anchored whole = patch_chart(band.fan->patch(band.up), {}, false);
  Rect rect{{parameter_at(band, 0), 0, 0}, {parameter_at(band, 1), 1, 0}};
  std::vector<Uv> none;
  const ChartPointer chart = whole.chart->cropped(rect, none, false);
  if (!chart) return false;
  constexpr int steps = 32;
  for (int i = 0; i <= steps; ++i) {
    const Jet jet = chart->at({static_cast<double>(i) / steps, 0, 0});
    const double weight = jet.weight / chart->at({}).weight;
    if (!(dot(normalized(jet.dv), band.up) > 0.7 && weight > 0.25 && weight < 4)) return false;
  }
  return true;
}

void add_fair(Band band, int depth, std::vector<Band>& bands) {
  band.up =
      normalized(band.fan->direction(parameter_at(band, 0)) + band.fan->direction(parameter_at(band, 1)));
  if (is_fair(band)) return bands.push_back(std::move(band));
  if (depth == 30) throw Failure("the rulings turn too fast");
  const auto holder = [&](double t) {
    return std::ranges::find_if(band.strips, [&](const Strip& strip) { return t <= strip.last; });
  };
  const auto room = [&](double t) { return std::min(t - holder(t)->first, holder(t)->last - t); };
  double middle = parameter_at(band, 0.5);
  for (const double share : {0.45, 0.55, 0.4, 0.6}) {
    if (room(parameter_at(band, share)) > room(middle)) middle = parameter_at(band, share);
  }
  Band left{band.fan, {band.strips.begin(), holder(middle) + 1}};
  Band right{band.fan, {holder(middle), band.strips.end()}};
  left.strips.back().last = right.strips.front().first = middle;
  add_fair(std::move(left), depth + 1, bands);
  add_fair(std::move(right), depth + 1, bands);
}

}  // namespace

double Band::width() const {
  constexpr int steps = 16;
  double area = 0;
  double outline = 0;
  std::optional<std::array<Vec3, 2>> before;
  for (const Strip& strip : strips) {
    for (int i = before ? 1 : 0; i <= steps; ++i) {
      const double t = std::lerp(strip.first, strip.last, static_cast<double>(i) / steps);
      const std::array ruling{fan->end_point(strip.ends[0], 0, t), fan->end_point(strip.ends[1], 1, t)};
      const auto [low, high] = before.value_or(std::array{ruling[0], ruling[0]});
      area += norm(cross(ruling[1] - low, high - ruling[0])) / 2;
      outline += norm(ruling[0] - low) + norm(ruling[1] - high);
      before = ruling;
    }
  }
  return 2 * area / (outline + norm((*before)[1] - (*before)[0]));
}

std::vector<Band> bands_of(const Cell& cell, const Precision& precision, Dice& dice) {
  std::vector<Band> runs;
  for (const auto& fan : fans_around(cell, precision, dice)) {
    for (const Strip& strip : fan->strips()) {
      if (!strip.continues) runs.push_back({fan});
      runs.back().strips.push_back(strip);
    }
  }
  std::vector<Band> bands;
  for (Band& run : runs) add_fair(std::move(run), 0, bands);
  return bands;
}

}  // namespace cubica::cover
