#include "cover/graph_chart.hpp"

#include <algorithm>

#include "cover/fitted_net.hpp"

namespace cubica::cover {
namespace {

/// Over a rectangle, which is the image of the unit square.
class GraphChart : public Chart {
 public:
  GraphChart(const Field& f, const Vec3& origin, const Mat3& axes) : f_(f), origin_(origin), axes_(axes) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    const Vec3 point = root_along(f_, origin_ + uv.x * axes_[0] + uv.y * axes_[1], axes_[2]);
    const Vec3 slopes = times(axes_, f_.gradient(point));
    return {point, axes_[0] - slopes.x / slopes.z * axes_[2], axes_[1] - slopes.y / slopes.z * axes_[2]};
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool /*affine*/) const override {
    const Uv size = rect.high - rect.low;
    auto chart = std::make_shared<GraphChart>(f_, origin_ + rect.low.x * axes_[0] + rect.low.y * axes_[1],
                                              Mat3{size.x * axes_[0], size.y * axes_[1], axes_[2]});
    to_unit_square(rect, uvs);
    return chart;
  }

  [[nodiscard]] std::optional<Surface> surface(double tolerance) const override {
    return fitted_net(
        [&](double u, double v) {
          return at({u, v, 0}).point;
        },
        [&](const Vec3&) { return tolerance; });
  }

 private:
  Field f_;
  Vec3 origin_;
  Mat3 axes_;
};

}  // namespace

Stance::Stance(const Field& f, const std::vector<Vec3>& points) {
  for (const Vec3& p : points) {
    middle = middle + p / static_cast<double>(points.size());
    normal = normal + normalized(f.gradient(p));
  }
  normal = normalized(normal);
  middle = root_along(f, middle, normal);
  for (const Vec3& p : points) spread = std::max(spread, angle_between(f.gradient(p), normal));
}

Anchored graph_chart(const Field& f, const Stance& stance, const std::vector<Vec3>& points) {
  const Vec3 across = normalized(cross(stance.normal, farthest(points, points[0]) - points[0]));
  const Mat3 axes{cross(across, stance.normal), across, stance.normal};
  return {std::make_shared<GraphChart>(f, stance.middle, axes), stance.middle, {}};
}

Anchored graph_across_bend(const Field& f, const std::vector<Vec3>& points) {
  std::vector<Vec3> normals(points.size());
  std::ranges::transform(points, normals.begin(), [&](const Vec3& p) { return normalized(f.gradient(p)); });
  const Vec3 first = farthest(normals, normals[0]);
  const Vec3 last = farthest(normals, first);
  const Vec3 normal = normalized(first + last);
  const Vec3 across = norm(last - first) > 1e-6 ? normalized(last - first) : perpendicular(normal);
  if (!(dot(farthest(normals, normal), normal) > 0.3)) return {};
  const Vec3 origin =
      points[std::ranges::max_element(normals, {}, [&](const Vec3& n) { return dot(n, normal); }) -
             normals.begin()];
  return {std::make_shared<GraphChart>(f, origin, Mat3{cross(across, normal), across, normal}), origin, {}};
}

}  // namespace cubica::cover
