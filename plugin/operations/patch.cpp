// cubica patch: algebraic patches over tetrahedra, to make, change, check and convert.

#include <algorithm>
#include <cubica/occt/tetra_patch.hpp>

#include "patch_file.hpp"
#include "shape_report.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

using Patches = std::vector<TetraPatch>;

Patches given_patches(const Arguments& arguments) {
  if (arguments.has("file") == arguments.has("equation") ||
      arguments.has("equation") != arguments.has("tetrahedron"))
    throw InputError("give either a file of patches, or --equation EQ and --tetrahedron CORNERS");
  const int degree = arguments.has("degree") ? arguments.integer("degree", 1, TetraPatch::max_degree) : 0;
  if (arguments.has("file")) {
    Patches patches = read_patches(arguments.text("file"));
    for (TetraPatch& patch : patches) patch = patch.elevated(degree > 0 ? degree : patch.degree());
    return patches;
  }
  const TetraPatch::Corners corners = read_tetrahedron(arguments).corners;
  const Equation equation = arguments.equation("equation");
  const ExactPolynomial& f = equation.polynomial;
  const TetraPatch patch(corners, degree > 0 ? degree : std::max(f.degree(), 1), f);
  if (!equation.exact || patch.polynomial() != f) arguments.note("The weights were rounded to doubles.");
  return {patch};
}

/// The corner at that point, or -1.
int corner_at(const TetraPatch& patch, const Vec3& point) {
  const std::array<double, 4> parts = patch.barycentric(point);
  const auto* largest = std::ranges::max_element(parts);
  return patch.contains(point) && *largest > 1 - 1e-9 ? static_cast<int>(largest - parts.begin()) : -1;
}

/// For each value of the option, which is one or two vectors, calls `change` on every patch.
/// That returns whether it applied.
template <class Change>
void interpolate(const Arguments& arguments, const std::string& option, std::size_t fields, Patches& patches,
                 Change change) {
  const std::string label = arguments.label(option);
  for (std::size_t i = 0; i < arguments.count(option); ++i) {
    const std::string& text = arguments.text(option, i);
    const auto parts = split(text, ':');
    if (parts.size() != fields)
      throw InputError(label + " needs the form X,Y,Z" + (fields > 1 ? ":X,Y,Z" : ""));
    const Vec3 point = parse_vector(parts.front(), label);
    const Vec3 second = parse_vector(parts.back(), label);
    bool applied = false;
    for (TetraPatch& patch : patches) {
      if (const int corner = corner_at(patch, point); corner >= 0) applied |= change(patch, corner, second);
    }
    if (!applied) {
      throw InputError(label + " " + in_quotes(text) + ": no tetrahedron has that " +
                       (option == "edge" ? "edge" : "corner"));
    }
  }
}

Vec3 inner_point(const Arguments& arguments, const std::string& option, std::size_t index,
                 const Patches& patches) {
  const Vec3 point = parse_vector(arguments.text(option, index), arguments.label(option));
  if (std::ranges::none_of(patches, [&](const TetraPatch& patch) { return patch.contains(point); }))
    throw InputError(arguments.label(option) + ": " + vector_text(point) + " is in no tetrahedron");
  return point;
}

void change(const Arguments& arguments, Patches& patches) {
  interpolate(arguments, "corner", 1, patches, [](TetraPatch& patch, int corner, const Vec3& /*point*/) {
    patch.interpolate_corner(corner);
    return true;
  });
  interpolate(arguments, "tangent", 2, patches, [](TetraPatch& patch, int corner, const Vec3& gradient) {
    patch.interpolate_tangent_plane(corner, gradient);
    return true;
  });
  interpolate(arguments, "edge", 2, patches, [](TetraPatch& patch, int corner, const Vec3& end) {
    const int other = corner_at(patch, end);
    if (other >= 0) patch.interpolate_edge(corner, other);
    return other >= 0;
  });
  if (arguments.has("c1")) impose_c1(patches);
  for (std::size_t i = 0; i < arguments.count("split"); ++i) {
    const Vec3 point = inner_point(arguments, "split", i, patches);
    Patches pieces;
    for (const TetraPatch& patch : patches)
      std::ranges::move(patch.contains(point) ? patch.split(point) : Patches{patch},
                        std::back_inserter(pieces));
    patches = std::move(pieces);
  }
}

