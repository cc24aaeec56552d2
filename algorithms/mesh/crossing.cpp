#include "crossing.hpp"

#include <cubica/error.hpp>

#include "closed_mesh.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::mesh {
namespace {

using Node = TriangleTree::Node;

/// In barycentric coordinates, so that nothing slips between two triangles.
constexpr double slack = 1e-9;

/// Where a side of `other` passes through the triangle, from clearly below it to clearly above. Sides that
/// only run near its plane are judged by their feet, so rounding cannot bring neighbours to cross.
std::optional<Vec3> piercing(const Triangle& triangle, const Triangle& other, double margin) {
  const Vec3 normal = triangle.normal();
  const double clear = margin * norm(normal);
  Vec3 heights;
  for (int i = 0; i < 3; ++i) heights[i] = dot(normal, other.points[i] - triangle.points[0]);
  for (int i = 0; i < 3; ++i) {
    const double from = heights[i];
    const double to = heights[(i + 1) % 3];
    if (std::min(from, to) >= -clear || std::max(from, to) <= clear) continue;
    const Vec3 point = other.points[i] + from / (from - to) * other.side(i);
    // The plane of a triangle that is thinner than the margin is noise.
    if (solid::smallest(triangle.weights(point)) >= -slack && norm(normal) > margin * triangle.length())
      return point;
  }
  return std::nullopt;
}

std::optional<Vec3> contact(const Triangle& triangle, const Vec3& from, const Vec3& to, double margin) {
  solid::Interval range{0, 1};
  const auto keep_positive = [&](double start, double end) {
    if (start < 0 && end < 0) {
      range = {};
    } else if (start < 0) {
      range.low = std::max(range.low, start / (start - end));
    } else if (end < 0) {
      range.high = std::min(range.high, start / (start - end));
    }
  };
  const Vec3 normal = normalized(triangle.normal());
  const double start = dot(normal, from - triangle.points[0]);
  const double end = dot(normal, to - triangle.points[0]);
  keep_positive(margin - start, margin - end);
  keep_positive(margin + start, margin + end);
  if (range.empty()) return std::nullopt;
  const Vec3 first = triangle.weights(from);
  const Vec3 last = triangle.weights(to);
  for (int i = 0; i < 3; ++i) keep_positive(first[i] + slack, last[i] + slack);
  if (range.empty()) return std::nullopt;
  return from + (range.low + range.high) / 2 * (to - from);
}

}  // namespace

std::optional<Vec3> self_crossing(std::span<const Vec3> vertices, std::span<const Corners> triangles) {
  if (triangles.empty()) return std::nullopt;
  const TriangleTree tree(vertices, triangles);
  std::optional<Vec3> found;
  for (int place = 0; place < std::ssize(triangles) && !found; ++place) {
    const Corners& corners = triangles[tree.order()[place]];
    const Triangle triangle(vertices, corners);
    const auto is_apart = [&](const Corners& other) {
      return !has(other, corners[0]) && !has(other, corners[1]) && !has(other, corners[2]);
    };
    // Pairs with earlier nodes have been tried, and its own nodes need no test.
    const auto enters = [&](const Node& node) {
      return node.end > place && is_apart(node.shared) && (node.begin <= place || node.may_meet(triangle));
    };
    tree.search(enters, [&](int index) {
      if (found || !is_apart(triangles[index])) return;
      const Triangle other(vertices, triangles[index]);
      found = piercing(triangle, other, tree.margin());
      if (!found) found = piercing(other, triangle, tree.margin());
    });
  }
  return found;
}

std::optional<Vec3> self_contact(const TriangleMesh& mesh, const TriangleTree& tree) {
  std::optional<Vec3> found;
  for (const Corners& corners : mesh.triangles) {
    for (const int a : corners) {
      const int b = after(corners, a);
      if (a > b) continue;
      const Vec3& from = mesh.vertices[a];
      const Vec3& to = mesh.vertices[b];
      const auto is_apart = [&](const Corners& other) { return !has(other, a) && !has(other, b); };
      tree.search([&](const Node& node) { return is_apart(node.shared) && node.may_meet(from, to); },
                  [&](int index) {
                    if (!found && is_apart(mesh.triangles[index]))
                      found = contact({mesh.vertices, mesh.triangles[index]}, from, to, tree.margin());
                  });
      if (found) return found;
    }
  }
  return std::nullopt;
}

bool is_cavity(const TriangleMesh& mesh, const TriangleTree& tree, std::span<const int> shell_of,
               int triangle) {
  const Vec3 from = Triangle(mesh.vertices, mesh.triangles[triangle]).center();
  for (int attempt = 1; attempt <= 32; ++attempt) {
    const Vec3 direction{std::sin(1.1 * attempt), std::cos(2.3 * attempt), std::sin(3.7 * attempt)};
    const Vec3 to = from + 2 * tree.size() * normalized(direction);
    bool odd = false;
    bool grazes = false;
    tree.search([&](const Node& node) { return node.may_meet(from, to); },
                [&](int index) {
                  if (shell_of[index] == shell_of[triangle]) return;
                  const Triangle other(mesh.vertices, mesh.triangles[index]);
                  const Vec3 normal = other.normal();
                  const double t = dot(normal, other.points[0] - from) / dot(normal, to - from);
                  if (!(t > 0 && t < 1)) return;
                  const double depth = solid::smallest(other.weights(from + t * (to - from)));
                  grazes = grazes || std::abs(depth) < 1e-7;
                  odd = odd != (depth > 0);
                });
    if (!grazes) return odd;
  }
  throw GeometryError("cannot tell whether the shell at " + point_text(from) +
                      " lies inside another; give each shell as a mesh of its own");
}

}  // namespace cubica::mesh
