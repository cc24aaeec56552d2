// From closed shells to solids.
#pragma once
#include <TopoDS_Shell.hxx>
#include <vector>

namespace cubica::occt {

/// Shells that face inward are cavities of the solid around them. Throws cover::Failure.
void add_solids(const std::vector<TopoDS_Shell>& shells, std::vector<TopoDS_Shape>& parts);

/// The one part, or a compound.
TopoDS_Shape together(const std::vector<TopoDS_Shape>& parts);

}  // namespace cubica::occt
