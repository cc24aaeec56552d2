// Joining shells, and making solids of closed ones.
#pragma once
#include <TopoDS_Shell.hxx>
#include <vector>

namespace cubica::occt {

/// Shells that face inward are cavities of the solid around them. Throws cover::Failure.
void add_solids(const std::vector<TopoDS_Shell>& shells, std::vector<TopoDS_Shape>& parts);

struct Sewn {
  /// Null if the result is not valid.
  TopoDS_Shape shape;
  /// Whether a face had to be turned over to agree with its neighbour.
  bool turned = false;
};

/// A copy in which free edges within `gap` of each other are one.
Sewn sewn(const TopoDS_Shape& shells, double gap);

/// The one part, or a compound.
TopoDS_Shape together(const std::vector<TopoDS_Shape>& parts);

}  // namespace cubica::occt
