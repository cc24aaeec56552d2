#include <Standard_Failure.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/implicitize.hpp>

#include "spans.hpp"

namespace cubica::occt {
namespace {

/// Nothing if a span that needs a matrix form is past its degree.
std::optional<FaceForm> forms_of(std::vector<Span> spans, double approximation, bool reversed,
                                 double tolerance) {
  if (spans.empty()) throw GeometryError("the face covers no part of its surface");
  const auto fit = [&](std::span<const BezierNet> nets) {
    auto form = fit_implicit(nets, tolerance - approximation);
    if (form) form->deviation += approximation;
    if (form && reversed) form->local = -form->local;
    return form;
  };
  std::vector<BezierNet> nets;
  nets.reserve(spans.size());
  for (const Span& span : spans) nets.push_back(span.net);
  FaceForm face{.whole = fit(nets), .approximation = approximation};
  if (face.whole) return face;
  for (Span& span : spans) {
    if (auto form = nets.size() > 1 ? fit({&span.net, 1}) : std::nullopt) {
      face.spans.push_back({std::move(span), std::move(*form)});
    } else if (std::max(span.net.degree_u, span.net.degree_v) <= MatrixForm::max_degree) {
      MatrixForm matrix(span.net);
      face.spans.push_back({std::move(span), std::move(matrix)});
    } else {
      return std::nullopt;
    }
  }
  return face;
}

template <class Source>
FaceForm form_of(const Source& source, double tolerance) {
  if (!(tolerance > 0) || !std::isfinite(tolerance))
    throw InputError("the tolerance must be a positive number");
  try {
    const Region region = region_of(source);
    if (auto form = closed_form(region)) return {.whole = std::move(form)};
    if (auto spans = exact_spans(region)) {
      if (auto face = forms_of(std::move(*spans), 0, region.reversed, tolerance)) return std::move(*face);
    }
    ApproximateSpans spline = approximate_spans(region, tolerance);
    if (auto face = forms_of(std::move(spline.spans), spline.error, region.reversed, tolerance))
      return std::move(*face);
    throw GeometryError("the surface's degree is too high for a matrix form");
  } catch (const Standard_Failure& failure) {
    throw GeometryError(std::string("OCCT cannot evaluate the surface: ") + failure.GetMessageString());
  }
}

}  // namespace

FaceForm implicitize(const TopoDS_Face& face, double tolerance) { return form_of(face, tolerance); }

FaceForm implicitize(const Handle(Geom_Surface) & surface, double tolerance) {
  return form_of(surface, tolerance);
}

}  // namespace cubica::occt
