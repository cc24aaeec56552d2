// Covering a thin or small piece of a surface in coordinates in which it is round and of a size near one.
#pragma once
#include "cover/affine.hpp"
#include "cover/divide.hpp"

namespace cubica::cover {

/// Half of a thickness, below which a piece is worth stretching.
inline constexpr double usual_thinness = 0.06;

/// From such coordinates to the cell's. Nothing if the piece is good enough as it is.
std::optional<Affine> stretch_for(const Graph& graph, const Field& f, const Piece& piece,
                                  double thin = usual_thinness);

/// As `cover_piece`.  The search must know its exact surface.
std::vector<Face> cover_stretched(Graph& graph, const Search& search, Piece piece, const Affine& stretch,
                                  const std::function<void()>& tick);

}  // namespace cubica::cover
