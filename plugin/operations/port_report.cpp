#include "port_report.hpp"

namespace cubica::plugin {
namespace {

std::string vector_text(const Vec3& v, double size) {
  const auto text = [&](double x) { return format_number(std::abs(x) < 1e-9 * size ? 0 : x); };
  return text(v.x) + "," + text(v.y) + "," + text(v.z);
}

std::string wall_text(const occt::PortWall& wall) {
  return format_number(wall.radius) +
         (wall.slope == 0 ? "" : " (slope " + format_number(wall.slope, 4) + ")");
}

}  // namespace

Json port_json(const occt::Port& port, std::optional<int> id) {
  return {{"id", id},
          {"open", port.open},
          {"center", port.center},
          {"direction", port.direction},
          {"radius", port.outer.radius},
          {"inner_radius", port.inner.radius},
          {"slope", port.outer.slope},
          {"inner_slope", port.inner.slope},
          {"face_radius", port.outer.face_radius},
          {"face_inner_radius", port.inner.face_radius},
          {"setback", port.outer.setback},
          {"inner_setback", port.inner.setback}};
}

std::string port_text(const occt::Port& port) {
  return "at " + vector_text(port.center, port.outer.radius) + " toward " + vector_text(port.direction, 1) +
         ", radius " + wall_text(port.outer) +
         (port.inner.radius > 0 ? ", inner radius " + wall_text(port.inner) : ", no bore") +
         (port.open ? "" : ", not open");
}

}  // namespace cubica::plugin
