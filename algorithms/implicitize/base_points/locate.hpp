// The base points, from resultants modulo primes.
#pragma once
#include "flint/zeros.hpp"
#include "implicitize/base_points/forms.hpp"

namespace cubica::base_locus {

/// The common zeros of coprime forms in s, t and u of one positive degree, each checked exactly. The
/// multiplicities are those of two general combinations.
[[nodiscard]] std::vector<Orbit> locate(const Forms& forms);

}  // namespace cubica::base_locus
