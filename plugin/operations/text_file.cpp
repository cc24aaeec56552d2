#include "text_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cubica/error.hpp>
#include <memory>
#include <system_error>

namespace cubica::plugin {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::size_t max_bytes = std::size_t{1} << 31U;

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), close);
  std::FILE* file = path == "-" ? stdin : opened.get();
  std::string bytes;
  std::array<char, 65536> block{};
  while (file != nullptr && std::ferror(file) == 0 && std::feof(file) == 0) {
    const std::string_view part(block.data(), std::fread(block.data(), 1, block.size(), file));
    bytes += part;
    if (bytes.size() > max_bytes) throw InputError("'" + path + "' is larger than 2 GB; split it");
    if (part.starts_with("\0\0\0\0"sv)) break;  // No text, and perhaps no end.
  }
  if (file == nullptr || std::ferror(file) != 0) {
    throw InputError("cannot read '" + path + "': " + std::generic_category().message(errno));
  }
  return bytes;
}

void append_utf8(std::string& text, unsigned code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[more] | code >> 6 * more);
  for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80U | (code >> 6 * i & 0x3FU));
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  std::string text;
  unsigned high = 0;
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    unsigned code = 0;
    for (std::size_t i = 0; i < width; ++i)
      code = code << 8U | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
    if (high != 0 && code >> 10U == 0x37) {
      text.resize(text.size() - 3);
      code = 0x10000 + ((high & 0x3FFU) << 10U | (code & 0x3FFU));
    }
    high = code >> 10U == 0x36 ? code : 0;
    append_utf8(text, code > 0x10FFFF || code >> 11U == 0x1B ? 0xFFFD : code);
  }
  if (!bytes.empty()) append_utf8(text, 0xFFFD);
  return text;
}

}  // namespace

std::string read_text_file(const std::string& path) {
  std::string text = read_bytes(path);
  // Without a mark, the zero bytes of the first character tell.
  if (text.size() >= 4 && text[2] == 0 && text[3] == 0) {
    text = from_wide(text, 4, false);
  } else if (text.starts_with("\0\0"sv)) {
    text = from_wide(text, 4, true);
  } else if (text.starts_with("\xFF\xFE") || (text.size() >= 2 && text[1] == 0)) {
    text = from_wide(text, 2, false);
  } else if (text.starts_with("\xFE\xFF") || text.starts_with('\0')) {
    text = from_wide(text, 2, true);
  }
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  if (text.find('\0') != std::string::npos)
    throw InputError("'" + path + "' is not text; save it as plain text in UTF-8");
  return text;
}

std::string_view trimmed(std::string_view text) {
  // Files that were joined have marks inside, and old ones end in Ctrl-Z.
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" "sv, "\t"sv, "\f"sv, "\x1A"sv, "\xC2\xA0"sv, byte_order_mark}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string_view> text_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\n' && text[i] != '\r') continue;
    lines.push_back(trimmed(text.substr(start, i - start)));
    if (text.substr(i, 2) == "\r\n") ++i;
    start = i + 1;
  }
  if (start < text.size()) lines.push_back(trimmed(text.substr(start)));
  return lines;
}

}  // namespace cubica::plugin
