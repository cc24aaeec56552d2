// A parametrization from the arguments: four polynomials, or a file with a Bézier net.
#pragma once
#include <cubica/implicitize.hpp>

#include "operation.hpp"

namespace cubica::plugin {

struct MapInput {
  RationalMap map;
  /// As in ImplicitizeOptions.
  std::vector<int> radicands;
};

/// From --net, or else from --x, --y, --z and --w.
[[nodiscard]] MapInput read_map(const Arguments& arguments);

}  // namespace cubica::plugin
