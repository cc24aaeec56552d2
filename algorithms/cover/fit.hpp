// B-spline curves through rows of exact points.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <vector>

namespace cubica::cover {

/// A spline with a simple knot at each sample. Each pole is the blossom of the polynomial through the nearest
/// samples: as accurate as interpolation, and stable however the samples are graded. The ends are met
/// exactly.
class QuasiInterpolant {
 public:
  /// There must be more knots than the degree, which is five at most.
  QuasiInterpolant(const std::vector<double>& knots, int degree);

  [[nodiscard]] std::vector<Vec3> poles(const std::vector<Vec3>& samples) const;
  [[nodiscard]] Vec3 at(const std::vector<Vec3>& poles, int span, double fraction) const;

 private:
  [[nodiscard]] int first_sample(int pole) const;

  int degree_;
  int spans_;
  std::vector<double> flat_;
  std::vector<std::array<double, 6>> weights_;
};

}  // namespace cubica::cover
