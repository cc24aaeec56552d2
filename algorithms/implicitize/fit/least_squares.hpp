// The polynomial with the least Bernstein coefficients on some patches.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/polynomial.hpp>
#include <optional>
#include <span>

namespace cubica::fit {

/// The mean derivative along the normal is held at 1. That fixes the sign, and steers away from squares and
/// products, which are small on a patch without being near it.
class LeastSquares {
 public:
  /// For nets in the unit ball. Nothing if they have no area, or if no fit can come near `tolerance`.
  [[nodiscard]] static std::optional<LeastSquares> make(std::span<const BezierNet> nets, int degree,
                                                        double tolerance);

  /// `damping` is what a coefficient of size 1 costs, as a distance.
  [[nodiscard]] RealPolynomial best(double damping = 0) const;
  /// The weights of the best combination of these.
  [[nodiscard]] std::vector<double> weights(const std::vector<RealPolynomial>& basis) const;
  [[nodiscard]] RealPolynomial best(const std::vector<RealPolynomial>& basis) const;

 private:
  int degree_ = 0;
  double rows_ = 0;
  /// The triangular factor of the coefficients' matrix, by columns.
  std::vector<double> triangle_;
  /// The mean normal derivative of each monomial.
  std::vector<double> slopes_;
};

}  // namespace cubica::fit
