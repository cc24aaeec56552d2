// Where the surface meets the boundary of a convex cell.
#pragma once
#include "cover/ribs.hpp"

namespace cubica::cover {

struct Cap {
  const Field* wall;
  bool on_surface;
  /// Around the part of the wall where f < 0.
  Loop uses;
};

struct Rim {
  /// Around the part of the surface that is in the cell.
  Loop surface;
  std::vector<Cap> caps;
};

/// No caps if the cell is empty.
Rim trace_rim(Graph& graph, const Field& f, const std::vector<Wall>& walls, const Singularities& singular,
              const Precision& precision);

}  // namespace cubica::cover
