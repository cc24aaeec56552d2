#include "draw_launcher.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cubica/error.hpp>
#include <fstream>
#include <system_error>

namespace cubica::plugin {
namespace {

namespace fs = std::filesystem;

// DRAW itself exits with 0 whatever happens, so `exit` is sent through the plugin. The script's path comes
// by the environment, where Tcl never reads it as code.
constexpr const char* script_driver = R"tcl(
if {[catch {pload CUBICA} message] || [info commands cubica_exit] eq ""} {
  puts stderr "cubica: the DRAW plugin could not be loaded. $message"
  exec kill [pid]
}
proc exit {{status 0}} {
  foreach channel [chan names] { catch {flush $channel} }
  ::cubica_exit $status
}
if {[catch {source -encoding utf-8 $::env(CUBICA_DRAW_SCRIPT)}]} {
  puts stderr $::errorInfo
  exit 1
}
exit 0
)tcl";

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The folder of the plugin, found from this program's own place in a build tree or an installed one.
fs::path library_folder() {
  const fs::path program_folder = fs::read_symlink("/proc/self/exe").parent_path();
  for (const char* relative : {CUBICA_LIBRARY_FROM_PROGRAM, "../lib"}) {
    fs::path folder = (program_folder / relative).lexically_normal();
    if (fs::exists(folder / "libCubicaDraw.so") && fs::exists(folder / "cubica/DrawPlugin")) return folder;
  }
  throw InputError(
      "the DRAW plugin is missing; install libocct-draw-dev, tcl-dev and tk-dev, and build again");
}

void make_plugin_findable() {
  const fs::path folder = library_folder();
  const std::string others = environment("LD_LIBRARY_PATH");
  setenv("LD_LIBRARY_PATH", (folder.string() + (others.empty() ? "" : ":" + others)).c_str(), 1);
  setenv("CSF_DrawPluginDefaults", (folder / "cubica").c_str(), 1);
  setenv("CSF_CubicaPluginDefaults", (folder / "cubica").c_str(), 1);
}

/// DRAW greets on standard output. This sets that aside, and the plugin puts it back when it loads.
void mute_greeting() {
  const int kept = dup(STDOUT_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  if (kept < 0 || nowhere < 0) return;
  setenv("CUBICA_DRAW_OUTPUT", std::to_string(kept).c_str(), 1);
  dup2(nowhere, STDOUT_FILENO);
}

Result run(const Arguments& arguments) {
  std::vector<const char*> words{""};
  if (arguments.has("script")) {
    const fs::path script = arguments.text("script");
    if (!std::ifstream(script) || fs::is_directory(script)) {
      throw InputError("cannot read the script " + in_quotes(script.string()));
    }
    // Absolute, because Tcl would expand a leading tilde.
    setenv("CUBICA_DRAW_SCRIPT", fs::absolute(script).c_str(), 1);
    words.insert(words.end(), {"-b", "-c", script_driver});
    mute_greeting();
  } else if (environment("DISPLAY").empty()) {
    words.push_back("-b");
  }
  words.push_back(nullptr);
  make_plugin_findable();
  std::signal(SIGPIPE, SIG_DFL);

  for (const char* program : {CUBICA_DRAW_PROGRAM, "occt-draw", "DRAWEXE"}) {
    words.front() = program;
    execvp(program, const_cast<char* const*>(words.data()));  // NOLINT(cppcoreguidelines-pro-type-const-cast)
  }
  throw InputError("cannot start occt-draw or DRAWEXE (" + std::generic_category().message(errno) +
                   "); install the package occt-draw, or put DRAWEXE on the PATH");
}

}  // namespace

Operation draw_launcher() {
  return {.name = "draw",
          .summary = "start Open CASCADE's DRAW, ready for `pload CUBICA`",
          .usage = {"[SCRIPT]"},
          .details =
              "With a script, DRAW runs it and ends. The exit status is 1 after a Tcl error, 2 if the script "
              "cannot be read, and otherwise what the script gave to `exit`, or 0.",
          .examples = {"model.tcl"},
          .options = {{.name = "script", .placeholder = "SCRIPT", .help = "a Tcl script", .positional = true},
                      {"help", Kind::toggle, "", "show this help"}},
          .run = run};
}

}  // namespace cubica::plugin
