// Conversions between Cubica's values and OCCT's.
#pragma once
#include <cubica/polynomial.hpp>
#include <cubica/vec3.hpp>
#include <gp_Dir.hxx>
#include <gp_Pnt.hxx>

class gp_Cone;
class gp_Cylinder;
class gp_Pln;
class gp_Sphere;

namespace cubica::occt {

[[nodiscard]] inline Vec3 to_vec3(const gp_Pnt& p) { return {p.X(), p.Y(), p.Z()}; }
[[nodiscard]] inline Vec3 to_vec3(const gp_Dir& d) { return {d.X(), d.Y(), d.Z()}; }
[[nodiscard]] inline gp_Pnt to_point(const Vec3& p) { return {p.x, p.y, p.z}; }
[[nodiscard]] inline gp_Dir to_direction(const Vec3& d) { return {d.x, d.y, d.z}; }

/// The implicit equation, negative inside, or behind the plane's normal. The coefficients are expanded
/// exactly from the doubles given, so that nothing is lost far from the origin.
[[nodiscard]] ExactPolynomial equation_of(const gp_Pln& plane);
[[nodiscard]] ExactPolynomial equation_of(const gp_Cylinder& cylinder);
[[nodiscard]] ExactPolynomial equation_of(const gp_Cone& cone);
[[nodiscard]] ExactPolynomial equation_of(const gp_Sphere& sphere);

}  // namespace cubica::occt