/// Fractions while they are short, as those of typed numbers are.
std::string equation_text(const ExactPolynomial& f) {
  const bool exact =
      std::ranges::all_of(f.terms(), [](const auto& term) { return term.coefficient.bits() < 48; });
  return to_string(Equation{f, exact});
}

void report_patches(const Patches& patches, const std::vector<occt::PatchMethod>& methods,
                    const Arguments& arguments, Result& result) {
  constexpr std::array method_names{"empty", "biquadratic", "converter"};
  constexpr std::array method_texts{"no faces", "one biquadratic face", "trimmed faces"};
  Json list = Json::array();
  for (std::size_t i = 0; i < patches.size(); ++i) {
    arguments.progress("describing", i, patches.size());
    const TetraPatch& patch = patches[i];
    const std::string equation = equation_text(patch.polynomial());
    const auto edge = patch.monotone_edge();
    const Vec3 way = edge ? patch.corners()[(*edge)[1]] - patch.corners()[(*edge)[0]] : Vec3{};
    const int method = methods.empty() ? -1 : static_cast<int>(methods[i]);
    list.push_back({{"degree", patch.degree()},
                    {"equation", equation},
                    {"single_sheet", edge.has_value()},
                    {"direction", edge ? Json(way) : Json()},
                    {"method", method < 0 ? Json() : Json(method_names[method])}});
    result.text += "Patch " + std::to_string(i + 1) + ", of degree " + std::to_string(patch.degree()) + ": " +
                   equation + "\n  " +
                   (edge ? "At most one sheet: f rises along " + vector_text(way)
                         : "The test for one sheet is not met: no edge has monotone weights") +
                   (method < 0 ? "" : std::string("; ") + method_texts[method]) + "\n";
  }
  result.report.add("patches", list);
}

void report_joints(const std::vector<Joint>& found, Result& result) {
  Json list = Json::array();
  for (const Joint& joint : found) {
    const std::array numbers{joint.patches[0] + 1, joint.patches[1] + 1};
    const char* verdict = joint.c0 > 1e-9 ? "not continuous" : joint.c1 > 1e-9 ? "C0" : "C1";
    list.push_back({{"patches", numbers}, {"c0", joint.c0}, {"c1", joint.c1}});
    result.text += "Patches " + std::to_string(numbers[0]) + " and " + std::to_string(numbers[1]) + ": " +
                   verdict + ", with residuals " + format_number(joint.c0, 2) + " in value and " +
                   format_number(joint.c1, 2) + " in gradient\n";
  }
  result.report.add("joints", list);
}

void report_points(const Patches& patches, const Arguments& arguments, Result& result) {
  Json list = Json::array();
  for (std::size_t i = 0; i < arguments.count("at"); ++i) {
    const Vec3 point = inner_point(arguments, "at", i, patches);
    const auto patch =
        std::ranges::find_if(patches, [&](const TetraPatch& each) { return each.contains(point); });
    list.push_back({{"point", point},
                    {"patch", patch - patches.begin() + 1},
                    {"value", patch->value(point)},
                    {"gradient", patch->gradient(point)}});
    result.text += "At " + vector_text(point) + ": f = " + format_number(patch->value(point), 10) +
                   ", gradient " + vector_text(patch->gradient(point)) + "\n";
  }
  result.report.add("points", list);
}

