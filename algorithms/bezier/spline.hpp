// A Bézier patch written as a B-spline whose weights modelers accept.
#pragma once
#include <cubica/bezier.hpp>
#include <optional>
#include <vector>

namespace cubica {

struct SplineNet {
  /// The distinct knots from 0 to 1. Inner ones are simple.
  std::vector<double> knots_u;
  std::vector<double> knots_v;
  /// Indexed [i][j], and relative to the origin of the Bézier net.
  std::vector<std::vector<WeightedPoint>> poles;
};

/// The same patch, with knots inserted until all weights are well above zero and change gently. Nothing
/// if the patch's weight vanishes on the square, or so nearly that 64 spans a side do not suffice.
std::optional<SplineNet> positive_spline(const BezierNet& net);

}  // namespace cubica
