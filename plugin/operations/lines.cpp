#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <cubica/bajaj.hpp>
#include <cubica/error.hpp>
#include <cubica/occt/lines.hpp>

#include "lines_report.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

void add_shapes(Result& result, const std::vector<Line>& lines, const Arguments& arguments) {
  std::vector<occt::NamedShape> edges;
  if (arguments.has("box")) {
    edges = occt::line_edges(lines, read_box(arguments));
  } else if (arguments.wants_shape()) {
    edges = occt::line_edges(lines);
  }
  for (const Line& line : lines) {
    if (const Handle(Geom_Line) curve = occt::to_geom_line(line)) result.geometry.emplace_back(curve);
  }
  if (arguments.outputs().empty()) {
    const BRep_Builder builder;
    TopoDS_Compound compound;
    builder.MakeCompound(compound);
    for (const occt::NamedShape& edge : edges) builder.Add(compound, edge.shape);
    result.shape = compound;
  } else if (edges.empty()) {
    throw GeometryError(
        result.geometry.empty()
            ? "no line of the report is real and finite, so there is nothing to write; leave out -o"
            : "no real line crosses the box; enlarge it, or leave out --box");
  }
  result.write_options.curves = std::move(edges);
}

void add_bajaj_polynomial(Result& result, const ExactPolynomial& cubic) {
  const BajajPolynomial bajaj = bajaj_polynomial(cubic);
  const std::string polynomial = to_string(bajaj.polynomial, "t");
  const std::string plane = to_string(bajaj.plane);
  const std::string numerator = to_string(bajaj.numerator);
  const std::string denominator = to_string(bajaj.denominator);
  result.report.add(
      "bajaj",
      {{"polynomial", polynomial}, {"plane", plane}, {"numerator", numerator}, {"denominator", denominator}});
  result.text +=
      "The lines cross " + plane + " = 0 where t = (" + numerator + ")/(" + denominator + ") is a root of " +
      (polynomial.size() < 2000 ? polynomial : "a polynomial of degree 27, which --json gives") + ".\n";
}

std::optional<ParametricLines> read_parametrization(const Arguments& arguments, const LinesOptions& options) {
  if (!arguments.has("x") && !arguments.has("y") && !arguments.has("z") && !arguments.has("w"))
    return std::nullopt;
  if (arguments.has("equation") || arguments.has("batch"))
    throw InputError("give an equation, --batch FILE or --x, --y and --z, and only one of them");
  const auto read = [&](const char* name) {
    Equation part = arguments.equation(name, "st");
    if (!part.exact)
      throw InputError("rounding would lose the base points; give rational coefficients, or the equation");
    return std::move(part.polynomial);
  };
  return find_parametric_lines(
      {read("x"), read("y"), read("z"), arguments.has("w") ? read("w") : Rational(1)}, options);
}

void add_base_points(Result& result, const ParametricLines& parametric) {
  Json points = Json::array();
  int real = 0;
  for (const ParametricLines::BasePoint& base : parametric.base_points) {
    Json point = Json::array();
    for (const std::complex<double>& value : base.point)
      point.push_back(Json::array({value.real(), value.imag()}));
    points.push_back({{"real", base.real}, {"point", point}});
    real += base.real ? 1 : 0;
  }
  const std::string equation = to_string(parametric.cubic);
  result.report.add("equation", equation).add("base_points", points);
  result.text = "The surface is " + equation +
                " = 0.\nBase points: " + std::to_string(parametric.base_points.size()) + ", of which " +
                std::to_string(real) + " real.\n" + result.text;
}

Result run(const Arguments& arguments) {
  const LinesOptions options{.digits = arguments.integer("digits", 1, LinesOptions::max_digits)};
  const std::optional<ParametricLines> parametric = read_parametrization(arguments, options);
  if (arguments.has("batch")) {
    if (arguments.has("equation")) throw InputError("give an equation or --batch FILE, not both");
    if (arguments.has("box") || !arguments.outputs().empty()) {
      throw InputError(
          "--box and -o are for one equation; a batch prints JSON, which can be redirected to a file");
    }
    run_lines_batch(arguments, options);
    return {};
  }
  if (arguments.has("threads")) throw InputError("--threads is for --batch");
  const Equation equation = parametric ? Equation{parametric->cubic} : arguments.equation("equation", "xyzw");
  const LineConfiguration configuration = find_configuration(equation.polynomial, options);
  if (!equation.exact)
    arguments.note("Irrational coefficients were rounded; the report is of the rounded cubic.");
  Result result{.report = lines_json(configuration.cubic, equation.exact),
                .text = lines_text(configuration, equation.exact)};
  add_configuration(result.report, configuration);
  if (configuration.cubic.family) add_bajaj_polynomial(result, equation.polynomial);
  if (parametric) add_base_points(result, *parametric);
  add_shapes(result, configuration.cubic.lines, arguments);
  return result;
}

const Registration registration(
    {.name = "lines",
     .summary = "the lines and the type of a cubic surface",
     .usage = {"EQ [--digits N] [--box X0,Y0,Z0,X1,Y1,Z1]",
               "--x P --y P --z P [--w P] [--digits N] [--box X0,Y0,Z0,X1,Y1,Z1]",
               "--batch FILE [--threads N] [--digits N]"},
     .details =
         "A smooth cubic has 27 lines. Each is certified, proved real or complex, and given in fractions "
         "if it is rational. A singular cubic gets its singular points and its distinct lines. "
         "The shape is an edge for each real line.",
     .examples = {"'x^3 + y^3 + z^3 + 1 = (x + y + z + 1)^3' --box -3,-3,-3,3,3,3 -o lines.step",
                  "--batch cubics.txt"},
     .options = {{.name = "equation",
                  .kind = Kind::equation,
                  .placeholder = "EQ",
                  .help = "a cubic in x, y and z, or a homogeneous one with w",
                  .positional = true},
                 {"x", Kind::equation, "P", "in place of EQ, the numerator of x in s and t"},
                 {"y", Kind::equation, "P", "the numerator of y"},
                 {"z", Kind::equation, "P", "the numerator of z"},
                 {"w", Kind::equation, "P", "their denominator; by default 1"},
                 {"digits", Kind::integer, "N", "above 15, also gives each line to N digits; at most 1000",
                  "15"},
                 {"box", Kind::text, "X0,Y0,Z0,X1,Y1,Z1",
                  "clips the edges; by default a ball that all lines cross does"},
                 {"batch", Kind::text, "FILE",
                  "one equation a line, or - for standard input; prints one JSON object a line"},
                 threads_option()},
     .makes = Makes::report_and_shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
