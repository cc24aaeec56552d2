#include <BRepAdaptor_Curve.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepLib_MakeEdge.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRep_Tool.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/section.hpp>
#include <map>

#include "classify/section/search.hpp"
#include "edges.hpp"
#include "pieces.hpp"

namespace cubica::occt {
namespace {

using sections::Place;

/// At a shallow angle, a gap between edge and surface moves a crossing by many times its width.
constexpr double drift = 100;

/// `reaches(sign, beyond)` says whether a point is beyond the tolerance on that side, or else whether one
/// is at least within the tolerance of that side.
template <class Reaches>
Verdict verdict_from(const Reaches& reaches) {
  const bool outside = reaches(1, true);
  const bool inside = reaches(-1, true);
  if (outside == inside) return outside ? Verdict::crossing : Verdict::on;
  if (outside) return reaches(-1, false) ? Verdict::touching_outside : Verdict::outside;
  return reaches(1, false) ? Verdict::touching_inside : Verdict::inside;
}

bool implies(Verdict verdict, int sign, bool beyond) {
  if (!beyond) return verdict != (sign > 0 ? Verdict::inside : Verdict::outside);
  return verdict == Verdict::crossing || verdict == (sign > 0 ? Verdict::outside : Verdict::inside) ||
         verdict == (sign > 0 ? Verdict::touching_outside : Verdict::touching_inside);
}

bool reaches(const Pieces& pieces, int sign, bool beyond, const sections::Trimming& holds) {
  const double level = beyond ? pieces.problem.tolerance : -pieces.problem.tolerance;
  for (std::size_t span = 0; span < pieces.cells.size(); ++span) {
    if (sections::reaches(pieces.cells[span], sign, level, [&](const Place& p) { return holds(span, p); }))
      return true;
  }
  return false;
}

bool everywhere(std::size_t /*span*/, const Place& /*place*/) { return true; }

SectionPart judge(const TopoDS_Edge& edge, const ExactPolynomial& f, double tolerance) {
  const Pieces pieces(spans_of(edge, tolerance), f, tolerance);
  SectionPart part{
      edge, verdict_from([&](int sign, bool beyond) { return reaches(pieces, sign, beyond, everywhere); })};
  if (part.verdict != Verdict::crossing) return part;
  const bool closed =
      norm(point_at(pieces.spans.front().net, 0, 0) - point_at(pieces.spans.back().net, 1, 0)) <= tolerance;
  for (const sections::Root& root : sections::crossings(pieces.cells, pieces.problem.tolerance, closed)) {
    const Span& span = pieces.spans[root.span];
    part.crossings.push_back({surface_parameter(span.u, root.at), point_at(span.net, root.at, 0)});
  }
  std::ranges::sort(part.crossings, {}, &Crossing::parameter);
  return part;
}

class Cutter {
 public:
  Cutter(const ExactPolynomial& f, const SectionOptions& options)
      : f_(f), options_(options), output_(options.tolerance) {}

  Section run(const TopoDS_Shape& shape) {
    Section result;
    TopTools_IndexedMapOfShape parts;
    TopExp::MapShapes(shape, TopAbs_FACE, parts);
    for (int i = 1; i <= parts.Extent(); ++i) result.parts.push_back({parts(i), cut(TopoDS::Face(parts(i)))});
    TopExp::MapShapes(shape, TopAbs_EDGE, parts);
    for (int i = static_cast<int>(result.parts.size()) + 1; i <= parts.Extent(); ++i) {
      const TopoDS_Edge& edge = TopoDS::Edge(parts(i));
      if (!borders_.Contains(edge) && !BRep_Tool::Degenerated(edge))
        result.parts.push_back(judge(edge, f_, options_.tolerance));
    }
    if (result.parts.empty()) throw InputError("the shape has no faces or edges");
    result.verdict = verdict_from([&](int sign, bool beyond) {
      return std::ranges::any_of(
          result.parts, [&](const SectionPart& part) { return implies(part.verdict, sign, beyond); });
    });
    if (result.verdict != Verdict::crossing || !options_.edges) return result;
    for (int i = 1; i <= lying_.Extent(); ++i) output_.add(TopoDS::Edge(lying_(i)));
    result.edges = output_.edges();
    return result;
  }

 private:
  /// The edge of a face is only known to within its own tolerance.
  [[nodiscard]] double slack(const TopoDS_Edge& edge) const {
    return std::max(options_.tolerance, BRep_Tool::Tolerance(edge));
  }

  const SectionPart& border(const TopoDS_Edge& edge) {
    const int index = borders_.Add(edge);
    if (!judged_.contains(index)) judged_[index] = judge(edge, f_, slack(edge));
    return judged_[index];
  }

  Verdict cut(const TopoDS_Face& face) {
    const Pieces pieces(spans_of(face, options_.tolerance), f_, options_.tolerance);
    std::vector<TopoDS_Edge> loops;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      borders_.Add(edge);
      if (!BRep_Tool::Degenerated(edge) && !BRep_Tool::IsClosed(edge, face)) loops.push_back(edge);
    }
    const sections::Trimming holds = [&](std::size_t index, const Place& place) {
      return loops.empty() || face_holds(face, pieces.spans[index], place);
    };
    const Verdict verdict = verdict_from([&](int sign, bool beyond) {
      if (!reaches(pieces, sign, beyond, everywhere)) return false;
      const auto shows = [&](const TopoDS_Edge& edge) { return implies(border(edge).verdict, sign, beyond); };
      return std::ranges::any_of(loops, shows) || reaches(pieces, sign, beyond, holds);
    });
    if (!options_.edges || verdict == Verdict::inside || verdict == Verdict::outside ||
        verdict == Verdict::on)
      return verdict;
    for (const TopoDS_Edge& edge : loops) {
      if (border(edge).verdict == Verdict::on) lying_.Add(edge);
    }
    if (verdict == Verdict::crossing) add_curves(face, pieces, loops, holds);
    return verdict;
  }

