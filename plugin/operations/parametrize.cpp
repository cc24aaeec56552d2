#include <BRepBuilderAPI_MakeFace.hxx>
#include <Precision.hxx>
#include <TopoDS_Face.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/parametrize.hpp>

#include "operation.hpp"

namespace cubica::plugin {
namespace {

template <std::size_t size>
std::array<Rational, size> fractions(std::string_view text, const std::string& label) {
  const auto fields = split(text, ',');
  const std::string fault = label + " needs " + std::to_string(size) +
                            " numbers or fractions with commas between them, not " + in_quotes(text);
  if (fields.size() != size) throw InputError(fault);
  std::array<Rational, size> values;
  for (std::size_t k = 0; k < size; ++k) {
    ExactPolynomial value;
    try {
      value = parse_equation(fields[k]).polynomial;
    } catch (const InputError&) {
      throw InputError(fault);
    }
    if (value.degree() > 0) throw InputError(fault);
    values[k] = value.coefficient({});
  }
  return values;
}

ParametrizeOptions options_of(const Arguments& arguments) {
  std::vector<std::string> methods;
  for (int k = 0; k <= static_cast<int>(Method::plane); ++k)
    methods.push_back(to_string(static_cast<Method>(k)));
  ParametrizeOptions options{.method = static_cast<Method>(arguments.choice("method", methods))};
  if (!arguments.has("line")) return options;
  const std::string label = arguments.label("line");
  if (arguments.count("line") != 2) throw InputError("give " + label + " twice, or not at all");
  auto& lines = options.lines.emplace();
  for (std::size_t k = 0; k < 2; ++k) {
    const auto parts = split(arguments.text("line", k), ':');
    if (parts.size() != 2) throw InputError(label + " needs a point and a direction, as X,Y,Z:DX,DY,DZ");
    lines[k] = {fractions<3>(parts[0], label), fractions<3>(parts[1], label)};
  }
  return options;
}

struct Printer {
  const Parametrization& map;
  bool exact;

