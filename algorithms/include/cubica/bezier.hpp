// Rational tensor-product Bézier patches.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <vector>

namespace cubica {

/// (w·x, w·y, w·z, w). The weight may be zero or negative.
using WeightedPoint = std::array<double, 4>;

/// A patch over the unit square.
struct BezierNet {
  int degree_u = 0;
  int degree_v = 0;
  /// The point (i, j) is at i·(degree_v + 1) + j.
  std::vector<WeightedPoint> points;
  /// The points are relative to this, so that a small patch far away keeps its digits.
  Vec3 origin;

  [[nodiscard]] WeightedPoint& at(int i, int j) { return points[i * (degree_v + 1) + j]; }
  [[nodiscard]] const WeightedPoint& at(int i, int j) const { return points[i * (degree_v + 1) + j]; }
};

[[nodiscard]] Vec3 point_at(const BezierNet& net, double u, double v);

}  // namespace cubica
