// The real lines of a cubic as OCCT curves and edges.
#pragma once
#include <Geom_Line.hxx>
#include <cubica/domain.hpp>
#include <cubica/lines.hpp>
#include <cubica/occt/files.hpp>

namespace cubica::occt {

/// Its origin is its point nearest to (0, 0, 0). Null for a line that is complex or at infinity.
[[nodiscard]] Handle(Geom_Line) to_geom_line(const Line& line);

/// An edge for each real line that crosses the domain or runs along its boundary, with a colour of its own.
/// They are named "line 1", "line 2" and so on, by their place in `lines`.
[[nodiscard]] std::vector<NamedShape> line_edges(const std::vector<Line>& lines, const Domain& domain);
/// The same in a ball that all the finite real lines cross.
[[nodiscard]] std::vector<NamedShape> line_edges(const std::vector<Line>& lines);

}  // namespace cubica::occt
