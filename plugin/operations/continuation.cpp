#include <algorithm>
#include <cubica/continuation.hpp>

#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

/// The decimals as typed, not their nearest doubles.
ExactPoint read_point(const std::string& text) {
  const auto fields = split(text, ',');
  const std::string fault = "--through needs three numbers or fractions X,Y,Z, not " + in_quotes(text);
  if (fields.size() != 3) throw InputError(fault);
  ExactPoint point;
  for (std::size_t v = 0; v < 3; ++v) {
    Equation value;
    try {
      value = parse_equation(fields[v]);
    } catch (const InputError&) {
      throw InputError(fault);
    }
    if (value.polynomial.degree() > 0 || !value.exact) throw InputError(fault);
    point[v] = value.polynomial.coefficient({});
  }
  return point;
}

Result run(const Arguments& arguments) {
  const bool factors = arguments.has("f") || arguments.has("g");
  if (factors && arguments.has("through")) throw InputError("give either --f and --g, or --through");
  const Equation surface = arguments.equation("surface");
  const Equation boundary = arguments.equation("boundary");
  const Equation f = factors ? arguments.equation("f") : Equation{};
  const Equation g = factors ? arguments.equation("g") : Equation{};
  const int order = arguments.integer("order", 0, max_continuation_degree - 1);
  int degree = factors
                   ? std::max(std::max(0, f.polynomial.degree()) + surface.polynomial.degree(),
                              std::max(0, g.polynomial.degree()) + (order + 1) * boundary.polynomial.degree())
                   : 0;
  if (arguments.has("degree")) degree = arguments.integer("degree", 1, max_continuation_degree);
  std::vector<ExactPoint> points;
  for (std::size_t i = 0; i < arguments.count("through"); ++i)
    points.push_back(read_point(arguments.text("through", i)));

  const ContinuationFamily family(surface.polynomial, boundary.polynomial, order, degree);
  const bool exact = surface.exact && boundary.exact && f.exact && g.exact;
  if (!exact) arguments.note("an equation is rounded, so the results are too");
  const auto text_of = [&](const ExactPolynomial& p) { return to_string(Equation{p, exact}); };
  const auto report_of = [&](const Continuation& one) {
    return Json{{"f", text_of(one.f)}, {"g", text_of(one.g)}, {"equation", text_of(one.equation)}};
  };
  const std::string form = "F*S + G*B^" + std::to_string(order + 1);
  Result result{.report = {{"order", order}, {"degree", family.degree()}, {"exact", exact}},
                .text = "The surfaces " + form + " of degree " + std::to_string(family.degree()) +
                        " are the combinations of these " + std::to_string(family.basis().size()) + ":"};
  Json basis = Json::array();
  for (const Continuation& one : family.basis()) {
    basis.push_back(report_of(one));
    result.text += "\n  " + text_of(one.equation);
  }
  Json chosen;
  const int freedom = factors ? 0 : family.freedom(points);
  if (factors || !points.empty()) {
    const Continuation one = factors ? family.member(f.polynomial, g.polynomial) : family.through(points);
    chosen = report_of(one);
    result.text = text_of(one.equation) + " = 0\nThis is " + form + " with F = " + text_of(one.f) +
                  " and G = " + text_of(one.g) + ".";
    if (freedom > 0) result.text += "\nThere is room for " + std::to_string(freedom) + " more of --through.";
  }
  result.report.add("basis", basis).add("member", chosen).add("freedom", freedom);
  return result;
}

const Registration registration(
    {.name = "continuation",
     .summary = "the surfaces that go on smoothly from a surface across a boundary",
     .usage = {"S --boundary B [--order N] [--degree D]", "S --boundary B [--order N] --f F --g G",
               "S --boundary B [--order N] [--degree D] --through X,Y,Z ..."},
     .details =
         "The surfaces F*S + G*B^(N+1) meet S with continuity of order N along the curve S = B = 0. This "
         "gives a basis of them, or one of them. The degrees may be up to 4 for S, 3 for B and 8 in all.",
     .examples = {"'x^2+y^2=1' --boundary z --order 1 --degree 3",
                  "'x^2+y^2=1' --boundary z --order 2 --through 0,0,2"},
     .options = {{.name = "surface",
                  .kind = Kind::equation,
                  .placeholder = "S",
                  .help = "the surface to continue",
                  .positional = true},
                 {"boundary", Kind::equation, "B", "the surface at which it ends"},
                 {"order", Kind::integer, "N", "0 for position, 1 for tangent planes, 2 for curvature", "1"},
                 {"degree", Kind::integer, "D", "of the family; the lowest by default"},
                 {"f", Kind::equation, "F", "the factor of S", "1"},
                 {"g", Kind::equation, "G", "the factor of B^(N+1)"},
                 {.name = "through",
                  .placeholder = "X,Y,Z",
                  .help = "a point on the new surface",
                  .repeatable = true}},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
