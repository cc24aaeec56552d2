// A polynomial in x, y and z, evaluated at many points with the processor's vector instructions.
#pragma once
#include <cubica/polynomial.hpp>
#include <span>

namespace cubica {

enum class Instructions { portable, avx2, avx512 };

/// The widest set that this processor has. It has the narrower ones too.
[[nodiscard]] Instructions best_instructions();

class VectorPolynomial {
 public:
  VectorPolynomial() : VectorPolynomial(RealPolynomial()) {}
  /// The function p -> local((p - origin) / scale), with w = 1.
  explicit VectorPolynomial(const RealPolynomial& local, const Vec3& origin = {}, double scale = 1);

  /// `xyz` has three numbers a point, and so has `gradients` unless it is empty. Gradients are by p.
  void evaluate(std::span<const double> xyz, std::span<double> values, std::span<double> gradients = {},
                Instructions instructions = best_instructions()) const;

  [[nodiscard]] double operator()(const Vec3& point) const;
  [[nodiscard]] double operator()(const Vec3& point, Vec3& gradient) const;

  /// The bytes held beyond the object itself.
  [[nodiscard]] std::size_t memory() const;

 private:
  struct Kernel;

  /// Nested for Horner's rule, highest powers first: the count of powers of x, and for each the count of
  /// powers of y, and for each of those the count of powers of z, which is that of its coefficients.
  std::vector<int> counts_;
  std::vector<double> coefficients_;
  Vec3 origin_;
  double inverse_scale_ = 1;
};

}  // namespace cubica
