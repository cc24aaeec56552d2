#include "tetra/biquadratic_shape.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <cubica/occt/convert.hpp>
#include <gp_Pln.hxx>

#include "geometry/spline.hpp"

namespace cubica::occt {
namespace {

TopoDS_Edge reversed(const TopoDS_Edge& edge) { return TopoDS::Edge(edge.Reversed()); }

/// One plane face under each side of the sheet, down to the inner edge.
void add_walls(const tetra::Biquadratic& patch, const TopoDS_Face& sheet, TopoDS_Shell& shell) {
  const BRep_Builder builder;
  std::array<TopoDS_Vertex, 2> feet;
  for (int end = 0; end < 2; ++end)
    builder.MakeVertex(feet[end], to_point(patch.inner_edge[end]), Precision::Confusion());
  const TopoDS_Edge base = BRepBuilderAPI_MakeEdge(feet[0], feet[1]);

  std::vector<TopoDS_Edge> sides;
  std::vector<TopoDS_Edge> legs;
  std::vector<int> foot;
  for (BRepTools_WireExplorer each(BRepTools::OuterWire(sheet), sheet); each.More(); each.Next()) {
    sides.push_back(each.Current());
    foot.push_back(BRep_Tool::Parameters(each.CurrentVertex(), sheet).X() < 0.5 ? 0 : 1);
    legs.push_back(BRepBuilderAPI_MakeEdge(feet[foot.back()], each.CurrentVertex()));
  }
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const std::size_t next = (i + 1) % sides.size();
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    builder.Add(wire, reversed(sides[i]));
    builder.Add(wire, reversed(legs[i]));
    if (foot[i] != foot[next]) builder.Add(wire, foot[i] == 0 ? base : reversed(base));
    builder.Add(wire, legs[next]);
    wire.Closed(true);
    const gp_Pnt low = BRep_Tool::Pnt(feet[foot[i]]);
    const gp_Vec first(low, BRep_Tool::Pnt(TopExp::LastVertex(legs[i])));
    const gp_Vec second(low, BRep_Tool::Pnt(TopExp::LastVertex(legs[next])));
    const gp_Vec along = foot[i] == foot[next] ? second : gp_Vec(low, BRep_Tool::Pnt(feet[foot[next]]));
    builder.Add(shell, BRepBuilderAPI_MakeFace(gp_Pln(low, along.Crossed(first)), wire, false).Face());
  }
}

}  // namespace

TopoDS_Shape biquadratic_shape(const tetra::Biquadratic& patch, bool solid) {
  const Handle(Geom_BSplineSurface) surface = spline_surface(patch.net);
  if (surface.IsNull()) return {};
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  try {
    const TopoDS_Face sheet = BRepBuilderAPI_MakeFace(surface, Precision::Confusion());
    builder.Add(shell, sheet);
    if (solid) add_walls(patch, sheet, shell);
  } catch (const Standard_Failure&) {
    return {};  // An edge is shorter than OCCT's tolerance.
  }
  shell.Closed(solid);
  TopoDS_Shape shape = shell;
  if (solid) {
    TopoDS_Solid closed;
    builder.MakeSolid(closed);
    builder.Add(closed, shell);
    shape = closed;
  }
  return BRepCheck_Analyzer(shape).IsValid() ? shape : TopoDS_Shape();
}

}  // namespace cubica::occt
