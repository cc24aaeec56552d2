// A third opinion on a point's state, which casts no ray.
#pragma once
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <Poly_Triangulation.hxx>
#include <TopoDS_Compound.hxx>
#include <numbers>

#include "support/parts.hpp"

namespace cubica::test {

inline TopoDS_Compound compound(const std::vector<TopoDS_Shape>& shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes) BRep_Builder().Add(all, shape);
  return all;
}

/// Decides by the normal of the nearest face, or by a mesh's winding number where the point is clear of the
/// mesh's error.
class Referee {
 public:
  Referee(TopoDS_Shape solid, double size) : solid_(std::move(solid)), deflection_(2e-4 * size) {}

  /// Whether `state` is right, or the point lies within the tolerance of an edge or a vertex.
  bool accepts(const gp_Pnt& point, TopAbs_State state) {
    if (in_gap(point)) return true;
    const Nearest found = nearest(point);
    if (found.distance <= 2 * default_tolerance)
      return state == TopAbs_ON || found.distance >= default_tolerance / 2;
    return state == side(point, found);
  }

  /// Within its tolerance of an edge or a vertex, the shape does not say where its boundary is.
  [[nodiscard]] bool in_gap(const gp_Pnt& point) const {
    const TopoDS_Vertex vertex = BRepBuilderAPI_MakeVertex(point);
    for (const TopoDS_Shape& corner : sub_shapes(solid_, TopAbs_VERTEX))
      if (point.Distance(BRep_Tool::Pnt(TopoDS::Vertex(corner))) <=
          BRep_Tool::Tolerance(TopoDS::Vertex(corner)))
        return true;
    for (const TopoDS_Shape& edge : sub_shapes(solid_, TopAbs_EDGE)) {
      Bnd_Box box;
      BRepBndLib::Add(edge, box, false);
      if (box.IsOut(point) || BRep_Tool::Degenerated(TopoDS::Edge(edge))) continue;
      const BRepExtrema_DistShapeShape extrema(vertex, edge);
      if (extrema.IsDone() && extrema.Value() <= BRep_Tool::Tolerance(TopoDS::Edge(edge))) return true;
    }
    return false;
  }

  std::string describe(const gp_Pnt& point) {
    const Nearest found = nearest(point);
    return (std::ostringstream() << "distance " << found.distance << ", winding number "
                                 << winding_number(point) << ", referee's state " << side(point, found))
        .str();
  }

 private:
  struct Nearest {
    double distance = 0;
    gp_Pnt foot;
    /// If the foot is inside a face.
    std::optional<gp_Dir> normal;
  };

  [[nodiscard]] Nearest nearest(const gp_Pnt& point) const {
    const BRepExtrema_DistShapeShape extrema(BRepBuilderAPI_MakeVertex(point).Vertex(),
                                             compound(sub_shapes(solid_, TopAbs_FACE)));
    Nearest found{extrema.Value(), extrema.PointOnShape2(1), {}};
    if (extrema.SupportTypeShape2(1) == BRepExtrema_IsInFace) {
      double u = 0;
      double v = 0;
      extrema.ParOnFaceS2(1, u, v);
      found.normal = outward_normal(BRepAdaptor_Surface(TopoDS::Face(extrema.SupportOnShape2(1))), u, v);
    }
    return found;
  }

  TopAbs_State side(gp_Pnt point, Nearest found) {
    // A step shorter than the distance cannot cross the boundary.
    for (int step = 0; step < 20 && found.distance < 3 * deflection_; ++step) {
      const gp_Vec away(found.foot, point);
      if (found.normal) return away.Dot(*found.normal) > 0 ? TopAbs_OUT : TopAbs_IN;
      point.Translate(0.95 * away);
      found = nearest(point);
    }
    return winding_number(point) > 0.5 ? TopAbs_IN : TopAbs_OUT;
  }

  void mesh() {
    const TopoDS_Shape copy = BRepBuilderAPI_Copy(solid_).Shape();
    const BRepMesh_IncrementalMesh mesher(copy, deflection_);
    for (const TopoDS_Shape& face : sub_shapes(copy, TopAbs_FACE)) {
      TopLoc_Location location;
      const auto mesh = BRep_Tool::Triangulation(TopoDS::Face(face), location);
      for (int i = 1; !mesh.IsNull() && i <= mesh->NbTriangles(); ++i) {
        auto& corners = triangles_.emplace_back();
        for (int k = 0; k < 3; ++k)
          corners[k] = occt::to_vec3(mesh->Node(mesh->Triangle(i)(k + 1)).Transformed(location));
        if (face.Orientation() == TopAbs_REVERSED) std::swap(corners[0], corners[1]);
      }
    }
  }

  double winding_number(const gp_Pnt& point) {
    if (triangles_.empty()) mesh();
    const Vec3 p = occt::to_vec3(point);
    double half_angle = 0;
    for (const auto& corners : triangles_) {
      const Vec3 a = normalized(corners[0] - p);
      const Vec3 b = normalized(corners[1] - p);
      const Vec3 c = normalized(corners[2] - p);
      half_angle += std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
    return half_angle / (2 * std::numbers::pi);
  }

  TopoDS_Shape solid_;
  double deflection_;
  std::vector<std::array<Vec3, 3>> triangles_;
};

}  // namespace cubica::test
