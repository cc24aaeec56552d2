// The finished boundary of one cell, in the coordinates in which the domain has a size near one.
#pragma once
#include <map>

#include "cover/atlas.hpp"
#include "cover/fit.hpp"

namespace cubica::cover {

inline constexpr int curve_degree = 5;

struct ModelEdge {
  int from = 0;
  int to = 0;
  /// Simple ones, by arc length.
  std::vector<double> knots;
  std::vector<Vec3> poles;
  /// Set if the edge is a line or a circle, which its parameter then runs along at the speed one.
  std::optional<Path> exact;
  /// The farthest that it is from its faces.
  double error = 0;
};

struct Coedge {
  Use use;
  /// Over the edge's knots, and in its direction.
  std::vector<Uv> poles;
};

struct ModelFace {
  Surface surface;
  bool reversed = false;
  /// Where the first loop starts and ends at different parameters, the segment between them is one point.
  bool pinched = false;
  std::vector<std::vector<Coedge>> loops;
};

struct Model {
  std::vector<Vec3> vertices;
  std::map<int, ModelEdge> edges;
  std::vector<ModelFace> faces;
  double deviation = 0;
};

/// An edge's samples on one face.
struct Track {
  const Chart* chart;
  std::vector<Uv> uvs;
  Coedge* coedge;
  /// The chart is a sector of a blow-up, and the edge ends where its u is zero.
  bool in_sector = false;
};

/// The farthest that the edge is from its curves on the faces, over one span.
double span_error(const QuasiInterpolant& fit, const ModelEdge& edge, const std::vector<Track>& tracks,
                  int span);

/// Adds points until the edge and its curves on the faces agree, and gives the coedges their poles.
ModelEdge fit_edge(Edge edge, std::vector<Track>& tracks, const Precision& precision);

/// Fits each edge, with its curves on both faces, to the tolerance.
Model finish(const Graph& graph, const std::vector<Face>& faces, const Precision& precision);

}  // namespace cubica::cover
