// Points and rays against a trimmed face, through the matrix forms of its spans.
#pragma once
#include <TopoDS_Face.hxx>
#include <cubica/occt/implicitize.hpp>
#include <vector>

namespace cubica::occt {

/// Answers are in the parameters of the face's surface, and normals point out of the face.
class FaceLocator {
 public:
  /// A surface that is not rational is approximated within `tolerance`. Throws InputError for a face that is
  /// unbounded or has no surface.
  explicit FaceLocator(const TopoDS_Face& face, double tolerance = Precision::Confusion());

  /// The places within the tolerance of the point, nearest first.
  [[nodiscard]] std::vector<PatchPoint> locate(const Vec3& point) const;
  /// In order of t. A ray that lies in the face gives only the points where it crosses the edges of spans.
  [[nodiscard]] std::vector<PatchHit> intersect(const Vec3& origin, const Vec3& direction) const;

 private:
  struct Piece {
    MatrixForm form;
    SpanRange u;
    SpanRange v;
  };

  [[nodiscard]] bool holds(double u, double v) const;

  TopoDS_Face face_;
  Handle(Geom_Surface) surface_;
  double tolerance_;
  std::vector<Piece> pieces_;
};

}  // namespace cubica::occt
