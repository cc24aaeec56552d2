#include "number_table.hpp"

#include <algorithm>
#include <cctype>
#include <cubica/error.hpp>

#include "front_end.hpp"
#include "npy.hpp"
#include "text_file.hpp"
#include "text_row.hpp"

namespace cubica::plugin {
namespace {

/// "x" for X, "x (mm)", x_mm, "# x", "Points:0" and the like.
std::string column_name(std::string_view field) {
  std::string name(field.substr(std::min(field.find_first_not_of("#/% "), field.size())));
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (name.size() == 8 && name.starts_with("points") && name[7] >= '0' && name[7] <= '2')
    return {static_cast<char>('x' + name[7] - '0')};
  return name.substr(0, name.find_first_of(" ([_/"));
}

bool is_comment(std::string_view row) {
  if (row.starts_with("//") || row.starts_with('%')) return true;
  return row.starts_with('#') && !is_meant_as_number(row.substr(0, row.find_first_of(",; \t|")));
}

class TextTable {
 public:
  TextTable(const Arguments& arguments, const std::string& path, const std::vector<std::string>& columns)
      : arguments_(arguments), path_(path), columns_(columns), width_(columns.size()) {
    for (std::size_t i = 0; i < width_; ++i) places_.push_back(i);
    if (arguments.has("decimal")) given_mark_ = ".,"[arguments.choice("decimal", {"point", "comma"})];
  }

  std::vector<double> read() {
    const std::string text = read_text_file(path_);
    const std::vector<std::string_view> rows = text_lines(text);
    numbers_.reserve(rows.size() * columns_.size());
    for (const std::string_view row : rows) {
      if (++line_ % 65536 == 0) arguments_.progress("lines read", line_, rows.size());
      if (numbers_.empty() && is_heading(row)) continue;
      if (row.empty() || is_comment(row)) continue;
      split_row(row, separator_, fields_);
      if (!fields_.empty()) add(row);
    }
    if (numbers_.empty() && first_title_ > 0) {
      line_ = first_title_;
      refuse("no row from here on has the numbers " + joined(columns_, ", "));
    }
    if (doubtful_line_ > 0 && !comma_is_decimal_) {
      line_ = doubtful_line_;
      refuse("the comma in " + in_quotes(doubtful_field_) +
             " may mark decimals or thousands; give --decimal comma or --decimal point");
    }
    if (first_title_ > 0 && !named_)
      arguments_.note("The numbers start at line " + std::to_string(first_data_) +
                      "; the text above is a heading.");
    return std::move(numbers_);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(in_quotes(path_) + ", line " + std::to_string(line_) + ": " + cause);
  }

  /// For rows above the first numbers. A row that looks like damaged numbers is no heading.
  bool is_heading(std::string_view row) {
    const bool comment = is_comment(row);
    if (comment) row = trimmed(row.substr(std::min(row.find_first_not_of("#/%"), row.size())));
    const char separator = separator_of(row);
    split_row(row, separator, fields_);
    if (row.find_first_not_of(",;|\"\t ") == std::string_view::npos) return true;
    const std::size_t numeric = std::ranges::count_if(fields_, is_meant_as_number);
    if (numeric == 0 && read_header(separator)) return true;
    if (comment) return true;
    const bool starts_as_row = fields_.size() <= width_ && !fields_.empty() && field_number(fields_[0]);
    if (named_ ? numeric == 0 : 2 * numeric <= fields_.size() && !starts_as_row) {
      if (named_ &&
          !std::ranges::all_of(places_, [&](auto i) { return i >= fields_.size() || is_unit(fields_[i]); }))
        refuse("expected numbers below the header, but got " + in_quotes(row));
      if (first_title_ == 0) first_title_ = line_;
      return true;
    }
    // "Points x y z in mm" is a sentence, not a name for each column.
    if (separator_ == ' ' && fields_.size() == columns_.size() && std::ranges::is_sorted(places_)) {
      width_ = columns_.size();
      for (std::size_t i = 0; i < width_; ++i) places_[i] = i;
    }
    // Only among other columns can an empty field or a blank within one matter.
    if (width_ == columns_.size()) separator_ = separator == '\t' ? ' ' : separator;
    first_data_ = line_;
    return false;
  }

