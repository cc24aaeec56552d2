// The faces of a chain of blend patches, built with shared edges rather than sewn.
#pragma once
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <cubica/blend.hpp>

namespace cubica::occt {

struct Skin {
  /// Their normals point out of the tube.
  std::vector<TopoDS_Face> faces;
  /// The two end curves. Both run clockwise about the tube's direction.
  std::array<TopoDS_Wire, 2> rims;
  double tolerance = 0;
};

Skin make_skin(const std::vector<BlendPatch>& pieces);

}  // namespace cubica::occt
