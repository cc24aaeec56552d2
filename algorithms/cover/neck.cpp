#include "cover/neck.hpp"

#include <algorithm>
#include <numbers>

#include "cover/patch.hpp"
#include "cover/spectrum.hpp"

namespace cubica::cover {
namespace {

/// A core that reaches farther is covered as any quadric is.
constexpr double fine = 0.5;
/// The core reaches this many times as far as the surface's vertices.
constexpr double room = 2;

/// Where f is stationary along the first `count` axes.
Vec3 center_of(const Field& f, const Spectrum& hessian, int count) {
  Vec3 center;
  for (int k = 0; k < count; ++k)
    center = center - dot(f.linear, hessian.vectors[k]) / hessian.values[k] * hessian.vectors[k];
  return center;
}

Neck near_planes(const Field& f, const Spectrum& hessian) {
  Neck neck{false,
            center_of(f, hessian, 2),
            {std::numbers::sqrt2 * hessian.unit_axis(0), hessian.vectors[2],
             std::numbers::sqrt2 * hessian.unit_axis(1)}};
  const double sign = std::copysign(1.0, hessian.values[0]);
  neck.k = {sign * f.value(neck.center), sign * dot(f.linear, neck.axes[1]), sign * hessian.values[2] / 2};
  neck.reach = std::abs(neck.k[0]) + std::abs(neck.k[1]) + std::abs(neck.k[2]);
  neck.reach = room * std::sqrt(neck.reach) * norm(neck.axes[2]);
  return neck;
}

Neck near_cone(const Field& f, const Spectrum& hessian) {
  const int odd = hessian.odd_axis();
  Neck neck{true, center_of(f, hessian, 3)};
  for (int i = 0; i < 3; ++i) neck.axes[i] = std::numbers::sqrt2 * hessian.unit_axis((odd + 1 + i) % 3);
  neck.k[0] = -std::copysign(1.0, hessian.values[odd]) * f.value(neck.center);
  neck.reach = room * std::sqrt(std::abs(neck.k[0])) * norm(neck.axes[2]);
  return neck;
}

}  // namespace

std::optional<Neck> Neck::of(const Field& quadric) {
  const Spectrum hessian(quadric.second);
  const auto& values = hessian.values;
  const auto if_fine = [](const Neck& neck) {
    return neck.reach < fine && norm(neck.center) < 2 ? std::optional(neck) : std::nullopt;
  };
  if (values[0] * values[1] < 0) {
    if (auto neck = if_fine(near_planes(quadric, hessian))) return neck;
  }
  return std::min(values[0] * values[1], values[0] * values[2]) < 0 ? if_fine(near_cone(quadric, hessian))
                                                                    : std::nullopt;
}

Anchored Neck::chart_at(const Vec3& point) const {
  Vec3 local;
  for (int i = 0; i < 3; ++i) local[i] = dot(point - center, axes[i]) / dot(axes[i], axes[i]);
  // With r for the distance from the axis or for |a|, u is |c| + r. Then |c| − r is k over u.
  const double r = round ? std::hypot(local.x, local.y) : std::abs(local.x);
  const Vec3 out = (local.x * axes[0] + (round ? local.y : 0) * axes[1]) / r;
  const Vec3 up = std::copysign(1.0, local.z) * axes[2];
  Patch patch{2, 2};
  if (round) {
    // v is the tangent of half the angle around the axis.
    const std::array<Vec3, 3> circle{out, 2 * (local.x * axes[1] - local.y * axes[0]) / r, -out};
    for (int j = 0; j < 3; ++j) {
      const double weight = j == 1 ? 0 : 1;
      patch.c[0][j] = lifted(k[0] / 2 * (weight * up - circle[j]), 0);
      patch.c[1][j] = weight * lifted(center);
      patch.c[2][j] = lifted(0.5 * (weight * up + circle[j]), 0);
    }
  } else {
    for (int j = 0; j < 3; ++j) patch.c[0][j] = lifted(k[j] / 2 * (up - out), 0);
    patch.c[1] = {lifted(center), lifted(axes[1], 0)};
    patch.c[2][0] = lifted(0.5 * (up + out), 0);
  }
  return steep_chart(patch, {std::abs(local.z) + r, round ? 0 : local.y, 0});
}

}  // namespace cubica::cover
