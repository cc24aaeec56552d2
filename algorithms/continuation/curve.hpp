// The real curve S = B = 0, split into its parts by a projection that is proved to keep them apart.
#pragma once
#include <cubica/continuation.hpp>
#include <limits>
#include <string>

namespace cubica::continuation {

/// Throws InputError unless `polynomial` is in x, y and z, of degree 1 to `highest`, and short enough.
void check_limits(const ExactPolynomial& polynomial, int highest, const std::string& name);

/// The product of the distinct factors of f, which is not zero.
[[nodiscard]] ExactPolynomial without_repeats(const ExactPolynomial& f);

class Curve {
 public:
  static constexpr int everywhere = std::numeric_limits<int>::max();

  struct Part {
    /// The factor of S that it lies on, in sheared coordinates.
    ExactPolynomial sheet;
    /// The equation of its projection along the sheared z.
    ExactPolynomial shadow;
    /// Some on each of its real arcs, in the user's coordinates.
    std::vector<Vec3> points;
  };

  /// Throws GeometryError if S and B share a factor or no real curve, or if S is singular along it.
  /// Each seed gives another projection. `dense` asks for enough points to measure at.
  Curve(const ExactPolynomial& surface, const ExactPolynomial& boundary, unsigned seed, bool dense);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  /// The derivative along the projection, which is tangent to S at only finitely many points of the curve.
  [[nodiscard]] ExactPolynomial derivative(const ExactPolynomial& f) const;
  /// For each part, how often f vanishes along it as a function on S, or `everywhere`. Nothing if the
  /// projection hides other zeros of f behind the curve.
  [[nodiscard]] std::optional<std::vector<int>> vanishing_orders(const ExactPolynomial& f) const;

 private:
  [[nodiscard]] bool project(const ExactPolynomial& surface, const ExactPolynomial& boundary, bool dense);
  [[nodiscard]] ExactPolynomial sheared(const ExactPolynomial& f) const;
  [[nodiscard]] Vec3 point_over(const ExactPolynomial& sheet, const Rational& x, const Rational& y) const;

  std::array<Rational, 3> shear_;
  ExactPolynomial boundary_;
  std::vector<Part> parts_;
};

}  // namespace cubica::continuation
