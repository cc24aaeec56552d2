// BREP text keeps no identity, so an edge or a face that came apart from its solid is found in it again.
#pragma once
#include <TopoDS_Shape.hxx>

namespace cubica::plugin {

/// The edge or face of `owner` that coincides with `part`, or else `part` itself.
[[nodiscard]] TopoDS_Shape twin_in(const TopoDS_Shape& owner, const TopoDS_Shape& part);

}  // namespace cubica::plugin
