// Operations that use every service of the framework and need no geometry to speak of.
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Plane.hxx>
#include <Standard_Failure.hxx>
#include <chrono>
#include <cubica/error.hpp>
#include <ostream>
#include <thread>

#include "operation.hpp"

namespace cubica::plugin {
namespace {

void fail_as(const std::string& kind) {
  if (kind == "geometry") throw GeometryError("no answer");
  if (kind == "occt") throw Standard_Failure("kernel trouble");
  if (kind == "memory") throw std::bad_alloc();
  if (kind == "standard") throw std::out_of_range("too far");
  throw 1;  // NOLINT(hicpp-exception-baseclass)
}

Result make_cube(const Arguments& arguments) {
  const double size = arguments.positive("size");
  if (arguments.has("fail")) fail_as(arguments.text("fail"));
  arguments.note("making a cube");
  return {.report = {{"size", size}},
          .text = "A cube.",
          .shape = BRepPrimAPI_MakeBox(size, size, size).Shape(),
          .geometry = {new Geom_Plane(0, 0, 1, -size)},
          .write = [size](std::string_view extension, std::ostream& file) { file << extension << size; }};
}

Result echo(const Arguments& arguments) {
  Json report = Json::object();
  if (arguments.has("equation")) {
    const Equation equation = arguments.equation("equation");
    report.add("equation", to_string(equation)).add("exact", equation.exact);
  }
  if (arguments.has("part")) {
    const Part part = arguments.part("part");
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(part.shape, properties);
    report.add("area", properties.Mass()).add("id", part.id);
  }
  if (arguments.has("point")) report.add("point", arguments.numbers("point", 3));
  if (arguments.has("x")) report.add("x", arguments.text("x"));
  report.add("count", arguments.integer("count", 1, 9));
  return {.report = report, .text = "Heard."};
}

Result stream(const Arguments& arguments) {
  constexpr std::size_t total = 100;
  const std::chrono::duration<double> pause(arguments.number("seconds") / (total / 2.0));
  const auto work = [&](std::size_t first) {
    for (std::size_t i = first; i < total; i += 2) {
      std::this_thread::sleep_for(pause);
      arguments.print_in_order(total - 1 - i, std::to_string(total - 1 - i));
      arguments.progress("counting", i, total);
    }
  };
  const std::jthread other(work, 1);
  work(0);
  return {};
}

const Registration cube_operation({.name = "cube",
                                   .summary = "make a cube",
                                   .usage = {"--size S"},
                                   .examples = {"--size '2' -o cube.step"},
                                   .options = {{"size", Kind::number, "S", "the side"},
                                               {"fail", Kind::text, "HOW", "what to throw"}},
                                   .makes = Makes::shape,
                                   .extensions = {".csv"},
                                   .run = make_cube});

const Registration echo_operation({.name = "echo",
                                   .summary = "report the arguments",
                                   .usage = {"[EQ]"},
                                   .options = {{"equation", Kind::equation, "EQ", "an equation", "", true},
                                               {"part", Kind::shape, "FILE[:ID]", "a shape"},
                                               {"point", Kind::text, "X,Y,Z", "a point"},
                                               {"x", Kind::text, "TEXT", "any text"},
                                               {"count", Kind::integer, "N", "a count", "3"}},
                                   .run = echo});

const Registration stream_operation({.name = "stream",
                                     .summary = "count from two threads",
                                     .usage = {"--seconds T"},
                                     .options = {{"seconds", Kind::number, "T", "how long to take"}},
                                     .run = stream});

}  // namespace
}  // namespace cubica::plugin
