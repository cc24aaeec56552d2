// Polynomials in x, y and z on a patch, in the Bernstein basis.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/polynomial.hpp>

namespace cubica::fit {

[[nodiscard]] constexpr int monomial_count(int degree) {
  return (degree + 1) * (degree + 2) * (degree + 3) / 6;
}
/// Monomials are numbered by rising degree, so that the numbers do not depend on the highest one.
[[nodiscard]] constexpr int monomial_index(const Exponents& e) {
  return monomial_count(e[0] + e[1] + e[2] - 1) + (e[1] + e[2]) * (e[1] + e[2] + 1) / 2 + e[2];
}
[[nodiscard]] std::vector<Exponents> monomials(int degree);

/// For each monomial up to `degree`, its rational Bernstein coefficients on the net, whose weights must be
/// positive and whose origin is ignored. A polynomial's values lie between its least and greatest one.
[[nodiscard]] std::vector<std::vector<double>> substitute_monomials(const BezierNet& net, int degree);
/// Those of f, from the table above.
[[nodiscard]] std::vector<double> combine(const std::vector<std::vector<double>>& table,
                                          const RealPolynomial& f);

/// The net in the coordinates (p - origin) / scale, with weights of at most 1.
[[nodiscard]] BezierNet in_frame(BezierNet net, const Vec3& origin, double scale);
/// Halves the net across its longer side.
[[nodiscard]] std::array<BezierNet, 2> halves(const BezierNet& net);

}  // namespace cubica::fit
