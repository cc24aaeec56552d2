#include "cover/shells.hpp"

#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cubica/occt/classifier.hpp>

#include "cover/field.hpp"

namespace cubica::occt {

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

TopoDS_Shape together(const std::vector<TopoDS_Shape>& parts) {
  if (parts.size() == 1) return parts[0];
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& part : parts) builder.Add(compound, part);
  return compound;
}

}  // namespace cubica::occt
