// An edge or a face with a polynomial substituted on each of its spans.
#pragma once
#include <TopoDS_Face.hxx>
#include <cubica/occt/implicitize.hpp>
#include <cubica/occt/section.hpp>

#include "classify/section/cell.hpp"

namespace cubica::occt {

struct Pieces {
  Pieces(std::vector<Span> all, const ExactPolynomial& f, double tolerance);

  std::vector<Span> spans;
  sections::Problem problem;
  std::vector<sections::Cell> cells;
};

[[nodiscard]] std::vector<Span> spans_of(const TopoDS_Face& face, double tolerance);
/// These have degree 0 in v.
[[nodiscard]] std::vector<Span> spans_of(const TopoDS_Edge& edge, double tolerance);

}  // namespace cubica::occt
