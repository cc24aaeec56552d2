// The matrix of the moving planes that follow a patch of size about 1 around the origin.
#pragma once
#include <cubica/bezier.hpp>
#include <optional>
#include <vector>

#include "linear/dense.hpp"

namespace cubica::matrix {

/// Estimates of (u, v) in or near the unit square. Absent where the rank is too unclear to list them all.
using Estimates = std::optional<std::vector<std::array<double, 2>>>;

class MovingPlanes {
 public:
  explicit MovingPlanes(const BezierNet& net);

  [[nodiscard]] Estimates invert(const Vec3& point, double tolerance) const;
  /// For the points at most `reach` from `point` along a line with a direction of length 1.
  [[nodiscard]] Estimates cut(const Vec3& point, const Vec3& direction, double reach) const;

 private:
  /// A row for each Bernstein polynomial and a column for each moving plane.
  [[nodiscard]] linear::Matrix at(const Vec3& point, double weight) const;

  int degree_u_;
  int degree_v_;
  int rows_;
  /// Orthonormal columns: the coefficients of x, then of y, z and 1. Empty if the degree is too high.
  linear::Matrix planes_;
};

}  // namespace cubica::matrix