  /// The letter r among the variables stands for the square root.
  std::string operator()(const ExactPolynomial& polynomial, std::string_view variables) const {
    const std::string root =
        map.radicand ? "sqrt(" + to_string(Equation{*map.radicand, exact}, "s") + ")" : "";
    std::string text;
    for (const char letter : to_string(Equation{polynomial, exact}, variables))
      text += letter == 'r' ? root : std::string(1, letter);
    return text;
  }
  [[nodiscard]] std::string number(const Rational& value) const { return (*this)(value, ""); }
};

template <class Range>
Json complex_numbers(const Range& values) {
  Json list = Json::array();
  for (const auto& value : values) list.push_back(Json::array({value.real(), value.imag()}));
  return list;
}

template <class Range>
Json exact_numbers(const Range& values) {
  Json list = Json::array();
  for (const Rational& value : values) list.push_back(value.to_string());
  return list;
}

std::string complex_text(std::complex<double> value) {
  if (value.imag() == 0) return format_number(value.real());
  return format_number(value.real()) + (value.imag() < 0 ? " - " : " + ") +
         format_number(std::abs(value.imag())) + "i";
}

void report_map(const Printer& print, Result& result) {
  const Parametrization& map = print.map;
  result.report = {{"method", to_string(map.method)}, {"exact", print.exact}};
  result.text = "Method: " + to_string(map.method) + (print.exact ? ", exact" : ", to 17 digits") +
                ". The point is (x/w, y/w, z/w).";
  for (std::size_t k = 0; k < 4; ++k) {
    const std::string name(1, "xyzw"[k]);
    result.report.add(name, print(map.map[k], "str"));
    result.text += "\n  " + name + " = " + print(map.map[k], "str");
  }
  if (map.radicand) {
    result.report.add("radicand", print(*map.radicand, "s")).add("s_ranges", map.s_ranges);
    result.text += "\nReal for s in";
    for (const auto& range : map.s_ranges)
      result.text += " [" + format_number(range[0]) + ", " + format_number(range[1]) + "]";
  }
  Json inverse;
  result.text += "\nInverse, at the point (x, y, z):";
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string name(1, "st"[k]);
    const std::string above = print(map.inverse[k].numerator, "xyzr");
    const std::string below = print(map.inverse[k].denominator, "xyzr");
    inverse.add(name, {{"numerator", above}, {"denominator", below}});
    result.text.append("\n  ").append(name).append(" = (").append(above).append(") / (").append(below).append(
        ")");
  }
  result.report.add("inverse", inverse);
}

void report_mu_basis(const Printer& print, const MuBasis& basis, Result& result) {
  const bool shown = print.map.method == Method::mu_basis || print.map.method == Method::hilbert_burch;
  if (shown) result.text += "\nMoving planes:";
  Json planes;
  for (const auto& [name, plane] :
       {std::pair("p", &basis.p), std::pair("q", &basis.q), std::pair("r", &basis.r)}) {
    std::vector<std::string> entries;
    for (const ExactPolynomial& entry : *plane) entries.push_back(print(entry, "st"));
    planes.add(name, entries);
    if (shown)
      result.text += std::string("\n  ") + name + " = (" + entries[0] + ", " + entries[1] + ", " +
                     entries[2] + ", " + entries[3] + ")";
  }
  result.report.add("mu_basis", planes);
}

void report_gaps(const Printer& print, Result& result) {
  const Parametrization& map = print.map;
  Json points = Json::array();
  result.text += map.base_points.empty() ? "\nNo base points." : "\nBase points (s : t : u):";
  for (const BasePoint& base : map.base_points) {
    const bool exact = base.exact && print.exact;
    points.push_back({{"point", complex_numbers(base.point)},
                      {"real", base.real},
                      {"exact", exact ? exact_numbers(*base.exact) : Json()}});
    for (std::size_t k = 0; k < 3; ++k)
      result.text +=
          (k == 0 ? "\n  " : " : ") + (exact ? (*base.exact)[k].to_string() : complex_text(base.point[k]));
  }
  Json lines = Json::array();
  for (const Line& line : map.missed_lines) {
    lines.push_back(
        {{"real", line.real},
         {"points", Json::array({complex_numbers(line.points[0]), complex_numbers(line.points[1])})}});
    result.text += "\nMisses the line through";
    for (const ProjectivePoint& point : line.points) {
      for (std::size_t k = 0; k < 4; ++k) result.text += (k == 0 ? " (" : " : ") + complex_text(point[k]);
      result.text += ")";
    }
  }
  Json curves = Json::array();
  for (const auto& curve : map.missed_curves) {
    curves.push_back(Json::array({print(curve[0], "xyzw"), print(curve[1], "xyzw")}));
    result.text += "\nMisses the curve in " + print(curve[0], "xyzw") + " = 0";
  }
  result.report.add("base_points", points).add("missed_lines", lines).add("missed_curves", curves);
}

void report_net(const Printer& print, const ParameterRectangle& rectangle, Result& result) {
  Json points = Json::array();
  Json weights = Json::array();
  result.text += "\nBezier net for s in [" + rectangle.s[0].to_string() + ", " + rectangle.s[1].to_string() +
                 "], t in [" + rectangle.t[0].to_string() + ", " + rectangle.t[1].to_string() + "]:";
  for (const auto& row : control_net(print.map, rectangle)) {
    Json point_row = Json::array();
    Json weight_row = Json::array();
    for (const auto& point : row) {
      std::array<std::string, 3> place;
      for (std::size_t k = 0; k < 3; ++k)
        place[k] = print.number(point[3] == 0 ? point[k] : point[k] / point[3]);
      point_row.push_back(place);
      weight_row.push_back(print.number(point[3]));
      result.text +=
          "\n  (" + place[0] + ", " + place[1] + ", " + place[2] + ") weight " + print.number(point[3]);
    }
    points.push_back(point_row);
    weights.push_back(weight_row);
  }
  result.report.add("bezier", {{"s_range", exact_numbers(rectangle.s)},
                               {"t_range", exact_numbers(rectangle.t)},
                               {"control_points", points},
                               {"weights", weights}});
}

Result run(const Arguments& arguments) {
  const Equation equation = arguments.equation("equation", "xyzw");
  std::optional<ParameterRectangle> rectangle;
  if (arguments.has("range")) {
    const auto ends = fractions<4>(arguments.text("range"), arguments.label("range"));
    rectangle = {{ends[0], ends[1]}, {ends[2], ends[3]}};
  }
  const Parametrization map = parametrize(equation.polynomial, options_of(arguments));
  const Printer print{map, map.exact && equation.exact};
  Result result;
  report_map(print, result);
  if (map.mu_basis) report_mu_basis(print, *map.mu_basis, result);
  report_gaps(print, result);

  const bool shape = arguments.wants_shape() && (!map.radicand || !arguments.outputs().empty());
  if (arguments.wants_shape() && !shape) arguments.note("the map holds a square root, so no surface is made");
  if (shape && !rectangle) rectangle = clear_rectangle(map);
  if (!rectangle) return result;
  report_net(print, *rectangle, result);
  if (shape) {
    const Handle(Geom_BSplineSurface) surface = occt::make_surface(map, *rectangle);
    result.shape = BRepBuilderAPI_MakeFace(surface, Precision::Confusion()).Face();
    result.geometry.emplace_back(surface);
  }
  return result;
}

const Registration registration(
    {.name = "parametrize",
     .summary = "a parametrization of a plane, quadric or cubic",
     .usage = {"EQ [--method M] [--line LINE --line LINE] [--range S0,S1,T0,T1]"},
     .details = "Gives the point (x/w, y/w, z/w) in s and t, with the inverse, the base points and the "
                "curves that the map misses. It is exact where rational lines or points allow. The shape is "
                "the map over the range, as a B-spline face.",
     .examples = {"'x^3 + y^3 + z^3 + 1' --json", "'x^2 + y^2 + z^2 = 1' --range -1,1,-1,1 -o cap.step"},
     .options =
         {{.name = "equation",
           .kind = Kind::equation,
           .placeholder = "EQ",
           .help = "the surface, in x, y, z, or homogeneous with w",
           .positional = true},
          {"method", Kind::text, "M",
           "auto, skew-lines, conjugate-lines, hilbert-burch, conic-pencil, mu-basis, projection or plane",
           "auto"},
          {.name = "line",
           .kind = Kind::text,
           .placeholder = "LINE",
           .help = "X,Y,Z:DX,DY,DZ, twice: the skew lines that s and t run along",
           .repeatable = true},
          {"range", Kind::text, "S0,S1,T0,T1",
           "the rectangle of the Bezier net and the shape; by default one clear of poles"}},
     .makes = Makes::report_and_shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
