// A polynomial and its gradient on a part of a patch, in the Bernstein basis.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/polynomial.hpp>
#include <span>

namespace cubica::sections {

using Place = std::array<double, 2>;

/// A polynomial and some patches, moved together to the unit ball. A curve is a patch of degree 0 in v.
struct Problem {
  Problem(const ExactPolynomial& world, std::span<const BezierNet> patches, double world_tolerance);

  [[nodiscard]] Vec3 gradient(const Vec3& p) const;
  [[nodiscard]] Vec3 to_world(const Vec3& p) const { return origin + scale * p; }
  [[nodiscard]] Vec3 to_local(const Vec3& p) const { return (p - origin) / scale; }

  Vec3 origin;
  double scale = 1;
  double tolerance = 0;
  RealPolynomial f;
  std::array<RealPolynomial, 3> slopes;
  std::vector<BezierNet> nets;
};

struct Cell {
  /// The numerators of ∇f and, last, of f.
  BezierNet values;
  Place low{0, 0};
  Place high{1, 1};
  /// A bound on the rounding of f.
  double noise = 0;

  [[nodiscard]] int degree(int axis) const { return axis == 0 ? values.degree_u : values.degree_v; }
  [[nodiscard]] double width(int axis) const { return degree(axis) == 0 ? 0 : high[axis] - low[axis]; }
  [[nodiscard]] Place place(double u, double v) const {
    return {std::lerp(low[0], high[0], u), std::lerp(low[1], high[1], v)};
  }
};

struct Range {
  double low = 0;
  double high = 0;

  /// The least and the greatest magnitude.
  [[nodiscard]] double least() const { return std::fmax(0.0, std::fmax(low, -high)); }
  [[nodiscard]] double most() const { return std::fmax(-low, high); }
};

[[nodiscard]] Cell substitute(const Problem& problem, const BezierNet& net);
[[nodiscard]] std::array<Cell, 2> split(const Cell& cell, int axis, double ratio);
/// The side where the parameter `axis` is lowest or highest.
[[nodiscard]] Cell side(const Cell& cell, int axis, bool highest);
[[nodiscard]] BezierNet derivative(const BezierNet& net, int axis);
/// Of the last coordinate.
[[nodiscard]] Range range_of(const BezierNet& net);
[[nodiscard]] WeightedPoint weighted_at(const BezierNet& net, const Place& place);
/// True if the coefficients prove sign·f ≤ level·|∇f| on all the cell.
[[nodiscard]] bool stays_below(const Cell& cell, double sign, double level);
/// Where f changes sign on a cell of degree 0 in one direction, rising from 0 to 1.
[[nodiscard]] std::vector<double> sign_changes(const Cell& curve);

}  // namespace cubica::sections
