#include <algorithm>

#include "front_end.hpp"

namespace cubica::plugin {
namespace {

constexpr std::size_t page_width = 100;

/// Breaks lines at spaces. The first line is taken to start at column `indent`, as the others do.
std::string wrapped(std::string_view text, std::size_t indent) {
  const std::string new_line = "\n" + std::string(indent, ' ');
  std::vector<std::string> lines;
  for (std::string_view line : split(text, '\n')) {
    while (indent + line.size() > page_width) {
      const std::size_t space = line.rfind(' ', page_width - std::min(indent, page_width));
      if (space == std::string_view::npos) break;
      lines.emplace_back(line.substr(0, space));
      line.remove_prefix(space + 1);
    }
    lines.emplace_back(line);
  }
  return joined(lines, new_line);
}

/// A shell example without its files, and with Tcl's braces for its quotes.
std::string in_tcl(const std::string& example) {
  std::string text = example.substr(0, example.find(" -o "));
  bool open = false;
  for (char& character : text) {
    if (character != '\'' && character != '"') continue;
    open = !open;
    character = open ? '{' : '}';
  }
  return text;
}

std::pair<std::string, std::string> row_of(const Option& option) {
  std::string term = option.positional ? "" : (option.name == "output" ? "-o, --" : "--") + option.name;
  if (option.kind != Kind::toggle) term += (term.empty() ? "" : " ") + option.placeholder;
  return {term, option.help + (option.fallback.empty() ? "" : " (default: " + option.fallback + ")")};
}

}  // namespace

std::string two_columns(const std::vector<std::pair<std::string, std::string>>& rows) {
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size() + 2);
  std::string text;
  for (const auto& [term, explanation] : rows) {
    text.append("\n  ").append(term).append(width - term.size(), ' ').append(wrapped(explanation, width + 2));
  }
  return text;
}

std::string help_text(const Operation& operation, Dialect dialect) {
  const bool draw = dialect == Dialect::draw;
  const std::string command = (draw ? "cubica_" : "cubica ") + operation.name;
  const std::string start = "\n  " + command + (draw && takes_result_name(operation) ? " result " : " ");
  const std::string files = !draw && operation.makes == Makes::shape ? " -o FILE" : "";

  std::string text = command + ": " + operation.summary + "\n\nUsage:";
  for (const std::string& form : operation.usage) text.append(start).append(form).append(files);
  if (!operation.details.empty()) text += "\n\n" + wrapped(operation.details, 0);
  if (draw && std::ranges::count(operation.options, Kind::equation, &Option::kind) > 0) {
    text += "\n\nThe name of a plane, cylinder, cone or sphere may stand for an equation in x, y and z.";
  }
  std::vector<std::pair<std::string, std::string>> rows(operation.options.size());
  std::ranges::transform(operation.options, rows.begin(), row_of);
  text += "\n\nOptions:" + two_columns(rows);
  if (!operation.examples.empty()) text += "\n\nExamples:";
  for (const std::string& example : operation.examples) text += start + (draw ? in_tcl(example) : example);
  return text;
}

}  // namespace cubica::plugin
