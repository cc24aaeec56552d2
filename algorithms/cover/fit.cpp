#include "cover/fit.hpp"

#include <algorithm>

#include "bezier/bernstein.hpp"

namespace cubica::cover {

QuasiInterpolant::QuasiInterpolant(const std::vector<double>& knots, int degree)
    : degree_(degree),
      spans_(static_cast<int>(knots.size()) - 1),
      flat_(degree - 1, knots.front()),
      weights_(spans_ + degree) {
  flat_.insert(flat_.end(), knots.begin(), knots.end());
  flat_.insert(flat_.end(), degree - 1, knots.back());
  const auto times_linear = [](std::array<double, 6>& c, double constant, double slope) {
    for (int k = 5; k >= 0; --k) c[k] = constant * c[k] + (k > 0 ? slope * c[k - 1] : 0);
  };
  for (int pole = 0; pole < spans_ + degree; ++pole) {
    const double* sites = &knots[first_sample(pole)];
    const double middle = flat_[pole + degree / 2];
    std::array<double, 6> symmetric{1};
    for (int k = 0; k < degree; ++k) times_linear(symmetric, 1, flat_[pole + k] - middle);
    for (int j = 0; j <= degree; ++j) {
      std::array<double, 6> lagrange{1};
      for (int k = 0; k <= degree; ++k) {
        if (k != j)
          times_linear(lagrange, (middle - sites[k]) / (sites[j] - sites[k]), 1 / (sites[j] - sites[k]));
      }
      for (int k = 0; k <= degree; ++k) weights_[pole][j] += lagrange[k] * symmetric[k] / binomial(degree, k);
    }
  }
}

int QuasiInterpolant::first_sample(int pole) const {
  return std::clamp(pole - degree_ + 1, 0, spans_ - degree_);
}

std::vector<Vec3> QuasiInterpolant::poles(const std::vector<Vec3>& samples) const {
  std::vector<Vec3> poles(weights_.size());
  for (int pole = 0; pole < spans_ + degree_; ++pole) {
    const Vec3* near = &samples[first_sample(pole)];
    for (int j = 1; j <= degree_; ++j) poles[pole] = poles[pole] + weights_[pole][j] * (near[j] - near[0]);
    poles[pole] = poles[pole] + near[0];
  }
  poles.back() = samples.back();
  return poles;
}

Vec3 QuasiInterpolant::at(const std::vector<Vec3>& poles, int span, double fraction) const {
  const double* knots = &flat_[span];
  const double t = std::lerp(knots[degree_ - 1], knots[degree_], fraction);
  std::array<Vec3, 6> points;
  std::copy_n(&poles[span], degree_ + 1, points.begin());
  for (int level = 0; level < degree_; ++level) {
    for (int i = 0; i + level < degree_; ++i) {
      const double share = (t - knots[i + level]) / (knots[i + degree_] - knots[i + level]);
      points[i] = points[i] + share * (points[i + 1] - points[i]);
    }
  }
  return points[0];
}

}  // namespace cubica::cover
