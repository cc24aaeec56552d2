// An equation and a domain as convex cells, in each of which one irreducible surface bounds the solid.
#pragma once
#include <cubica/domain.hpp>
#include <cubica/lines.hpp>

#include "cover/rim.hpp"

namespace cubica::cover {

struct Cell {
  Field f;
  std::vector<Wall> walls;
  /// A positive multiple of f, before rounding.
  ExactPolynomial exact;
  /// Of a ruled cubic, if it is in the domain or near it.
  std::optional<Path> double_line;
};

struct Problem {
  /// A point of the world is origin + scale·p. The domain's size is twice the scale.
  Vec3 origin;
  double scale = 1;
  std::vector<Cell> cells;
  /// If the surface is an irreducible cubic.
  CubicLines lines;
};

/// A sentence on why the problem has failed, and what would work.
std::string likely_obstacle(const Problem& problem, bool solid);

/// With a largest coefficient of one.
RealPolynomial rounded(const ExactPolynomial& f);

/// Throws InputError for a bad degree or domain, and GeometryError for a solid whose surface crosses itself.
Problem pose(const ExactPolynomial& f, const Domain& domain, bool solid);

}  // namespace cubica::cover
