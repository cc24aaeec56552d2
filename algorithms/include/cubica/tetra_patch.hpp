// An algebraic patch in Bernstein form over a tetrahedron. docs/patches.md has the method.
#pragma once
#include <cubica/polynomial.hpp>

namespace cubica {

/// The zeros inside a tetrahedron of f = Σ w(i, j, k, l)·n!/(i!·j!·k!·l!)·s^i·t^j·u^k·v^l, where s, t, u and
/// v are barycentric coordinates. The inside is where f < 0.
class TetraPatch {
 public:
  using Corners = std::array<Vec3, 4>;
  /// (i, j, k, l), whose sum is the degree.
  using Index = std::array<int, 4>;

  /// With all weights zero. Throws InputError for a flat tetrahedron or a degree past the limit.
  TetraPatch(const Corners& corners, int degree);

  /// In the order of falling i, then j, then k.
  [[nodiscard]] static std::vector<Index> indices(int degree);

  [[nodiscard]] const Corners& corners() const { return corners_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] double operator[](const Index& index) const;
  [[nodiscard]] double& operator[](const Index& index);

 private:
  Corners corners_;
  int degree_;
  std::vector<double> weights_;
};

}  // namespace cubica
