// Two clipped quadrics in the coordinates (p, q, h1, h2) of the pencil of planes that their ends span.
// docs/blend-mathematics.md defines the symbols.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>

#include "bezier/vector4.hpp"

namespace cubica {

/// A quadric that is negative inside its end curve, which is an ellipse.
template <class Number>
struct EllipticEnd {
  Matrix4<Number> quadric;
  Vector4<Number> plane;
  Vector4<Number> center;
  std::array<Vector4<Number>, 2> directions;  // They span the plane.
};

template <class Number>
struct Pencil {
  Matrix4<Number> points;          // P, Q, O2, O1: the basis.
  Matrix4<Number> forms;           // p, q, h1, h2: its dual.
  std::array<Number, 2> metric;    // g1 is metric[0]·p² + metric[1]·q² on the axis of the pencil.
  std::array<Number, 2> mismatch;  // g2 − g1 there: the coefficients of p² and of 2pq.
  std::array<Number, 2> rho;       // For each end.
  std::array<Number, 2> beta;
  std::array<std::array<Number, 2>, 2> alpha;  // For each end, the coefficients of p and q.
};

/// The two points, the same for parallel planes as for any others, that span the pencil's axis.
template <class Number>
std::array<Vector4<Number>, 2> axis_points(const EllipticEnd<Number>& end,
                                           const Vector4<Number>& other_plane) {
  const auto along = [&](const Vector4<Number>& direction) {
    return dot(other_plane, end.center) * direction - dot(other_plane, direction) * end.center;
  };
  return {along(end.directions[0]), along(end.directions[1])};
}

/// Nothing if the plane of one end meets the other end's curve.
template <class Number>
std::optional<Pencil<Number>> make_pencil(const EllipticEnd<Number>& first,
                                          const EllipticEnd<Number>& second) {
  const Number zero(0);
  const auto& g1 = first.quadric;
  const auto& g2 = second.quadric;
  if (dot(second.plane, first.center) == zero || dot(first.plane, second.center) == zero) return std::nullopt;
  const auto axis = axis_points(first, second.plane);
  const Vector4<Number> p = (Number(1) / dot(second.plane, first.center)) * axis[0];
  Vector4<Number> q = (Number(1) / dot(second.plane, first.center)) * axis[1];
  const Number pp = dot(p, g1 * p);
  if (!(pp > zero)) return std::nullopt;
  q = q - (dot(q, g1 * p) / pp) * p;
  const Number qq = dot(q, g1 * q);
  const Number pp2 = dot(p, g2 * p);
  const Number pq2 = dot(p, g2 * q);
  const Number qq2 = dot(q, g2 * q);
  const Number det2 = pp2 * qq2 - pq2 * pq2;
  if (!(qq > zero && pp2 > zero && det2 > zero)) return std::nullopt;

  // The pole of the axis in each end's plane, at weight one.
  const auto pole = [&](const EllipticEnd<Number>& end, const Number& a, const Number& b, const Number& c) {
    const Number cp = dot(p, end.quadric * end.center);
    const Number cq = dot(q, end.quadric * end.center);
    const Vector4<Number> point =
        (a * c - b * b) * end.center - (c * cp - b * cq) * p - (a * cq - b * cp) * q;
    return (Number(1) / point[3]) * point;
  };
  const Vector4<Number> o1 = pole(first, pp, zero, qq);
  const Vector4<Number> o2 = pole(second, pp2, pq2, qq2);
  const Number kappa = qq / qq2;
  const Vector4<Number> h1 = (Number(1) / dot(first.plane, o2)) * first.plane;
  const Vector4<Number> h2 = (Number(1) / dot(second.plane, o1)) * second.plane;

  Pencil<Number> pencil;
  pencil.metric = {pp, qq};
  pencil.mismatch = {kappa * pp2 - pp, kappa * pq2};
  pencil.rho = {-dot(o1, g1 * o1), -kappa * dot(o2, g2 * o2)};
  pencil.beta = {Number(2) * dot(o1, g1 * o2), Number(2) * kappa * dot(o1, g2 * o2)};
  pencil.alpha[0] = {dot(p, g1 * o2), dot(q, g1 * o2)};
  pencil.alpha[1] = {kappa * dot(p, g2 * o1), kappa * dot(q, g2 * o1)};
  pencil.points = {p, q, o2, o1};
  pencil.forms = {(Number(1) / pp) * (g1 * p - pencil.alpha[0][0] * h1),
                  (Number(1) / qq) * (g1 * q - pencil.alpha[0][1] * h1), h1, h2};
  return pencil;
}

/// f = (a·h1 + b·h2)(metric[0]·p² + metric[1]·q²) + 2·h1·h2·(c[0]·p + c[1]·q) − F(h1, h2).
template <class Number>
struct NormalForm {
  Pencil<Number> pencil;
  Number a;
  Number b;
  std::array<Number, 2> c;

  /// The coefficients of F at h2³, h1·h2², h1²·h2 and h1³.
  [[nodiscard]] std::array<Number, 4> cubic() const {
    const auto& rho = pencil.rho;
    return {b * rho[0], a * rho[0] - b * pencil.beta[0], b * rho[1] - a * pencil.beta[1], a * rho[1]};
  }

  /// The coefficients of R, likewise. A section's radius in (p, q) is √R / (a·h1 + b·h2).
  [[nodiscard]] std::array<Number, 5> quartic() const {
    const auto f = cubic();
    const Number shift = c[0] * c[0] / pencil.metric[0] + c[1] * c[1] / pencil.metric[1];
    return {b * f[0], a * f[0] + b * f[1], a * f[1] + b * f[2] + shift, a * f[2] + b * f[3], a * f[3]};
  }

  /// Then f is (a·h1 + b·h2) times a quadric.
  [[nodiscard]] bool factors() const {
    return c[0] == Number(0) && c[1] == Number(0) && pencil.beta[0] == pencil.beta[1];
  }
};

/// The same form with each number passed through `convert`.
template <class To, class From, class Convert>
NormalForm<To> converted(const NormalForm<From>& form, Convert convert) {
  const auto pair = [&](const std::array<From, 2>& x) {
    return std::array<To, 2>{convert(x[0]), convert(x[1])};
  };
  const Pencil<From>& from = form.pencil;
  Pencil<To> to{{},
                {},
                pair(from.metric),
                pair(from.mismatch),
                pair(from.rho),
                pair(from.beta),
                {pair(from.alpha[0]), pair(from.alpha[1])}};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      to.points[i][j] = convert(from.points[i][j]);
      to.forms[i][j] = convert(from.forms[i][j]);
    }
  }
  return {to, convert(form.a), convert(form.b), pair(form.c)};
}

}  // namespace cubica
