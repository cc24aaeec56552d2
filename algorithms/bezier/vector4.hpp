// Arithmetic on homogeneous points and planes, exact or in doubles.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <type_traits>

namespace cubica {

template <class Number>
using Vector4 = std::array<Number, 4>;
template <class Number>
using Matrix4 = std::array<Vector4<Number>, 4>;
using Vec4 = Vector4<double>;

template <class Number>
Vector4<Number> operator+(const Vector4<Number>& a, const Vector4<Number>& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]};
}

template <class Number>
Vector4<Number> operator-(const Vector4<Number>& a, const Vector4<Number>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]};
}

template <class Number>
Vector4<Number> operator*(const std::type_identity_t<Number>& k, const Vector4<Number>& a) {
  return {k * a[0], k * a[1], k * a[2], k * a[3]};
}

template <class Number>
Number dot(const Vector4<Number>& a, const Vector4<Number>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

template <class Number>
Vector4<Number> operator*(const Matrix4<Number>& m, const Vector4<Number>& a) {
  return {dot(m[0], a), dot(m[1], a), dot(m[2], a), dot(m[3], a)};
}

inline Vec4 lifted(const Vec3& p, double w = 1) { return {p.x, p.y, p.z, w}; }
inline Vec3 spatial(const Vec4& a) { return {a[0], a[1], a[2]}; }
inline Vec3 projected(const Vec4& a) { return spatial(a) / a[3]; }

/// The derivative of the projected point, from a homogeneous point and its derivative.
inline Vec3 projected_derivative(const Vec4& a, const Vec4& derivative) {
  return (spatial(derivative) - derivative[3] * projected(a)) / a[3];
}

}  // namespace cubica
