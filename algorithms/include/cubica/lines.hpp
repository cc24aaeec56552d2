// The lines on a cubic surface. docs/lines.md has the method.
#pragma once
#include <complex>
#include <cstdint>
#include <cubica/polynomial.hpp>
#include <optional>
#include <string>

namespace cubica {

/// (x, y, z, w), where w = 0 is the plane at infinity.
using ProjectivePoint = std::array<std::complex<double>, 4>;

/// A point to more digits than doubles hold: the real and imaginary part of each coordinate, as decimals.
using DecimalPoint = std::array<std::array<std::string, 2>, 4>;

struct Line {
  /// Two points that span it: a finite point and a direction, or two directions. Real for a real line.
  std::array<ProjectivePoint, 2> points;
  /// Proved, either way.
  bool real = false;
  /// The same points exactly, if the line is rational.
  std::optional<std::array<std::array<Rational, 4>, 2>> exact;
  /// Empty unless more digits were asked for.
  std::vector<DecimalPoint> decimals;
};

struct SingularPoint {
  ProjectivePoint point;
  bool real = false;
  std::optional<std::array<Rational, 4>> exact;
  /// "A1" for an ordinary node, "A2" to "A5", "D4", "D5", "E6", or "vertex" for that of a cone.
  std::string type;
};

/// Segre's families of smooth real cubics, with 27, 15, 7, 3 and 3 real lines. F5 has two components.
enum class Family { F1 = 1, F2, F3, F4, F5 };

/// The last three have infinitely many lines. A cylinder is a cone whose vertex is at infinity.
enum class CubicKind { smooth, isolated_singularities, ruled, cone, reducible };

struct CubicLines {
  CubicKind kind = CubicKind::smooth;
  /// For a smooth cubic.
  std::optional<Family> family;
  /// The distinct lines, real ones first. Where there are infinitely many, only the singular lines.
  std::vector<Line> lines;
  /// The isolated ones, and the vertex of a cone.
  std::vector<SingularPoint> singular_points;
  /// For a smooth cubic, bit j of entry i is set if lines i and j meet. Conjugate lines are neighbours in the
  /// list.
  std::vector<std::uint32_t> meets;
};

struct LinesOptions {
  static constexpr int max_digits = 1000;
  /// Above 15, fills Line::decimals.
  int digits = 15;
};

/// `cubic` is affine in x, y, z, or homogeneous with w. Throws InputError unless its degree is three
/// and its coefficients, as coprime whole numbers, have at most 2,048 bits.
/// Safe to call from several threads.
[[nodiscard]] CubicLines find_lines(const ExactPolynomial& cubic, const LinesOptions& options = {});

}  // namespace cubica
