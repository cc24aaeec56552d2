// Affine maps, and what they do to surfaces and charts.
#pragma once
#include "cover/chart.hpp"

namespace cubica::cover {

struct Affine {
  Mat3 rows;
  Vec3 shift;

  /// Takes the origin to `origin`, and enlarges by `scale`.
  static Affine placing(const Vec3& origin, double scale);

  Vec3 operator()(const Vec3& p) const { return times(rows, p) + shift; }
  [[nodiscard]] Affine after(const Affine& first) const;
  [[nodiscard]] Vec3 column(int k) const { return {rows[0][k], rows[1][k], rows[2][k]}; }
  [[nodiscard]] Affine inverse() const;
  /// About the most by which a length grows.
  [[nodiscard]] double gain() const;
  friend bool operator==(const Affine&, const Affine&) = default;
};

/// The function p -> f(map(p)).
Field composed(const Field& f, const Affine& map);
SplineNet mapped(SplineNet net, const Affine& map);
/// The chart followed by the map. It is still inverted in its own coordinates.
Anchored mapped(const Anchored& anchored, const Affine& map);

}  // namespace cubica::cover
