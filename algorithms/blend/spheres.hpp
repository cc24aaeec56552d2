// Chains of rings in which each two neighbours lie on one sphere, so that a cubic joins them.
#pragma once
#include "blend/ring.hpp"

namespace cubica {

/// Keeps the first and last ring, and moves the others as little as it can. Empty if that fails.
std::vector<Ring> cospherical(const std::vector<Ring>& targets);

/// For parallel cylinders with a line in common, as in an eccentric reducer: rings whose cubics all hold
/// that line. Empty for other ends.
std::vector<Ring> flat_sided(const Ring& from, const Ring& to, int pieces);

}  // namespace cubica
