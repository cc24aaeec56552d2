// The exact implicit equation of a rational surface. docs/implicitize.md has the method and the limits.
#pragma once
#include <cstddef>
#include <cubica/polynomial.hpp>
#include <functional>
#include <string_view>

namespace cubica {

/// (X, Y, Z, W) in s and t, for the point (X/W, Y/W, Z/W).
using RationalMap = std::array<ExactPolynomial, 4>;

struct ImplicitizeOptions {
  /// Up to two positive numbers, whose square roots the map's third and fourth variables stand for. Neither
  /// they nor their product may be a square, and the surface must still have a rational equation.
  std::vector<int> radicands;
  /// Called on the caller's thread, and may throw to cancel. `total` is an estimate.
  std::function<void(std::string_view stage, std::size_t done, std::size_t total)> progress;
};

struct Implicitization {
  /// In x, y and z: irreducible, with coprime whole coefficients, the first positive.
  ExactPolynomial equation;
  int degree = 0;
  /// How many (s, t), complex ones included, give a general point of the surface.
  int map_degree = 0;
  /// What was divided out of X, Y, Z and W; 1 if nothing.
  ExactPolynomial common_factor;
};

/// Throws InputError if W is zero or the map is past the limits, and GeometryError if its image is a curve or
/// a point.
[[nodiscard]] Implicitization implicitize(const RationalMap& map, const ImplicitizeOptions& options = {});

/// Rows of homogeneous control points (w·x, w·y, w·z, w); the row's index runs with s. Rows of one length
/// make a tensor-product patch. Rows of n + 1, n, ..., 1 points make a triangular one, in which [i][j]
/// belongs to s^i t^j (1 - s - t)^(n - i - j). Throws InputError for any other shape.
[[nodiscard]] RationalMap bezier_map(const std::vector<std::vector<std::array<Rational, 4>>>& net);

}  // namespace cubica
