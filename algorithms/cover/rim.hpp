// Where the surface meets the boundary of a convex cell.
#pragma once
#include "cover/graph.hpp"

namespace cubica::cover {

struct Wall {
  /// A plane or the unit sphere, negative inside, with a gradient of length one.
  Field field;
  /// Whether it is a factor of the equation.
  bool on_surface = false;
  /// Whether the solid goes on past it.
  bool open = false;
};

struct Cap {
  const Field* wall;
  bool on_surface;
  bool open;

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