void report_shape(const occt::PatchShape& made, const Arguments& arguments, Result& result) {
  result.report.add("faces", count_of(made.shape, TopAbs_FACE))
      .add("shells", count_of(made.shape, TopAbs_SHELL))
      .add("exact", made.exact);
  result.text += "Faces: " + std::to_string(count_of(made.shape, TopAbs_FACE)) +
                 (made.exact ? "" : ", approximate") +
                 "; shells: " + std::to_string(count_of(made.shape, TopAbs_SHELL)) + "\n";
  if (!arguments.has("solid")) return;
  const double volume = volume_of(made.shape);
  result.report.add("volume", volume);
  result.text += volume_line(volume, arguments);
}

Result run(const Arguments& arguments) {
  if (arguments.has("solid") && arguments.has("no-shape"))
    throw InputError("give --solid or --no-shape, not both");
  Patches patches = given_patches(arguments);
  change(arguments, patches);
  const std::vector<Joint> found = joints(patches);
  occt::PatchShape made;
  if (arguments.has("solid") || (arguments.wants_shape() && !arguments.has("no-shape"))) {
    made = occt::convert(
        patches, {.solid = arguments.has("solid"), .progress = [&](std::size_t done, std::size_t total) {
                    arguments.progress("converting", done, total);
                  }});
  }
  Result result{.shape = made.shape};
  report_patches(patches, made.methods, arguments, result);
  report_joints(found, result);
  report_points(patches, arguments, result);
  if (!made.shape.IsNull()) report_shape(made, arguments, result);
  result.write = [patches = std::move(patches)](std::string_view /*extension*/, std::ostream& file) {
    write_patches(file, patches);
  };
  return result;
}

Option repeatable(std::string name, std::string placeholder, std::string help) {
  return {.name = std::move(name),
          .placeholder = std::move(placeholder),
          .help = std::move(help) + "; may be repeated",
          .repeatable = true};
}

const Registration registration(
    {.name = "patch",
     .summary = "algebraic patches over tetrahedra: make, change, check and convert them",
     .usage = {"FILE [--solid]", "--equation EQ --tetrahedron CORNERS [--degree N] [--solid]"},
     .details =
         "A patch is the surface f = 0 inside a tetrahedron, where f has Bernstein weights. Reports each "
         "patch's equation, whether its weights prove it a single sheet, and how far neighbours are "
         "from C1. -o writes the patches to a .json file, or their faces to any other.\n\n"
         "Changes are made in the order of the options below, to every patch that has the point named.",
     .examples = {"--equation 'x^2 + y^2 + z^2 = 1' --tetrahedron 0,0,0,2,0,0,0,2,0,0,0,2 -o octant.json",
                  "octant.json --degree 3 --split 1,1,0 -o octant.step"},
     .options =
         {{.name = "file", .placeholder = "FILE", .help = "a .json file of patches", .positional = true},
          {"equation", Kind::equation, "EQ", "make one patch of this equation in x, y and z"},
          {"tetrahedron", Kind::text, "CORNERS", "its tetrahedron, by X,Y,Z of four corners"},
          {"degree", Kind::integer, "N", "elevate to this degree, 6 at most"},
          repeatable("corner", "X,Y,Z", "pass through this corner"),
          repeatable("tangent", "X,Y,Z:GX,GY,GZ", "pass through this corner with this gradient"),
          repeatable("edge", "X,Y,Z:X,Y,Z", "contain the edge between these corners"),
          {"c1", Kind::toggle, "", "make neighbours C1, by the least change to all but the first patch"},
          repeatable("split", "X,Y,Z", "subdivide at this point of an edge, a face or the inside"),
          repeatable("at", "X,Y,Z", "report f and its gradient here"),
          {"solid", Kind::toggle, "", "close one patch to the solid f <= 0 in its tetrahedron"},
          {"no-shape", Kind::toggle, "", "make no faces, which DRAW and Python otherwise do"}},
     .makes = Makes::report_and_shape,
     .extensions = {".json"},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
