// The walls of a convex cell, and the edges in which they meet.
#pragma once
#include "cover/graph.hpp"

namespace cubica::cover {

struct Wall {
  /// A plane or the unit sphere, negative inside, with a gradient of length one.
  Field field;
  /// Whether it is a factor of the equation.
  bool on_surface = false;
};

/// An edge of the cell. It runs along the cross product of its walls' normals.
struct Rib {
  /// Ends that are a hundred times this apart are one corner.
  static constexpr double negligible = 1e-11;

  std::array<std::size_t, 2> walls;
  Path path;
};

std::vector<Rib> ribs_of(const std::vector<Wall>& walls);

/// Without repeated walls, and those that have no area on the cell. None if the cell has no volume.
std::vector<Wall> essential(const std::vector<Wall>& all);

}  // namespace cubica::cover
