// What the sources on tetrahedral patches share.
#pragma once
#include <cubica/tetra_patch.hpp>

namespace cubica::tetra {

using Index = TetraPatch::Index;

/// A barycentric coordinate that is nearer to zero than this counts as zero.
constexpr double on_boundary = 1e-9;

inline Index raised(Index index, int corner, int by = 1) {
  index[corner] += by;
  return index;
}

/// The index's place in TetraPatch::indices.
inline int position(const Index& index) {
  const int two = index[2] + index[3];
  const int three = index[1] + two;
  return three * (three + 1) * (three + 2) / 6 + two * (two + 1) / 2 + index[3];
}

inline int multinomial(const Index& index) {
  constexpr std::array<int, TetraPatch::max_degree + 1> factorial{1, 1, 2, 6, 24, 120, 720};
  int result = factorial[index[0] + index[1] + index[2] + index[3]];
  for (const int power : index) result /= factorial[power];
  return result;
}

/// The gradients of the barycentric coordinates.
std::array<Vec3, 4> slopes(const TetraPatch::Corners& corners);

/// The gradient's Bernstein coefficient at `index`, whose degree is one less than the patch's.
Vec3 gradient_weight(const TetraPatch& patch, const std::array<Vec3, 4>& slopes, const Index& index);

double largest_weight(const TetraPatch& patch);

/// A short number, such as 0 or 1/3, if one is within the rounding of numbers of that size; else the value.
double tidied(double value, double size);

/// The same function at the lowest degree, from 1, that gives the weights back to within rounding.
TetraPatch reduced(const TetraPatch& patch);

}  // namespace cubica::tetra
