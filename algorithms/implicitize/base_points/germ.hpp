// A map near one point. Include this after all other headers.
#pragma once
#include <map>

// clang-format off
#include "implicitize/base_points/locate.hpp"
#include "implicitize/base_points/field.hpp"
// clang-format on

namespace cubica::base_locus {

/// The coefficients of a^i b^j by {i, j}, none of them zero, in each of X, Y, Z and W.
using Germ = std::array<std::map<std::array<int, 2>, Number>, 4>;

/// The Taylor series to that order. a and b are added to the two coordinates that are not the point's chart.
[[nodiscard]] Germ germ_at(const System& system, const Site& point, int order);

/// By rising powers, with no zero at the end.
using Univariate = std::vector<Number>;

struct ExactSeam {
  /// Of the field of the coefficients: that of the base point, unless this is rational.
  ExactPolynomial minimal;
  std::array<Univariate, 4> curve;
  int depth = 0;
};

struct Resolution {
  std::vector<ExactSeam> seams;
  bool complete = true;
};

/// Blows the point up until the map has a value everywhere above it.
[[nodiscard]] Resolution resolve(const System& system, const Site& point);

}  // namespace cubica::base_locus
