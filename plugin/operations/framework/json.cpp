#include "json.hpp"

#include <array>
#include <charconv>
#include <stdexcept>

namespace cubica::plugin {
namespace {

/// The length of the UTF-8 sequence of two bytes or more that starts `text`, or 0 if it is malformed.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    const auto next = static_cast<unsigned char>(byte);
    if ((next & 0xC0U) != 0x80) return 0;
    code = code << 6U | (next & 0x3FU);
  }
  constexpr std::array<unsigned, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void append_ascii(std::string& out, unsigned char character) {
  constexpr std::string_view digits = "0123456789abcdef";
  if (character == '\n') {
    out += "\\n";
  } else if (character < 0x20 || character == 0x7F) {
    out += "\\u00";
    out += digits[character / 16];
    out += digits[character % 16];
  } else {
    if (character == '"' || character == '\\') out += '\\';
    out += static_cast<char>(character);
  }
}

}  // namespace

Json::Json(double value) {
  if (!std::isfinite(value)) return;
  std::array<char, 32> buffer{};
  text_.assign(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
}

Json::Json(std::string_view text) : text_("\"") {
  while (!text.empty()) {
    std::size_t used = 1;
    if (const auto lead = static_cast<unsigned char>(text[0]); lead < 0x80) {
      append_ascii(text_, lead);
    } else if (const std::size_t length = sequence_length(text); length > 0) {
      used = length;
      text_ += text.substr(0, length);
    } else {
      text_ += "\\ufffd";
    }
    text.remove_prefix(used);
  }
  text_ += '"';
}

Json::Json(const Vec3& vector) : Json(array({vector.x, vector.y, vector.z})) {}

Json::Json(std::initializer_list<Member> members) : text_("{}") {
  for (const Member& member : members) add(member.key, member.value);
}

Json Json::array(std::initializer_list<Json> values) {
  Json result;
  result.text_ = "[]";
  for (const Json& value : values) result.push_back(value);
  return result;
}

Json Json::object() { return Json(std::initializer_list<Member>()); }

Json& Json::push_back(const Json& value) {
  reopen("[]");
  text_.append(value.text_) += ']';
  return *this;
}

Json& Json::add(std::string_view key, const Json& value) {
  reopen("{}");
  text_.append(Json(key).text_).append(": ").append(value.text_) += '}';
  return *this;
}

void Json::reopen(std::string_view brackets) {
  if (is_null()) text_ = brackets;
  if (text_.front() != brackets.front())
    throw std::logic_error("a JSON value was extended as the wrong kind");
  text_.pop_back();
  if (text_.size() > 1) text_ += ", ";
}

}  // namespace cubica::plugin
