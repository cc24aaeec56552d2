#include <BRepClass_FaceClassifier.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/locate.hpp>

#include "../implicitize/spans.hpp"

namespace cubica::occt {

FaceLocator::FaceLocator(const TopoDS_Face& face, double tolerance) : face_(face), tolerance_(tolerance) {
  Region region = region_of(face);
  surface_ = region.surface;
  region.surface = as_sweep(surface_);
  auto spans = exact_spans(region);
  if (!spans) spans = approximate_spans(region, tolerance).spans;
  for (const Span& span : *spans) pieces_.push_back({MatrixForm(span.net), span.u, span.v});
}

bool FaceLocator::holds(double u, double v) const {
  const GeomAdaptor_Surface surface(surface_);
  const double margin = std::min(surface.UResolution(tolerance_), surface.VResolution(tolerance_));
  return BRepClass_FaceClassifier(face_, gp_Pnt2d(u, v), margin).State() != TopAbs_OUT;
}

std::vector<PatchPoint> FaceLocator::locate(const Vec3& point) const {
  std::vector<PatchPoint> all;
  for (const Piece& piece : pieces_) {
    for (const PatchPoint& p : piece.form.locate(point, tolerance_))
      all.push_back({surface_parameter(piece.u, p.u), surface_parameter(piece.v, p.v), p.distance});
  }
  std::ranges::sort(all, {}, &PatchPoint::distance);
  std::vector<PatchPoint> places;
  for (const PatchPoint& p : all) {
    // Neighbouring spans report the same place.
    const auto repeats = [&](const PatchPoint& q) {
      const gp_Pnt between = surface_->Value(std::lerp(p.u, q.u, 0.47), std::lerp(p.v, q.v, 0.47));
      return norm(to_vec3(between) - point) <= 2 * tolerance_ + Precision::Confusion();
    };
    if (std::ranges::none_of(places, repeats) && holds(p.u, p.v)) places.push_back(p);
  }
  return places;
}

std::vector<PatchHit> FaceLocator::intersect(const Vec3& origin, const Vec3& direction) const {
  std::vector<PatchHit> hits;
  for (const Piece& piece : pieces_) {
    for (PatchHit hit : piece.form.intersect(origin, direction)) {
      hit.u = surface_parameter(piece.u, hit.u);
      hit.v = surface_parameter(piece.v, hit.v);
      if (face_.Orientation() == TopAbs_REVERSED) hit.normal = -hit.normal;
      const auto repeats = [&](const PatchHit& other) {
        const double slack = (hit.tangent && other.tangent ? 100 : 1) * tolerance_;
        return norm((hit.t - other.t) * direction) <= slack && dot(hit.normal, other.normal) > 0.999;
      };
      if (std::ranges::none_of(hits, repeats) && holds(hit.u, hit.v)) hits.push_back(hit);
    }
  }
  std::ranges::sort(hits, {}, &PatchHit::t);
  return hits;
}

}  // namespace cubica::occt
