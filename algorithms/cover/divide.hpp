// Cutting a surface until charts cover its parts, and joining the parts again where one chart will do.
#pragma once
#include <functional>

#include "cover/atlas.hpp"

namespace cubica::cover {

/// The part of a surface inside a cell.
struct Piece {
  Bounds bounds;
  Loop uses;
  /// Points that a cut must go through: those inside closed components, and singular ones.
  std::vector<Vec3> marks;
};

/// Divides, and then merges. `tick` is called for each loop that is tried.
std::vector<Face> cover_piece(Graph& graph, const Search& search, Piece whole,
                              const std::function<void()>& tick);

/// Joins neighbouring faces of the search's surface.
void merge_faces(const Search& search, std::vector<Face>& faces, double lenience,
                 const std::function<void()>& tick);

/// Joins edges that continue each other between the same two faces.
void merge_edges(Graph& graph, std::vector<Face>& faces);

}  // namespace cubica::cover
