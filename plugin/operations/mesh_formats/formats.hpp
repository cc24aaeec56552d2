// The reader of each mesh format, and what they share.
#pragma once
#include <cubica/mesh.hpp>
#include <span>
#include <string>
#include <string_view>

namespace cubica::plugin {

[[nodiscard]] TriangleMesh read_obj(const std::string& path);
[[nodiscard]] TriangleMesh read_stl(const std::string& path, std::size_t size);

[[nodiscard]] std::string lower_case(std::string_view text);

/// In quotes, and cut short, for a message.
[[nodiscard]] std::string quoted_word(std::string_view word);

/// Throws InputError if the count is past the limit.
void check_triangle_count(const std::string& path, std::size_t count);

struct FileLine {
  std::string_view path;
  /// From one.
  std::size_t number = 0;

  [[noreturn]] void refuse(const std::string& reason) const;
  [[nodiscard]] double coordinate(std::string_view word) const;
};

}  // namespace cubica::plugin
