#include "smooth/cubics.hpp"

#include <algorithm>
#include <tuple>

namespace cubica::smooth {
namespace {

Field zero_cubic() {
  Field f;
  f.degree = 3;
  return f;
}

/// Adds k·a·b·c, where each is a linear form in (x, y, z, 1).
void add_product(Field& f, double k, const Vec4& a, const Vec4& b, const Vec4& c) {
  f.constant += k * a[3] * b[3] * c[3];
  for (const auto& [p, q, r] : {std::tie(a, b, c), std::tie(b, c, a), std::tie(c, a, b)}) {
    f.linear = f.linear + k * q[3] * r[3] * spatial(p);
    for (int i = 0; i < 3; ++i) {
      const Vec3 pair = k * (q[i] * spatial(r) + r[i] * spatial(q));
      f.second[i] = f.second[i] + p[3] * pair;
      for (int j = 0; j < 3; ++j) f.third[i][j] = f.third[i][j] + p[j] * pair;
    }
  }
}

/// The barycentric coordinates of a point's foot on the triangle.
std::array<Vec4, 3> barycentric(const std::array<Vec3, 3>& p, const Vec3& normal) {
  std::array<Vec4, 3> forms;
  for (int i = 0; i < 3; ++i) {
    const Vec3& base = p[(i + 1) % 3];
    const Vec3 across = cross(normal, p[(i + 2) % 3] - base);
    forms[i] = (1 / dot(across, p[i] - base)) * lifted(across, -dot(across, base));
  }
  return forms;
}

}  // namespace

Frame::Frame(const std::array<Vec3, 3>& world_corners) {
  const auto& p = world_corners;
  for (int i = 0; i < 3; ++i) shares[i] = norm(p[(i + 1) % 3] - p[(i + 2) % 3]);
  const double perimeter = shares[0] + shares[1] + shares[2];
  scale = std::ranges::max(shares);
  origin = p[0] + (shares[1] * (p[1] - p[0]) + shares[2] * (p[2] - p[0])) / perimeter;
  for (int i = 0; i < 3; ++i) {
    shares[i] /= perimeter;
    corners[i] = local(p[i]);
  }
  const Vec3 area = cross(corners[1] - corners[0], corners[2] - corners[0]);
  normal = normalized(area);
  inradius = norm(area) * scale / perimeter;
}

Field Frame::adopted(const Field& f, const Frame& other) const {
  return cover::scaled(composed(f, to(other)), other.scale / scale);
}

std::array<Field, 3> cubics_over(const Frame& frame, const Coefficients& given) {
  const auto& p = frame.corners;
  const auto& g = given.corner_gradients;
  const Vec4 height = lifted(frame.normal, 0);
  const auto whole = barycentric(p, frame.normal);

  // Off the triangle's plane the three cubics have the same terms.
  Field common = zero_cubic();
  add_product(common, given.cubed, height, height, height);
  // In that plane they are Clough and Tocher's. These are their Bézier ordinates.
  std::array<double, 3> forward{}, backward{}, inward{}, middle{}, inner{};
  for (int i = 0; i < 3; ++i) inward[i] = -dot(g[i], p[i]) / 3;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    add_product(common, given.squared[i], height, height, whole[i]);
    add_product(common, dot(g[i], frame.normal), height, whole[i], whole[i]);
    add_product(common, dot(4 * given.side_gradients[i] - g[i] - g[j], frame.normal), height, whole[i],
                whole[j]);

    const Vec3 side = p[j] - p[i];
    forward[i] = dot(g[i], side) / 3;
    backward[i] = -dot(g[j], side) / 3;
    const Vec3 to_center = -0.5 * (p[i] + p[j]);
    const double along = dot(to_center, side) / dot(side, side);
    const double slope =
        dot(given.side_gradients[i], to_center - along * side) + along * 0.75 * (backward[i] - forward[i]);
    middle[i] = 2 * slope / 3 - (inward[i] + inward[j]) / 2 + 0.75 * (forward[i] + backward[i]);
  }
  double center = 0;
  for (int i = 0; i < 3; ++i) {
    const auto& w = frame.shares;
    inner[i] = w[i] * inward[i] + w[(i + 1) % 3] * middle[i] + w[(i + 2) % 3] * middle[(i + 2) % 3];
    center += w[i] * inner[i];
  }

  std::array<Field, 3> cubics{common, common, common};
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const auto [a, b, c] = barycentric({p[i], p[j], {}}, frame.normal);
    Field& f = cubics[i];
    add_product(f, 3, forward[i] * a + backward[i] * b + 2 * middle[i] * c, a, b);
    add_product(f, 3, inward[i] * a + inner[i] * c, a, c);
    add_product(f, 3, inward[j] * b + inner[j] * c, b, c);
    add_product(f, center, c, c, c);
  }
  return cubics;
}

Field wedge_cubic(const Field& own, const Field& other, const Vec3& a, const Vec3& b,
                  const std::array<Vec3, 3>& planes) {
  // The difference of the two is a sum of the planes' squares, each times a linear form. This finds the first
  // form. The second is taken to be constant across the line.
  const Vec3 way = normalized(b - a);
  std::array<Vec3, 3> d;
  for (int i = 0; i < 3; ++i) d[i] = normalized(planes[i] - a - dot(planes[i] - a, way) * way);
  const Vec3 wall = cross(way, d[0]);
  const auto third = [&](const Vec3& x, const Vec3& y, const Vec3& z) {
    return dot(other.third_of(x, y) - own.third_of(x, y), z);
  };
  const double both = 2 * dot(wall, d[1]) * dot(wall, d[2]);
  const double last = dot(wall, d[2]);
  const double on_first = third(d[0], d[2], d[2]) / (2 * last * last);
  const double on_last = third(d[2], d[2], d[2]) / (6 * last * last);
  const Vec3 slope = third(way, d[1], d[2]) / both * way + on_first * d[0] +
                     (on_last - on_first * dot(d[0], d[2])) / last * wall;
  const double at_a = dot(other.bend(a, d[1]) - own.bend(a, d[1]), d[2]) / both;
  Field f = own;
  const Vec4 plane = lifted(wall, -dot(wall, a));
  add_product(f, 1, plane, plane, lifted(slope, at_a - dot(slope, a)));
  return f;
}

}  // namespace cubica::smooth
