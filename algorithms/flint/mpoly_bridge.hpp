// ExactPolynomial to and from FLINT's fmpq_mpoly. Include this after all other headers, like flint/flint.hpp.
#pragma once
#include <cubica/polynomial.hpp>

// clang-format off
#include "flint/flint.hpp"
#include <flint/fmpq_mpoly.h>
// clang-format on

namespace cubica::flint {

/// Four variables, in the order of Polynomial::terms(). Safe to share between threads.
const fmpq_mpoly_ctx_struct* context();

ExactPolynomial to_polynomial(const fmpq_mpoly_struct* polynomial);

class Mpoly {
 public:
  Mpoly() { fmpq_mpoly_init(&value_, context()); }
  explicit Mpoly(const ExactPolynomial& polynomial);
  Mpoly(const Mpoly&) = delete;
  Mpoly& operator=(const Mpoly&) = delete;
  ~Mpoly() { fmpq_mpoly_clear(&value_, context()); }

  operator fmpq_mpoly_struct*() { return &value_; }              // NOLINT(google-explicit-constructor)
  operator const fmpq_mpoly_struct*() const { return &value_; }  // NOLINT(google-explicit-constructor)

 private:
  fmpq_mpoly_struct value_{};
};

}  // namespace cubica::flint
