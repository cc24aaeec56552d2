#include "polynomial/powers.hpp"

#include "flint/flint.hpp"

namespace cubica::equation {

Rational raise(const Rational& base, long exponent) {
  Rational result;
  fmpq_pow_si(flint::raw(result), flint::raw(base), exponent);
  return result;
}

Rational nth_root(const Rational& number, long n) {
  constexpr long root_bits = 136;  // Just over 40 digits.
  // The root of p/q is that of the whole number p q^(n-1), over q. Scaling both gives it enough bits.
  const Rational denominator = number.denominator() * raise(2, root_bits);
  Rational root = number * raise(denominator, n);
  fmpz* whole = fmpq_numref(flint::raw(root));
  fmpz_root(whole, whole, n);
  return root / denominator;
}

}  // namespace cubica::equation
