// An ellipse as the homogeneous curve C + U·cos θ + V·sin θ, and its changes of parameter.
#pragma once
#include <cubica/blend_patch.hpp>

#include "bezier/vector4.hpp"

namespace cubica {

using Conic = std::array<Vec4, 3>;

/// A Möbius change of θ acts on (C, U, V) as a Lorentz matrix. Row i gives the new vector i.
using Lorentz = std::array<Vec3, 3>;

/// The point for (1, cos θ, sin θ), or any combination of C, U and V.
inline Vec4 combined(const Conic& conic, const Vec3& k) {
  return k.x * conic[0] + k.y * conic[1] + k.z * conic[2];
}

inline Conic transformed(const Conic& conic, const Lorentz& change) {
  return {combined(conic, change[0]), combined(conic, change[1]), combined(conic, change[2])};
}

/// The change that takes the weights (1, x, y) of (C, U, V) to a multiple of (1, 0, 0).
inline Lorentz boost(double x, double y) {
  const double gamma = 1 / std::sqrt(1 - x * x - y * y);
  const double k = gamma * gamma / (1 + gamma);
  return {Vec3{gamma, -gamma * x, -gamma * y}, Vec3{-gamma * x, 1 + k * x * x, k * x * y},
          Vec3{-gamma * y, k * x * y, 1 + k * y * y}};
}

/// θ turns clockwise about major × minor.
inline Section section_of(const Conic& conic) {
  const Conic even = transformed(conic, boost(conic[1][3] / conic[0][3], conic[2][3] / conic[0][3]));
  const Vec3 u = spatial(even[1]) / even[0][3];
  const Vec3 v = spatial(even[2]) / even[0][3];
  const double angle = std::atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  return {projected(even[0]), c * u + s * v, s * u - c * v};
}

}  // namespace cubica
