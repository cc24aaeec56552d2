// Random rational maps for the tests and the benchmark of implicitization.
#pragma once
#include <cubica/implicitize.hpp>

#include "support/random.hpp"

namespace cubica::test {

/// One-digit coefficients on each s^i t^j with i ≤ m, j ≤ n and lowest ≤ i + j ≤ highest. With lowest > 0,
/// the origin is a base point of multiplicity lowest².
inline RationalMap random_map(Random& random, int m, int n, int lowest = 0, int highest = 99) {
  RationalMap map;
  for (auto& coordinate : map) {
    std::vector<ExactPolynomial::Term> terms;
    for (int i = 0; i <= m; ++i) {
      for (int j = std::max(0, lowest - i); j <= n && i + j <= highest; ++j) {
        const int size = random.integer(1, 9);
        terms.push_back({{i, j, 0, 0}, random.integer(0, 1) == 0 ? size : -size});
      }
    }
    coordinate = ExactPolynomial(std::move(terms));
  }
  return map;
}

/// Changes the linear terms so that (0, 0), (1, 0) and (0, 1) are base points.
inline RationalMap with_three_base_points(RationalMap map) {
  for (auto& p : map) {
    p = p - p(0, 0);
    p = p - p(1, 0) * ExactPolynomial::variable(0) - p(0, 1) * ExactPolynomial::variable(1);
  }
  return map;
}

}  // namespace cubica::test
