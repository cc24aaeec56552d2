#include "formats.hpp"

#include <cubica/error.hpp>

#include "text_row.hpp"

namespace cubica::plugin {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string quoted_word(std::string_view word) {
  std::string text(word.substr(0, 40));
  for (char& c : text) c = c >= ' ' && c <= '~' ? c : '?';
  return "'" + text + (text.size() < word.size() ? "...'" : "'");
}

void check_triangle_count(const std::string& path, std::size_t count) {
  if (count > max_mesh_triangles)
    throw InputError("'" + path + "' has more than the limit of " + std::to_string(max_mesh_triangles) +
                     " triangles; decimate the mesh");
}

void FileLine::refuse(const std::string& reason) const {
  throw InputError("'" + std::string(path) + "', line " + std::to_string(number) + ": " + reason);
}

double FileLine::coordinate(std::string_view word) const {
  const std::optional<double> value = field_number(word);
  if (!value) refuse(quoted_word(word) + " is not a finite number");
  return *value;
}

}  // namespace cubica::plugin
