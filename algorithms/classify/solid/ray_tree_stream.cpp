// Takes a whole run of rays down a RayTree, node by node.
#include <memory>
#include <numeric>

#include "choose.hpp"
#include "ray_tree.hpp"

namespace cubica::solid {

class RayTree::Sweep {
 public:
  void search(const RayTree& tree, const RayRun& run, const VisitRays& visit) {
    count_ = static_cast<int>(run.rays.size());
    run_on(run.instructions, [&] { enter(tree.box_, tree.unit_, run); });
    Column<RayIndex> rays;
    std::iota(rays.begin(), rays.begin() + count_, 0);
    descend(tree, tree.nodes_[0], run.instructions, std::span(rays).first(count_), visit);
  }

 private:
  static constexpr int group = 128;
  /// As in Line. The length is negative for a ray that ends short of the tree's box.
  struct Lines {
    Columns3<float> origin, inverse;
    Column<float> length;
  };

  void enter(const Box box, double unit, const RayRun& run) {
    const double scale = 1 / unit;
    const Interval range = run.range;
    const Vec3 center = box.center();
    const auto inverse = [](double value) {
      const auto rounded = static_cast<float>(value);
      return 1 / (std::abs(rounded) < 1e-18F ? 1e-18F : rounded);
    };
    for (int first = 0; first < count_; first += group) {
      const int count = std::min(group, count_ - first);
      spread(
          count, [rays = &run.rays[first]](int i) { return rays + i; }, origins_, directions_);
      for (int i = 0; i < padded(count); ++i) {
        // From just before the ball around the box, floats have digits enough.
        const double start = std::max(range.low, dot(center - origins_[i], directions_[i]) - unit);
        const Vec3 origin = scale * (origins_[i] - box.low + start * directions_[i]);
        all_.origin.set(first + i, lower(upper(origin, all_axes(-9)), all_axes(9)));
        all_.length[first + i] =
            static_cast<float>(std::max(std::min(scale * (range.high - start), 2.0), -1.0));
        all_.inverse.x[first + i] = inverse(directions_.x[i]);
        all_.inverse.y[first + i] = inverse(directions_.y[i]);
        all_.inverse.z[first + i] = inverse(directions_.z[i]);
      }
    }
  }

  /// Sets a bit in each ray's mask for each child that it meets.
  void meet(const Node node, std::span<const RayIndex> rays, Column<std::uint8_t>& masks) {
    const int count = static_cast<int>(rays.size());
    const bool whole = count == count_;
    for (int i = 0; i < (whole ? 0 : count); ++i) {
      some_.origin.set(i, all_.origin[rays[i]]);
      some_.inverse.set(i, all_.inverse[rays[i]]);
      some_.length[i] = all_.length[rays[i]];
    }
    const Lines& lines = whole ? all_ : some_;
    std::fill_n(met_.begin(), padded(count), 0);
    for (int child = 0; child < width && node.bits[child] != 0; ++child) {
      for (int i = 0; i < padded(count); ++i) {
        float enter = 0;
        float leave = lines.length[i];
        const auto clip = [&](int axis, float origin, float inverse) {
          const float a = (node.ends[0][axis][child] - origin) * inverse;
          const float b = (node.ends[1][axis][child] - origin) * inverse;
          enter = std::max(enter, std::min(a, b));
          leave = std::min(leave, std::max(a, b));
        };
        clip(0, lines.origin.x[i], lines.inverse.x[i]);
        clip(1, lines.origin.y[i], lines.inverse.y[i]);
        clip(2, lines.origin.z[i], lines.inverse.z[i]);
        met_[i] |= node.bits[child] & -static_cast<unsigned>(enter <= leave);
      }
    }
    std::copy_n(met_.begin(), padded(count), masks.begin());
  }

  void descend(const RayTree& tree, const Node& node, Instructions instructions,
               std::span<const RayIndex> rays, const VisitRays& visit) {
    Column<std::uint8_t> masks;
    run_on(instructions, [&] { meet(node, rays, masks); });
    Column<RayIndex> chosen;
    for (int child = 0; child < width && node.bits[child] != 0; ++child) {
      const auto some = choose(masks, static_cast<int>(rays.size()), child, chosen);
      if (some.empty()) continue;
      for (RayIndex& place : some) place = rays[place];
      if (const int next = node.children[child]; next < 0) {
        visit(-1 - next, some);
      } else {
        descend(tree, tree.nodes_[next], instructions, some, visit);
      }
    }
  }

  int count_ = 0;
  Columns3<double, group> origins_{}, directions_{};
  Lines all_{}, some_{};
  Column<unsigned> met_{};
};

void RayTree::search(const RayRun& run, const VisitRays& visit) const {
  thread_local const auto sweep = std::make_unique<Sweep>();
  sweep->search(*this, run, visit);
}

}  // namespace cubica::solid
