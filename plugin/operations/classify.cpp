// cubica classify: whether points are in, on or out of a shape or an equation.
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <algorithm>
#include <chrono>
#include <cubica/occt/classifier.hpp>
#include <cubica/occt/convert.hpp>

#include "front_end.hpp"
#include "number_table.hpp"
#include "states.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

constexpr double most_grid_points = 2e8;
/// A grid's points are made this many at a time.
constexpr std::size_t grid_batch = 1U << 20U;

void check_usage(const Arguments& arguments) {
  if (arguments.has("part") == arguments.has("equation"))
    throw InputError("give either PART or --equation EQ");
  if (std::ranges::count(std::array{arguments.has("points"), arguments.has("point"), arguments.has("grid")},
                         true) != 1)
    throw InputError("give one of --points FILE, --point X,Y,Z and --grid NX,NY,NZ");
  if (arguments.has("box") && !arguments.has("grid")) throw InputError("--box goes with --grid");
  if (arguments.has("equation") && arguments.has("solids"))
    throw InputError("--solids needs a part; an equation has none");
  if (arguments.has("equation") && arguments.has("grid") && !arguments.has("box"))
    throw InputError("an equation has no bounds, so --grid needs --box X0,Y0,Z0,X1,Y1,Z1");
  for (const std::filesystem::path& file : arguments.outputs()) {
    if (own_extension(operations().at("classify"), file).starts_with(".vt") && !arguments.has("grid"))
      throw InputError("a VTK image needs --grid; a list of points goes to .csv, which ParaView reads too");
  }
}

Grid grid_of(const Arguments& arguments, const TopoDS_Shape& shape) {
  const Vec3 size = parse_vector(arguments.text("grid"), "--grid");
  Grid grid;
  if (arguments.has("box")) {
    const BoxDomain box = read_box(arguments);
    grid.low = box.low;
    grid.high = box.high;
  } else {
    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box, false, false);
    if (box.IsVoid() || box.IsOpen()) throw GeometryError("the shape has no bounds; give a solid, or --box");
    grid.low = occt::to_vec3(box.CornerMin());
    grid.high = occt::to_vec3(box.CornerMax());
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (size[axis] < 1 || size[axis] != std::floor(size[axis]) || size.x * size.y * size.z > most_grid_points)
      throw InputError("--grid needs three whole numbers from 1, for at most 200 million points");
    grid.size[axis] = static_cast<std::size_t>(size[axis]);
    const double length = grid.high[axis] - grid.low[axis];
    if (arguments.has("box") && (!std::isfinite(length) || length < 0 || (length == 0 && size[axis] > 1)))
      throw InputError("--box needs the low corner and then the high one: X0,Y0,Z0,X1,Y1,Z1");
  }
  return grid;
}

States points_of(const Arguments& arguments, const TopoDS_Shape& shape) {
  States states;
  if (arguments.has("grid")) states.grid = grid_of(arguments, shape);
  if (arguments.has("points")) states.xyz = read_number_table(arguments, "points", {"x", "y", "z"});
  for (std::size_t i = 0; i < arguments.count("point"); ++i) {
    const Vec3 point = parse_vector(arguments.text("point", i), "--point");
    states.xyz.insert(states.xyz.end(), {point.x, point.y, point.z});
  }
  states.sides.resize(states.grid ? states.grid->size[0] * states.grid->size[1] * states.grid->size[2]
                                  : states.xyz.size() / 3);
  if (arguments.has("solids")) states.solids.resize(states.sides.size());
  return states;
}

/// Gives `visit` the coordinates of all points, a run at a time, with the index of the run's first point.
void for_each_run(const States& states,
                  const std::function<void(std::span<const double>, std::size_t)>& visit) {
  if (!states.grid) return visit(states.xyz, 0);
  std::vector<double> xyz;
  for (std::size_t first = 0; first < states.sides.size(); first += grid_batch) {
    xyz.resize(3 * std::min(grid_batch, states.sides.size() - first));
    Vec3 point;
    std::size_t column = first % states.grid->size[0];
    for (std::size_t i = 0; 3 * i < xyz.size(); ++i) {
      if (i == 0 || column == 0) point = states.point(first + i);
      point.x = states.grid->coordinate(0, column);
      for (int axis = 0; axis < 3; ++axis) xyz[3 * i + axis] = point[axis];
      if (++column == states.grid->size[0]) column = 0;
    }
    visit(xyz, first);
  }
}

Json json_of(const States& states, bool summary, double seconds) {
  Json counts;
  for (const Side side : {Side::inside, Side::on, Side::outside})
    counts.add(name_of(side), std::ranges::count(states.sides, side));
  Json report{{"counts", counts}, {"seconds", seconds}};
  if (const auto& grid = states.grid)
    report.add("grid", {{"size", grid->size}, {"low", grid->low}, {"high", grid->high}});
  if (summary) return report;
  const std::array<Json, 3> names{"in", "on", "out"};
  Json list = Json::array();
  for (const Side side : states.sides) list.push_back(names[static_cast<int>(side) + 1]);
  report.add("states", list);
  if (!states.solids.empty()) report.add("solids", states.solids);
  return report;
}

