#include "ray_tree.hpp"

#include <numeric>

namespace cubica::solid {
namespace {

Box box_of(std::span<const Box> boxes, std::span<const int> items) {
  Box box;
  for (const int item : items) box.join(boxes[item]);
  return box;
}

/// Orders two or more items, and returns how many go in the first of the two groups that lines meet least.
std::size_t divide(std::span<const Box> boxes, std::span<int> items) {
  const std::size_t count = items.size();
  const auto order = [&](int key) {
    const auto value = [&](int item) { return key < 3 ? boxes[item].center()[key] : area(boxes[item]); };
    std::ranges::sort(items, {}, [&](int item) { return std::pair(value(item), item); });
  };
  // Neither group is tiny, so the tree stays shallow.
  const std::size_t least = 1 + count / 16;
  double best_cost = infinity;
  int best_key = 0;
  std::size_t best_count = count / 2;
  std::vector<double> rest_cost(count);
  for (int key = 0; key < 4; ++key) {
    order(key);
    Box rest;
    for (std::size_t i = count; i-- > 0;) {
      rest.join(boxes[items[i]]);
      rest_cost[i] = area(rest) * static_cast<double>(count - i);
    }
    Box first;
    for (std::size_t i = 1; i + least <= count; ++i) {
      first.join(boxes[items[i - 1]]);
      const double cost = area(first) * static_cast<double>(i) + rest_cost[i];
      if (i < least || cost >= best_cost) continue;
      best_cost = cost;
      best_key = key;
      best_count = i;
    }
  }
  order(best_key);
  return best_count;
}

}  // namespace

RayTree::RayTree(std::span<const Box> boxes) {
  std::vector<int> items(boxes.size());
  std::iota(items.begin(), items.end(), 0);
  box_ = box_of(boxes, items);
  unit_ = largest(box_.extent());
  build(boxes, items);
  nodes_.shrink_to_fit();
}

int RayTree::build(std::span<const Box> boxes, std::span<int> items) {
  struct Group {
    std::span<int> items;
    Box box;
    [[nodiscard]] double cost() const {
      return items.size() > 1 ? area(box) * static_cast<double>(items.size()) : -1;
    }
  };
  const auto group_of = [&](std::span<int> some) { return Group{some, box_of(boxes, some)}; };
  std::vector<Group> groups{group_of(items)};
  while (groups.size() < std::min<std::size_t>(width, items.size())) {
    Group& dearest = *std::ranges::max_element(groups, {}, &Group::cost);
    const std::span<int> both = dearest.items;
    const std::size_t count = divide(boxes, both);
    dearest = group_of(both.first(count));
    groups.push_back(group_of(both.subspan(count)));
  }
  const int index = static_cast<int>(nodes_.size());
  nodes_.emplace_back();
  Node node;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const Group& group = groups[i];
    for (int axis = 0; axis < 3; ++axis) {
      node.ends[0][axis][i] = static_cast<float>((group.box.low - box_.low)[axis] / unit_ - padding);
      node.ends[1][axis][i] = static_cast<float>((group.box.high - box_.low)[axis] / unit_ + padding);
    }
    node.bits[i] = 1U << i;
    node.children[i] = group.items.size() == 1 ? -1 - group.items[0] : build(boxes, group.items);
  }
  nodes_[index] = node;
  return index;
}

RayTree::Line RayTree::line_of(const Probe& probe, const Interval& inside) const {
  const double scale = 1 / unit_;
  const Vec3 origin = scale * (probe.origin - box_.low + inside.low * probe.direction);
  const auto floats = [](const Vec3& a) {
    const Vec3 finite = lower(upper(a, all_axes(-1e18)), all_axes(1e18));
    return std::array{static_cast<float>(finite.x), static_cast<float>(finite.y),
                      static_cast<float>(finite.z)};
  };
  return {floats(origin), floats(probe.inverse), static_cast<float>(scale * (inside.high - inside.low)),
          inside.low};
}

}  // namespace cubica::solid
