// A polynomial of degree three at most, in the coordinates in which the domain has a size near one.
#pragma once
#include <algorithm>
#include <cubica/polynomial.hpp>
#include <optional>
#include <stdexcept>

#include "bezier/vector4.hpp"

namespace cubica::cover {

/// A construction met a position that it cannot resolve. Another random choice may do better.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Mat3 = std::array<Vec3, 3>;

inline Vec3 times(const Mat3& m, const Vec3& v) { return {dot(m[0], v), dot(m[1], v), dot(m[2], v)}; }

inline Vec3 farthest(const std::vector<Vec3>& points, const Vec3& from) {
  return *std::ranges::max_element(points, {}, [&](const Vec3& p) { return norm(p - from); });
}

inline Vec4 unit(const Vec4& p) { return (1 / std::sqrt(dot(p, p))) * p; }

/// Held as its derivatives at the origin.
struct Field {
  Field() = default;
  explicit Field(const RealPolynomial& f);
  static Field plane(const Vec3& unit_normal, const Vec3& through);
  /// With a gradient of length one on the sphere.
  static Field sphere(const Vec3& center, double radius);

  [[nodiscard]] Vec3 third_of(const Vec3& a, const Vec3& b) const {
    return degree < 3 ? Vec3{}
                      : a.x * times(third[0], b) + a.y * times(third[1], b) + a.z * times(third[2], b);
  }
  /// The Hessian at `p`, times `v`.
  [[nodiscard]] Vec3 bend(const Vec3& p, const Vec3& v) const { return times(second, v) + third_of(p, v); }
  [[nodiscard]] Mat3 hessian(const Vec3& p) const {
    return {bend(p, {1, 0, 0}), bend(p, {0, 1, 0}), bend(p, {0, 0, 1})};
  }
  [[nodiscard]] Vec3 gradient(const Vec3& p) const {
    return linear + times(second, p) + 0.5 * third_of(p, p);
  }
  [[nodiscard]] double value(const Vec3& p) const {
    return constant + dot(p, linear + 0.5 * times(second, p) + (1.0 / 6) * third_of(p, p));
  }
  /// To first order, and allowing for rounding where the gradient vanishes.
  [[nodiscard]] bool is_near(const Vec3& p, double distance) const {
    return std::abs(value(p)) <= distance * norm(gradient(p)) + 4e-15;
  }
  /// Symmetric and bilinear. For a = b it is the gradient of the cubic form in (x, y, z, w).
  [[nodiscard]] Vec4 polar(const Vec4& a, const Vec4& b) const;

  /// The gradient of a quadric's form in (x, y, z, w).
  [[nodiscard]] Vec4 polar(const Vec4& a) const {
    return lifted(times(second, spatial(a)) + a[3] * linear, dot(linear, spatial(a)) + 2 * constant * a[3]);
  }

  int degree = 0;
  double constant = 0;
  Vec3 linear;
  Mat3 second{};
  std::array<Mat3, 3> third{};
};

/// The nearest point on both surfaces, by Newton's method.
std::optional<Vec3> project(const Field& a, const Field& b, Vec3 point);

/// The point of the surface on the line from `point` along `direction`, by Newton's method.
Vec3 root_along(const Field& f, Vec3 point, const Vec3& direction);

RealPolynomial polynomial_of(const Field& f);
/// The same plane and sides, with a gradient of length one.
Field unit_plane(const Field& linear);
Field scaled(Field f, double factor);

/// A segment, origin + t·a, or an arc, origin + a·cos t + b·sin t.
struct Path {
  Vec3 origin;
  Vec3 a;
  std::optional<Vec3> b;
  double first = 0;
  double last = 0;

  [[nodiscard]] Vec3 at(double t) const {
    return b ? origin + std::cos(t) * a + std::sin(t) * *b : origin + t * a;
  }
  [[nodiscard]] Vec3 velocity(double t) const { return b ? std::cos(t) * *b - std::sin(t) * a : a; }
};

/// The ends of the path, and between them the places where f turns.
std::vector<double> turning_points(const Field& f, const Path& path);
/// f must have opposite signs at the two ends.
double root_between(const Field& f, const Path& path, double low, double high);
/// The points at which f changes its sign by more than rounding.
std::vector<Vec3> sign_changes(const Field& f, const Path& path);

/// The place in [low, high] where `beyond` becomes true.
template <class Test>
double bisect(double low, double high, const Test& beyond) {
  for (int step = 0; step < 50; ++step) (beyond((low + high) / 2) ? high : low) = (low + high) / 2;
  return (low + high) / 2;
}

}  // namespace cubica::cover
