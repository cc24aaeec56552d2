// Whether a chain keeps clear of itself, and its bore of its outside.
#pragma once
#include <cubica/blend.hpp>

namespace cubica {

/// False only if it is proved that no two pieces touch, beyond their joints.
bool runs_into_itself(const std::vector<BlendPatch>& pieces);

/// The least distance from the bore to the outside: negative if the bore breaks through. The search ends
/// early once it finds one under `enough`.
double wall_of(const Blend& blend, double enough);

}  // namespace cubica
