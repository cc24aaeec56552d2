// The parts of a report that describe a rational map itself.
#pragma once
#include <cubica/polynomial.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// Adds the base points with their seams, and for a quadric or cubic the μ-basis and the inverse.
void report_map_structure(const std::array<ExactPolynomial, 4>& map, const std::vector<int>& radicands,
                          Result& result);

}  // namespace cubica::plugin
