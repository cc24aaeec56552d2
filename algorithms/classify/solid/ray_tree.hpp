// A hierarchy of boxes for lines. Eight boxes to a node are tested at once, without branches.
#pragma once
#include <array>

#include "probe.hpp"

namespace cubica::solid {

class RayTree {
 public:
  RayTree() = default;
  /// There must be at least one box.
  explicit RayTree(std::span<const Box> boxes);

  [[nodiscard]] std::size_t memory() const { return nodes_.capacity() * sizeof(Node); }

  /// Visits the index of each box that the probe meets. Its range may shrink meanwhile.
  template <class Visit>
  void search(const Probe& probe, const Visit& visit, int index = 0) const {
    Entries met;
    const int count = nodes_[index].meet(probe, met);
    for (const Entry& entry : std::span(met.data(), count)) {
      if (entry.t > probe.range.high) continue;
      if (entry.child < 0) {
        visit(-1 - entry.child);
      } else {
        search(probe, visit, entry.child);
      }
    }
  }

 private:
  static constexpr int width = 8;
  struct Entry {
    double t;
    int child;
  };
  using Entries = std::array<Entry, width>;
  struct Node {
    /// Returns how many. They are in order unless the probe wants all hits.
    int meet(const Probe& probe, Entries& met) const;

    /// By end, axis and child.
    double ends[2][3][width] = {};
    /// A node's index, or -1 less a box's.
    int children[width] = {};
    int count = 0;
  };
  int build(std::span<const Box> boxes, std::span<int> items);

  std::vector<Node> nodes_;
};

}  // namespace cubica::solid
