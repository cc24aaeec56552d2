#include "face_forms.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/implicitize.hpp>
#include <limits>

namespace cubica::plugin {
namespace {

const char* name_of(const ImplicitForm& form) {
  constexpr std::array named{"plane", "cylinder", "cone", "sphere", "torus"};
  constexpr std::array by_degree{"plane", "quadric", "cubic", "quartic"};
  return form.kind == SurfaceKind::other ? by_degree.at(form.local.degree() - 1)
                                         : named.at(static_cast<std::size_t>(form.kind));
}

/// With 17 digits, or with fractions if rounding would move the surface by a tenth of the tolerance.
std::string equation_text(const ImplicitForm& form, const Vec3& point, double tolerance) {
  const ExactPolynomial exact = world_equation(form);
  const RealPolynomial rounded = to_real(exact);
  Vec3 reach;
  for (int axis = 0; axis < 3; ++axis) reach[axis] = std::abs(form.origin[axis]) + form.scale;
  double size = 0;
  for (const auto& [e, coefficient] : rounded.terms()) {
    size +=
        std::abs(coefficient) * std::pow(reach.x, e[0]) * std::pow(reach.y, e[1]) * std::pow(reach.z, e[2]);
  }
  const double factor = rounded.terms()[0].coefficient / form.local.terms()[0].coefficient;
  const double slope =
      factor * std::pow(form.scale, form.local.degree() - 1) * norm(gradient_at(form, point));
  const bool harmless = size * std::numeric_limits<double>::epsilon() <= slope * tolerance / 10;
  return harmless ? to_string(rounded) : to_string(exact);
}

struct Entry {
  Json json;
  std::string text;
  int degree = 0;
  double deviation = 0;
};

/// `point` is on the surface.
Entry describe(const ImplicitForm& form, const Vec3& point, double tolerance) {
  const std::string equation = equation_text(form, point, tolerance);
  return {{{"kind", name_of(form)},
           {"degree", form.local.degree()},
           {"equation", equation},
           {"deviation", form.deviation},
           {"local", {{"origin", form.origin}, {"scale", form.scale}, {"equation", to_string(form.local)}}}},
          name_of(form) + (form.deviation > 0 ? ", within " + format_number(form.deviation, 2) : "") + ": " +
              equation + " = 0",
          form.local.degree(),
          form.deviation};
}

Entry describe(const occt::SpanForm& part, double approximation, double tolerance) {
  const occt::Span& span = part.span;
  Entry entry{.degree = 2 * span.net.degree_u * span.net.degree_v, .deviation = approximation};
  if (const auto* form = std::get_if<ImplicitForm>(&part.form)) {
    entry = describe(*form, point_at(span.net, 0.5, 0.5), tolerance);
  } else {
    entry.json = {
        {"kind", "matrix"}, {"degree", entry.degree}, {"equation", nullptr}, {"deviation", approximation}};
  }
  entry.json.add("u", Json::array({span.u.first, span.u.last}))
      .add("v", Json::array({span.v.first, span.v.last}))
      .add("bidegree", Json::array({span.net.degree_u, span.net.degree_v}));
  return entry;
}

Entry describe_spans(const occt::FaceForm& face, double tolerance, bool wants_json) {
  Entry entry;
  Json spans = Json::array();
  std::size_t matrices = 0;
  for (const occt::SpanForm& part : face.spans) {
    matrices += std::holds_alternative<MatrixForm>(part.form) ? 1 : 0;
    if (!wants_json) continue;
    const Entry span = describe(part, face.approximation, tolerance);
    spans.push_back(span.json);
    entry.degree = std::max(entry.degree, span.degree);
    entry.deviation = std::max(entry.deviation, span.deviation);
  }
  entry.json = {{"kind", "spans"},
                {"degree", entry.degree},
                {"equation", nullptr},
                {"deviation", entry.deviation},
                {"spans", spans}};
  entry.text = "by spans: " + std::to_string(face.spans.size() - matrices) + " with an equation, " +
               std::to_string(matrices) + " with a matrix form";
  return entry;
}

/// A point of the face's surface, and not a singular one.
Vec3 sample_of(const TopoDS_Face& face) {
  const BRepAdaptor_Surface surface(face);
  const auto inside = [](double first, double last) {
    return Precision::IsInfinite(first) || Precision::IsInfinite(last) ? 1.0 : std::lerp(first, last, 0.4);
  };
  return occt::to_vec3(surface.Value(inside(surface.FirstUParameter(), surface.LastUParameter()),
                                     inside(surface.FirstVParameter(), surface.LastVParameter())));
}

}  // namespace

bool asks_for_face_forms(const Arguments& arguments) {
  if (!arguments.has("file")) {
    if (arguments.has("tolerance")) throw InputError("--tolerance goes with a FILE; a map is solved exactly");
    return false;
  }
  for (const char* name : {"x", "y", "z", "w", "net"}) {
    if (arguments.has(name))
      throw InputError("give either a FILE or " + arguments.label(name) + ", not both");
  }
  return true;
}

Result face_forms(const Arguments& arguments) {
  const double tolerance = arguments.positive("tolerance");
  const TopoDS_Shape shape = arguments.shape("file");
  TopTools_IndexedMapOfShape faces;
  TopExp::MapShapes(shape, TopAbs_FACE, faces);
  if (faces.IsEmpty()) throw InputError("the shape has no faces; give a solid, a shell, a face or a surface");
  Json list = Json::array();
  std::string text;
  for (int id = 1; id <= faces.Extent(); ++id) {
    const TopoDS_Face& face = TopoDS::Face(faces(id));
    const std::string label = "face " + std::to_string(id) + ": ";
    occt::FaceForm form;
    try {
      form = occt::implicitize(face, tolerance);
    } catch (const InputError& error) {
      throw InputError(label + error.what());
    } catch (const GeometryError& error) {
      throw GeometryError(label + error.what());
    }
    Entry entry = form.whole ? describe(*form.whole, sample_of(face), tolerance)
                             : describe_spans(form, tolerance, arguments.has("json"));
    list.push_back(entry.json.add("id", id));
    text += (id > 1 ? "\n" : "") + label + entry.text;
    arguments.progress("faces", id, faces.Extent());
  }
  return {.report = {{"faces", list}, {"tolerance", tolerance}}, .text = text};
}

}  // namespace cubica::plugin
