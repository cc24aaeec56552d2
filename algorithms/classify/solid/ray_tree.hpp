// A hierarchy of boxes for lines. Eight boxes to a node are tested at once, in single precision.
#pragma once
#include <array>
#include <bit>
#include <functional>

#include "probe.hpp"
#include "ray_run.hpp"

namespace cubica::solid {

class RayTree {
 public:
  RayTree() = default;
  /// There must be at least one box.
  explicit RayTree(std::span<const Box> boxes);

  [[nodiscard]] std::size_t memory() const { return nodes_.capacity() * sizeof(Node); }

  /// Visits the index of each box that the probe meets, and of some that it just misses. Its range may shrink
  /// meanwhile. Nearer boxes come first, by and large, unless the probe wants all hits.
  template <class Visit>
  void search(const Probe& probe, const Visit& visit) const {
    const Interval inside = box_.clip(probe.origin, probe.inverse, probe.range);
    if (!inside.empty()) search(probe, line_of(probe, inside), visit, nodes_[0]);
  }

  using VisitRays = std::function<void(int box, std::span<const RayIndex> rays)>;
  /// Visits each box that rays of the run meet or just miss, once, with those rays.
  void search(const RayRun& run, const VisitRays& visit) const;

 private:
  class Sweep;
  /// Boxes grow by this share of the whole, which is far more than floats round by.
  static constexpr double padding = 1e-5;
  static constexpr int width = 8;
  using Lanes = std::array<float, width>;
  /// From where the probe enters the tree's box, and in units of that box, so that floats have digits enough.
  struct Line {
    std::array<float, 3> origin, inverse;
    float length;
    /// The probe's t at the origin.
    double start;
  };
  struct Node {
    /// Returns a bit for each child that the line meets.
    unsigned meet(const Line& line, Lanes& enter) const {
      Lanes leave;
      enter.fill(0);
      leave.fill(line.length);
      for (int axis = 0; axis < 3; ++axis) {
        const int side = static_cast<int>(line.inverse[axis] < 0);
#pragma GCC unroll 1
        for (int i = 0; i < width; ++i) {
          const float in = (ends[side][axis][i] - line.origin[axis]) * line.inverse[axis];
          const float out = (ends[1 - side][axis][i] - line.origin[axis]) * line.inverse[axis];
          enter[i] = in > enter[i] ? in : enter[i];
          leave[i] = out < leave[i] ? out : leave[i];
        }
      }
      unsigned met = 0;
#pragma GCC unroll 1
      for (int i = 0; i < width; ++i) met |= bits[i] & -static_cast<unsigned>(enter[i] <= leave[i]);
      return met;
    }

    /// By end and axis.
    Lanes ends[2][3] = {};
    /// Zero for no child.
    std::array<unsigned, width> bits{};
    /// A node's index, or -1 less a box's.
    std::array<int, width> children{};
  };

  template <class Visit>
  void search(const Probe& probe, const Line& line, const Visit& visit, const Node& node) const {
    Lanes enter;
    for (unsigned met = node.meet(line, enter); met != 0;) {
      int next = std::countr_zero(met);
      if (probe.all == nullptr) {
        for (unsigned rest = met & (met - 1); rest != 0; rest &= rest - 1)
          next = enter[std::countr_zero(rest)] < enter[next] ? std::countr_zero(rest) : next;
        if (line.start + unit_ * enter[next] > probe.range.high) return;
      }
      met ^= 1U << next;
      if (const int child = node.children[next]; child < 0) {
        visit(-1 - child);
      } else {
        search(probe, line, visit, nodes_[child]);
      }
    }
  }
  [[nodiscard]] Line line_of(const Probe& probe, const Interval& inside) const;
  int build(std::span<const Box> boxes, std::span<int> items);

  Box box_;
  double unit_ = 1;
  std::vector<Node> nodes_;
};

}  // namespace cubica::solid
