// An equation and a domain as convex cells, in each of which one irreducible surface bounds the solid.
#pragma once
#include <cubica/domain.hpp>
#include <cubica/lines.hpp>

#include "cover/rim.hpp"

namespace cubica::cover {

struct Cell {
  Field f;
  std::vector<Wall> walls;
};

struct Problem {
  /// A point of the world is origin + scale·p. The domain's size is twice the scale.
  Vec3 origin;
  double scale = 1;
  std::vector<Cell> cells;
  /// If the surface is an irreducible cubic.
  CubicLines lines;
};

/// Throws InputError for a bad degree or domain, and GeometryError for a solid with a singular line.
Problem pose(const ExactPolynomial& f, const Domain& domain, bool solid);

}  // namespace cubica::cover
