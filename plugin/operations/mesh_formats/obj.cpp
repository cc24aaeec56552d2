// Wavefront OBJ.
#include <algorithm>
#include <charconv>
#include <optional>

#include "formats.hpp"
#include "polygon.hpp"
#include "text_file.hpp"
#include "text_row.hpp"

namespace cubica::plugin {
namespace {

constexpr std::size_t max_corners = 2000;
constexpr std::size_t max_points = 20 * max_mesh_triangles;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string keyword_of(std::string_view line) {
  return lower_case(line.substr(0, line.find_first_of(" \t")));
}

/// Old Windows programs print infinity as 1.#INF, which must not pass for 1.
std::string_view without_comment(std::string_view line) {
  std::size_t mark = line.find('#');
  while (mark != std::string_view::npos && mark > 0 && line[mark - 1] == '.') mark = line.find('#', mark + 1);
  return trimmed(line.substr(0, mark));
}

/// Indices from zero.
struct Corner {
  int vertex = 0;
  std::optional<int> normal;
};

struct Face {
  FileLine line;
  std::vector<Corner> corners;
};

class Reader {
 public:
  explicit Reader(const std::string& path) : path_(path) {}

  void read(const FileLine& line, std::string_view statement) {
    split_row(statement, ' ', words_);
    if (words_.empty()) return;
    const std::string keyword = lower_case(words_[0]);
    if (keyword == "v") {
      mesh_.vertices.push_back(point(line));
    } else if (keyword == "vn") {
      // Programs write NaN where they found no normal.
      const std::string text = lower_case(statement);
      const bool unknown = text.find("nan") != std::string::npos || text.find("#ind") != std::string::npos;
      normals_.push_back(unknown ? Vec3{} : point(line));
    } else if (keyword == "f" || keyword == "fo") {
      add_face(line);
    } else if (keyword == "surf") {
      line.refuse("free-form surfaces are not read; export the model as polygons");
    } else if (!is_among(keyword, {"vt",        "vp",     "vc",       "o",        "g",      "s",
                                   "mg",        "l",      "p",        "usemtl",   "mtllib", "usemap",
                                   "maplib",    "bevel",  "c_interp", "d_interp", "lod",    "shadow_obj",
                                   "trace_obj", "cstype", "deg",      "bmat",     "step",   "curv",
                                   "curv2",     "parm",   "end",      "ctech",    "stech"})) {
      line.refuse(quoted_word(words_[0]) +
                  " is not an OBJ statement such as v, vn or f; start a comment with #");
    }
    if (std::max(mesh_.vertices.size(), normals_.size()) > max_points)
      line.refuse("there are more than " + std::to_string(max_points) +
                  " vertices or normals; decimate the mesh");
  }

  /// Faces may come before the vertices that they use.
  TriangleMesh finish() {
    for (const Face& face : faces_) {
      std::vector<int> polygon;
      for (const Corner& corner : face.corners) {
        check_index(face.line, corner.vertex, mesh_.vertices.size(), "vertex");
        // Some programs leave the normals out, but not the references to them.
        if (corner.normal && !normals_.empty())
          check_index(face.line, *corner.normal, normals_.size(), "normal");
        polygon.push_back(corner.vertex);
      }
      add_polygon(mesh_, polygon);
    }
    if (!normals_.empty()) assign_normals();
    return std::move(mesh_);
  }

 private:
  /// A weight or a colour may follow.
  [[nodiscard]] Vec3 point(const FileLine& line) const {
    if (words_.size() < 4) line.refuse(quoted_word(words_[0]) + " needs three numbers, separated by spaces");
    for (std::size_t i = 4; i < words_.size(); ++i) static_cast<void>(line.coordinate(words_[i]));
    return {line.coordinate(words_[1]), line.coordinate(words_[2]), line.coordinate(words_[3])};
  }

  static int index(const FileLine& line, std::string_view word, std::size_t count) {
    if (word.starts_with('+')) word.remove_prefix(1);
    int value = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc() || stop != word.data() + word.size() || value == 0)
      line.refuse(quoted_word(word) + " is not an index; OBJ counts from 1, or back from -1");
    if (value < -static_cast<int>(count))
      line.refuse("the index " + std::to_string(value) + " reaches back past the start of the file");
    return value > 0 ? value - 1 : static_cast<int>(count) + value;
  }

  static void check_index(const FileLine& line, int index, std::size_t count, const std::string& kind) {
    if (static_cast<std::size_t>(index) >= count)
      line.refuse("the face uses " + kind + " " + std::to_string(index + 1) + ", but the file has " +
                  std::to_string(count));
  }

  void add_face(const FileLine& line) {
    const std::size_t count = words_.size() - 1;
    if (count < 3 || count > max_corners)
      line.refuse("a face needs from 3 to " + std::to_string(max_corners) + " corners, and this has " +
                  std::to_string(count));
    triangle_count_ += count - 2;
    check_triangle_count(path_, triangle_count_);
    Face face{line};
    for (const std::string_view word : std::span(words_).subspan(1)) {
      const std::size_t first = word.find('/');
      const std::size_t second = first == std::string_view::npos ? first : word.find('/', first + 1);
      Corner corner{index(line, word.substr(0, first), mesh_.vertices.size())};
      if (second != std::string_view::npos && second + 1 < word.size())
        corner.normal = index(line, word.substr(second + 1), normals_.size());
      face.corners.push_back(corner);
    }
    faces_.push_back(std::move(face));
  }

  void assign_normals() {
    std::vector<bool> given(mesh_.vertices.size());
    mesh_.normals.resize(mesh_.vertices.size());
    for (const Face& face : faces_) {
      for (const Corner& corner : face.corners) {
        if (!corner.normal) continue;
        const Vec3& normal = normals_[*corner.normal];
        Vec3& own = mesh_.normals[corner.vertex];
        if (!given[corner.vertex]) own = normal;
        if (normal == Vec3{} || angle_between(own, normal) > 1e-3) own = {};
        given[corner.vertex] = true;
      }
    }
    if (std::ranges::count(given, true) > 0) return;
    // Scanners write a normal for each vertex, and faces that do not mention them.
    mesh_.normals = normals_.size() == mesh_.vertices.size() ? normals_ : std::vector<Vec3>();
  }

  const std::string& path_;
  TriangleMesh mesh_;
  std::vector<Vec3> normals_;
  std::vector<Face> faces_;
  std::size_t triangle_count_ = 0;
  Fields words_;
};

}  // namespace

TriangleMesh read_obj(const std::string& path) {
  const std::string text = read_text_file(path);
  const std::vector<std::string_view> lines = text_lines(text);
  Reader reader(path);
  std::string statement;
  for (std::size_t i = 0; i < lines.size();) {
    const FileLine line{path, i + 1};
    statement = without_comment(lines[i++]);
    while (statement.ends_with('\\')) {
      statement.back() = ' ';
      // A name that ends in a backslash must not swallow a vertex.
      if (i < lines.size() && !is_among(keyword_of(lines[i]), {"v", "vn", "f"}))
        statement += without_comment(lines[i++]);
    }
    reader.read(line, statement);
  }
  return reader.finish();
}

}  // namespace cubica::plugin
