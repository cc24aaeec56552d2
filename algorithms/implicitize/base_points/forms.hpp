// A rational map in lowest terms.
#pragma once
#include <algorithm>
#include <cubica/error.hpp>

#include "flint/mpoly.hpp"

namespace cubica::base_locus {

using Forms = std::array<ExactPolynomial, 4>;

inline int degree_of(const Forms& forms) {
  return std::max({forms[0].degree(), forms[1].degree(), forms[2].degree(), forms[3].degree()});
}

/// That many variables after s and t may stand for square roots.
inline Forms without_common_factor(Forms map, int radicals = 0) {
  ExactPolynomial common;
  for (const ExactPolynomial& entry : map) {
    for (int v = 2 + radicals; v < 4; ++v)
      if (entry.degree(v) > 0) throw InputError("a map has two parameters, s and t");
    if (common.degree() != 0) common = gcd(common, entry);
  }
  if (common.is_zero()) throw InputError("X, Y, Z and W are all zero; at least W must not be");
  if (common.degree() > 0)
    for (ExactPolynomial& entry : map) entry = divide_exactly(entry, common).value();
  return map;
}

}  // namespace cubica::base_locus
