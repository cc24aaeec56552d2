// Binomial coefficients, in doubles or exactly.
#pragma once

namespace cubica {

template <class Number = double>
constexpr Number binomial(int n, int k) {
  Number result = 1;
  for (int i = 1; i <= k; ++i) result = result * (n - k + i) / i;
  return result;
}

}  // namespace cubica
