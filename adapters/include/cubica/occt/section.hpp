// Curves, surfaces and shapes against an implicit form. docs/section.md has the method.
#pragma once
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopoDS_Edge.hxx>
#include <cubica/implicit_fit.hpp>
#include <string_view>
#include <vector>

namespace cubica::occt {

/// Inside is where f < 0. What touches comes within the tolerance, and goes beyond it on one side only.
enum class Verdict { inside, outside, crossing, touching_inside, touching_outside, on };

/// "inside", "touching_outside" and so on.
[[nodiscard]] std::string_view to_string(Verdict verdict);

struct Crossing {
  double parameter = 0;
  Vec3 point;
};

/// A face, or an edge that belongs to no face.
struct SectionPart {
  /// Null for a bare curve or surface.
  TopoDS_Shape shape;
  Verdict verdict = Verdict::outside;
  /// Where a curve changes sides, by rising parameter.
  std::vector<Crossing> crossings;
};

struct Section {
  /// Crossing also if some parts are inside and others outside.
  Verdict verdict = Verdict::outside;
  /// The faces in the order of TopExp::MapShapes, then the free edges.
  std::vector<SectionPart> parts;
  /// The section curves, if the verdict is crossing. They share their vertices.
  std::vector<TopoDS_Edge> edges;
};

struct SectionOptions {
  /// A distance, measured as |f| / |∇f|.
  double tolerance = Precision::Confusion();
  /// False asks for the verdicts and crossings alone.
  bool edges = true;
};

inline constexpr int max_section_degree = 12;

/// These throw InputError for unbounded geometry and for a polynomial that is constant or past the degree
/// above, and GeometryError where the tolerance is too small for a proof or a curve.
[[nodiscard]] Section section(const TopoDS_Shape& shape, const ExactPolynomial& f,
                              const SectionOptions& options = {});
[[nodiscard]] Section section(const Handle(Geom_Surface) & surface, const ExactPolynomial& f,
                              const SectionOptions& options = {});
[[nodiscard]] Section section(const Handle(Geom_Curve) & curve, const ExactPolynomial& f,
                              const SectionOptions& options = {});

template <class Geometry>
[[nodiscard]] Section section(const Geometry& geometry, const ImplicitForm& form,
                              const SectionOptions& options = {}) {
  return section(geometry, world_equation(form), options);
}

}  // namespace cubica::occt
