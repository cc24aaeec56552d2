// Polynomials of one variable in the Bernstein basis on [0, 1], with numbers or vectors as coefficients.
#pragma once
#include <algorithm>
#include <cstddef>

#include "bezier/vector4.hpp"
#include "polynomial/binomial.hpp"

namespace cubica {

/// The polar form at `arguments[0 .. degree)`. B-spline poles are its values at consecutive knots.
template <class Coefficients>
auto blossom(Coefficients c, int degree, const double* arguments) {
  for (int level = 0; level < degree; ++level) {
    const double t = arguments[level];
    for (int i = 0; i < degree - level; ++i) c[i] = (1 - t) * c[i] + t * c[i + 1];
  }
  return c[0];
}

template <class Value>
struct ValueAndSlope {
  Value value;
  Value slope;
};

/// De Casteljau's algorithm on the first `degree` + 1 coefficients.
template <class Coefficients>
auto bernstein_at(Coefficients c, int degree, double t) {
  using Result = ValueAndSlope<typename Coefficients::value_type>;
  if (degree == 0) return Result{c[0], 0.0 * c[0]};
  for (int size = degree; size > 1; --size) {
    for (int i = 0; i < size; ++i) c[i] = (1 - t) * c[i] + t * c[i + 1];
  }
  return Result{(1 - t) * c[0] + t * c[1], static_cast<double>(degree) * (c[1] - c[0])};
}

/// Cuts at `t`: returns the part on [0, t], and leaves the part on [t, 1] in `c`.
template <class Coefficients>
Coefficients split_off(Coefficients& c, double t) {
  Coefficients left = c;
  for (std::size_t level = 1; level < c.size(); ++level) {
    for (std::size_t i = 0; i + level < c.size(); ++i) c[i] = (1 - t) * c[i] + t * c[i + 1];
    left[level] = c[0];
  }
  return left;
}

/// True if halving at most `depth` times proves the polynomial positive on [0, 1].
template <class Coefficients>
bool is_positive(Coefficients c, int depth = 30) {
  if (!(c.front() > 0 && c.back() > 0)) return false;
  if (std::ranges::all_of(c, [](double value) { return value >= 0; })) return true;
  return depth > 0 && is_positive(split_off(c, 0.5), depth - 1) && is_positive(c, depth - 1);
}

}  // namespace cubica
