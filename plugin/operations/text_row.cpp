#include "text_row.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "text_file.hpp"

namespace cubica::plugin {
namespace {

constexpr std::string_view unicode_minus = "\u2212";
constexpr std::string_view no_break_space = "\u00A0";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Nearly all fields start and end in plain digits, and skip the slow part.
std::string_view bare(std::string_view field) {
  if (!field.empty() && (is_digit(field.front()) || field.front() == '-') && is_digit(field.back()))
    return field;
  field = trimmed(field);
  const bool quoted = field.size() >= 2 && (field[0] == '"' || field[0] == '\'') && field.back() == field[0];
  return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

std::string_view without_sign(std::string_view field) {
  if (field.starts_with(unicode_minus)) return field.substr(unicode_minus.size());
  return field.substr(field.starts_with('-') || field.starts_with('+') ? 1 : 0);
}

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || stop != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace

char separator_of(std::string_view row) {
  Fields fields;
  const auto count = [&](char separator) {
    split_row(row, separator, fields);
    return fields.size();
  };
  if (count(';') > 1) return ';';
  if (count('|') > 1) return '|';
  // In "1,5 2,5 3,5" the commas are decimal marks.
  const auto holds_two_numbers = [](std::string_view field) {
    const std::size_t blank = field.find_first_of(" \t");
    return blank != std::string_view::npos && (field[blank] == '\t' || is_meant_as_number(field));
  };
  if (count(',') > 1 && std::ranges::none_of(fields, holds_two_numbers)) return ',';
  return count('\t') > 2 && std::ranges::count(fields, "") == 0 ? '\t' : ' ';
}

void split_row(std::string_view row, char separator, Fields& fields) {
  fields.clear();
  for (const std::string_view brackets : {"()", "[]"}) {
    if (row.starts_with(brackets[0]) && row.find(brackets[1]) == row.size() - 1)
      row = row.substr(1, row.size() - 2);
  }
  std::size_t start = 0;
  bool quoted = false;
  const auto end_field = [&](std::size_t end, std::size_t width) {
    if (separator != ' ' || end > start) fields.push_back(bare(row.substr(start, end - start)));
    start = end + width;
  };
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == '"') {
      quoted = !quoted;
    } else if (!quoted && (row[i] == separator || (separator == ' ' && row[i] == '\t'))) {
      end_field(i, 1);
    } else if (!quoted && separator == ' ' && row[i] == no_break_space[0] &&
               row.substr(i, 2) == no_break_space) {
      end_field(i, 2);
    }
  }
  end_field(row.size(), 0);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

std::optional<double> field_number(std::string_view field) {
  if (const std::optional<double> value = plain_number(field)) return value;
  std::string text(without_sign(field));
  if (text.starts_with('-') || text.starts_with(',') || text.ends_with(',')) return std::nullopt;
  std::ranges::replace(text, ',', '.');
  const std::optional<double> size = plain_number(text);
  if (!size) return std::nullopt;
  return field.starts_with('-') || field.starts_with(unicode_minus) ? -*size : *size;
}

bool is_meant_as_number(std::string_view field) {
  std::string text(without_sign(field).substr(0, 12));
  if (text.starts_with('.')) text.erase(0, 1);
  if (!text.empty() && is_digit(text[0])) return true;
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  // A spreadsheet's errors: #N/A, #DIV/0!, #NAME? and so on.
  const bool error = text.starts_with('#') && text.find(' ') == std::string::npos &&
                     (text.ends_with('!') || text.ends_with('?') || text == "#n/a" || text == "#nv");
  return error || text == "nan" || text == "inf" || text == "infinity" || text == "na" || text == "n/a" ||
         text == "null" || text == "none";
}

bool could_be_thousands(std::string_view field) {
  field = without_sign(field);
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field[0] != '0' &&
         std::ranges::count_if(field, is_digit) == std::ssize(field) - 1;
}

}  // namespace cubica::plugin
