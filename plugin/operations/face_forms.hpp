// `implicitize FILE`: an implicit form for each face.
#pragma once
#include "operation.hpp"

namespace cubica::plugin {

[[nodiscard]] Result face_forms(const Arguments& arguments, const TopoDS_Shape& shape, double tolerance);

}  // namespace cubica::plugin
