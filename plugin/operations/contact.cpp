#include <cubica/blend.hpp>
#include <cubica/continuation.hpp>

#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

Json report_of(const Contact& found) {
  constexpr std::array names{"none", "singular", "finite", "same"};
  const bool has_order = found.kind == Contact::Kind::none || found.kind == Contact::Kind::finite;
  return {{"contact", names.at(static_cast<std::size_t>(found.kind))},
          {"order", has_order ? Json(found.order) : Json()}};
}

std::string text_of(const Contact& found) {
  if (found.kind == Contact::Kind::none) return "none: the second surface does not contain the curve";
  if (found.kind == Contact::Kind::singular)
    return "singular: the second surface has no tangent planes there";
  if (found.kind == Contact::Kind::same) return "the same surface";
  return "G" + std::to_string(found.order);
}

Result run(const Arguments& arguments) {
  const Equation surface = arguments.equation("surface");
  const Equation other = arguments.equation("other");
  const Equation boundary = arguments.equation("boundary");
  const auto within = [&](std::optional<double> tolerance) {
    return contact(surface.polynomial, boundary.polynomial, other.polynomial, tolerance);
  };
  std::optional<double> tolerance;
  if (arguments.has("tolerance")) {
    tolerance = arguments.positive("tolerance");
  } else if (!surface.exact || !other.exact || !boundary.exact) {
    tolerance = default_tolerance;
    arguments.note("an equation is rounded, so the contact is measured within 1e-7");
  }
  const CurveContact found = within(tolerance);
  if (!tolerance && found.contact.kind == Contact::Kind::none) {
    try {
      if (within(default_tolerance).contact.kind != Contact::Kind::none)
        arguments.note(
            "it misses the curve by less than 1e-7; for rounded coefficients, give --tolerance 1e-7");
    } catch (const GeometryError&) {  // NOLINT(bugprone-empty-catch): the exact answer stands without a hint.
    }
  }

  Result result{.report = report_of(found.contact), .text = "Contact: " + text_of(found.contact) + "."};
  Json parts = Json::array();
  for (const CurvePart& part : found.parts) {
    parts.push_back(report_of(part.contact).add("degree", part.degree).add("point", part.point));
    if (found.parts.size() == 1) continue;
    result.text += "\n  On the part of degree " + std::to_string(part.degree) + " through " +
                   vector_text(part.point) + ": " + text_of(part.contact) + ".";
  }
  result.report.add("exact", !tolerance).add("tolerance", tolerance).add("parts", parts);
  return result;
}

const Registration registration(
    {.name = "contact",
     .summary = "the order of contact of two surfaces along a curve",
     .usage = {"S T --boundary B [--tolerance D]"},
     .details =
         "The curve is the real part of S = B = 0. G0 means that T contains it, G1 that the tangent "
         "planes agree too, and G2 the curvatures. The degrees may be up to 4 for S, 8 for T and 3 for B.",
     .examples = {"'x^2+y^2=1' 'x^2+y^2+z^3=1' --boundary z"},
     .options = {{.name = "surface",
                  .kind = Kind::equation,
                  .placeholder = "S",
                  .help = "the first surface",
                  .positional = true},
                 {.name = "other",
                  .kind = Kind::equation,
                  .placeholder = "T",
                  .help = "the second surface",
                  .positional = true},
                 {"boundary", Kind::equation, "B", "the surface that cuts the curve out of S"},
                 {"tolerance", Kind::number, "D", "a distance, for rounded coefficients; exact without it"}},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
