// STL, in text and binary.
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cubica/error.hpp>
#include <fstream>
#include <system_error>

#include "formats.hpp"
#include "text_file.hpp"
#include "text_row.hpp"

namespace cubica::plugin {
namespace {

constexpr std::size_t header_size = 84;
constexpr std::size_t facet_size = 50;

void add_vertex(TriangleMesh& mesh, const Vec3& point) {
  mesh.vertices.push_back(point);
  const int count = static_cast<int>(mesh.vertices.size());
  if (count % 3 == 0) mesh.triangles.push_back({count - 3, count - 2, count - 1});
}

std::string first_bytes(const std::string& path, std::size_t count) {
  std::string bytes(count, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    throw InputError("cannot read '" + path + "': " + std::generic_category().message(errno));
  return bytes;
}

std::uint32_t little_endian(std::string_view bytes, std::size_t start) {
  std::uint32_t value = 0;
  for (std::size_t i = 4; i-- > 0;) value = value << 8U | static_cast<unsigned char>(bytes[start + i]);
  return value;
}

/// "solid" starts many binary files too. But their count has a zero byte, which only UTF-16 and UTF-32 share.
bool is_text(const std::string& header, std::size_t size) {
  if (header.find('\0') == std::string::npos) return true;
  if (size >= header_size && size == header_size + facet_size * little_endian(header, 80)) return false;
  std::string letters = lower_case(header.substr(0, 40));
  std::erase(letters, '\0');
  return letters.size() <= 22 && header.substr(0, 4).find('\0') != std::string::npos &&
         letters.find("solid") != std::string::npos;
}

TriangleMesh read_binary(const std::string& path, const std::string& header, std::size_t size) {
  if (size < header_size) throw InputError("'" + path + "' is too short for an STL file; save it again");
  const std::size_t room = (size - header_size) / facet_size;
  std::size_t count = little_endian(header, 80);
  // A program that writes to a stream cannot go back to fill in the count.
  if (count == 0 && size == header_size + facet_size * room) count = room;
  if (count > room)
    throw InputError("'" + path + "' is cut short, or is not STL: it announces " + std::to_string(count) +
                     " triangles and has room for " + std::to_string(room) + "; save it again");
  check_triangle_count(path, count);
  const std::string bytes = first_bytes(path, header_size + facet_size * count);
  TriangleMesh mesh;
  for (std::size_t facet = 0; facet < count; ++facet) {
    std::size_t place = header_size + facet_size * facet + 12;
    for (int corner = 0; corner < 3; ++corner) {
      Vec3 point;
      for (int axis = 0; axis < 3; ++axis, place += 4)
        point[axis] = std::bit_cast<float>(little_endian(bytes, place));
      if (!is_finite(point))
        throw InputError("'" + path + "', triangle " + std::to_string(facet + 1) +
                         ": a coordinate is not a finite number");
      add_vertex(mesh, point);
    }
  }
  return mesh;
}

/// The words of a text, whatever its line breaks.
class Words {
 public:
  Words(const std::string& path, std::string_view text) : lines_(text_lines(text)), line_{path} {}

  [[nodiscard]] const FileLine& line() const { return line_; }
  [[nodiscard]] bool ends_line() const { return next_ == words_.size(); }

  /// In lower case, and empty at the end.
  std::string peek() {
    for (; ends_line() && line_.number < lines_.size(); next_ = 0)
      split_row(lines_[line_.number++], ' ', words_);
    return ends_line() ? "" : lower_case(words_[next_]);
  }
  std::string_view take() {
    if (peek().empty() && ends_line()) line_.refuse("the file is cut short inside a facet; save it again");
    return words_[next_++];
  }
  bool accept(std::string_view keyword) {
    if (peek() != keyword) return false;
    ++next_;
    return true;
  }
  void expect(std::string_view keyword) {
    const std::string_view word = take();
    if (lower_case(word) != keyword)
      line_.refuse("STL has '" + std::string(keyword) + "' here, not " + quoted_word(word));
  }
  /// As one word or two.
  void expect_end(const std::string& block) { expect(accept("end") ? block : "end" + block); }

  /// To the end of the line, unless the facets follow on it.
  void skip_name() {
    while (!ends_line() &&
           !(peek() == "facet" && next_ + 1 < words_.size() && lower_case(words_[next_ + 1]) == "normal"))
      ++next_;
  }
  [[nodiscard]] bool at_end() { return peek().empty() && ends_line(); }

 private:
  std::vector<std::string_view> lines_;
  FileLine line_;
  Fields words_;
  std::size_t next_ = 0;
};

void read_facet(Words& words, TriangleMesh& mesh) {
  words.expect("facet");
  if (words.accept("normal"))
    for (int i = 0; i < 3 && words.peek() != "outer"; ++i) words.take();
  words.expect("outer");
  words.expect("loop");
  for (int corner = 0; corner < 3; ++corner) {
    words.expect("vertex");
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = words.line().coordinate(words.take());
    add_vertex(mesh, point);
  }
  words.expect_end("loop");
  words.expect_end("facet");
}

TriangleMesh read_text(const std::string& path) {
  const std::string text = read_text_file(path);
  Words words(path, text);
  TriangleMesh mesh;
  while (!words.at_end()) {
    if (words.accept("solid") || words.accept("endsolid") || words.accept("end") || words.accept("color")) {
      words.skip_name();
    } else {
      read_facet(words, mesh);
      check_triangle_count(path, mesh.triangles.size());
    }
  }
  return mesh;
}

}  // namespace

TriangleMesh read_stl(const std::string& path, std::size_t size) {
  const std::string header = first_bytes(path, std::min(size, header_size));
  return is_text(header, size) ? read_text(path) : read_binary(path, header, size);
}

}  // namespace cubica::plugin
