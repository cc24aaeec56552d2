// The fields of one row of a text table.
#pragma once
#include <optional>
#include <string_view>
#include <vector>

namespace cubica::plugin {

using Fields = std::vector<std::string_view>;

/// What separates the row's fields: ';', '|', ',', a tab, or ' ' for any run of blanks.
[[nodiscard]] char separator_of(std::string_view row);

/// The fields without their quotes and blanks, and without empty ones at the end.
void split_row(std::string_view row, char separator, Fields& fields);

/// A finite number that fills the field. One comma is read as a decimal point.
[[nodiscard]] std::optional<double> field_number(std::string_view field);

/// Whether the field is a number, starts like one, or stands for a missing one.
[[nodiscard]] bool is_meant_as_number(std::string_view field);

/// Whether the comma could also separate thousands, as in 1,234.
[[nodiscard]] bool could_be_thousands(std::string_view field);

}  // namespace cubica::plugin
