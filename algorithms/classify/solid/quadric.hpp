// Planes, cylinders, cones, spheres and tori: signed distance, inverse map and roots in closed form.
#pragma once
#include <array>

#include "angles.hpp"
#include "box.hpp"

namespace cubica::solid {

/// In the power basis, lowest first, or in the Bernstein basis of an interval.
using Quartic = std::array<double, 5>;

/// Over the interval from 0 to 1.
inline Quartic bernstein_form(const Quartic& f) {
  constexpr double sixth = 1.0 / 6;
  return {f[0], f[0] + f[1] / 4, f[0] + f[1] / 2 + sixth * f[2], f[0] + 0.75 * f[1] + f[2] / 2 + f[3] / 4,
          f[0] + f[1] + f[2] + f[3] + f[4]};
}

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
  /// Of the point at `d` from the origin.
  [[nodiscard]] double from_axis(const Vec3& d) const {
    return std::sqrt(dot(d, x) * dot(d, x) + dot(d, y) * dot(d, y));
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

  // The steps of `roots`. A root that does not exist is not finite.
  /// Not for a torus.
  [[nodiscard]] std::pair<double, double> closed_roots(const Vec3& from, const Vec3& unit_direction) const;
  /// Its variable is a share of `range`.
  [[nodiscard]] Quartic torus_quartic(const Vec3& from, const Vec3& unit_direction,
                                      const Interval& range) const;
  /// From a root of the quartic.
  [[nodiscard]] double torus_root(const Vec3& from, const Vec3& unit_direction, const Interval& range,
                                  double share) const;

 private:
  [[nodiscard]] double from_core(const Vec3& d) const { return norm({from_axis(d) - radius, dot(d, z), 0}); }
};

// These are inline for the loops over many rays.

inline Quadric::Rectangle Quadric::parameters(const Vec3& p, double reach) const {
  const Vec3 d = p - origin;
  const double scale = 1 / unit;
  if (kind == Kind::plane) return {scale * dot(d, x), scale * dot(d, y), scale * reach, scale * reach};
  const double across = from_axis(d);
  // OCCT reaches a lemon from the far side of the axis.
  const double sense = kind == Kind::torus && radius < 0 ? -1 : 1;
  const double u = polar_angle(sense * dot(d, y), sense * dot(d, x));
  const double du = angle_of(reach, across);
  if (kind == Kind::sphere) return {u, polar_angle(dot(d, z), across), du, angle_of(reach, norm(d))};
  if (kind == Kind::torus)
    return {u, polar_angle(dot(d, z), sense * (across - radius)), du, angle_of(reach, from_core(d))};
  return {u, scale * ((across - radius) * sine + dot(d, z) * cosine), du, scale * reach};
}

inline std::pair<double, double> Quadric::closed_roots(const Vec3& from, const Vec3& unit_direction) const {
  const Vec3& e = unit_direction;
  Vec3 d = from - origin;
  if (kind == Kind::plane) {
    const double slope = dot(e, z);
    return {std::abs(slope) < 1e-14 ? infinity : -dot(d, z) / slope, infinity};
  }
  // Starting from the point nearest to the origin keeps the digits of a ray from far away.
  const double shift = -dot(d, e);
  d = d + shift * e;
  if (kind == Kind::sphere) {
    const double square = radius * radius - dot(d, d);
    const double half = square < 0 ? infinity : std::sqrt(square);
    return {shift - half, shift + half};
  }
  // (cos·ρ)² = (r + t·dr)² along the line. The discriminant is written so that flat cones lose nothing.
  const double px = cosine * dot(d, x), py = cosine * dot(d, y), r = cosine * radius + sine * dot(d, z);
  const double ex = cosine * dot(e, x), ey = cosine * dot(e, y), dr = sine * dot(e, z);
  const double a = ex * ex + ey * ey - dr * dr;
  const double b = px * ex + py * ey - r * dr;
  const double c = px * px + py * py - r * r;
  const Vec3 moment = cross({px, py, r}, {ex, ey, dr});
  const double discriminant = moment.x * moment.x + moment.y * moment.y - moment.z * moment.z;
  if (std::min(discriminant, ex * ex + ey * ey + dr * dr - 1e-28) < 0) return {infinity, infinity};
  const double q = -(b + std::copysign(std::sqrt(discriminant), b));
  const double least = -1e-12 * (std::abs(r) + std::abs(radius));
  const auto on_this_half = [&](double t) { return r + t * dr >= least ? shift + t : infinity; };
  return {on_this_half(q / a), on_this_half(c / q)};
}

inline Quartic Quadric::torus_quartic(const Vec3& from, const Vec3& unit_direction,
                                      const Interval& range) const {
  const double length = range.high - range.low;
  const Vec3 d = from - origin + range.low * unit_direction;
  const Vec3 e = length * unit_direction;
  // (|p|² - R² - r²)² + 4R²(z² - r²) at p = d + s·e. In this form a thin tube keeps its digits.
  const double q0 = dot(d, d) - radius * radius - minor_radius * minor_radius, q1 = 2 * dot(d, e),
               q2 = length * length;
  const double z0 = dot(d, z), z1 = dot(e, z), k = 4 * radius * radius;
  return {q0 * q0 + k * (z0 - minor_radius) * (z0 + minor_radius), 2 * (q0 * q1 + k * z0 * z1),
          q1 * q1 + 2 * q0 * q2 + k * z1 * z1, 2 * q1 * q2, q2 * q2};
}

inline double Quadric::torus_root(const Vec3& from, const Vec3& unit_direction, const Interval& range,
                                  double share) const {
  const double length = range.high - range.low;
  const double t = range.low + share * length;
  const Vec3 point = from + t * unit_direction;
  // The quartic has both parts. On the lemon |p|² + R² < r².
  const double excess = dot(point - origin, point - origin) + radius * radius - minor_radius * minor_radius;
  if (std::copysign(1.0, radius) * excess < -4e-9 * radius * radius) return infinity;
  const double polish = distance(point) / dot(gradient(point), unit_direction);
  return std::abs(polish) < 1e-8 * length ? t - polish : t;
}

}  // namespace cubica::solid
