// Shapes to and from BREP text in memory, which any copy of Open CASCADE reads.
#pragma once
#include <TopoDS_Shape.hxx>
#include <string>

namespace cubica::occt {

[[nodiscard]] std::string to_brep(const TopoDS_Shape& shape);

/// Throws InputError for text that is empty or damaged.
[[nodiscard]] TopoDS_Shape from_brep(const std::string& text);

}  // namespace cubica::occt
