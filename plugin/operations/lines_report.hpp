// The reports of the lines operation.
#pragma once
#include <cubica/line_configuration.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// What a batch gives too. Fractions are left out unless the equation was `exact`.
[[nodiscard]] Json lines_json(const CubicLines& cubic, bool exact);
/// Adds the incidence graph, the tritangent planes, the double sixes and the Eckardt points.
void add_configuration(Json& report, const LineConfiguration& configuration);
[[nodiscard]] std::string lines_text(const LineConfiguration& configuration, bool exact);

/// Prints one JSON object for each equation of the file of --batch.
void run_lines_batch(const Arguments& arguments, const LinesOptions& options);

}  // namespace cubica::plugin
