#include <cubica/error.hpp>
#include <cubica/fittings.hpp>

#include "blend_report.hpp"

namespace cubica::plugin {
namespace {

std::array<FittingEnd, 2> read_ends(const Arguments& arguments, double to_diameter) {
  const auto walls = read_pair(arguments, "wall");
  const auto straights = read_pair(arguments, "straight");
  return {FittingEnd{arguments.positive("diameter"), walls[0], straights[0]},
          {to_diameter, walls[1], straights[1]}};
}

Result run_elbow(const Arguments& arguments) {
  if (arguments.has("tension")) throw InputError("an elbow follows a circular arc; for a tension, use blend");
  const auto ends =
      read_ends(arguments, arguments.positive(arguments.has("to-diameter") ? "to-diameter" : "diameter"));
  return describe(elbow(ends[0], ends[1], arguments.number("angle"), arguments.positive("bend-radius"),
                        read_chain_options(arguments)),
                  arguments);
}

Result run_reducer(const Arguments& arguments) {
  if (arguments.has("eccentric") && arguments.has("concentric"))
    throw InputError("give --eccentric or --concentric, not both");
  const auto ends = read_ends(arguments, arguments.positive("to-diameter"));
  const auto kind = arguments.has("eccentric") ? ReducerKind::eccentric : ReducerKind::concentric;
  return describe(
      reducer(ends[0], ends[1], arguments.positive("length"), kind, read_chain_options(arguments)),
      arguments);
}

std::vector<Option> fitting_options(const std::vector<Option>& own) {
  std::vector<Option> options{{"diameter", Kind::number, "D", "the outer diameter at the start"},
                              {"to-diameter", Kind::number, "D", "the outer diameter at the end"}};
  options.insert(options.end(), own.begin(), own.end());
  options.push_back(
      {"straight", Kind::text, "L[,L]", "add plain pipe of this length at both ends, or at each"});
  return with_chain_options(options);
}

const Registration elbow_registration(
    {.name = "elbow",
     .summary = "a pipe elbow, which may reduce",
     .usage = {"--diameter D [--to-diameter D] --angle DEG --bend-radius R"},
     .details = "It starts at the origin along +x, and turns toward +y.",
     .examples = {"--diameter 60 --to-diameter 40 --angle 90 --bend-radius 90 --wall 3 -o elbow.step"},
     .options = fitting_options({{"angle", Kind::number, "DEG", "how far it turns, less than 360"},
                                 {"bend-radius", Kind::number, "R", "the radius of its centre line"}}),
     .makes = Makes::shape,
     .run = run_elbow});

const Registration reducer_registration(
    {.name = "reducer",
     .summary = "a concentric or eccentric pipe reducer",
     .usage = {"--diameter D --to-diameter D --length L [--eccentric]"},
     .details = "It starts at the origin and runs along +x. An eccentric one is flat along its -y side.",
     .examples = {"--diameter 4.5 --to-diameter 2.375 --length 4 --eccentric --wall 0.237,0.154 --unit inch "
                  "-o reducer.step"},
     .options = fitting_options({{"length", Kind::number, "L", "the length, without straight ends"},
                                 {"eccentric", Kind::toggle, "", "keep one side flat"},
                                 {"concentric", Kind::toggle, "", "keep one axis; the default"}}),
     .makes = Makes::shape,
     .run = run_reducer});

}  // namespace
}  // namespace cubica::plugin
