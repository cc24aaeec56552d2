// The `draw` command, which only the command line has.
#pragma once
#include "operation.hpp"

namespace cubica::plugin {

/// Its run replaces this process with DRAW, and returns only by throwing.
[[nodiscard]] Operation draw_launcher();

}  // namespace cubica::plugin
