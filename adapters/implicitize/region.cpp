#include "region.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Precision.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>

#include "implicitize/fit/named.hpp"

namespace cubica::occt {
namespace {

Handle(Geom_Surface) plain(const Handle(Geom_Surface) & surface) {
  if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
    return plain(trimmed->BasisSurface());
  }
  if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface)) {
    if (const Handle(Geom_Surface) equivalent = offset->Surface()) return plain(equivalent);
  }
  return surface;
}

Vec3 origin_of(const gp_Ax3& frame) { return to_vec3(frame.Location()); }
Vec3 axis_of(const gp_Ax3& frame) { return to_vec3(frame.Direction()); }

std::optional<ImplicitForm> unsigned_form(const GeomAdaptor_Surface& surface) {
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      return fit::plane_form(origin_of(surface.Plane().Position()), axis_of(surface.Plane().Position()));
    case GeomAbs_Cylinder: {
      const gp_Cylinder c = surface.Cylinder();
      return fit::cylinder_form(origin_of(c.Position()), axis_of(c.Position()), c.Radius());
    }
    case GeomAbs_Cone: {
      const gp_Cone c = surface.Cone();
      return fit::cone_form(origin_of(c.Position()), axis_of(c.Position()), c.RefRadius(),
                            std::tan(c.SemiAngle()));
    }
    case GeomAbs_Sphere:
      return fit::sphere_form(origin_of(surface.Sphere().Position()), surface.Sphere().Radius());
    case GeomAbs_Torus: {
      const gp_Torus t = surface.Torus();
      return fit::torus_form(origin_of(t.Position()), axis_of(t.Position()), t.MajorRadius(),
                             t.MinorRadius());
    }
    default:
      return std::nullopt;
  }
}

double inside(double first, double last, double fraction) {
  return Precision::IsInfinite(first) || Precision::IsInfinite(last) ? fraction
                                                                     : std::lerp(first, last, fraction);
}

}  // namespace

Region region_of(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) throw InputError("there is no surface; a mesh has no implicit form");
  Region region{plain(surface)};
  surface->Bounds(region.u0, region.u1, region.v0, region.v1);
  return region;
}

Region region_of(const TopoDS_Face& face) {
  if (face.IsNull()) throw InputError("the face is null");
  TopLoc_Location location;
  const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
  Region region = region_of(surface);
  BRepTools::UVBounds(face, region.u0, region.u1, region.v0, region.v1);
  if (!location.IsIdentity()) {
    region.surface->TransformParameters(region.u0, region.v0, location.Transformation());
    region.surface->TransformParameters(region.u1, region.v1, location.Transformation());
    const auto moved = Handle(Geom_Surface)::DownCast(region.surface->Transformed(location.Transformation()));
    region.surface = plain(moved);
  }
  region.reversed = face.Orientation() == TopAbs_REVERSED;
  return region;
}

std::optional<ImplicitForm> closed_form(const Region& region) {
  auto form = unsigned_form(GeomAdaptor_Surface(region.surface));
  if (!form) return form;
  // The normal depends on the frame's hand and, where a torus crosses itself, on the sheet.
  double flux = 0;
  for (const double fraction : {0.2, 0.5, 0.7}) {
    gp_Pnt point;
    gp_Vec du;
    gp_Vec dv;
    region.surface->D1(inside(region.u0, region.u1, 0.5), inside(region.v0, region.v1, fraction), point, du,
                       dv);
    const gp_Vec normal = du.Crossed(dv);
    flux += dot(gradient_at(*form, to_vec3(point)), {normal.X(), normal.Y(), normal.Z()});
  }
  if ((flux < 0) != region.reversed) form->local = -form->local;
  return form;
}

}  // namespace cubica::occt
