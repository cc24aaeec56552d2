#include <BRep_Builder.hxx>
#include <Geom_Plane.hxx>
#include <TopoDS_Shell.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/blend.hpp>

#include "blend/skin.hpp"
#include "geometry/spline.hpp"

namespace cubica::occt {
namespace {

Section end_of(const std::vector<BlendPatch>& pieces, int end) {
  return end == 0 ? pieces.front().section(0) : pieces.back().section(1);
}

TopoDS_Face make_cap(const Blend& blend, const Skin& skin, const Skin& bore, int end) {
  const Section section = end_of(blend.pieces, end);
  const Vec3 outward = (end == 0 ? -1 : 1) * normalized(cross(section.major, section.minor));
  const BRep_Builder builder;
  TopoDS_Face cap;
  builder.MakeFace(cap, new Geom_Plane(to_point(section.center), to_direction(outward)), skin.tolerance);
  builder.Add(cap, skin.rims[end].Oriented(end == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
  if (!bore.faces.empty())
    builder.Add(cap, bore.rims[end].Oriented(end == 0 ? TopAbs_REVERSED : TopAbs_FORWARD));
  return cap;
}

Skin make_bore(const Blend& blend) {
  Skin bore = blend.bore.empty() ? Skin{} : make_skin(blend.bore);
  for (TopoDS_Face& face : bore.faces) face.Reverse();
  for (const int end : {0, 1}) {
    if (bore.faces.empty()) break;
    const double wall = norm(end_of(blend.pieces, end).minor) - norm(end_of(blend.bore, end).major);
    if (wall < 100 * bore.tolerance)
      throw GeometryError("the wall is too thin for OCCT's tolerance; use a smaller unit");
  }
  return bore;
}

}  // namespace

std::vector<Handle(Geom_BSplineSurface)> make_surfaces(const BlendPatch& patch) {
  std::vector<Handle(Geom_BSplineSurface)> surfaces;
  for (int j = 0; j < 4; ++j) {
    surfaces.push_back(spline_surface(patch.quarter(j), {}, {j + 0.0, j + 1.0}));
    if (surfaces.back().IsNull()) {
      throw GeometryError("the tangent cubic all but runs through infinity; move an end along its pipe");
    }
  }
  return surfaces;
}

std::vector<TopoDS_Face> make_faces(const Blend& blend) {
  std::vector<TopoDS_Face> faces = make_skin(blend.pieces).faces;
  for (const TopoDS_Face& face : make_bore(blend).faces) faces.push_back(face);
  return faces;
}

TopoDS_Solid make_solid(const Blend& blend) {
  const Skin skin = make_skin(blend.pieces);
  const Skin bore = make_bore(blend);
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (const TopoDS_Face& face : skin.faces) builder.Add(shell, face);
  for (const TopoDS_Face& face : bore.faces) builder.Add(shell, face);
  for (const int end : {0, 1}) builder.Add(shell, make_cap(blend, skin, bore, end));
  shell.Closed(true);
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, shell);
  return solid;
}

TopAbs_State classify(const Blend& blend, const gp_Pnt& point, double tolerance) {
  const Side side = side_of(blend, to_vec3(point), tolerance);
  return side == Side::on ? TopAbs_ON : side == Side::inside ? TopAbs_IN : TopAbs_OUT;
}

}  // namespace cubica::occt
