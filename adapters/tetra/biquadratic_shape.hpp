// A biquadratic patch as one face, or closed to a solid along its tetrahedron.
#pragma once
#include <TopoDS_Shape.hxx>

#include "tetra/biquadratic.hpp"

namespace cubica::occt {

/// A shell or a solid; null if no valid one comes out.
TopoDS_Shape biquadratic_shape(const tetra::Biquadratic& patch, bool solid);

}  // namespace cubica::occt
