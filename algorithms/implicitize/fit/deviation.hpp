// A bound on the distance from patches to the zero set of a form.
#pragma once
#include <cubica/implicit_fit.hpp>

namespace cubica::fit {

/// Nothing if the bound exceeds `tolerance`, the gradient nearly vanishes, or a second sheet may be within
/// reach. A form of the kind `cone` has its apex at its origin, and the nets may touch it.
[[nodiscard]] std::optional<double> deviation_bound(const ImplicitForm& form, std::span<const BezierNet> nets,
                                                    double tolerance);

}  // namespace cubica::fit
