#include "blend/spine.hpp"

#include <algorithm>

namespace cubica {
namespace {

using Handles = std::array<double, 2>;

struct CubicSpine {
  Vec3 start, first, second, third;  // In powers of t.

  CubicSpine(const Ring& from, const Ring& to, const Handles& handles) : start(from.center) {
    const Vec3 chord = to.center - from.center;
    const Vec3 last = 3 * handles[1] * to.normal;
    first = 3 * handles[0] * from.normal;
    second = 3 * chord - 2 * first - last;
    third = first + last - 2 * chord;
  }

  SpinePoint operator()(double t) const {
    return {start + t * (first + t * (second + t * third)), first + t * (2 * second + 3 * t * third),
            2 * second + 6 * t * third};
  }
};

/// The curvature at `here`, or the mean one since `before` if that is more, as it is across a cusp.
double curvature_since(const SpinePoint& before, const SpinePoint& here) {
  const double step = norm(here.point - before.point);
  const double turn = norm(normalized(here.velocity) - normalized(before.velocity));
  const double curvature = std::max(here.curvature(), step > 0 ? turn / step : 0);
  return std::isfinite(curvature) ? curvature : HUGE_VAL;
}

double tightness(const Ring& from, const Ring& to, const Handles& handles) {
  constexpr int steps = 32;
  const CubicSpine spine(from, to, handles);
  double worst = 0;
  SpinePoint before = spine(0);
  for (int i = 0; i <= steps; ++i) {
    const double t = static_cast<double>(i) / steps;
    const SpinePoint here = spine(t);
    worst = std::max(worst,
                     curvature_since(before, here) * std::lerp(from.radius, to.radius, t * t * (3 - 2 * t)));
    before = here;
  }
  return worst;
}

/// Changes the handles, by at most a factor of four, only until the bend is easy.
Handles eased(const Ring& from, const Ring& to, const Handles& natural) {
  constexpr double easy = 0.6;
  Handles best = natural;
  double least = tightness(from, to, best);
  double step = 1.2;
  for (int round = 0; round < 40 && least > easy && step > 1.02; ++round) {
    const Handles base = best;
    for (const double first : {1 / step, 1.0, step}) {
      for (const double second : {1 / step, 1.0, step}) {
        const Handles trial{std::clamp(base[0] * first, natural[0] / 4, natural[0] * 4),
                            std::clamp(base[1] * second, natural[1] / 4, natural[1] * 4)};
        const double value = trial == base ? least : tightness(from, to, trial);
        if (!(value < least)) continue;
        least = value;
        best = trial;
      }
    }
    if (best == base) step = std::sqrt(step);
  }
  return best;
}

}  // namespace

double SpinePoint::curvature() const {
  const double speed = norm(velocity);
  return norm(cross(velocity / speed, acceleration / speed)) / speed;
}

Spine natural_spine(const Ring& from, const Ring& to, double tension) {
  const Vec3 chord = to.center - from.center;
  const double turn = angle_between(from.normal, to.normal);
  const double handle = norm(chord) / (1.5 * (1 + std::cos(turn / 2)));
  const Handles handles = eased(from, to, {handle, handle});
  return CubicSpine(from, to, {tension * handles[0], tension * handles[1]});
}

Course::Course(const Ring& from, const Ring& to, Spine spine)
    : from_(from), to_(to), spine_(std::move(spine)), law_{from.radius, to.radius, from.slope, to.slope, 0} {
  std::array<double, steps + 1> curvature{};
  SpinePoint before = spine_(0);
  for (int i = 0; i <= steps; ++i) {
    const SpinePoint here = spine_(static_cast<double>(i) / steps);
    curvature[i] = curvature_since(before, here);
    law_.length += norm(here.point - before.point);
    length_[i] = law_.length;
    before = here;
  }
  // A piece of length l swells by about (curvature · l² / radius)² / 128, so equal efforts swell equally.
  std::array<double, steps + 1> radius{};
  for (int i = 0; i <= steps; ++i) {
    radius[i] = law_.at(length_[i] / law_.length);
    const Bend bend{1 / curvature[i], radius[i]};
    if (!(bend.tightness() <= tightest_.tightness())) tightest_ = bend;
    if (i == 0) continue;
    const double step = length_[i] - length_[i - 1];
    const double flare =
        std::abs(law_.slope(length_[i] / law_.length) - law_.slope(length_[i - 1] / law_.length));
    const double turn = step * (curvature[i - 1] + curvature[i]) / 2 + flare / 2;
    effort_[i] = effort_[i - 1] + std::sqrt(2 * turn * step / (radius[i - 1] + radius[i]));
  }
  // Some share goes by length alone, so that no piece is very long.
  const double share = effort_[steps] / 3 + 1e-3;
  for (int i = 0; i <= steps; ++i) effort_[i] += share * length_[i] / law_.length;
}

std::vector<Ring> Course::rings(int pieces) const {
  std::vector<Ring> rings{from_};
  for (int i = 1, step = 0; i < pieces; ++i) {
    const double effort = effort_[steps] * i / pieces;
    while (step + 1 < steps && effort_[step + 1] < effort) ++step;
    const double part = (effort - effort_[step]) / (effort_[step + 1] - effort_[step]);
    const SpinePoint here = spine_((step + part) / steps);
    const double t = std::lerp(length_[step], length_[step + 1], part) / law_.length;
    rings.push_back({here.point, normalized(here.velocity), law_.at(t), law_.slope(t)});
  }
  rings.push_back(to_);
  return rings;
}

}  // namespace cubica
