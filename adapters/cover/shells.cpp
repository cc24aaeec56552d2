#include "cover/shells.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cubica/occt/classifier.hpp>
#include <map>

#include "cover/field.hpp"

namespace cubica::occt {
namespace {

std::map<const Geom_Surface*, TopAbs_Orientation> senses_of(const TopoDS_Shape& shape) {
  std::map<const Geom_Surface*, TopAbs_Orientation> found;
  for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next())
    found[BRep_Tool::Surface(TopoDS::Face(each.Current())).get()] = each.Current().Orientation();
  return found;
}

}  // namespace

void add_solids(const std::vector<TopoDS_Shell>& shells, std::vector<TopoDS_Shape>& parts) {
  const BRep_Builder builder;
  std::vector<TopoDS_Solid> solids;
  std::vector<TopoDS_Shell> cavities;
  for (const TopoDS_Shell& shell : shells) {
    if (!shell.Closed()) throw cover::Failure("a shell is open");
    GProp_GProps properties;
    if (shells.size() > 1) BRepGProp::VolumeProperties(shell, properties);
    if (properties.Mass() < 0) {
      cavities.push_back(shell);
      continue;
    }
    builder.MakeSolid(solids.emplace_back());
    builder.Add(solids.back(), shell);
  }
  for (const TopoDS_Shell& cavity : cavities) {
    const auto around = std::ranges::find_if(solids, [&](const TopoDS_Solid& solid) {
      if (solids.size() == 1) return true;
      const Classifier classifier(solid);
      for (TopExp_Explorer each(cavity, TopAbs_VERTEX); each.More(); each.Next()) {
        if (classifier.classify(BRep_Tool::Pnt(TopoDS::Vertex(each.Current()))) == TopAbs_IN) return true;
      }
      return false;
    });
    if (around == solids.end()) throw cover::Failure("a cavity has no solid around it");
    builder.Add(*around, cavity);
  }
  parts.insert(parts.end(), solids.begin(), solids.end());
}

Sewn sewn(const TopoDS_Shape& shells, double gap) {
  // Sewing refits edges to 1e-5 whatever their size, so it is given a copy of a size near 1,000.
  Bnd_Box box;
  BRepBndLib::Add(shells, box);
  gp_Trsf zoom;
  zoom.SetScale((box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2,
                std::exp2(10 - std::ilogb(std::sqrt(box.SquareExtent()))));
  const TopoDS_Shape copy = BRepBuilderAPI_Transform(shells, zoom, true).Shape();
  const auto senses = senses_of(copy);
  BRepBuilderAPI_Sewing sewing(zoom.ScaleFactor() * gap);
  sewing.Add(copy);
  sewing.Perform();
  const TopoDS_Shape shape = BRepBuilderAPI_Transform(sewing.SewedShape(), zoom.Inverted(), true).Shape();
  if (!BRepCheck_Analyzer(shape).IsValid()) return {};
  return {shape, senses != senses_of(sewing.SewedShape())};
}

TopoDS_Shape together(const std::vector<TopoDS_Shape>& parts) {
  if (parts.size() == 1) return parts[0];
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& part : parts) builder.Add(compound, part);
  return compound;
}

}  // namespace cubica::occt
