// Triangles and polylines of a shape, for STL and pictures.
#pragma once
#include <TopoDS_Shape.hxx>
#include <array>
#include <gp_XYZ.hxx>
#include <vector>

namespace cubica::occt {

/// Normals and the order of corners follow the face's orientation, so they point out of a solid.
struct FaceMesh {
  std::vector<gp_XYZ> points;
  std::vector<gp_XYZ> normals;
  std::vector<std::array<int, 3>> triangles;
  bool in_solid = false;
};

using Polyline = std::vector<gp_XYZ>;

struct ShapeMesh {
  /// Neighbours have the very same points along their common edge.
  std::vector<FaceMesh> faces;
  /// The faces' edges, without seams.
  std::vector<Polyline> borders;
  /// Edges that bound no face, and lone vertices as lines of no length.
  std::vector<Polyline> free_edges;
};

/// Meshes a copy of the shape, finely for its size. Throws InputError if it is unbounded or a face fails.
ShapeMesh mesh_shape(const TopoDS_Shape& shape);

}  // namespace cubica::occt
