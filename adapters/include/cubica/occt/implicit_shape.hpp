// An equation as exact faces, or as solids. docs/convert.md has the method and the limits.
#pragma once
#include <TopoDS_Shape.hxx>
#include <cubica/domain.hpp>
#include <cubica/polynomial.hpp>
#include <functional>

namespace cubica::occt {

struct ConvertOptions {
  /// The part f ≤ 0, closed by faces on the domain's boundary. Otherwise the surface alone.
  bool solid = false;
  /// For trimming curves, from 1e-10 to 1e-3 of the domain's size. Zero means 1e-7 of it.
  double tolerance = 0;
  std::function<void(std::size_t done, std::size_t total)> progress;
};

struct ImplicitShape {
  /// A solid or a shell, or a compound of several. Normals follow the gradient.
  TopoDS_Shape shape;
  /// False if some faces are approximated, as on a cone over a smooth cubic curve.
  bool exact = true;
  /// The largest distance that was found from a face to the surface.
  double deviation = 0;
};

/// `f` is in x, y and z, of degree one to three. Throws InputError for other degrees or a bad domain, and
/// GeometryError if the result is empty, if no valid one is found, or if a solid is asked of a surface that
/// crosses itself.
[[nodiscard]] ImplicitShape convert(const ExactPolynomial& f, const Domain& domain,
                                    const ConvertOptions& options = {});

}  // namespace cubica::occt
