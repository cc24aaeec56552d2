// What an operation is written against. Each is one file in this folder, and every front end offers it:
//
//     Result run(const Arguments& arguments) {
//       const double radius = arguments.positive("radius");
//       return {.report = {{"radius", radius}}, .text = "A ball.", .shape = make_ball(radius)};
//     }
//
//     const Registration ball({.name = "ball",
//                              .summary = "a ball at the origin",
//                              .usage = {"--radius R"},
//                              .options = {{"radius", Kind::number, "R", "the radius"}},
//                              .makes = Makes::shape,
//                              .run = run});
#pragma once
#include <Geom_Geometry.hxx>
#include <TopoDS_Shape.hxx>
#include <cstddef>
#include <cubica/equation.hpp>
#include <cubica/occt/files.hpp>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"

namespace cubica::plugin {

class Arguments;
class Host;

/// A toggle is a switch, with no value.
enum class Kind { toggle, number, integer, text, equation, shape };

struct Option {
  /// "max-bulge" for --max-bulge.
  std::string name;
  Kind kind = Kind::text;
  /// What stands for the value in the help, such as "EQ".
  std::string placeholder;
  std::string help;
  /// The default, as a user would type it; empty for none.
  std::string fallback;
  /// Given by its place among the words, with no flag.
  bool positional = false;
  bool repeatable = false;
};

/// --threads, which Arguments::threads reads.
[[nodiscard]] Option threads_option();

struct Result {
  /// Printed with --json, unless it is null.
  Json report;
  /// Printed otherwise, for people.
  std::string text;
  /// Written to each shape file of -o, and named in DRAW.
  TopoDS_Shape shape;
  /// Labels and curves for those files. The unit is filled in from --unit.
  occt::WriteOptions write_options;
  /// Named in DRAW as result_1, result_2 and so on.
  std::vector<Handle(Geom_Geometry)> geometry;
  /// Called for each -o file that has one of the operation's own extensions, given in lower case.
  std::function<void(std::string_view extension, std::ostream& file)> write;
};

enum class Makes {
  /// No shape.
  report,
  /// A shape only to illustrate the report: -o is optional, and DRAW takes no result name.
  picture,
  /// A report and a shape: -o is optional, and DRAW takes a result name.
  report_and_shape,
  /// A shape: the command line needs -o or --json, and DRAW takes a result name.
  shape
};

struct Operation {
  std::string name;
  /// One short line, in lower case and without a full stop.
  std::string summary;
  /// One line for each form, without the command's name, DRAW's result name or -o.
  std::vector<std::string> usage;
  /// Paragraphs for the help, which wraps them.
  std::string details;
  /// Arguments as typed in a shell, without the command's name, and with -o last.
  std::vector<std::string> examples;
  /// Without --json, --output, --unit and --help, which are common to all.
  std::vector<Option> options;
  Makes makes = Makes::report;
  /// Extensions of -o, such as ".csv", that Result::write writes.
  std::vector<std::string> extensions;
  Result (*run)(const Arguments&) = nullptr;
};

/// Puts an operation in the table when the library loads.
struct Registration {
  explicit Registration(Operation operation);
};

/// A shape given as NAME or NAME:ID.
struct Part {
  TopoDS_Shape shape;
  std::string name;
  std::optional<int> id;
};

/// The values of one run, by option name. A getter gives the default of an option that is absent, and
/// throws an InputError that names the flag if there is none, or if the value is bad.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  Arguments(const Operation& operation, Values values, Host& host);
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;
  ~Arguments();

  /// Whether the user gave the option; this is also the value of a toggle, such as "json".
  [[nodiscard]] bool has(std::string_view name) const { return count(name) > 0; }
  [[nodiscard]] std::size_t count(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name, std::size_t index = 0) const;
  [[nodiscard]] double number(std::string_view name, std::size_t index = 0) const;
  [[nodiscard]] double positive(std::string_view name, std::size_t index = 0) const;
  [[nodiscard]] int integer(std::string_view name, int lowest, int highest) const;
  /// Exactly `size` numbers with commas between them.
  [[nodiscard]] std::vector<double> numbers(std::string_view name, std::size_t size) const;
  /// The index of the value among `choices`.
  [[nodiscard]] std::size_t choice(std::string_view name, const std::vector<std::string>& choices) const;
  /// In DRAW, the name of a plane, cylinder, cone or sphere is an equation in x, y and z too.
  [[nodiscard]] Equation equation(std::string_view name, std::string_view variables = "xyz") const;
  /// A file, read in --unit, or a variable of the host.
  [[nodiscard]] TopoDS_Shape shape(std::string_view name, std::size_t index = 0) const;
  /// The same, with an optional :ID.
  [[nodiscard]] Part part(std::string_view name, std::size_t index = 0) const;
  /// The value of --threads, or else the number of cores.
  [[nodiscard]] int threads() const;
  [[nodiscard]] occt::Unit unit() const;
  /// "mm", "inch" and so on, for text.
  [[nodiscard]] const std::string& unit_name() const { return text("unit"); }
  /// The files of -o, which the framework checks before the run and writes after it.
  [[nodiscard]] std::vector<std::filesystem::path> outputs() const;
  /// Whether anything will use Result::shape.
  [[nodiscard]] bool wants_shape() const;
  /// How messages name the option: "--from", or the placeholder of a positional one.
  [[nodiscard]] std::string label(std::string_view name) const;

  // These four may be called from several threads.
  /// A remark on standard error.
  void note(std::string_view text) const;
  /// Cheap to call often. Shows nothing until the run has taken a second.
  void progress(std::string_view what, std::size_t done, std::size_t total) const;
  /// Sends a line of results out now, ahead of the Result.
  void print(std::string_view line) const;
  /// The same, but holds the line back until those of all indices from 0 up to `index` are out.
  void print_in_order(std::size_t index, std::string line) const;

 private:
  struct Channel;

  [[nodiscard]] const Option& option(std::string_view name) const;
  [[nodiscard]] TopoDS_Shape load(const std::string& source) const;

  const Operation& operation_;
  Values values_;
  Host& host_;
  std::unique_ptr<Channel> channel_;
};

/// Strict readers for the fields of a compound value. Their InputError starts with `label`.
[[nodiscard]] double parse_number(std::string_view text, std::string_view label);
[[nodiscard]] std::vector<double> parse_numbers(std::string_view text, std::size_t size,
                                                std::string_view label);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
/// The user's text in quotes for a message, cut short if it is long.
[[nodiscard]] std::string in_quotes(std::string_view text);
/// A number for people, to `digits` significant digits.
[[nodiscard]] std::string format_number(double value, int digits = 6);
/// "1 face", or "3 faces".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

}  // namespace cubica::plugin
