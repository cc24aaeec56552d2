#include "pieces.hpp"

#include <BRep_Tool.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <algorithm>
#include <cubica/error.hpp>

#include "../implicitize/spans.hpp"

namespace cubica::occt {
namespace {

std::vector<BezierNet> nets_of(const std::vector<Span>& spans) {
  std::vector<BezierNet> nets;
  nets.reserve(spans.size());
  for (const Span& span : spans) nets.push_back(span.net);
  return nets;
}

std::vector<Span> spans_of(Region region, double tolerance) {
  // Rounded pcurves can make the bounds overlap a little, and a curve would be traced twice there.
  const auto trim = [](double first, double& last, double period) {
    if (last - first < 1.001 * period) last = std::min(last, first + period);
  };
  if (region.surface->IsUPeriodic()) trim(region.u0, region.u1, region.surface->UPeriod());
  if (region.surface->IsVPeriodic()) trim(region.v0, region.v1, region.surface->VPeriod());
  region.surface = as_sweep(region.surface);
  auto spans = exact_spans(region);
  return spans ? std::move(*spans) : approximate_spans(region, tolerance / 2).spans;
}

}  // namespace

Pieces::Pieces(std::vector<Span> all, const ExactPolynomial& f, double tolerance)
    : spans(std::move(all)), problem(f, nets_of(spans), tolerance) {
  for (const BezierNet& net : problem.nets) cells.push_back(sections::substitute(problem, net));
}

std::vector<Span> spans_of(const TopoDS_Face& face, double tolerance) {
  return spans_of(region_of(face), tolerance);
}

std::vector<Span> spans_of(const TopoDS_Edge& edge, double tolerance) {
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  if (curve.IsNull()) throw InputError("an edge has no curve in space; BRepLib::BuildCurves3d adds them");
  if (Precision::IsInfinite(first) || Precision::IsInfinite(last))
    throw InputError("the curve is unbounded; trim it first");
  // A curve is the first border of its extrusion.
  std::vector<Span> spans =
      spans_of(Region{new Geom_SurfaceOfLinearExtrusion(curve, gp::DZ()), first, last, 0, 1}, tolerance);
  std::erase_if(spans, [](const Span& span) { return span.v.first > 0; });
  for (Span& span : spans) {
    BezierNet border{span.net.degree_u, 0, {}, span.net.origin};
    for (int i = 0; i <= border.degree_u; ++i) border.points.push_back(span.net.at(i, 0));
    span.net = std::move(border);
  }
  return spans;
}

}  // namespace cubica::occt
