// The `cubica` program.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_PrinterOStream.hxx>
#include <Standard_Version.hxx>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cubica/error.hpp>
#include <system_error>

#include "draw_launcher.hpp"
#include "front_end.hpp"

namespace cubica::plugin {
namespace {

class Terminal final : public Host {
 public:
  void print(std::string_view line) override {
    if (std::fwrite(line.data(), 1, line.size(), stdout) != line.size() || std::fputc('\n', stdout) == EOF ||
        std::fflush(stdout) != 0) {
      throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
    }
  }
};

std::vector<const Operation*> commands() {
  static const Operation draw = draw_launcher();
  std::vector<const Operation*> all;
  for (const auto& entry : operations()) all.push_back(&entry.second);
  all.push_back(&draw);
  return all;
}

const Operation& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Operation* command : commands()) {
    if (command->name == name) return *command;
    names.push_back(command->name);
  }
  names.insert(names.end(), {"help", "--help", "--version"});
  const std::string guess = nearest(name, names);
  throw InputError("unknown command " + in_quotes(name) +
                   (guess.empty() ? "; `cubica help` lists the commands" : "; did you mean " + guess + "?"));
}

std::string overview() {
  std::vector<std::pair<std::string, std::string>> rows;
  for (const Operation* command : commands()) rows.emplace_back(command->name, command->summary);
  return "Cubica: exact implicit and B-spline forms of low-degree surfaces, for Open CASCADE\n\n"
         "Usage:\n  cubica COMMAND [OPTIONS]\n  cubica help COMMAND\n  cubica --version\n\nCommands:" +
         two_columns(rows) +
         "\n\nExit status: 0 when done, 1 if the geometry has no answer, 2 for bad usage or a bad file.";
}

void dispatch(const std::string& first, std::span<const std::string> rest, Terminal& terminal) {
  if (first == "--version") {
    terminal.print("cubica " CUBICA_VERSION " (Open CASCADE " OCC_VERSION_COMPLETE ")");
  } else if (first == "help" || asks_for_help({&first, 1})) {
    const bool general = rest.empty() || rest[0] == "help" || asks_for_help(rest.first(1));
    terminal.print(general ? overview() : help_text(find_command(rest[0]), Dialect::shell));
  } else if (const Operation& command = find_command(first); asks_for_help(rest)) {
    terminal.print(help_text(command, Dialect::shell));
  } else if (operations().contains(first)) {
    if (rest.empty()) throw InputError("no arguments were given\n\n" + help_text(command, Dialect::shell));
    execute(command, parse_words(command, rest), terminal);
  } else {
    command.run(Arguments(command, parse_words(command, rest), terminal));
  }
}

int run(const std::vector<std::string>& words) {
  Terminal terminal;
  try {
    if (words.empty()) throw InputError("no command was given\n\n" + overview());
    dispatch(words[0], std::span(words).subspan(1), terminal);
    return 0;
  } catch (...) {
    const Failure failure = current_failure();
    terminal.note("cubica: " + failure.message);
    return failure.status;
  }
}

}  // namespace
}  // namespace cubica::plugin

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then fails a write, which is reported and leaves no stray file.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // OCCT prints its banners to standard output, which is for results alone.
  Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
  return cubica::plugin::run({argv + 1, argv + argc});
}
