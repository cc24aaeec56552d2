// Files with a row of numbers for each point or ray. docs/classify.md gives the forms.
#pragma once
#include "operation.hpp"

namespace cubica::plugin {

/// An operation that reads tables declares this option.
inline Option decimal_option() {
  return {"decimal", Kind::text, "MARK", "point or comma, for text in which 1,234 could be either"};
}

/// The text or .npy file that `option` names, row by row. A header may pick the `columns` by these names.
/// Throws InputError, which gives the line, for a row that is bad or ambiguous.
[[nodiscard]] std::vector<double> read_number_table(const Arguments& arguments, std::string_view option,
                                                    const std::vector<std::string>& columns);

}  // namespace cubica::plugin
