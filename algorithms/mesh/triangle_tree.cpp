#include "triangle_tree.hpp"

namespace cubica::mesh {
namespace {

constexpr std::size_t leaf_size = 8;

struct Item {
  Vec3 center;
  int triangle = 0;
};

std::array<Vec3, 3> axes_of(const Triangle& triangle) {
  const Vec3 x = normalized(triangle.side(triangle.longest_side()));
  const Vec3 y = normalized(cross(triangle.normal(), x));
  if (!is_finite(y)) return {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  return {x, y, cross(x, y)};
}

}  // namespace

TriangleTree::TriangleTree(std::span<const Vec3> vertices, std::span<const Corners> triangles) {
  std::vector<Item> items;
  solid::Box all;
  for (const Corners& corners : triangles) {
    items.push_back({Triangle(vertices, corners).center(), static_cast<int>(items.size())});
    for (const int corner : corners) all.add(vertices[corner]);
  }
  size_ = norm(all.extent());
  margin_ = 1e-10 * size_ + 1e-14 * norm(all.center());

  nodes_.push_back({.end = static_cast<int>(items.size())});
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    Node node = nodes_[index];
    const std::span<Item> own = std::span(items).subspan(node.begin, node.end - node.begin);
    if (own.size() > leaf_size) {
      const int middle =
          node.begin + static_cast<int>(solid::halve(own, [](const Item& item) { return item.center; }));
      node.halves = static_cast<int>(nodes_.size());
      nodes_.push_back({.begin = node.begin, .end = middle});
      nodes_.push_back({.begin = middle, .end = node.end});
    }
    node.shared = triangles[own[own.size() / 2].triangle];
    node.axes = axes_of(Triangle(vertices, node.shared));
    for (const Item& item : own) {
      const Corners& corners = triangles[item.triangle];
      for (const int corner : corners) node.box.add(node.local(vertices[corner]));
      for (int& vertex : node.shared)
        if (vertex >= 0 && !has(corners, vertex)) vertex = -1;
    }
    node.box = node.box.grown(margin_);
    nodes_[index] = node;
  }
  for (const Item& item : items) order_.push_back(item.triangle);
}

}  // namespace cubica::mesh
