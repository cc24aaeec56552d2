#include <algorithm>
#include <atomic>
#include <cubica/error.hpp>
#include <cubica/threads.hpp>

#include "lines_report.hpp"
#include "text_file.hpp"

namespace cubica::plugin {
namespace {

struct Entry {
  std::size_t line_number;
  std::string_view equation;
};

/// Drops comments, quotes and the punctuation of a list, such as Magma's "name := [ ..., ... ];".
std::vector<Entry> entries_of(std::string_view text, const Arguments& arguments) {
  const std::vector<std::string_view> lines = text_lines(text);
  std::vector<Entry> entries;
  bool in_list = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string_view line = trimmed(lines[i].substr(0, std::min(lines[i].find('#'), lines[i].find("//"))));
    if (entries.empty() && !in_list &&
        (line == "[" || (line.ends_with('[') && line.find('=') != std::string_view::npos))) {
      in_list = true;
      continue;
    }
    const auto drop_separators = [&] {
      while (line.ends_with(',') || line.ends_with(';')) line = trimmed(line.substr(0, line.size() - 1));
    };
    drop_separators();
    const bool last =
        in_list && std::ranges::count(line, ']') > std::ranges::count(line, '[') && line.ends_with(']');
    if (last) line = trimmed(line.substr(0, line.size() - 1));
    drop_separators();
    if (line.size() >= 2 && line.starts_with('"') && line.ends_with('"'))
      line = line.substr(1, line.size() - 2);
    if (!line.empty()) entries.push_back({i + 1, line});
    if (!last) continue;
    if (std::any_of(lines.begin() + static_cast<long>(i) + 1, lines.end(),
                    [](auto rest) { return !rest.empty(); })) {
      arguments.note("The list ends at line " + std::to_string(i + 1) + "; what follows is not read.");
    }
    break;
  }
  return entries;
}

}  // namespace

void run_lines_batch(const Arguments& arguments, const LinesOptions& options) {
  const std::size_t threads = arguments.threads();
  const std::string text = read_text_file(arguments.text("batch"));
  const std::vector<Entry> entries = entries_of(text, arguments);
  if (entries.empty())
    throw InputError(in_quotes(arguments.text("batch")) + " has no equations; give one a line");

  std::vector<std::exception_ptr> failures(entries.size());
  const auto answer = [&](std::size_t i) -> Json {
    try {
      const Equation equation = parse_equation(entries[i].equation, "xyzw");
      return lines_json(find_lines(equation.polynomial, options), equation.exact);
    } catch (const Error& error) {
      failures[i] = std::current_exception();
      return {{"error", error.what()}, {"input_line", entries[i].line_number}};
    }
  };
  std::atomic<std::size_t> done = 0;
  for_each_index(entries.size(), threads, [&](std::size_t i) {
    arguments.print_in_order(i, answer(i).text());
    arguments.progress("cubics", ++done, entries.size());
  });

  const auto failed = [](const std::exception_ptr& failure) { return failure != nullptr; };
  const auto first = std::ranges::find_if(failures, failed);
  if (first == failures.end()) return;
  const std::string summary = std::to_string(std::ranges::count_if(failures, failed)) + " of " +
                              std::to_string(entries.size()) + " equations failed, the first at line " +
                              std::to_string(entries[first - failures.begin()].line_number) + ": ";
  try {
    std::rethrow_exception(*first);
  } catch (const InputError& error) {
    throw InputError(summary + error.what());
  } catch (const Error& error) {
    throw GeometryError(summary + error.what());
  }
}

}  // namespace cubica::plugin
