// Reads ports from the profile that a body's rings trace.
#pragma once
#include <cubica/occt/ports.hpp>

#include "ports/rings.hpp"

namespace cubica::occt {

/// In no particular order, without their bodies, and open even if something covers them.
[[nodiscard]] std::vector<Port> ports_among(const std::vector<Ring>& rings);

}  // namespace cubica::occt
