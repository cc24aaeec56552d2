// A surface as rational Bézier patches.
#pragma once
#include <cubica/occt/implicitize.hpp>

#include "region.hpp"

namespace cubica::occt {

/// A plane, cylinder, cone, sphere or torus as a sweep with the same parameters, which has exact spans.
[[nodiscard]] Handle(Geom_Surface) as_sweep(const Handle(Geom_Surface) & surface);

/// For B-spline and Bézier surfaces, and for those revolved or extruded from lines, conics and splines.
/// Nothing for other kinds. Throws InputError if the region is unbounded.
[[nodiscard]] std::optional<std::vector<Span>> exact_spans(const Region& region);

struct ApproximateSpans {
  std::vector<Span> spans;
  /// OCCT's estimate.
  double error = 0;
};

/// For any surface, aiming at half the tolerance. Throws GeometryError if it misses the tolerance.
[[nodiscard]] ApproximateSpans approximate_spans(const Region& region, double tolerance);

}  // namespace cubica::occt
