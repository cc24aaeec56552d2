// From images modulo primes to the equation over the integers.
#pragma once
#include "implicitize/exact/modular.hpp"

namespace cubica::modular {

class Lift {
 public:
  /// Ignores an image that differs in shape from the first, and says so.
  bool add(Word prime, Image image);
  [[nodiscard]] std::size_t size() const { return primes_.size(); }
  [[nodiscard]] int full_degree() const { return images_.front().full_degree; }
  /// The polynomial with coprime whole coefficients, once the primes seem to be enough.
  [[nodiscard]] std::optional<ExactPolynomial> polynomial() const;

 private:
  Words primes_;
  std::vector<Image> images_;
  Rational modulus_ = 1;
  /// A fixed combination of all coefficients, which is cheap to try first.
  Rational probe_;
};

}  // namespace cubica::modular
