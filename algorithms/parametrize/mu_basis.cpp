#include <cubica/mu_basis.hpp>

namespace cubica {

std::array<ExactPolynomial, 4> outer_product(const MuBasis& basis) {
  const auto minor_of = [&](int i, int j) { return basis.p[i] * basis.q[j] - basis.p[j] * basis.q[i]; };
  std::array<ExactPolynomial, 4> result;
  for (int n = 0; n < 4; ++n) {
    const int i = (n + 1) % 4;
    const int j = (n + 2) % 4;
    const int k = (n + 3) % 4;
    result[n] = basis.r[i] * minor_of(j, k) + basis.r[j] * minor_of(k, i) + basis.r[k] * minor_of(i, j);
    if (n % 2 == 1) result[n] = -result[n];
  }
  return result;
}

}  // namespace cubica
