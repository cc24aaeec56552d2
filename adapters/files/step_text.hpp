// STEP files as text (ISO 10303-21), for what OCCT's reader and writer leave undone.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace cubica::occt {

/// UTF-8 text as printable ASCII. Other characters, and those in `reserved`, become STEP's \X2\ and
/// \X4\ forms.
std::string escape_to_ascii(std::string_view text, std::string_view reserved = {});

/// Shortens each real to the fewest digits that give the same double, and replaces each string '@N' with
/// names[N]. OCCT's writer would put the names in raw.
std::string finish_step_text(std::string_view text, const std::vector<std::string>& names);

/// The exchange structure within a file's text. Throws InputError if it is missing or cut short, or if an
/// entity is missing, defined twice, or is geometry defined by itself.
std::string_view checked_step_text(std::string_view text);

}  // namespace cubica::occt
