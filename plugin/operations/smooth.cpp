// cubica smooth and cubica macro: triangles as cubic patches.
#include <cubica/error.hpp>
#include <cubica/occt/smooth.hpp>

#include "mesh_file.hpp"
#include "operation.hpp"
#include "patch_file.hpp"
#include "shape_report.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

Result result_of(occt::SmoothShape made, const std::string& kind) {
  const int faces = count_of(made.shape, TopAbs_FACE);
  Result result{.report = {{"patches", faces},
                           {"tetrahedra", made.patches.size()},
                           {"triangles", made.triangles},
                           {"approximated", made.approximated}},
                .text = kind + " of " + std::to_string(faces) + " cubic patches over " +
                        counted(made.triangles, "triangle") + "\n",
                .shape = made.shape};
  result.write = [patches = std::move(made.patches)](std::string_view, std::ostream& file) {
    write_patches(file, patches);
  };
  return result;
}

Result run_smooth(const Arguments& arguments) {
  TriangleMesh mesh = read_mesh_file(arguments.text("mesh"));
  if (arguments.has("estimate-normals")) mesh.normals.clear();
  occt::SmoothShape made = occt::smooth(
      mesh, {.threads = arguments.threads(), .progress = [&](std::size_t done, std::size_t total) {
               arguments.progress("smoothing", done, total);
             }});
  const double volume = made.volume;
  Result result = result_of(std::move(made), "A solid");
  result.report.add("volume", volume);
  result.text += volume_line(volume, arguments);
  return result;
}

Result run_macro(const Arguments& arguments) {
  const int count = static_cast<int>(arguments.count("corner"));
  if (count < 3) throw InputError("give --corner X,Y,Z:NX,NY,NZ at least three times");
  TriangleMesh strip;
  for (int i = 0; i < count; ++i) {
    const std::vector<std::string_view> fields = split(arguments.text("corner", i), ':');
    if (fields.size() != 2)
      throw InputError("--corner must be X,Y,Z:NX,NY,NZ, not " + in_quotes(arguments.text("corner", i)));
    strip.vertices.push_back(parse_vector(fields[0], "--corner"));
    strip.normals.push_back(parse_vector(fields[1], "--corner"));
    if (i >= 2) strip.triangles.push_back({i - 2 + i % 2, i - 1 - i % 2, i});
  }
  const auto& p = strip.vertices;
  if (dot(cross(p[1] - p[0], p[2] - p[0]), strip.normals[0]) < 0)
    throw InputError("the first three corners must go counterclockwise as seen from their normals; swap two");
  std::vector<MacroControls> controls;
  for (std::size_t i = 0; i < arguments.count("controls"); ++i) {
    const std::vector<double> x = parse_numbers(arguments.text("controls", i), 10, "--controls");
    controls.push_back({{x[0], x[1], x[2]}, {x[3], x[4], x[5]}, {x[6], x[7], x[8]}, x[9]});
  }
  return result_of(occt::macro_shell(strip, controls), "A shell");
}

const Registration smooth(
    {.name = "smooth",
     .summary = "a tangent-continuous solid of cubic patches through a closed mesh's vertices",
     .usage = {"MESH [--estimate-normals]"},
     .details = "Fills each triangle with cubic patches that join smoothly, and proves each to be one sheet. "
                "Normals are the file's, or are estimated. "
                "With -o FILE.json the patches are written in implicit form, for the command patch.",
     .examples = {"pebble.obj -o pebble.step"},
     .options = {{.name = "mesh",
                  .kind = Kind::text,
                  .placeholder = "MESH",
                  .help = "a closed mesh, as an OBJ or STL file",
                  .positional = true},
                 {"estimate-normals", Kind::toggle, "", "ignore the file's normals"},
                 threads_option()},
     .makes = Makes::shape,
     .extensions = {".json"},
     .run = run_smooth});

const Registration macro(
    {.name = "macro",
     .summary = "cubic patches that fill a triangle with given corner normals",
     .usage = {"--corner X,Y,Z:NX,NY,NZ --corner ... --corner ... [--controls C]"},
     .details = "The first three corners go counterclockwise as seen from their normals. Each further corner "
                "makes a neighbouring triangle with the two before it, "
                "and all the patches join C1. With -o FILE.json they are written in implicit form, for the "
                "command patch.",
     .examples = {"--corner 0,0,0:-1,-1,3 --corner 10,0,0:1,0,2 --corner 0,10,0:0,1,2 -o dome.step"},
     .options = {{.name = "corner",
                  .kind = Kind::text,
                  .placeholder = "X,Y,Z:NX,NY,NZ",
                  .help = "a corner and its normal",
                  .repeatable = true},
                 {.name = "controls",
                  .kind = Kind::text,
                  .placeholder = "C",
                  .help = "ten changes to the fair shape, once for each triangle: lean and flatten for each "
                          "side, sink for each corner, and press",
                  .repeatable = true}},
     .makes = Makes::shape,
     .extensions = {".json"},
     .run = run_macro});

}  // namespace
}  // namespace cubica::plugin
