// Implicit equations of low degree for patches whose data is rounded. docs/face-forms.md has the method.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/polynomial.hpp>
#include <optional>
#include <span>

namespace cubica {

enum class SurfaceKind { plane, cylinder, cone, sphere, torus, other };

/// A polynomial in a frame of its own, so that a small surface far away keeps its digits.
struct ImplicitForm {
  SurfaceKind kind = SurfaceKind::other;
  /// In the coordinates (p - origin) / scale.
  RealPolynomial local;
  Vec3 origin;
  double scale = 1;
  /// No point of the surface it was made from is further than this from the zero set.
  double deviation = 0;
};

/// A positive multiple of the form, expanded exactly in x, y and z. Its largest coefficient of top degree
/// is 1 or -1; for a torus, that of x^4.
[[nodiscard]] ExactPolynomial world_equation(const ImplicitForm& form);
/// Scaled so that value over gradient is a length in the world.
[[nodiscard]] double value_at(const ImplicitForm& form, const Vec3& point);
[[nodiscard]] Vec3 gradient_at(const ImplicitForm& form, const Vec3& point);

inline constexpr int max_fit_degree = 6;

/// One form for all the nets, of the lowest degree at which a fit is proved to be within `tolerance`, with
/// no second sheet as near. It grows along ∂u × ∂v. Throws InputError unless all weights are positive.
[[nodiscard]] std::optional<ImplicitForm> fit_implicit(std::span<const BezierNet> nets, double tolerance,
                                                       int max_degree = 4);

}  // namespace cubica
