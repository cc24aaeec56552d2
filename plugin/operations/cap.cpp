#include <cubica/occt/cap.hpp>

#include "blend_report.hpp"

namespace cubica::plugin {
namespace {

Result run(const Arguments& arguments) {
  PipeEnd end = read_end(arguments, "end");
  if (arguments.has("wall")) end.wall = arguments.positive("wall");
  const double height = arguments.has("height") ? arguments.positive("height") : end.radius;
  const CappedPipe pipe = cap(end, height, arguments.number("length"));
  const std::string equation = to_string(pipe.outside.equation);
  const std::optional<double> wall = thinnest_wall(pipe);
  const std::string& unit = arguments.unit_name();
  std::string text = "A G2 cubic cap, " + format_number(height) + " " + unit + " high. The volume is " +
                     format_number(volume(pipe)) + " " + unit + "^3.\n";
  if (wall) text += "The wall is " + format_number(*wall) + " " + unit + " at its thinnest.\n";
  return {.report = {{"equation", equation},
                     {"bore_equation", pipe.bore ? Json(to_string(pipe.bore->equation)) : Json()},
                     {"tip", pipe.center + height * pipe.axis},
                     {"volume", volume(pipe)},
                     {"thinnest_wall", wall}},
          .text = text + equation + " = 0",
          .shape = occt::make_solid(pipe)};
}

const Registration registration(
    {.name = "cap",
     .summary = "a pipe closed by a cubic with continuous curvature, as a solid",
     .usage = {"--end END [--height H] [--length L] [--wall T]"},
     .details =
         "END is X,Y,Z:DX,DY,DZ:R[:SLOPE]: the circle's centre, the direction out of the pipe into the "
         "cap, the outer radius, and for a cone the change of radius per unit length along that direction.",
     .examples = {"--end 0,0,0:0,0,1:30 --height 40 --length 100 --wall 3 -o capped.step"},
     .options = {{"end", Kind::text, "END", "the end to close"},
                 {"height", Kind::number, "H", "of the tip above the end; the radius by default"},
                 {"length", Kind::number, "L", "of the pipe behind the end", "0"},
                 {"wall", Kind::number, "T", "makes it hollow, with this wall at the end and at the tip"}},
     .makes = Makes::shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
