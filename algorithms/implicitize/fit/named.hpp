// The surfaces that have names, in closed form and as candidates for a fit.
#pragma once
#include <cubica/implicit_fit.hpp>

#include "implicitize/fit/least_squares.hpp"

namespace cubica::fit {

// Directions are unit vectors. Each form is negative inside, or behind the normal.
[[nodiscard]] ImplicitForm plane_form(const Vec3& point, const Vec3& normal);
[[nodiscard]] ImplicitForm sphere_form(const Vec3& center, double radius);
[[nodiscard]] ImplicitForm cylinder_form(const Vec3& point, const Vec3& axis, double radius);
/// `radius` is that at `point`, and `slope` its change per unit length.
[[nodiscard]] ImplicitForm cone_form(const Vec3& point, const Vec3& axis, double radius, double slope);
[[nodiscard]] ImplicitForm torus_form(const Vec3& center, const Vec3& axis, double major, double minor);

/// Candidates in the problem's coordinates, which have yet to be proved near. `quadric` is its best fit.
[[nodiscard]] std::vector<ImplicitForm> round_quadrics(const LeastSquares& problem,
                                                       const RealPolynomial& quadric);
[[nodiscard]] std::vector<ImplicitForm> tori(const LeastSquares& problem);

}  // namespace cubica::fit
