// cubica convert: an equation as faces or solids.
#include <algorithm>
#include <cubica/occt/implicit_shape.hpp>
#include <cubica/occt/lines.hpp>

#include "shape_report.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

Domain read_domain(const Arguments& arguments) {
  if (arguments.count("box") + arguments.count("ball") + arguments.count("tetrahedron") != 1) {
    throw InputError(
        "give one region: --box X0,Y0,Z0,X1,Y1,Z1, --ball X,Y,Z,R or --tetrahedron with its four corners");
  }
  if (arguments.has("box")) return read_box(arguments);
  if (arguments.has("ball")) {
    const std::vector<double> ball = arguments.numbers("ball", 4);
    return BallDomain{{ball[0], ball[1], ball[2]}, ball[3]};
  }
  return read_tetrahedron(arguments);
}

void add_lines(Result& result, const ExactPolynomial& f, const Domain& domain, const Arguments& arguments) {
  const CubicLines cubic = find_lines(f);
  if (cubic.kind != CubicKind::smooth && cubic.kind != CubicKind::isolated_singularities)
    arguments.note("This cubic has infinitely many lines; only its singular ones are added.");
  result.write_options.curves = occt::line_edges(cubic.lines, domain);
  for (const Line& line : cubic.lines) {
    if (const Handle(Geom_Line) curve = occt::to_geom_line(line)) result.geometry.emplace_back(curve);
  }
  const int inside = static_cast<int>(result.write_options.curves.size());
  const auto real =
      std::count_if(cubic.lines.begin(), cubic.lines.end(), [](const Line& line) { return line.real; });
  result.report.add("lines", inside);
  result.text += "Real lines in the region: " + std::to_string(inside) + " of " + std::to_string(real) + "\n";
}

Result run(const Arguments& arguments) {
  const Equation equation = arguments.equation("equation");
  const Domain domain = read_domain(arguments);
  if (arguments.has("lines") && equation.polynomial.degree() != 3)
    throw InputError("--lines is for cubics; leave it out");
  const occt::ConvertOptions options{
      .solid = arguments.has("solid"),
      .tolerance = arguments.has("tolerance") ? arguments.positive("tolerance") : 0,
      .progress = [&](std::size_t done, std::size_t total) {
        arguments.progress("converting", done, total);
      }};
  if (!equation.exact)
    arguments.note("Irrational coefficients were rounded; the shape is of the rounded equation.");
  const occt::ImplicitShape made = occt::convert(equation.polynomial, domain, options);

  const int faces = count_of(made.shape, TopAbs_FACE);
  const int solids = count_of(made.shape, TopAbs_SOLID);
  const int shells = count_of(made.shape, TopAbs_SHELL);
  const double volume = options.solid ? volume_of(made.shape) : 0;
  const std::string& unit = arguments.unit_name();
  Result result{.report = {{"faces", faces},
                           {"exact", made.exact},
                           {"deviation", made.deviation},
                           {"volume", options.solid ? Json(volume) : Json(nullptr)},
                           {"solids", solids},
                           {"shells", shells}},
                .text = (options.solid ? counted(solids, "solid") : counted(shells, "shell")) + " with " +
                        counted(faces, "face") + "\n" + (made.exact ? "Exact" : "Approximate") +
                        " surfaces, within " + format_number(made.deviation, 2) + " " + unit +
                        " of the equation\n",
                .shape = made.shape};
  if (options.solid) result.text += volume_line(volume, arguments);
  if (arguments.has("lines")) add_lines(result, equation.polynomial, domain, arguments);
  return result;
}

const Registration registration(
    {.name = "convert",
     .summary = "a quadric or cubic equation as exact faces or solids",
     .usage = {"EQ --box X0,Y0,Z0,X1,Y1,Z1 [--solid] [--lines]", "EQ --ball X,Y,Z,R [--solid] [--lines]",
               "EQ --tetrahedron CORNERS [--solid] [--lines]"},
     .details =
         "Makes the surface inside the region, as a shell whose normals follow the gradient. With --solid it "
         "makes the part of the region where the left side is at most the right.\n\n"
         "Surfaces are exact and trimming curves are within the tolerance. Where no exact patch fits, as on "
         "a cone over a smooth cubic curve or at a rare singular point, faces are well within the tolerance "
         "and the result says so.",
     .examples = {"'x^2/100 + y^2/25 + z^2/25 = 1' --box 0,-6,-6,11,6,6 --solid -o half.step",
                  "'x^3 + y^3 + z^3 + 1' --ball 0,0,0,3 --lines -o fermat.png"},
     .options = {{.name = "equation",
                  .kind = Kind::equation,
                  .placeholder = "EQ",
                  .help = "an equation in x, y and z, of degree one to three",
                  .positional = true},
                 {"box", Kind::text, "X0,Y0,Z0,X1,Y1,Z1", "the region, by its low and high corners"},
                 {"ball", Kind::text, "X,Y,Z,R", "the region, by its centre and radius"},
                 {"tetrahedron", Kind::text, "CORNERS",
                  "the region, by X,Y,Z of four corners: twelve numbers"},
                 {"solid", Kind::toggle, "", "close the faces to solids along the region's boundary"},
                 {"tolerance", Kind::number, "T",
                  "for trimming curves; by default 1e-7 of the region's size"},
                 {"lines", Kind::toggle, "", "add a cubic's real lines as coloured, named edges"}},
     .makes = Makes::shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
