#include "quadric.hpp"

#include <numbers>

namespace cubica::solid {
namespace {

/// At least the angle under which a ball's radius is seen from `distance`.
double angle_of(double radius, double distance) {
  return radius < 0.95 * distance ? radius / std::sqrt(distance * distance - radius * radius)
                                  : std::numbers::pi;
}

constexpr int arc_steps = 16;
const auto arcs = [] {
  std::array<double, arc_steps + 1> angles{};
  for (int i = 0; i <= arc_steps; ++i) angles[i] = std::atan2(i, arc_steps);
  return angles;
}();

/// As std::atan2 to a few units of 1e-16, without its branches, which random hits make dear.
inline double polar_angle(double y, double x) {
  const double small = std::min(std::abs(x), std::abs(y));
  const double large = std::max(std::max(std::abs(x), std::abs(y)), 1e-300);
  const int step = static_cast<int>(std::min(double{arc_steps}, arc_steps * small / large + 0.5));
  const double tangent = step * (1.0 / arc_steps);
  const double rest = (small - tangent * large) / (large + tangent * small);
  const double square = rest * rest;
  const double octant =
      arcs[step] +
      rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7 - square * (1.0 / 9)))));
  constexpr double eighth = std::numbers::pi / 4;
  const double from_upright = eighth + std::copysign(eighth - octant, std::abs(x) - std::abs(y));
  return std::copysign(2 * eighth - std::copysign(from_upright, x), y);
}

/// In the power basis, lowest first, or in the Bernstein basis of an interval.
using Quartic = std::array<double, 5>;

/// Newton's method, kept inside a bracket. `rises` tells the sign at the upper end.
double bracketed_root(const Quartic& f, Interval bracket, double s, bool rises) {
  for (int step = 0; step < 50; ++step) {
    const double value = f[0] + s * (f[1] + s * (f[2] + s * (f[3] + s * f[4])));
    const double change = value / (f[1] + s * (2 * f[2] + s * (3 * f[3] + s * 4 * f[4])));
    if (std::abs(change) < 1e-9) return s - change;
    ((value > 0) == rises ? bracket.high : bracket.low) = s;
    s -= change;
    if (!(s > bracket.low && s < bracket.high)) s = (bracket.low + bracket.high) / 2;
  }
  return s;
}

/// Halves the range until the Bernstein coefficients change sign once at most.
void isolate(const Quartic& f, Quartic b, const Interval& range, Quadric::Roots& found) {
  int changes = 0;
  for (int i = 0; i < 4; ++i) changes += static_cast<int>((b[i] > 0) != (b[i + 1] > 0));
  const double width = range.high - range.low;
  if (changes <= 1 || width < 1e-9) {
    if (changes % 2 == 0 || found.count == 4) return;
    int i = 0;
    while ((b[i] > 0) == (b[i + 1] > 0)) ++i;
    const double start = range.low + width * (i + b[i] / (b[i] - b[i + 1])) / 4;
    found.t[found.count++] = bracketed_root(f, range, start, b[4] > 0);
    return;
  }
  Quartic left = b;
  for (int level = 1; level <= 4; ++level) {
    for (int i = 0; i + level <= 4; ++i) b[i] = (b[i] + b[i + 1]) / 2;
    left[level] = b[0];
  }
  isolate(f, left, {range.low, range.low + width / 2}, found);
  isolate(f, b, {range.low + width / 2, range.high}, found);
}

}  // namespace

Interval Quadric::bending(const Vec3& p, double reach) const {
  if (kind == Kind::plane) return {0, 0};
  const auto sag = [&](double clearance) {
    return clearance > reach / 4 ? reach * reach / (2 * clearance) : 2 * reach;
  };
  const Vec3 d = p - origin;
  if (kind == Kind::sphere) return {0, sag(norm(d))};
  const double across = from_axis(d);
  if (kind == Kind::cone) return {0, cosine * sag(across)};
  // The sag around the axis enters the distance from the core circle with either sign.
  return {across < radius ? -sag(across) : 0, sag(from_core(d)) + sag(across)};
}

Quadric::Rectangle Quadric::parameters(const Vec3& p, double reach) const {
  const Vec3 d = p - origin;
  if (kind == Kind::plane) return {dot(d, x) / unit, dot(d, y) / unit, reach / unit, reach / unit};
  const double across = from_axis(d);
  // OCCT reaches a lemon from the far side of the axis.
  const double sense = kind == Kind::torus && radius < 0 ? -1 : 1;
  const double u = polar_angle(sense * dot(d, y), sense * dot(d, x));
  const double du = angle_of(reach, across);
  if (kind == Kind::sphere) return {u, polar_angle(dot(d, z), across), du, angle_of(reach, norm(d))};
  if (kind == Kind::torus)
    return {u, polar_angle(dot(d, z), sense * (across - radius)), du, angle_of(reach, from_core(d))};
  return {u, ((across - radius) * sine + dot(d, z) * cosine) / unit, du, reach / unit};
}

Quadric::Roots Quadric::torus_roots(const Vec3& from, const Vec3& unit_direction,
                                    const Interval& range) const {
  const double length = range.high - range.low;
  const Vec3 d = from - origin + range.low * unit_direction;
  const Vec3 e = length * unit_direction;
  // (|p|² - R² - r²)² + 4R²(z² - r²) at p = d + s·e. In this form a thin tube keeps its digits.
  const double q0 = dot(d, d) - radius * radius - minor_radius * minor_radius, q1 = 2 * dot(d, e),
               q2 = length * length;
  const double z0 = dot(d, z), z1 = dot(e, z), k = 4 * radius * radius;
  const Quartic f{q0 * q0 + k * (z0 - minor_radius) * (z0 + minor_radius), 2 * (q0 * q1 + k * z0 * z1),
                  q1 * q1 + 2 * q0 * q2 + k * z1 * z1, 2 * q1 * q2, q2 * q2};
  Roots shares;
  isolate(f,
          {f[0], f[0] + f[1] / 4, f[0] + f[1] / 2 + f[2] / 6, f[0] + 0.75 * f[1] + f[2] / 2 + f[3] / 4,
           f[0] + f[1] + f[2] + f[3] + f[4]},
          {0, 1}, shares);
  Roots found;
  for (const double s : std::span(shares.t.data(), shares.count)) {
    // The quartic has both parts. On the lemon |p|² + R² < r².
    if (std::copysign(1.0, radius) * (q0 + s * (q1 + s * q2) + 2 * radius * radius) < -1e-9 * k) continue;
    const double t = range.low + s * length;
    const Vec3 point = from + t * unit_direction;
    const double polish = distance(point) / dot(gradient(point), unit_direction);
    found.t[found.count++] = std::abs(polish) < 1e-8 * length ? t - polish : t;
  }
  return found;
}

Quadric::Roots Quadric::roots(const Vec3& from, const Vec3& unit_direction, const Interval& range) const {
  if (kind == Kind::torus) return torus_roots(from, unit_direction, range);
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
    if (std::isfinite(t) && r + t * dr >= -1e-12 * (std::abs(r) + std::abs(radius)))
      found.t[found.count++] = shift + t;
  }
  return found;
}

}  // namespace cubica::solid
