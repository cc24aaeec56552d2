// A capped pipe as an OCCT solid.
#pragma once
#include <TopoDS_Solid.hxx>
#include <cubica/cap.hpp>

namespace cubica::occt {

/// Each cap is one B-spline face, which shares a circle with its cylinder or cone. A plane face closes the
/// far end. Throws GeometryError if a part is too small for OCCT's tolerance.
///
///     make_solid(cap({.direction = {0, 0, 1}, .radius = 30, .wall = 3}, 40, 100));
[[nodiscard]] TopoDS_Solid make_solid(const CappedPipe& pipe);

}  // namespace cubica::occt
