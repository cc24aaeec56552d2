// Recognizes a sphere that is stored as NURBS.
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/implicitize.hpp>
#include <iostream>

int main() {
  const Handle(Geom_Surface) nurbs =
      GeomConvert::SurfaceToBSplineSurface(new Geom_SphericalSurface(gp::XOY(), 5));
  const cubica::occt::FaceForm form = cubica::occt::implicitize(nurbs);
  if (!form.whole) return 1;
  std::cout << to_string(to_real(world_equation(*form.whole))) << " = 0, within " << form.whole->deviation
            << '\n';
  return form.whole->kind == cubica::SurfaceKind::sphere ? 0 : 1;
}
