// Planes, cylinders, cones, spheres and tori: signed distance, inverse map and roots in closed form.
#pragma once
#include <array>

#include "box.hpp"

namespace cubica::solid {

/// With OCCT's parameters. A cylinder is a cone of angle zero, and a cone is the half with positive radii.
/// So is a torus that crosses its axis, unless its `radius` is negated: then it is the inner part, a lemon.
struct Quadric {
  enum class Kind { plane, cone, sphere, torus };

  Kind kind = Kind::plane;
  Vec3 origin;
  /// Orthonormal, of either hand.
  Vec3 x, y, z;
  double radius = 0;
  /// Of a torus's tube.
  double minor_radius = 0;
  double sine = 0;
  double cosine = 1;
  /// The length of one unit of a parameter that is not an angle.
  double unit = 1;

  /// Grows along z or away from the axis. Its size is the distance, or less beyond a cone's apex.
  [[nodiscard]] double distance(const Vec3& p) const {
    const Vec3 d = p - origin;
    if (kind == Kind::plane) return dot(d, z);
    if (kind == Kind::sphere) return norm(d) - radius;
    if (kind == Kind::torus) return from_core(d) - minor_radius;
    return (from_axis(d) - radius) * cosine - dot(d, z) * sine;
  }
  [[nodiscard]] Vec3 gradient(const Vec3& p) const {
    if (kind == Kind::plane) return z;
    const Vec3 d = p - origin;
    Vec3 out = kind == Kind::sphere ? d : d - dot(d, z) * z;
    if (kind == Kind::torus) out = d - (norm(out) > 0 ? (radius / norm(out)) * out : radius * x);
    const double length = norm(out);
    return length > 0 ? (cosine / length) * out - sine * z : cosine * x - sine * z;
  }
  /// Bounds `distance` less its linear part at `p`, within `reach` of it.
  [[nodiscard]] Interval bending(const Vec3& p, double reach) const;

  struct Rectangle {
    double u, v, du, dv;
  };
  /// The parameters of the foot of `p`, and how much they change within `reach` of it.
  [[nodiscard]] Rectangle parameters(const Vec3& p, double reach) const;

  struct Roots {
    int count = 0;
    std::array<double, 4> t{};
  };
  /// Those outside `range`, which is finite and not empty, may be left out.
  [[nodiscard]] Roots roots(const Vec3& from, const Vec3& unit_direction, const Interval& range) const;

 private:
  [[nodiscard]] Roots torus_roots(const Vec3& from, const Vec3& unit_direction, const Interval& range) const;
  [[nodiscard]] double from_core(const Vec3& d) const { return norm({from_axis(d) - radius, dot(d, z), 0}); }
  [[nodiscard]] double from_axis(const Vec3& d) const {
    return std::sqrt(dot(d, x) * dot(d, x) + dot(d, y) * dot(d, y));
  }
};

}  // namespace cubica::solid
