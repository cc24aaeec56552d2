#include "topology.hpp"

#include <cubica/error.hpp>
#include <map>
#include <set>

#include "polynomial/number_text.hpp"
#include "triangle.hpp"

namespace cubica::mesh {
namespace {

using Edge = std::pair<int, int>;

std::string edge_text(const TriangleMesh& mesh, const Edge& edge) {
  return "the edge from " + point_text(mesh.vertices[edge.first]) + " to " +
         point_text(mesh.vertices[edge.second]);
}

std::string triangle_text(const TriangleMesh& mesh, const Corners& corners) {
  return "the triangle " + point_text(mesh.vertices[corners[0]]) + ", " +
         point_text(mesh.vertices[corners[1]]) + ", " + point_text(mesh.vertices[corners[2]]);
}

void refuse_duplicates(const TriangleMesh& mesh) {
  std::set<Corners> seen;
  for (Corners corners : mesh.triangles) {
    std::ranges::sort(corners);
    if (!seen.insert(corners).second)
      throw GeometryError("the mesh is not a manifold: " + triangle_text(mesh, corners) +
                          " is there twice; remove duplicate faces and inner walls");
  }
}

/// The two triangles at each edge.
class Edges {
 public:
  explicit Edges(const TriangleMesh& mesh) {
    for (int i = 0; i < std::ssize(mesh.triangles); ++i)
      for (const int a : mesh.triangles[i]) triangles_[key(a, after(mesh.triangles[i], a))].push_back(i);
    for (const auto& [edge, triangles] : triangles_) {
      if (triangles.size() > 2)
        throw GeometryError("the mesh is not a manifold: " + std::to_string(triangles.size()) +
                            " triangles meet at " + edge_text(mesh, edge) + "; each edge must have two");
    }
    for (const auto& [edge, triangles] : triangles_) {
      if (triangles.size() == 1)
        throw GeometryError("the mesh is open: " + edge_text(mesh, edge) +
                            " has only one triangle; close the hole");
    }
  }

  [[nodiscard]] bool contains(int a, int b) const { return triangles_.contains(key(a, b)); }
  [[nodiscard]] int across(int a, int b, int triangle) const {
    const std::vector<int>& both = triangles_.at(key(a, b));
    return both[0] + both[1] - triangle;
  }

  /// Triangles `one` = abc and `other` = bad have become adc and dbc.
  void flip(int a, int b, int c, int d, int one, int other) {
    triangles_.erase(key(a, b));
    triangles_[key(c, d)] = {one, other};
    std::ranges::replace(triangles_.at(key(a, d)), other, one);
    std::ranges::replace(triangles_.at(key(b, c)), one, other);
  }

 private:
  static Edge key(int a, int b) { return std::minmax(a, b); }

  std::map<Edge, std::vector<int>> triangles_;
};

void refuse_pinches(const TriangleMesh& mesh, const Edges& edges) {
  std::vector<int> valence(mesh.vertices.size());
  std::vector<int> start(mesh.vertices.size());
  for (int i = 0; i < std::ssize(mesh.triangles); ++i) {
    for (const int vertex : mesh.triangles[i]) {
      ++valence[vertex];
      start[vertex] = i;
    }
  }
  for (int vertex = 0; vertex < std::ssize(mesh.vertices); ++vertex) {
    int triangle = start[vertex];
    for (int step = 1; step < valence[vertex]; ++step) {
      triangle = edges.across(vertex, after(mesh.triangles[triangle], vertex), triangle);
      if (triangle == start[vertex])
        throw GeometryError("the mesh is not a manifold: it is pinched at the vertex " +
                            point_text(mesh.vertices[vertex]) + "; move apart the parts that meet there");
    }
  }
}

}  // namespace

std::vector<int> wind_shells(TriangleMesh& mesh) {
  refuse_duplicates(mesh);
  const Edges edges(mesh);
  std::vector<int> shell_of(mesh.triangles.size(), -1);
  int shells = 0;
  for (int seed = 0; seed < std::ssize(shell_of); ++seed) {
    if (shell_of[seed] >= 0) continue;
    shell_of[seed] = shells++;
    for (std::vector<int> waiting{seed}; !waiting.empty();) {
      const int triangle = waiting.back();
      waiting.pop_back();
      for (const int a : mesh.triangles[triangle]) {
        const int b = after(mesh.triangles[triangle], a);
        const int next = edges.across(a, b, triangle);
        const bool agrees = after(mesh.triangles[next], b) == a;
        if (shell_of[next] < 0) {
          if (!agrees) std::swap(mesh.triangles[next][1], mesh.triangles[next][2]);
          shell_of[next] = shell_of[seed];
          waiting.push_back(next);
        } else if (!agrees) {
          throw GeometryError(
              "the mesh is one-sided, as a Klein bottle is: inside and outside change places at " +
              edge_text(mesh, {a, b}) + "; it must bound a volume");
        }
      }
    }
  }
  refuse_pinches(mesh, edges);
  return shell_of;
}

void flip_needles(TriangleMesh& mesh, double tolerance) {
  const auto is_needle = [&](const Corners& corners) {
    const Triangle triangle(mesh.vertices, corners);
    const double length = triangle.length();
    return norm(triangle.normal()) <= length * std::min(tolerance, 1e-4 * length);
  };
  const auto long_side_start = [&](const Corners& corners) {
    return corners[Triangle(mesh.vertices, corners).longest_side()];
  };
  std::vector<int> waiting;
  for (int i = 0; i < std::ssize(mesh.triangles); ++i)
    if (is_needle(mesh.triangles[i])) waiting.push_back(i);
  if (waiting.empty()) return;

  Edges edges(mesh);
  for (std::size_t flips = 0; !waiting.empty() && flips < 8 * mesh.triangles.size();) {
    const int one = waiting.back();
    waiting.pop_back();
    if (!is_needle(mesh.triangles[one])) continue;
    const int a = long_side_start(mesh.triangles[one]);
    const int b = after(mesh.triangles[one], a);
    const int c = after(mesh.triangles[one], b);
    const int other = edges.across(a, b, one);
    const int d = after(mesh.triangles[other], a);
    if (edges.contains(c, d)) continue;
    // Two needles on one long edge give shorter needles. Any other flip must give none.
    const bool helps = is_needle(mesh.triangles[other]) ? long_side_start(mesh.triangles[other]) == b
                                                        : !is_needle({a, d, c}) && !is_needle({d, b, c});
    if (!helps) continue;
    mesh.triangles[one] = {a, d, c};
    mesh.triangles[other] = {d, b, c};
    edges.flip(a, b, c, d, one, other);
    ++flips;
    waiting.insert(waiting.end(), {one, other, edges.across(a, d, one), edges.across(c, a, one),
                                   edges.across(d, b, other), edges.across(b, c, other)});
  }
  const auto left = std::ranges::find_if(mesh.triangles, is_needle);
  if (left != mesh.triangles.end())
    throw GeometryError(triangle_text(mesh, *left) +
                        " has no area; merge its closest corners, or remesh there");
}

}  // namespace cubica::mesh
