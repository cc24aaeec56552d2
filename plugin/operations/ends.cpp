#include <cubica/occt/convert.hpp>

#include "port_report.hpp"

namespace cubica::plugin {
namespace {

/// An open port's badge is at its centre. The others' are on their faces, as many share an axis.
Vec3 badge_position(const occt::Port& port) {
  return port.open ? port.center : port.center + port.outer.radius * perpendicular(port.direction);
}

Result run(const Arguments& arguments) {
  Result result{.shape = arguments.shape("part")};
  Json list = Json::array();
  int id = 0;
  for (const occt::Port& port : occt::find_ports(result.shape)) {
    if (!port.open && arguments.has("open")) break;
    const std::string number = std::to_string(++id);
    list.push_back(port_json(port, id));
    result.text += "\n  " + number + ": " + port_text(port);
    result.write_options.labels.push_back({occt::to_point(badge_position(port)), number});
  }
  result.report = {{"ends", list}};
  result.text = id == 0 ? "No round ports." : "Round ports, in " + arguments.unit_name() + ":" + result.text;
  return result;
}

const Registration registration(
    {.name = "ends",
     .summary = "the round ports of a part, open ends first",
     .usage = {"PART [--open]"},
     .details = "Each has its centre, its direction out of the part, and the radii and slopes of the pipe "
                "behind any fillet or chamfer. A picture shows their numbers, which join takes as PART:ID.",
     .examples = {"tee.step -o tee.png"},
     .options = {{.name = "part",
                  .kind = Kind::shape,
                  .placeholder = "PART",
                  .help = "the part or assembly",
                  .positional = true},
                 {"open", Kind::toggle, "", "leave out shoulders and covered ends"}},
     .makes = Makes::picture,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
