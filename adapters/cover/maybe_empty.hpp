// The converter, for callers to whom an empty region is no error.
#pragma once
#include <cubica/occt/implicit_shape.hpp>

namespace cubica::occt {

/// As `convert`, but an empty result has a null shape.
ImplicitShape convert_maybe_empty(const ExactPolynomial& f, const Domain& domain,
                                  const ConvertOptions& options);

}  // namespace cubica::occt
