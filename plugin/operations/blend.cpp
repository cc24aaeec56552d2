#include <cubica/error.hpp>

#include "blend_report.hpp"

namespace cubica::plugin {
namespace {

Result run(const Arguments& arguments) {
  const bool ends = arguments.has("from") || arguments.has("to");
  const bool quadrics =
      arguments.has("g1") || arguments.has("h1") || arguments.has("g2") || arguments.has("h2");
  if (ends == quadrics) throw InputError("give either --from and --to, or --g1, --h1, --g2 and --h2");
  const double tolerance = arguments.positive("tolerance");
  if (ends) {
    PipeEnd from = read_end(arguments, "from");
    PipeEnd to = read_end(arguments, "to");
    apply_wall(arguments, from, to);
    BlendOptions options = read_chain_options(arguments);
    options.tolerance = tolerance;
    return describe(blend(from, to, options), arguments);
  }
  for (const char* name : {"wall", "max-bulge", "tension"}) {
    if (arguments.has(name)) throw InputError(arguments.label(name) + " needs --from and --to");
  }
  if (read_chain_options(arguments).pieces > 1) throw InputError("a chain of pieces needs --from and --to");
  const ClippedQuadric first{arguments.equation("g1"), arguments.equation("h1")};
  const ClippedQuadric second{arguments.equation("g2"), arguments.equation("h2")};
  const Blend result = blend(first, second, tolerance);
  if (!result.pieces[0].equation().exact) {
    arguments.note(
        "the ends are rounded, or have a cubic only within the tolerance, so its equation is rounded");
  }
  return describe(result, arguments);
}

const Registration registration(
    {.name = "blend",
     .summary = "a solid of cubic surfaces, tangent to two pipe ends or two clipped quadrics",
     .usage = {"--from END --to END", "--g1 EQ --h1 EQ --g2 EQ --h2 EQ"},
     .details =
         "END is X,Y,Z:DX,DY,DZ:R[:SLOPE]: the circle's centre, the direction out of that pipe into the "
         "blend, the outer radius, and for a cone the change of radius per unit length along that direction.",
     .examples = {"--from 0,0,0:1,0,0:30 --to 90,90,20:0,-1,0:20 --wall 3 -o bend.step",
                  "--g1 'y^2+z^2=1' --h1 x=3 --g2 'x^2+z^2=1' --h2 y=3 -o elbow.step"},
     .options = with_chain_options({{"from", Kind::text, "END", "the first end"},
                                    {"to", Kind::text, "END", "the second end"},
                                    {"g1", Kind::equation, "EQ", "the first quadric"},
                                    {"h1", Kind::equation, "EQ", "the plane at which it ends"},
                                    {"g2", Kind::equation, "EQ", "the second quadric"},
                                    {"h2", Kind::equation, "EQ", "the plane at which it ends"},
                                    {"tolerance", Kind::number, "T",
                                     "how far rounded input may be from having a cubic", "1e-7"}}),
     .makes = Makes::shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