  static bool face_holds(const TopoDS_Face& face, const Span& span, const Place& place) {
    double u = surface_parameter(span.u, std::clamp(place[0], 0.0, 1.0));
    double v = surface_parameter(span.v, std::clamp(place[1], 0.0, 1.0));
    // A placement that scales changes the parameters of planes, cylinders and cones.
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
    if (!location.IsIdentity()) surface->TransformParameters(u, v, location.Transformation().Inverted());
    return BRepClass_FaceClassifier(face, gp_Pnt2d(u, v), Precision::PConfusion()).State() != TopAbs_OUT;
  }

  void add_curves(const TopoDS_Face& face, const Pieces& pieces, const std::vector<TopoDS_Edge>& loops,
                  const sections::Trimming& holds) {
    const sections::Problem& problem = pieces.problem;
    std::vector<sections::Ball> stops;
    for (const TopoDS_Edge& edge : loops) {
      const double radius = drift * slack(edge) / problem.scale;
      for (const Crossing& crossing : border(edge).crossings)
        stops.push_back({problem.to_local(crossing.point), radius});
      for (TopExp_Explorer vertices(edge, TopAbs_VERTEX); vertices.More(); vertices.Next()) {
        const TopoDS_Vertex& vertex = TopoDS::Vertex(vertices.Current());
        const Vec3 p = problem.to_local(to_vec3(BRep_Tool::Pnt(vertex)));
        const double size = std::max(slack(edge), BRep_Tool::Tolerance(vertex)) / problem.scale;
        if (std::abs(value_at(problem.f, p)) <= 2 * size * norm(problem.gradient(p)))
          stops.push_back({p, std::max(radius, 4 * size)});
      }
    }
    const std::vector<sections::Chain> chains = sections::trace(problem, pieces.cells, stops, holds);
    // A seam cuts no curve, but where the surface does not quite close, both ends there share a vertex.
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (BRep_Tool::Degenerated(edge) || !BRep_Tool::IsClosed(edge, face)) continue;
      const double gap = std::max({slack(edge), BRep_Tool::Tolerance(TopExp::FirstVertex(edge)),
                                   BRep_Tool::Tolerance(TopExp::LastVertex(edge))});
      for (const Crossing& crossing : border(edge).crossings)
        stops.push_back({problem.to_local(crossing.point), drift * gap / problem.scale});
    }
    for (const sections::Chain& chain : chains) {
      const gp_Pnt middle = to_point(problem.to_world(sections::point_at(chain[chain.size() / 2], 0.5)));
      const auto repeats = [&](const TopoDS_Edge& edge) {
        gp_Pnt foot;
        double parameter = 0;
        return lying_.Contains(edge) &&
               ShapeAnalysis_Curve().Project(BRepAdaptor_Curve(edge), middle, slack(edge), foot, parameter,
                                             false) < drift * slack(edge);
      };
      if (std::ranges::none_of(loops, repeats)) output_.add(problem, chain, stops);
    }
  }

  const ExactPolynomial& f_;
  SectionOptions options_;
  TopTools_IndexedMapOfShape borders_;
  std::map<int, SectionPart> judged_;
  /// Borders that lie on the form are section curves as they are.
  TopTools_IndexedMapOfShape lying_;
  SectionEdges output_;
};

template <class Maker>
Section section_of_bare(Maker&& maker, const ExactPolynomial& f, const SectionOptions& options) {
  if (!maker.IsDone()) throw InputError("the curve or surface has no extent");
  Section result = section(maker.Shape(), f, options);
  result.parts[0].shape.Nullify();
  return result;
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array names{"inside", "outside", "crossing", "touching_inside", "touching_outside", "on"};
  return names.at(static_cast<std::size_t>(verdict));
}

Section section(const TopoDS_Shape& shape, const ExactPolynomial& f, const SectionOptions& options) {
  if (shape.IsNull()) throw InputError("the shape is null");
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance))
    throw InputError("the tolerance must be a positive number");
  if (f.degree() < 1 || f.degree() > max_section_degree || f.degree(3) > 0) {
    throw InputError("the equation must be in x, y and z, of degree 1 to " +
                     std::to_string(max_section_degree));
  }
  try {
    return Cutter(f, options).run(shape);
  } catch (const Standard_Failure& failure) {
    throw GeometryError(std::string("OCCT cannot evaluate the shape: ") + failure.GetMessageString());
  }
}

Section section(const Handle(Geom_Surface) & surface, const ExactPolynomial& f,
                const SectionOptions& options) {
  if (surface.IsNull()) throw InputError("the surface is null");
  return section_of_bare(BRepLib_MakeFace(surface, Precision::Confusion()), f, options);
}

Section section(const Handle(Geom_Curve) & curve, const ExactPolynomial& f, const SectionOptions& options) {
  if (curve.IsNull()) throw InputError("the curve is null");
  return section_of_bare(BRepLib_MakeEdge(curve), f, options);
}

}  // namespace cubica::occt
