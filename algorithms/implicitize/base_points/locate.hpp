// The base points, from resultants modulo primes.
#pragma once
#include "flint/zeros.hpp"
#include "implicitize/base_points/forms.hpp"

namespace cubica::base_locus {

/// Forms in s, t and u of one degree, whose coefficients may hold square roots.
struct System {
  std::vector<int> radicands;
  /// Part k is multiplied by the roots of the radicands that the bits of k pick.
  std::vector<Forms> parts;
  int degree = 0;
};

/// Base points, for all signs of the square roots together.
struct Site : Orbit {
  /// What multiplies each part, in the field of the points.
  std::vector<ExactPolynomial> radicals{Rational(1)};
};

/// The common zeros of coprime forms in s, t and u of one positive degree, each checked exactly. The
/// multiplicities are those of two general combinations.
[[nodiscard]] std::vector<Site> locate(const System& system);

}  // namespace cubica::base_locus
