// A hierarchy of boxes over triangles. Each box is turned to fit, since boxes along the axes would nearly all
// overlap on the long thin triangles of a tilted pipe.
#pragma once
#include <vector>

#include "classify/solid/box.hpp"
#include "triangle.hpp"

namespace cubica::mesh {

class TriangleTree {
 public:
  struct Node {
    std::array<Vec3, 3> axes;
    solid::Box box;
    /// The vertices that all its triangles have, or -1. They let a search pass over a fan in one step.
    Corners shared{};
    /// Its triangles, as places in order().
    int begin = 0;
    int end = 0;
    int halves = 0;

    [[nodiscard]] Vec3 local(const Vec3& p) const {
      return {dot(axes[0], p), dot(axes[1], p), dot(axes[2], p)};
    }
    [[nodiscard]] bool may_meet(const Vec3& from, const Vec3& to) const {
      return !box.clip(local(from), solid::reciprocal(local(to - from)), {0, 1}).empty();
    }
    [[nodiscard]] bool may_meet(const Triangle& triangle) const {
      solid::Box other;
      for (const Vec3& p : triangle.points) other.add(local(p));
      return solid::largest(solid::upper(other.low - box.high, box.low - other.high)) <= 0;
    }
  };

  /// There must be at least one triangle.
  TriangleTree(std::span<const Vec3> vertices, std::span<const Corners> triangles);

  /// The triangles' indices, with near ones together.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  /// The diagonal of the triangles' box.
  [[nodiscard]] double size() const { return size_; }
  /// A distance well above rounding, by which the boxes are grown.
  [[nodiscard]] double margin() const { return margin_; }

  /// Visits the index of each triangle in the nodes that `enters` accepts.
  template <class Enters, class Visit>
  void search(const Enters& enters, const Visit& visit, int index = 0) const {
    const Node& node = nodes_[index];
    if (!enters(node)) return;
    if (node.halves == 0) {
      for (int i = node.begin; i < node.end; ++i) visit(order_[i]);
    } else {
      search(enters, visit, node.halves);
      search(enters, visit, node.halves + 1);
    }
  }

 private:
  std::vector<Node> nodes_;
  std::vector<int> order_;
  double size_ = 0;
  double margin_ = 0;
};

}  // namespace cubica::mesh
