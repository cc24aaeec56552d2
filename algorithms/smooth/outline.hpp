// The curves in which the surface leaves each tetrahedron of a hull, and the faces that they bound.
#pragma once
#include "cover/graph.hpp"
#include "smooth/hull.hpp"

namespace cubica::smooth {

struct Outline {
  static constexpr int steps = 8;

  /// A plane curve on a cubic, in the frame of one triangle.
  struct Curve {
    int triangle = 0;
    const Field* cubic = nullptr;
    Field plane;
    int from = 0;
    int to = 0;
    std::vector<Vec3> points;
  };
  struct Face {
    /// Whose frame the cubic is in.
    int triangle = 0;
    const Field* cubic = nullptr;
    cover::Loop loop;
  };

  /// The hull must outlive this.
  explicit Outline(const Hull& hull);

  template <class Item>
  [[nodiscard]] const Frame& frame_of(const Item& item) const {
    return hull_.macros[item.triangle].frame;
  }
  /// In the face's frame. Each curve has `steps` spans, and the first point is repeated at the end.
  [[nodiscard]] std::vector<Vec3> points_around(const Face& face) const;

  /// Cuts these faces in two. One half keeps the place, and the other is added.
  void halve(const std::vector<std::size_t>& chosen);

  /// Those of the mesh come first.
  std::vector<Vec3> vertices;
  std::vector<Curve> curves;
  std::vector<Face> faces;

 private:
  cover::Use add_curve(Curve curve, const Vec3& in_plane);
  /// Returns what borders the triangle on each side, along the edge's direction.
  std::array<cover::Loop, 2> add_edge(int index);
  void add_triangle(int triangle, const std::vector<std::array<cover::Loop, 2>>& borders);
  /// Keeps the first half in its place, and returns the second.
  int halve_curve(int index);
  void cut_across(std::size_t index, int vertex);

  const Hull& hull_;
};

}  // namespace cubica::smooth
