// Implicit forms of OCCT's surfaces and faces. docs/face-forms.md has the method.
#pragma once
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopoDS_Face.hxx>
#include <cubica/implicit_fit.hpp>
#include <cubica/matrix_form.hpp>
#include <variant>

namespace cubica::occt {

/// The values of one parameter of a surface on a span.
struct SpanRange {
  /// Angles of conics do not run evenly along their rational arcs.
  enum class Pace { even, circular, hyperbolic };

  double first = 0;
  double last = 1;
  Pace pace = Pace::even;
};

/// The surface's parameter where that of the span's net is `s`, from 0 to 1.
[[nodiscard]] double surface_parameter(const SpanRange& range, double s);

/// A rational piece of a surface. The net's ∂u × ∂v is the surface's, whatever the face's orientation.
struct Span {
  BezierNet net;
  SpanRange u;
  SpanRange v;
};

struct SpanForm {
  Span span;
  std::variant<ImplicitForm, MatrixForm> form;
};

struct FaceForm {
  /// One form for all of the face, if there is one. Forms grow along the face's outward normal.
  std::optional<ImplicitForm> whole;
  /// Otherwise one for each span.
  std::vector<SpanForm> spans;
  /// OCCT's estimate of its error where a surface had to be approximated by a B-spline first; else zero.
  /// The deviations include it.
  double approximation = 0;
};

/// Covers the rectangle of parameters around the face. Throws InputError if there is no surface, or if it is
/// unbounded and has no closed form, and GeometryError if it cannot be approximated within `tolerance`.
/// Safe to call from several threads.
[[nodiscard]] FaceForm implicitize(const TopoDS_Face& face, double tolerance = Precision::Confusion());
[[nodiscard]] FaceForm implicitize(const Handle(Geom_Surface) & surface,
                                   double tolerance = Precision::Confusion());

}  // namespace cubica::occt
