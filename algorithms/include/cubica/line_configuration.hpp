// How the 27 lines of a smooth cubic meet. docs/lines.md has the method.
#pragma once
#include <cubica/lines.hpp>

namespace cubica {

struct TritangentPlane {
  /// Its three lines, as indices into CubicLines::lines.
  std::array<int, 3> lines{};
  /// The coefficients of x, y, z and w, of which a largest is 1.
  ProjectivePoint plane;
  bool real = false;
  /// Set if the three lines pass through one point. Its w is 1 or 0.
  std::optional<ProjectivePoint> eckardt_point;
};

/// Two rows of six skew lines. Each line meets those of the other row, but for the one opposite it.
using DoubleSix = std::array<std::array<int, 6>, 2>;

struct LineConfiguration {
  /// What the indices refer to.
  CubicLines cubic;
  /// 45 and 36 of them for a smooth cubic, and none for a singular one.
  std::vector<TritangentPlane> tritangent_planes;
  std::vector<DoubleSix> double_sixes;
  /// False only if there seem to be some and the coefficients have over 6,000 bits in all. None is then
  /// missed, but their lines are only known to meet as far as 8,000-bit arithmetic can tell.
  bool eckardt_points_proved = true;
};

/// As find_lines, with more in the result. It always works in high precision, so it takes milliseconds.
[[nodiscard]] LineConfiguration find_configuration(const ExactPolynomial& cubic,
                                                   const LinesOptions& options = {});

}  // namespace cubica
