// Chains of arcs as edges that share their vertices.
#pragma once
#include <Geom_Curve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include "classify/section/trace.hpp"

namespace cubica::occt {

class SectionEdges {
 public:
  explicit SectionEdges(double tolerance) : tolerance_(tolerance) {}

  /// An end within one of `stops`, which are in the problem's frame, gets its vertex at the nearest centre.
  void add(const sections::Problem& problem, const sections::Chain& chain,
           std::span<const sections::Ball> stops);
  /// Adds a copy.
  void add(const TopoDS_Edge& edge);
  [[nodiscard]] const std::vector<TopoDS_Edge>& edges() const { return edges_; }

 private:
  void add(const Handle(Geom_Curve) & curve, double first, double last, double tolerance,
           const std::array<gp_Pnt, 2>& corners);
  TopoDS_Vertex vertex_at(const gp_Pnt& corner, const gp_Pnt& end, double tolerance);

  double tolerance_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<TopoDS_Edge> edges_;
};

}  // namespace cubica::occt
