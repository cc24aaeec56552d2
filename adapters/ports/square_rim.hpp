// Fills the fillets and chamfers of ports, so that a tube meets them face to face.
#pragma once
#include <cubica/occt/ports.hpp>

namespace cubica::occt {

/// A copy of the body that the ports share, with their walls carried on to flat end faces.
[[nodiscard]] TopoDS_Shape with_square_rims(const std::vector<Port>& ports);

}  // namespace cubica::occt
