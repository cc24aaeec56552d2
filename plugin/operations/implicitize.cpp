#include <chrono>
#include <cubica/implicitize.hpp>

#include "face_forms.hpp"
#include "map_input.hpp"
#include "map_report.hpp"
#include "operation.hpp"

namespace cubica::plugin {
namespace {

Result implicitize_map(const Arguments& arguments) {
  const MapInput input = read_map(arguments);
  const auto progress = [&](std::string_view stage, std::size_t done, std::size_t total) {
    arguments.progress(stage, done, total);
  };
  const auto start = std::chrono::steady_clock::now();
  const Implicitization found = implicitize(input.map, {.radicands = input.radicands, .progress = progress});
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

  const std::string equation = to_string(found.equation);
  Result result;
  result.report = {{"equation", equation},
                   {"degree", found.degree},
                   {"map_degree", found.map_degree},
                   {"seconds", seconds.count()}};
  result.text = equation + " = 0\nDegree " + std::to_string(found.degree) + "; the map is " +
                std::to_string(found.map_degree) + " to 1.";
  if (input.radicands.empty()) {
    const std::string factor = to_string(found.common_factor, "st");
    result.report.add("common_factor", factor);
    if (found.common_factor.degree() > 0) result.text += "\nCommon factor, divided out: " + factor;
  }
  report_map_structure(input.map, input.radicands, result);
  return result;
}

Result run(const Arguments& arguments) {
  return asks_for_face_forms(arguments) ? face_forms(arguments) : implicitize_map(arguments);
}

const Registration registration(
    {.name = "implicitize",
     .summary = "the implicit equation of a parametric surface",
     .usage = {"--x P --y P --z P [--w P]", "--net FILE", "FILE [--tolerance T]"},
     .details =
         "Gives the exact, irreducible equation of the surface (x/w, y/w, z/w) in s and t, or of a Bezier "
         "patch. The map may have total degree 6, or degrees in s and t whose product is at most 18. "
         "For a shape, gives each face the equation of lowest degree within the tolerance, or else a form "
         "for "
         "each of its spans.",
     .examples = {"--x 2s --y 2t --z '1 - s^2 - t^2' --w '1 + s^2 + t^2'"},
     .options = {{"file", Kind::shape, "FILE", "a shape, a face or a surface", "", true},
                 {"tolerance", Kind::number, "T", "how far a face may be from its form", "1e-7"},
                 {"x", Kind::equation, "P", "the numerator of x, a polynomial in s and t"},
                 {"y", Kind::equation, "P", "the numerator of y"},
                 {"z", Kind::equation, "P", "the numerator of z"},
                 {"w", Kind::equation, "P", "the denominator", "1"},
                 {"net", Kind::text, "FILE",
                  "a Bezier net: a row on each line, with ; between its points, each as X Y Z [WEIGHT]"}},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
