// What a BlendPatch holds, and how it is made from a normal form.
#pragma once
#include <cubica/blend.hpp>
#include <variant>

#include "blend/conic.hpp"
#include "blend/pencil.hpp"

namespace cubica {

struct PatchData {
  Vec3 origin;  // Everything below but `exact_equation` is relative to it.
  NormalForm<double> form;
  std::optional<ExactPolynomial> exact_equation;
  std::optional<BlendType> exact_type;
  int degree = 0;
  /// The Bernstein coefficients in u of C, U and V.
  std::array<std::array<Vec4, 5>, 3> curves{};
  /// The section at u lies in the plane h1 : h2 = u·(sweep[0]·u + sweep[1]·ū) : ū·(ū + sweep[2]·u), ū = 1 −
  /// u.
  std::array<double, 3> sweep{};

  [[nodiscard]] Conic conic(double u) const;
  /// The derivative of `conic`.
  [[nodiscard]] Conic conic_slope(double u) const;
  /// The u in [0, 1], and the (1, cos θ, sin θ), of a point with the coordinates (p, q, h1, h2).
  [[nodiscard]] std::pair<double, Vec3> invert(const Vec4& coordinates) const;
  void change_angle(const Lorentz& change);
};

/// Why a cubic that is tangent to both ends gives no tube.
enum class Defect { pinches, runs_through_infinity };

/// `form` has the unit metric. A `degree` of 1 says that it is ruled, and one of 4 asks for that degree;
/// otherwise the degree is the lowest that will do.
std::variant<PatchData, Defect> make_patch(const NormalForm<double>& form, const Vec3& origin, int degree);

/// Gives neighbours the same v on their joint, and spreads v as evenly as that allows.
std::vector<BlendPatch> link_patches(std::vector<PatchData> patches);

/// The cubic, or the quadric where it factors, in world coordinates.
ExactPolynomial equation_of(const NormalForm<Rational>& form, const Vec3& origin);

/// Guo, Wu and Zhang's test, by the discriminant sequence of R.
BlendType type_of(const std::array<Rational, 5>& quartic);

}  // namespace cubica
