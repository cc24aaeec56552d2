// Angles without branches, so that loops over them become vector instructions.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace cubica::solid {

inline constexpr double turn = 2 * std::numbers::pi;

/// `angle` plus the whole turns that bring it nearest to `middle`.
inline double turned_toward(double angle, double middle) {
  return angle - turn * std::floor((angle - middle) * (1 / turn) + 0.5);
}

/// At least the angle under which a ball's radius is seen from `distance`.
inline double angle_of(double radius, double distance) {
  return radius < 0.95 * distance ? radius / std::sqrt(distance * distance - radius * radius)
                                  : std::numbers::pi;
}

inline constexpr int arc_steps = 16;
inline const auto step_angles = [] {
  std::array<double, arc_steps + 1> angles{};
  for (int i = 0; i <= arc_steps; ++i) angles[i] = std::atan2(i, arc_steps);
  return angles;
}();

/// As std::atan2 to a few units of 1e-16, without its branches, which random hits make dear.
inline double polar_angle(double y, double x) {
  const double small = std::min(std::abs(x), std::abs(y));
  const double large = std::max(std::max(std::abs(x), std::abs(y)), 1e-300);
  const int step = static_cast<int>(std::min(double{arc_steps}, arc_steps * small / large + 0.5));
  const double tangent = step * (1.0 / arc_steps);
  const double rest = (small - tangent * large) / (large + tangent * small);
  const double square = rest * rest;
  const double octant =
      step_angles[step] +
      rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7 - square * (1.0 / 9)))));
  constexpr double eighth = std::numbers::pi / 4;
  const double from_upright = eighth + std::copysign(eighth - octant, std::abs(x) - std::abs(y));
  return std::copysign(2 * eighth - std::copysign(from_upright, x), y);
}

}  // namespace cubica::solid
