// Blends as OCCT geometry.
#pragma once
#include <Geom_BSplineSurface.hxx>
#include <TopAbs_State.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Solid.hxx>
#include <cubica/blend.hpp>
#include <cubica/occt/convert.hpp>
#include <vector>

namespace cubica::occt {

/// A gp_Cylinder, gp_Cone or gp_Sphere that ends at a plane.
///
///     make_solid(blend(clipped(cylinder, plane), clipped(cone, other_plane)));
template <class Quadric>
[[nodiscard]] ClippedQuadric clipped(const Quadric& quadric, const gp_Pln& plane) {
  return {{equation_of(quadric), false}, {equation_of(plane), false}};
}

/// The four quarters of the patch, with its own (u, v) and positive weights. Each is smooth inside.
[[nodiscard]] std::vector<Handle(Geom_BSplineSurface)> make_surfaces(const BlendPatch& patch);

/// The solid's faces without its two caps. They share their edges.
[[nodiscard]] std::vector<TopoDS_Face> make_faces(const Blend& blend);

/// The tube with plane caps, whose edges are circles or ellipses. Throws GeometryError if a part of it is
/// too small for OCCT's tolerance.
[[nodiscard]] TopoDS_Solid make_solid(const Blend& blend);

/// By the implicit form. TopAbs_ON means within `tolerance` of the boundary, as a distance.
[[nodiscard]] TopAbs_State classify(const Blend& blend, const gp_Pnt& point,
                                    double tolerance = default_tolerance);

}  // namespace cubica::occt
