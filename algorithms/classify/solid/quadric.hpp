// Planes, cylinders, cones and spheres: signed distance, inverse map and roots in closed form.
#pragma once
#include <array>

#include "box.hpp"

namespace cubica::solid {

/// With OCCT's parameters. A cylinder is a cone of angle zero, and a cone is the half with positive radii.
struct Quadric {
  enum class Kind { plane, cone, sphere };

  Kind kind = Kind::plane;
  Vec3 origin;
  /// Orthonormal, of either hand.
  Vec3 x, y, z;
  double radius = 0;
  double sine = 0;
  double cosine = 1;
  /// The length of one unit of a parameter that is not an angle.
  double unit = 1;

  /// Grows along z or away from the axis. Its size is the distance, or less beyond a cone's apex.
  [[nodiscard]] double distance(const Vec3& p) const {
    const Vec3 d = p - origin;
    if (kind == Kind::plane) return dot(d, z);
    if (kind == Kind::sphere) return norm(d) - radius;
    return (from_axis(d) - radius) * cosine - dot(d, z) * sine;
  }
  [[nodiscard]] Vec3 gradient(const Vec3& p) const;
  /// How far `distance` departs from its linear part at `p`, at most, within `reach` of it.
  [[nodiscard]] double bending(const Vec3& p, double reach) const;

  struct Rectangle {
    double u, v, du, dv;
  };
  /// The parameters of the foot of `p`, and how much they change within `reach` of it.
  [[nodiscard]] Rectangle parameters(const Vec3& p, double reach) const;

  struct Roots {
    int count = 0;
    std::array<double, 2> t{};
  };
  [[nodiscard]] Roots roots(const Vec3& from, const Vec3& unit_direction) const;

 private:
  [[nodiscard]] double from_axis(const Vec3& d) const {
    return std::sqrt(dot(d, x) * dot(d, x) + dot(d, y) * dot(d, y));
  }
};

}  // namespace cubica::solid
