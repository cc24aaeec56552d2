// One triangle of a mesh.
#pragma once
#include <algorithm>
#include <array>
#include <cubica/vec3.hpp>
#include <span>

namespace cubica::mesh {

using Corners = std::array<int, 3>;

inline bool has(const Corners& corners, int vertex) {
  return corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
}

/// The corner that comes `steps` after `vertex`.
inline int after(const Corners& corners, int vertex, int steps = 1) {
  return corners[((corners[0] == vertex ? 0 : corners[1] == vertex ? 1 : 2) + steps) % 3];
}

struct Triangle {
  std::array<Vec3, 3> points;

  Triangle(std::span<const Vec3> vertices, const Corners& corners)
      : points{vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]} {}

  /// From corner i to the next.
  [[nodiscard]] Vec3 side(int i) const { return points[(i + 1) % 3] - points[i]; }
  [[nodiscard]] Vec3 center() const { return (points[0] + points[1] + points[2]) / 3; }
  /// Twice as long as the area.
  [[nodiscard]] Vec3 normal() const { return cross(side(0), side(1)); }

  [[nodiscard]] int longest_side() const {
    const std::array squares{dot(side(0), side(0)), dot(side(1), side(1)), dot(side(2), side(2))};
    return static_cast<int>(std::ranges::max_element(squares) - squares.begin());
  }
  [[nodiscard]] double length() const { return norm(side(longest_side())); }

  /// The barycentric coordinates of the foot of `p`.
  [[nodiscard]] Vec3 weights(const Vec3& p) const {
    const Vec3 n = normal();
    const auto area = [&](int i) { return dot(n, cross(side(i), p - points[i])); };
    return Vec3{area(1), area(2), area(0)} / dot(n, n);
  }
};

}  // namespace cubica::mesh
