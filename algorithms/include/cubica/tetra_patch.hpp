// An algebraic patch in Bernstein form over a tetrahedron. docs/patches.md has the method.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>
#include <span>

namespace cubica {

/// The zeros inside a tetrahedron of f = Σ w(i, j, k, l)·n!/(i!·j!·k!·l!)·s^i·t^j·u^k·v^l, where s, t, u and
/// v are barycentric coordinates. The inside is where f < 0.
///
/// Changes of basis are exact and round once. They read 0.1 as 1/10, and 0.3333333333333333 as 1/3.
class TetraPatch {
 public:
  using Corners = std::array<Vec3, 4>;
  /// (i, j, k, l), whose sum is the degree.
  using Index = std::array<int, 4>;
  static constexpr int max_degree = 6;

  /// With all weights zero. Throws InputError for a flat tetrahedron or a degree past the limit.
  TetraPatch(const Corners& corners, int degree);
  /// The same function as `f`, which is in x, y and z, and of that degree at most.
  TetraPatch(const Corners& corners, int degree, const ExactPolynomial& f);

  /// In the order of falling i, then j, then k.
  [[nodiscard]] static std::vector<Index> indices(int degree);

  [[nodiscard]] const Corners& corners() const { return corners_; }
  [[nodiscard]] int degree() const { return degree_; }
  /// Throws InputError for an index of another degree.
  [[nodiscard]] double operator[](const Index& index) const;
  [[nodiscard]] double& operator[](const Index& index);

  /// These three hold outside the tetrahedron too.
  [[nodiscard]] std::array<double, 4> barycentric(const Vec3& point) const;
  [[nodiscard]] double value(const Vec3& point) const;
  [[nodiscard]] Vec3 gradient(const Vec3& point) const;
  /// Allows for rounding on the boundary.
  [[nodiscard]] bool contains(const Vec3& point) const;

  /// f in x, y and z. Of a lower degree if the weights are within rounding of an elevated patch's.
  [[nodiscard]] ExactPolynomial polynomial() const;
  [[nodiscard]] TetraPatch elevated(int degree) const;
  /// Two pieces for a point of an edge, three for one of a face, four for an inner one, and one for a corner.
  /// In each the point takes a corner's place. Throws InputError for a point outside.
  [[nodiscard]] std::vector<TetraPatch> split(const Vec3& point) const;

  /// Corners count from 0.
  void interpolate_corner(int corner);
  void interpolate_edge(int from, int to);
  /// Passes through the corner, with that gradient there.
  void interpolate_tangent_plane(int corner, const Vec3& gradient);

  /// Two corners such that the weights never fall, and somewhere rise, from the first towards the second.
  /// Each line in that direction then meets the surface at most once inside the tetrahedron.
  [[nodiscard]] std::optional<std::array<int, 2>> monotone_edge() const;

 private:
  Corners corners_;
  int degree_;
  std::vector<double> weights_;
};

/// Two patches with three corners in common, in any order. Both residuals are zero if f is C1 across the
/// face.
struct Joint {
  std::array<std::size_t, 2> patches{};
  /// The corner of each that is off the face.
  std::array<int, 2> apexes{};
  /// A bound on the jump of f on the face, over the largest weight of the two.
  double c0 = 0;
  /// A bound on the jump of its gradient, over a bound on the gradient in the two.
  double c1 = 0;
};

/// By rising indices. Throws InputError if two patches lie on the same side of a common face.
[[nodiscard]] std::vector<Joint> joints(std::span<const TetraPatch> patches);

/// Makes every joint C1 by the least change to the weights of all patches but the first, after elevating all
/// to one degree. Takes up to 1,000 patches. Throws GeometryError if the conditions are too ill-conditioned.
void impose_c1(std::span<TetraPatch> patches);

}  // namespace cubica
