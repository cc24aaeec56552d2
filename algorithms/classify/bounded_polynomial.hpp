// A polynomial in doubles, with bounds on its rounding errors and on its change within a ball.
#pragma once
#include "classify/vector_polynomial.hpp"

namespace cubica {

class BoundedPolynomial {
 public:
  /// What is proved about a ball.
  enum class Ball { negative, positive, has_zero, unknown };

  /// `whole` has whole coefficients.
  explicit BoundedPolynomial(const ExactPolynomial& whole);

  /// A positive multiple of the exact polynomial.
  [[nodiscard]] const VectorPolynomial& rounded() const { return rounded_; }
  /// The centre's coordinates may each have been rounded once.
  [[nodiscard]] Ball test(const Vec3& centre, double radius) const;
  /// Within the cube [-1, 1]^3, a value larger than this keeps its sign over the ball.
  [[nodiscard]] double margin(double radius) const;

 private:
  BoundedPolynomial(const RealPolynomial& f, int degree);

  int degree_;
  double rounding_;
  VectorPolynomial rounded_;
  VectorPolynomial size_;
  VectorPolynomial bend_;
};

}  // namespace cubica
