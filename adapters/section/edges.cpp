#include "edges.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Precision.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TopExp.hxx>
#include <algorithm>
#include <cubica/occt/convert.hpp>

namespace cubica::occt {
namespace {

/// Corners this many tolerances apart are one vertex.
constexpr double merged = 4;

}  // namespace

void SectionEdges::add(const sections::Problem& problem, const sections::Chain& chain,
                       std::span<const sections::Ball> stops) {
  const int count = static_cast<int>(chain.size());
  TColgp_Array1OfPnt poles(0, 2 * count + 1);
  TColStd_Array1OfReal knots(0, count);
  TColStd_Array1OfInteger multiplicities(0, count);
  multiplicities.Init(2);
  multiplicities(0) = multiplicities(count) = 4;
  const auto world = [&](const Vec3& p) { return to_point(problem.to_world(p)); };
  poles(0) = world(chain.front().poles[0]);
  poles(2 * count + 1) = world(chain.back().poles[3]);
  knots(0) = 0;
  // Knot intervals in the ratio of the handles at each joint make the spline C1.
  double step = 3 * problem.scale * norm(chain[0].poles[1] - chain[0].poles[0]);
  for (int i = 0; i < count; ++i) {
    const auto& p = chain[i].poles;
    if (i > 0) step *= norm(p[1] - p[0]) / norm(chain[i - 1].poles[3] - chain[i - 1].poles[2]);
    knots(i + 1) = knots(i) + step;
    poles(2 * i + 1) = world(p[1]);
    poles(2 * i + 2) = world(p[2]);
  }
  const double tolerance = std::max(tolerance_, problem.tolerance * problem.scale);
  const auto corner = [&](const Vec3& end) {
    const auto distance = [&](const sections::Ball& stop) { return norm(stop.centre - end); };
    const auto nearest = std::ranges::min_element(stops, {}, distance);
    return world(nearest != stops.end() && distance(*nearest) <= nearest->radius ? nearest->centre : end);
  };
  add(new Geom_BSplineCurve(poles, knots, multiplicities, 3), 0, knots(count), tolerance,
      {corner(chain.front().poles[0]), corner(chain.back().poles[3])});
}

void SectionEdges::add(const TopoDS_Edge& edge) {
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  add(Handle(Geom_Curve)::DownCast(curve->Copy()), first, last,
      std::max(tolerance_, BRep_Tool::Tolerance(edge)),
      {BRep_Tool::Pnt(TopExp::FirstVertex(edge)), BRep_Tool::Pnt(TopExp::LastVertex(edge))});
}

void SectionEdges::add(const Handle(Geom_Curve) & curve, double first, double last, double tolerance,
                       const std::array<gp_Pnt, 2>& corners) {
  const gp_Pnt start = curve->Value(first);
  const gp_Pnt end = curve->Value(last);
  // Such an edge would vanish in its vertex.
  const double reach = std::max(corners[0].Distance(start), corners[0].Distance(end)) + tolerance;
  if (corners[0].Distance(corners[1]) <= merged * tolerance &&
      corners[0].Distance(curve->Value((first + last) / 2)) <= reach)
    return;
  tolerance = std::max(tolerance, Precision::Confusion());
  const BRep_Builder builder;
  TopoDS_Edge edge;
  builder.MakeEdge(edge, curve, tolerance);
  builder.Range(edge, first, last);
  builder.Add(edge, vertex_at(corners[0], start, tolerance).Oriented(TopAbs_FORWARD));
  builder.Add(edge, vertex_at(corners[1], end, tolerance).Oriented(TopAbs_REVERSED));
  edges_.push_back(edge);
}

TopoDS_Vertex SectionEdges::vertex_at(const gp_Pnt& corner, const gp_Pnt& end, double tolerance) {
  const BRep_Builder builder;
  const auto known = std::ranges::find_if(vertices_, [&](const TopoDS_Vertex& vertex) {
    return BRep_Tool::Pnt(vertex).Distance(corner) <= merged * tolerance;
  });
  TopoDS_Vertex vertex = known == vertices_.end() ? TopoDS_Vertex() : *known;
  if (vertex.IsNull()) {
    builder.MakeVertex(vertex, corner, tolerance);
    vertices_.push_back(vertex);
  }
  builder.UpdateVertex(vertex, BRep_Tool::Pnt(vertex).Distance(end) + tolerance);
  return vertex;
}

}  // namespace cubica::occt
