#include "files/step_text.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <cstdio>
#include <cubica/error.hpp>
#include <unordered_map>

namespace cubica::occt {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_word(char c) { return is_digit(c) || (c >= 'A' && c <= 'Z') || c == '_' || c == '-' || c == '.'; }

/// Removes and returns the first string, comment, entity name, word, number or single character.
std::string_view take_token(std::string_view& text) {
  std::size_t end = 1;
  if (text[0] == '\'') {
    end = text.find('\'', 1);
    while (end != npos && text.substr(0, end).ends_with("\\S\\") && !text.substr(0, end).ends_with("\\\\S\\"))
      end = text.find('\'', end + 1);
    if (end != npos) ++end;
  } else if (text.starts_with("/*")) {
    end = text.find("*/", 2);
    if (end != npos) end += 2;
  } else if (text[0] == '#' || is_word(text[0])) {
    while (end < text.size() && (is_word(text[end]) || text[end] == '+')) ++end;
  }
  const std::string_view token = text.substr(0, end);
  text.remove_prefix(token.size());
  return token;
}

std::string shortest_real(std::string_view token) {
  double value = 0;
  if (std::from_chars(token.data(), token.data() + token.size(), value).ec != std::errc())
    return std::string(token);
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
  std::ranges::replace(text, 'e', 'E');
  if (text.find('.') == npos) text.insert(std::min(text.find('E'), text.size()), ".");
  return text;
}

std::string quoted(const std::string& name) {
  // OCCT's reader ends a string at any quote before a comma or a bracket, even a doubled one.
  const std::string ascii = escape_to_ascii(name, name.find_first_of(",)") == npos ? "\\" : "\\'");
  std::string result = "'";
  for (const char c : ascii) result.append(c == '\'' ? 2 : 1, c);
  return result + "'";
}

struct Entity {
  std::vector<std::string_view> references;
  bool is_geometry = false;
  int users = 0;
};
using Entities = std::unordered_map<std::string_view, Entity>;

[[noreturn]] void refuse_entity(std::string_view name, const std::string& fault) {
  throw InputError("it is damaged, as entity " + std::string(name) + " " + fault + "; export it again");
}

/// Peels off what nothing refers to. What stays hangs on a cycle, where OCCT would overflow the stack.
void check_references(Entities& entities) {
  for (const auto& [name, entity] : entities) {
    for (const std::string_view reference : entity.references) {
      const auto found = entities.find(reference);
      if (found == entities.end())
        refuse_entity(name, "refers to " + std::string(reference) + ", which is missing");
      if (entity.is_geometry) ++found->second.users;
    }
  }
  std::vector<const Entity*> unused;
  for (const auto& [name, entity] : entities)
    if (entity.users == 0) unused.push_back(&entity);
  while (!unused.empty()) {
    const Entity* entity = unused.back();
    unused.pop_back();
    if (!entity->is_geometry) continue;
    for (const std::string_view reference : entity->references)
      if (Entity& used = entities[reference]; --used.users == 0) unused.push_back(&used);
  }
  for (const auto& [name, entity] : entities)
    if (entity.users > 0) refuse_entity(name, "is part of a circular definition");
}

bool names_geometry(std::string_view type) {
  constexpr std::array parts{"CURVE",
                             "SURFACE",
                             "ORIENTED_",
                             "REPLICA",
                             "MAPPED_ITEM",
                             "SHAPE_REPRESENTATION",
                             "REPRESENTATION_MAP"};
  return std::ranges::any_of(parts, [&](const char* part) { return type.find(part) != npos; });
}

}  // namespace

std::string escape_to_ascii(std::string_view text, std::string_view reserved) {
  namespace utf = boost::locale::utf;
  std::string result;
  for (const auto* next = text.begin(); next != text.end();) {
    const auto* const start = next;
    utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    if (code == utf::illegal || code == utf::incomplete) {  // Then take the byte as Latin-1.
      code = static_cast<unsigned char>(*start);
      next = start + 1;
    }
    if (code >= ' ' && code <= '~' && reserved.find(*start) == npos) {
      result += *start;
    } else {
      std::array<char, 24> buffer{};
      std::snprintf(buffer.data(), buffer.size(), code > 0xFFFF ? R"(\X4\%08X\X0\)" : R"(\X2\%04X\X0\)",
                    code);
      result += buffer.data();
    }
  }
  return result;
}

std::string finish_step_text(std::string_view text, const std::vector<std::string>& names) {
  std::string result;
  while (!text.empty()) {
    const std::string_view token = take_token(text);
    if (token.starts_with("'@")) {
      result += quoted(names.at(std::stoul(std::string(token.substr(2)))));
    } else if ((is_digit(token[0]) || token[0] == '-') && token.find('.') != npos) {
      result += shortest_real(token);
    } else {
      result += token;
    }
  }
  return result;
}

std::string_view checked_step_text(std::string_view text) {
  const std::size_t start = text.find("ISO-10303-21;");
  if (start == npos || text.substr(0, start).ends_with("END-"))
    throw InputError("it is not a STEP file, which starts with ISO-10303-21");
  text.remove_prefix(start);

  Entities entities;
  Entity* current = nullptr;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view token = take_token(rest);
    if (token == "END-ISO-10303-21") {
      check_references(entities);
      return text.substr(0, text.size() - rest.size());
    }
    if (token == ";") {
      current = nullptr;
    } else if (token[0] == '#' && current == nullptr) {
      const auto [place, is_new] = entities.try_emplace(token);
      if (!is_new && !rest.empty()) refuse_entity(token, "is defined twice");
      current = &place->second;
    } else if (token[0] == '#') {
      current->references.push_back(token);
    } else if (current != nullptr && token[0] >= 'A' && token[0] <= 'Z' && names_geometry(token)) {
      current->is_geometry = true;
    }
  }
  throw InputError("it is truncated, as END-ISO-10303-21 is missing; copy or export it again");
}

}  // namespace cubica::occt
