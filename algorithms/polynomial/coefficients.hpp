// The size of a polynomial's coefficients.
#pragma once
#include <algorithm>
#include <cubica/polynomial.hpp>

namespace cubica {

template <class Number>
Number largest_coefficient(const Polynomial<Number>& f) {
  using std::abs;
  Number largest(0);
  for (const auto& term : f.terms()) largest = std::max(largest, abs(term.coefficient));
  return largest;
}

}  // namespace cubica
