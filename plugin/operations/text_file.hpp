// Text files as people save them.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace cubica::plugin {

/// The file as UTF-8, without a byte-order mark. It may be UTF-8, or UTF-16 or UTF-32 in either byte order.
/// "-" is standard input. Throws InputError if it cannot be read or is not text.
[[nodiscard]] std::string read_text_file(const std::string& path);

/// Split at LF, CRLF or CR, and trimmed. Blank lines are kept, so that an index gives a line's number.
[[nodiscard]] std::vector<std::string_view> text_lines(std::string_view text);

/// Without blanks at either end, no-break spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

}  // namespace cubica::plugin
