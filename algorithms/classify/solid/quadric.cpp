#include "quadric.hpp"

#include <numbers>

namespace cubica::solid {
namespace {

/// At least the angle under which a ball's radius is seen from `distance`.
double angle_of(double radius, double distance) {
  return radius < 0.95 * distance ? radius / std::sqrt(distance * distance - radius * radius)
                                  : std::numbers::pi;
}

}  // namespace

Vec3 Quadric::gradient(const Vec3& p) const {
  if (kind == Kind::plane) return z;
  const Vec3 d = p - origin;
  const Vec3 out = kind == Kind::sphere ? d : d - dot(d, z) * z;
  const double length = norm(out);
  return length > 0 ? (cosine / length) * out - sine * z : cosine * x - sine * z;
}

double Quadric::bending(const Vec3& p, double reach) const {
  if (kind == Kind::plane) return 0;
  const double clearance = kind == Kind::sphere ? norm(p - origin) : from_axis(p - origin);
  return clearance > reach / 4 ? cosine * reach * reach / (2 * clearance) : 2 * reach;
}

Quadric::Rectangle Quadric::parameters(const Vec3& p, double reach) const {
  const Vec3 d = p - origin;
  if (kind == Kind::plane) return {dot(d, x) / unit, dot(d, y) / unit, reach / unit, reach / unit};
  const double across = from_axis(d);
  const double u = std::atan2(dot(d, y), dot(d, x));
  const double du = angle_of(reach, across);
  if (kind == Kind::sphere) return {u, std::atan2(dot(d, z), across), du, angle_of(reach, norm(d))};
  return {u, ((across - radius) * sine + dot(d, z) * cosine) / unit, du, reach / unit};
}

Quadric::Roots Quadric::roots(const Vec3& from, const Vec3& unit_direction) const {
  const Vec3& e = unit_direction;
  Vec3 d = from - origin;
  if (kind == Kind::plane) {
    const double slope = dot(e, z);
    return std::abs(slope) < 1e-14 ? Roots{} : Roots{1, {-dot(d, z) / slope}};
  }
  // Starting from the point nearest to the origin keeps the digits of a ray from far away.
  const double shift = -dot(d, e);
  d = d + shift * e;
  if (kind == Kind::sphere) {
    const double square = radius * radius - dot(d, d);
    return square < 0 ? Roots{} : Roots{2, {shift - std::sqrt(square), shift + std::sqrt(square)}};
  }
  // (cos·ρ)² = (r + t·dr)² along the line. The discriminant is written so that flat cones lose nothing.
  const double px = cosine * dot(d, x), py = cosine * dot(d, y), r = cosine * radius + sine * dot(d, z);
  const double ex = cosine * dot(e, x), ey = cosine * dot(e, y), dr = sine * dot(e, z);
  const double a = ex * ex + ey * ey - dr * dr;
  const double b = px * ex + py * ey - r * dr;
  const double c = px * px + py * py - r * r;
  const Vec3 moment = cross({px, py, r}, {ex, ey, dr});
  const double discriminant = moment.x * moment.x + moment.y * moment.y - moment.z * moment.z;
  if (discriminant < 0 || ex * ex + ey * ey + dr * dr < 1e-28) return {};
  const double q = -(b + std::copysign(std::sqrt(discriminant), b));
  Roots found;
  for (const double t : {q / a, c / q}) {
    if (std::isfinite(t) && r + t * dr >= -1e-12 * (std::abs(r) + radius)) found.t[found.count++] = shift + t;
  }
  return found;
}

}  // namespace cubica::solid