  static bool is_unit(std::string_view field) {
    return field.starts_with('(') || field.starts_with('[') || field.size() <= 2 || field == "inch";
  }

  bool read_header(char separator) {
    // With blanks between the names, a unit in brackets is no column.
    if (separator == ' ')
      std::erase_if(fields_, [](auto f) { return f.starts_with('(') || f.starts_with('['); });
    std::vector<std::string> names(fields_.size());
    std::ranges::transform(fields_, names.begin(), column_name);
    if (!std::ranges::all_of(columns_, [&](const auto& name) { return std::ranges::count(names, name) > 0; }))
      return false;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (std::ranges::count(names, columns_[i]) > 1)
        refuse("two columns are named " + columns_[i] + "; rename one");
      places_[i] = std::ranges::find(names, columns_[i]) - names.begin();
    }
    header_ = line_;
    width_ = names.size();
    separator_ = separator;
    named_ = true;
    return true;
  }

  void add(std::string_view row) {
    const bool fits =
        fields_.size() == width_ || (fields_.size() < width_ && std::ranges::max(places_) < fields_.size());
    if (!fits) {
      const std::string expected =
          named_ ? std::to_string(width_) + " fields, as in the header at line " + std::to_string(header_)
                 : "the " + std::to_string(width_) + " numbers " + joined(columns_, ", ");
      refuse("expected " + expected + ", but got " + std::to_string(fields_.size()) + " in " +
             in_quotes(row) +
             (fields_.size() > width_ && numbers_.empty()
                  ? "; other columns need a header, and decimal commas need semicolons between the numbers"
                  : ""));
    }
    for (const std::size_t place : places_) numbers_.push_back(number(fields_[place]));
  }

  double number(std::string_view field) {
    const bool has_comma = field.find(',') != std::string_view::npos;
    std::string digits;
    if (has_comma && given_mark_ == '.' && could_be_thousands(field.substr(0, field.find('.')))) {
      digits = field;
      std::erase(digits, ',');
      field = digits;
    }
    const std::optional<double> value = field_number(field);
    if (!value) refuse("expected a finite number such as 2.5 or -1e3, but got " + in_quotes(field));
    const char mark = has_comma && digits.empty()                 ? ','
                      : field.find('.') != std::string_view::npos ? '.'
                                                                  : '\0';
    if (mark == 0) return *value;
    if (mark_ == 0) mark_ = given_mark_ != 0 ? given_mark_ : mark;
    if (mark != mark_) {
      refuse(in_quotes(field) + " does not fit the decimal " + (mark_ == ',' ? "comma" : "point") +
             (given_mark_ != 0 ? " of --decimal" : " of earlier numbers") +
             "; use one mark, and none for thousands");
    }
    if (mark == ',' && !comma_is_decimal_) {
      comma_is_decimal_ = given_mark_ == ',' || separator_ == ';' || !could_be_thousands(field);
      if (doubtful_line_ == 0) doubtful_line_ = line_, doubtful_field_ = field;
    }
    return *value;
  }

  const Arguments& arguments_;
  const std::string& path_;
  const std::vector<std::string>& columns_;
  /// The fields of a row, and which of them hold the columns.
  std::size_t width_;
  std::vector<std::size_t> places_;
  bool named_ = false;
  char separator_ = ' ';
  char given_mark_ = 0;
  char mark_ = 0;
  bool comma_is_decimal_ = false;
  std::string doubtful_field_;
  // Line numbers, from 1.
  std::size_t line_ = 0;
  std::size_t header_ = 0;
  std::size_t first_title_ = 0;
  std::size_t first_data_ = 0;
  std::size_t doubtful_line_ = 0;
  Fields fields_;
  std::vector<double> numbers_;
};

}  // namespace

std::vector<double> read_number_table(const Arguments& arguments, std::string_view option,
                                      const std::vector<std::string>& columns) {
  const std::string& path = arguments.text(option);
  std::vector<double> numbers =
      is_npy(path) ? read_npy(path, columns.size()) : TextTable(arguments, path, columns).read();
  if (numbers.empty())
    throw InputError(in_quotes(path) + " has no " + std::string(option) + "; give " + joined(columns, ", ") +
                     " a row");
  return numbers;
}

}  // namespace cubica::plugin
