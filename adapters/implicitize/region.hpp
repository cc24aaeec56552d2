// A rectangle of parameters on a surface that is in its place in the world.
#pragma once
#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>
#include <cubica/implicit_fit.hpp>

namespace cubica::occt {

struct Region {
  /// Never a trimmed surface, nor an offset that has a plain equivalent.
  Handle(Geom_Surface) surface;
  double u0 = 0;
  double u1 = 0;
  double v0 = 0;
  double v1 = 0;
  /// The outward normal is against ∂u × ∂v.
  bool reversed = false;
};

[[nodiscard]] Region region_of(const Handle(Geom_Surface) & surface);
[[nodiscard]] Region region_of(const TopoDS_Face& face);

/// For a plane, cylinder, cone, sphere or torus. It grows along the outward normal.
[[nodiscard]] std::optional<ImplicitForm> closed_form(const Region& region);

}  // namespace cubica::occt