std::string text_of(const States& states, bool summary) {
  std::string text;
  if (summary) {
    for (const Side side : {Side::inside, Side::on, Side::outside})
      text.append(name_of(side)) += " " + std::to_string(std::ranges::count(states.sides, side)) + "\n";
    return text;
  }
  text.reserve(4 * states.sides.size());
  for (std::size_t i = 0; i < states.sides.size(); ++i) {
    text += name_of(states.sides[i]);
    if (!states.solids.empty()) text.append(" ") += std::to_string(states.solids[i]);
    text += '\n';
  }
  return text;
}

Result run(const Arguments& arguments) {
  check_usage(arguments);
  BatchOptions options{.tolerance = arguments.number("tolerance"), .threads = arguments.threads()};
  if (options.tolerance < 0) throw InputError("--tolerance is a distance, so it cannot be negative");
  const std::size_t memory_cap = std::size_t{1'000'000} * arguments.integer("memory", 1, 1'000'000);
  const bool of_shape = arguments.has("part");
  const ExactPolynomial f = of_shape ? ExactPolynomial() : arguments.equation("equation").polynomial;
  if (!of_shape && f.is_zero()) throw InputError("--equation holds at every point; give one of a surface");
  const TopoDS_Shape shape = of_shape ? arguments.shape("part") : TopoDS_Shape();
  const auto states = std::make_shared<States>(points_of(arguments, shape));

  const auto start = std::chrono::steady_clock::now();
  occt::Classifier classifier;
  if (of_shape) classifier.Load(shape, {.memory_cap = memory_cap});
  for_each_run(*states, [&](std::span<const double> xyz, std::size_t first) {
    options.progress = [&](std::size_t done, std::size_t) {
      arguments.progress("points", first + done, states->sides.size());
    };
    const std::span<Side> sides = std::span(states->sides).subspan(first, xyz.size() / 3);
    if (!of_shape) return classify(f, xyz, sides, options);
    const std::span<int> solids = states->solids;
    classifier.classify(xyz, sides, options, solids.empty() ? solids : solids.subspan(first, sides.size()));
  });
  for (int& solid : states->solids) ++solid;
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;

  Result result{.write = [states](std::string_view extension, std::ostream& file) {
    write_states(*states, extension, file);
  }};
  if (arguments.has("json")) {
    result.report = json_of(*states, arguments.has("summary"), time.count());
  } else {
    result.text = text_of(*states, arguments.has("summary"));
  }
  return result;
}

const Registration registration(
    {.name = "classify",
     .summary = "whether points are in, on or out of a solid",
     .usage = {"PART --points FILE", "PART --grid NX,NY,NZ [--box BOX]", "PART --point X,Y,Z",
               "--equation EQ --points FILE"},
     .details =
         "Prints in, out or on for each point, in order. On means within the tolerance of the boundary, as "
         "a distance. An equation's inside is where its left side is less than its right.\n\n"
         "A file of points is text with three numbers a row, or a NumPy .npy array. A grid runs from "
         "corner to corner of its box, x fastest. In .npy and VTK files, in is -1, on is 0 and out is 1.",
     .examples = {"pump.step --points scan.csv", "pump.step --grid 200,200,100 --summary -o pump.vti",
                  "--equation 'x^2 + y^2 + z^2 = 4' --point 1,1,1"},
     .options =
         {{.name = "part",
           .kind = Kind::shape,
           .placeholder = "PART",
           .help = "the solid or assembly",
           .positional = true},
          {"equation", Kind::equation, "EQ", "an equation in x, y and z, in place of a part"},
          {"points", Kind::text, "FILE", "the points, as text or .npy; - reads text from standard input"},
          {.name = "point", .placeholder = "X,Y,Z", .help = "one point; may be repeated", .repeatable = true},
          {"grid", Kind::text, "NX,NY,NZ", "the points of a grid along each axis"},
          {"box", Kind::text, "BOX", "the grid's corners X0,Y0,Z0,X1,Y1,Z1; by default the part's"},
          {"tolerance", Kind::number, "T", "how far from the boundary a point is still on it", "1e-7"},
          {"solids", Kind::toggle, "", "add the number of the solid that holds each point, or 0"},
          {"summary", Kind::toggle, "", "print only how many points have each state"},
          decimal_option(),
          threads_option(),
          {"memory", Kind::integer, "MB", "the most memory that the classifier itself takes", "500"}},
     .extensions = {".npy", ".csv", ".vti", ".vtk"},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
