// Measures of finished faces and edges.
#pragma once
#include "cover/model.hpp"

namespace cubica::smooth {

/// The volume of the cone from `tip` over a face, which Green's theorem makes an integral along its loop.
double cone_volume(const cover::Chart& chart, const Vec3& tip, const cover::ModelFace& face,
                   const std::map<int, cover::ModelEdge>& edges);

/// The largest angle between the normals of the two faces along an edge.
double kink_of(const cover::ModelEdge& edge, const std::vector<cover::Track>& tracks);

}  // namespace cubica::smooth
