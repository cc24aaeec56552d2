// Cutting a piece of a surface in two by a plane.
#pragma once
#include "cover/divide.hpp"

namespace cubica::cover {

/// The half below the plane, and the one above. Throws Failure, and changes no edge, if the plane comes near
/// a vertex or grazes an edge; `caution` is a share of the edges' steps.
std::array<Piece, 2> cut_piece(Graph& graph, const Search& search, const Piece& piece, const Field& plane,
                               double caution);

/// Through a mark if there is one, or else across the loop that no chart covers. Later attempts vary more.
Field choose_plane(const Search& search, const Piece& piece, const std::vector<Vec3>& loop, int depth,
                   int attempt);

}  // namespace cubica::cover
