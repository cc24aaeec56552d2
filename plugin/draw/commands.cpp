// The DRAW plugin: each operation as the command cubica_<name>.
#include <unistd.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <DBRep.hxx>
#include <DrawTrSurf.hxx>
#include <Draw_Interpretor.hxx>
#include <Draw_PluginMacro.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <cstdio>
#include <cstdlib>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <iostream>

#include "front_end.hpp"

namespace cubica::plugin {
namespace {

constexpr const char* group = "Cubica";

/// DRAW takes a name that starts with a dot as a request to pick with the mouse, and waits.
bool is_variable_name(const std::string& word) {
  return !word.empty() && word[0] != '.' && word[0] != '-' && word.find("::") == std::string::npos;
}

ExactPolynomial equation_of(const BRepAdaptor_Surface& surface, const std::string& name) {
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      return occt::equation_of(surface.Plane());
    case GeomAbs_Cylinder:
      return occt::equation_of(surface.Cylinder());
    case GeomAbs_Cone:
      return occt::equation_of(surface.Cone());
    case GeomAbs_Sphere:
      return occt::equation_of(surface.Sphere());
    default:
      throw InputError(in_quotes(name) +
                       " is not a plane, cylinder, cone or sphere; give its equation instead");
  }
}

class DrawHost final : public Host {
 public:
  void print(std::string_view line) override { output_.append(output_.empty() ? "" : "\n").append(line); }
  [[nodiscard]] bool keeps_shapes() const override { return true; }

  [[nodiscard]] TopoDS_Shape find_shape(const std::string& name) const override {
    if (!is_variable_name(name)) return {};
    const char* variable = name.c_str();
    const Handle(Geom_Surface) surface = DrawTrSurf::GetSurface(variable);
    if (surface.IsNull()) return DBRep::GetExisting(variable);
    return BRepBuilderAPI_MakeFace(surface, Precision::Confusion()).Face();
  }

  [[nodiscard]] std::optional<Equation> find_equation(const std::string& name) const override {
    const TopoDS_Shape shape = find_shape(name);
    if (shape.IsNull() || shape.ShapeType() != TopAbs_FACE) return std::nullopt;
    return Equation{equation_of(BRepAdaptor_Surface(TopoDS::Face(shape), false), name), false};
  }

  [[nodiscard]] const std::string& output() const { return output_; }

 private:
  std::string output_;
};

void name_results(const std::string& name, const Result& result) {
  if (!result.shape.IsNull()) DBRep::Set(name.c_str(), result.shape);
  int number = 0;
  for (const Handle(Geom_Geometry) & geometry : result.geometry) {
    DrawTrSurf::Set((name + "_" + std::to_string(++number)).c_str(), geometry);
  }
}

/// Runs the operation and gives the Tcl result.
std::string run(const Operation& operation, std::span<const std::string> words) {
  if (asks_for_help(words)) return help_text(operation, Dialect::draw);
  if (words.empty()) throw InputError("no arguments were given\n\n" + help_text(operation, Dialect::draw));
  const bool named = takes_result_name(operation);
  if (named && !is_variable_name(words[0])) {
    throw InputError("the result's name comes first, and " + in_quotes(words[0]) + " cannot be one");
  }
  DrawHost host;
  const Result result = execute(operation, parse_words(operation, words.subspan(named ? 1 : 0)), host);
  if (named) name_results(words[0], result);
  return host.output();
}

class Command final : public Standard_Transient {
 public:
  explicit Command(const Operation& operation) : operation_(operation) {}

  // NOLINTNEXTLINE(readability-make-member-function-const): DRAW fixes the signature.
  int invoke(Draw_Interpretor& interpreter, int count, const char** words) {
    try {
      OCC_CATCH_SIGNALS
      const std::string output = run(operation_, std::vector<std::string>(words + 1, words + count));
      interpreter.Reset();
      interpreter << output.c_str();
      return 0;
    } catch (...) {
      interpreter.Reset();
      interpreter << words[0] << ": " << current_failure().message.c_str();
      return 1;
    }
  }

 private:
  const Operation& operation_;
};

int exit_with_status(Draw_Interpretor& interpreter, int count, const char** words) {
  char* end = nullptr;
  const long status = count == 2 ? std::strtol(words[1], &end, 10) : 0;
  if (end == nullptr || end == words[1] || *end != '\0') {
    interpreter << "usage: cubica_exit STATUS";
    return 1;
  }
  std::cout.flush();
  std::fflush(nullptr);
  // Only the low byte reaches the caller, and a failure must not wrap round to 0.
  std::_Exit(status >= 0 && status <= 255 ? static_cast<int>(status) : 255);
}

/// `cubica draw SCRIPT` keeps standard output from DRAW until its greeting is past.
void restore_output() {
  const char* descriptor = std::getenv("CUBICA_DRAW_OUTPUT");
  if (descriptor == nullptr) return;
  const auto kept = static_cast<int>(std::strtol(descriptor, nullptr, 10));
  unsetenv("CUBICA_DRAW_OUTPUT");
  std::cout.flush();
  std::fflush(stdout);
  if (kept > STDERR_FILENO && dup2(kept, STDOUT_FILENO) >= 0) close(kept);
}

struct Plugin {
  static void Factory(Draw_Interpretor& interpreter) {  // NOLINT(readability-identifier-naming)
    restore_output();
    for (const auto& [name, operation] : operations()) {
      const Handle(Command) command = new Command(operation);
      interpreter.Add(("cubica_" + name).c_str(), help_text(operation, Dialect::draw).c_str(), "", command,
                      &Command::invoke, group);
    }
    interpreter.Add("cubica_exit", "cubica_exit STATUS: end DRAW with this exit status, which `exit` loses",
                    "", exit_with_status, group);
  }
};

}  // namespace
}  // namespace cubica::plugin

#pragma GCC visibility push(default)
DPLUGIN(cubica::plugin::Plugin)
#pragma GCC visibility pop
