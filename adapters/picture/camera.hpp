// A parallel view that is chosen to show a model well.
#pragma once
#include <gp_Mat.hxx>

#include "files/mesh.hpp"

namespace cubica::occt {

class Camera {
 public:
  /// Looks at the faces and free edges of `meshes`, and fits them and `marks` into the canvas.
  Camera(const std::vector<ShapeMesh>& meshes, std::vector<gp_XYZ> marks);

  /// In the canvas's coordinates.
  [[nodiscard]] gp_XYZ point(const gp_XYZ& point) const;
  [[nodiscard]] gp_XYZ direction(const gp_XYZ& direction) const { return direction.Multiplied(rotation_); }

 private:
  gp_Mat rotation_;
  gp_XYZ centre_;
  double scale_ = 0;
};

}  // namespace cubica::occt
