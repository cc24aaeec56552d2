// Edges that end in a blown-up point. They are smooth in its radius, and not in their length.
#pragma once
#include "cover/model.hpp"

namespace cubica::cover {

/// As fit_edge, where a track is in a sector.
ModelEdge fit_spoke(const Edge& edge, std::vector<Track>& tracks, const Precision& precision);

}  // namespace cubica::cover
