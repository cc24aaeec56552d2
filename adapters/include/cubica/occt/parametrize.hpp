// A parametrization as an OCCT surface.
#pragma once
#include <Geom_BSplineSurface.hxx>
#include <cubica/parametrize.hpp>

namespace cubica::occt {

/// The map over a rectangle, with u = s, v = t and positive weights. Throws GeometryError, which names the
/// base point or pole that is in the way, or says that the map holds a square root.
[[nodiscard]] Handle(Geom_BSplineSurface)
    make_surface(const Parametrization& map, const ParameterRectangle& rectangle);

}  // namespace cubica::occt
