#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_ShapeProximity.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/ports.hpp>

#include "ports/rings.hpp"
#include "ports/square_rim.hpp"

namespace cubica::occt {
namespace {

// OCCT's quick integration is about this good on spline faces.
constexpr double volume_accuracy = 2e-3;

bool touches(const TopoDS_Shape& face, const Port& port) {
  const Circle plane{port.center, port.direction};
  for (TopExp_Explorer it(face, TopAbs_VERTEX); it.More(); it.Next()) {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(it.Current());
    const Vec3 point = to_vec3(BRep_Tool::Pnt(vertex));
    const double slack = port.tolerance + BRep_Tool::Tolerance(vertex) + 1e-6 * port.outer.radius;
    if (std::abs(plane.height_of(point)) <= slack && norm(plane.spoke_to(point)) <= port.outer.radius + slack)
      return true;
  }
  return false;
}

bool is_meshed(const TopoDS_Shape& shape) {
  TopLoc_Location location;
  return std::ranges::none_of(faces_of(shape), [&](const TopoDS_Face& face) {
    return BRep_Tool::Triangulation(face, location).IsNull();
  });
}

bool try_to_mesh(const TopoDS_Shape& face) {
  const BRepMesh_IncrementalMesh mesher(face, 0.02, true, 0.3);
  return is_meshed(face);
}

TopoDS_Shape meshed_copy(const TopoDS_Face& face) {
  TopoDS_Shape copy = BRepBuilderAPI_Copy(face, false).Shape();
  if (try_to_mesh(copy)) return copy;
  // The mesher gives up on some cones of real parts, and takes the same faces as splines.
  copy = BRepBuilderAPI_NurbsConvert(BRepBuilderAPI_Copy(face).Shape()).Shape();
  try_to_mesh(copy);
  return copy;
}

/// A meshed copy of the faces that may reach the other shape.
TopoDS_Shape meshed_near(const TopoDS_Shape& shape, const TopoDS_Shape& other) {
  Bnd_Box reach;
  BRepBndLib::Add(other, reach, false);
  const BRep_Builder builder;
  TopoDS_Compound near;
  builder.MakeCompound(near);
  for (const TopoDS_Face& face : faces_of(shape)) {
    Bnd_Box box;
    BRepBndLib::Add(face, box, false);
    if (!box.IsOut(reach)) builder.Add(near, meshed_copy(face));
  }
  return near.NbChildren() == 0 ? TopoDS_Shape() : near;
}

/// Whether the shapes' faces meet anywhere but at these ports. A face with no mesh counts as meeting.
bool collide(const TopoDS_Shape& a, const TopoDS_Shape& b, const std::vector<Port>& ports) {
  const TopoDS_Shape near_a = meshed_near(a, b);
  const TopoDS_Shape near_b = near_a.IsNull() ? near_a : meshed_near(b, a);
  if (near_b.IsNull()) return false;
  if (!is_meshed(near_a) || !is_meshed(near_b)) return true;
  // Its IsDone() is also false when nothing overlaps, so it is not asked.
  BRepExtrema_ShapeProximity proximity(near_a, near_b);
  proximity.Perform();
  for (BRepExtrema_MapOfIntegerPackedMapOfInteger::Iterator i(proximity.OverlapSubShapes1()); i.More();
       i.Next()) {
    for (TColStd_PackedMapOfInteger::Iterator j(i.Value()); j.More(); j.Next()) {
      const auto has_both = [&](const Port& port) {
        return touches(proximity.GetSubShape1(i.Key()), port) &&
               touches(proximity.GetSubShape2(j.Key()), port);
      };
      if (std::ranges::none_of(ports, has_both)) return true;
    }
  }
  return false;
}

double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  return properties.Mass();
}

/// Null unless the union is one valid solid of a volume that it can have.
TopoDS_Shape checked_union(const TopoDS_Shape& tube, const TopTools_ListOfShape& bodies, bool overlapping,
                           double fuzz) {
  TopTools_ListOfShape tools;
  tools.Append(tube);
  BRepAlgoAPI_Fuse fuser;
  fuser.SetArguments(bodies);
  fuser.SetTools(tools);
  fuser.SetNonDestructive(true);
  fuser.SetFuzzyValue(fuzz);
  // Gluing skips the intersection of faces, which is slow and unreliable where they are tangent.
  fuser.SetGlue(overlapping ? BOPAlgo_GlueOff : BOPAlgo_GlueShift);
  fuser.Build();
  if (fuser.HasErrors()) return {};
  TopExp_Explorer solids(fuser.Shape(), TopAbs_SOLID);
  if (!solids.More()) return {};
  TopoDS_Shape solid = solids.Current();
  solids.Next();
  if (solids.More() || !BRepCheck_Analyzer(solid).IsValid()) return {};

  double sum = volume_of(tube);
  double largest = sum;
  for (const TopoDS_Shape& body : bodies) {
    const double volume = volume_of(body);
    sum += volume;
    largest = std::max(largest, volume);
  }
  const double volume = volume_of(solid);
  const double slack = volume_accuracy * sum;
  return volume <= sum + slack && volume >= (overlapping ? largest : sum) - slack ? solid : TopoDS_Shape();
}

Fused fuse_bodies(const Port& from, const TopoDS_Shape& tube, const Port& to) {
  TopTools_ListOfShape bodies;
  Fused fused;
  const auto add_body = [&](const std::vector<Port>& ports) {
    const TopoDS_Shape body = with_square_rims(ports);
    fused.overlapping = fused.overlapping || collide(body, tube, ports) ||
                        (!bodies.IsEmpty() && collide(body, bodies.First(), {}));
    bodies.Append(body);
  };
  if (from.body.IsSame(to.body)) {
    add_body({from, to});
  } else {
    add_body({from});
    add_body({to});
  }
  const double tolerance = std::max(from.tolerance, to.tolerance);
  const double radius = std::min(from.outer.radius, to.outer.radius);
  for (const double fuzz : {tolerance, 2 * tolerance + 1e-5 * radius}) {
    fused.solid = checked_union(tube, bodies, fused.overlapping, fuzz);
    if (!fused.solid.IsNull()) return fused;
  }
  throw GeometryError(fused.overlapping
                          ? "the parts and the blend run into each other away from the ports, and have no "
                            "valid union; move the parts apart, or choose other ports"
                          : "the parts and the blend do not fuse to one valid solid; check that the parts "
                            "are valid solids, or join without fusing");
}

}  // namespace

Fused fuse(const Port& from, const TopoDS_Shape& tube, const Port& to) {
  if (tube.IsNull()) throw InputError("the tube to fuse is null; make it with make_solid");
  if (from.body.IsNull() || to.body.IsNull())
    throw GeometryError("a port is not on a solid, so there is nothing to fuse; give the solid that has it");
  try {
    return fuse_bodies(from, tube, to);
  } catch (const Standard_Failure& failure) {
    throw GeometryError(std::string("OCCT failed to fuse the parts (") + failure.GetMessageString() +
                        "); check that they are valid solids, or join without fusing");
  }
}

}  // namespace cubica::occt
