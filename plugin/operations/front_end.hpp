// What a front end needs to offer the table of operations.
#pragma once
#include <span>

#include "operation.hpp"

namespace cubica::plugin {

/// Where a run's words come from and its output goes.
class Host {
 public:
  virtual ~Host() = default;
  /// A line of results.
  virtual void print(std::string_view line) = 0;
  /// A line that is no result. Goes to standard error.
  virtual void note(std::string_view line);
  /// Whether the host takes the resulting shape, so that it needs no file.
  [[nodiscard]] virtual bool keeps_shapes() const { return false; }
  /// The host's variable of that name, if it has one.
  [[nodiscard]] virtual TopoDS_Shape find_shape(const std::string& /*name*/) const { return {}; }
  [[nodiscard]] virtual std::optional<Equation> find_equation(const std::string& /*name*/) const {
    return std::nullopt;
  }
};

/// The table, by name.
[[nodiscard]] const std::map<std::string, Operation, std::less<>>& operations();
/// The common options that apply to the operation are added to its own, as Registration does.
[[nodiscard]] Operation with_common_options(Operation operation);
[[nodiscard]] inline bool takes_result_name(const Operation& operation) {
  return operation.makes == Makes::shape || operation.makes == Makes::report_and_shape;
}

/// The extension of `file` in lower case if the operation writes that kind itself, else nothing.
[[nodiscard]] std::string own_extension(const Operation& operation, const std::filesystem::path& file);

/// Sorts the words of a command by option. Flags take one dash or two.
[[nodiscard]] Arguments::Values parse_words(const Operation& operation, std::span<const std::string> words);
[[nodiscard]] bool asks_for_help(std::span<const std::string> words);

/// Checks the values, runs the operation, prints its text or JSON to the host and writes its files.
Result execute(const Operation& operation, Arguments::Values values, Host& host);

enum class Dialect { shell, draw };
[[nodiscard]] std::string help_text(const Operation& operation, Dialect dialect);
/// Rows of a term and its wrapped explanation.
[[nodiscard]] std::string two_columns(const std::vector<std::pair<std::string, std::string>>& rows);
/// The candidate that `word` is most likely a slip for, or nothing.
[[nodiscard]] std::string nearest(std::string_view word, const std::vector<std::string>& candidates);
[[nodiscard]] std::string joined(const std::vector<std::string>& items, std::string_view separator);

struct Failure {
  /// The exit status: 2 for bad input, else 1.
  int status = 1;
  std::string message;
};

/// Describes the exception being handled, of whatever type.
[[nodiscard]] Failure current_failure();

}  // namespace cubica::plugin
