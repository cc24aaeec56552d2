#include "ray_tree.hpp"

#include <numeric>

namespace cubica::solid {

RayTree::RayTree(std::span<const Box> boxes) {
  std::vector<int> items(boxes.size());
  std::iota(items.begin(), items.end(), 0);
  build(boxes, items);
  nodes_.shrink_to_fit();
}

int RayTree::build(std::span<const Box> boxes, std::span<int> items) {
  // As few groups as fill the levels below.
  std::size_t capacity = 1;
  while (capacity * width < items.size()) capacity *= width;
  std::vector<std::span<int>> groups{items};
  while (groups.size() < width) {
    std::span<int>& biggest =
        *std::ranges::max_element(groups, {}, [](std::span<int> group) { return group.size(); });
    if (biggest.size() <= capacity) break;
    const std::size_t half = halve(biggest, [&](int item) { return boxes[item].center(); });
    const std::span<int> rest = biggest.subspan(half);
    biggest = biggest.first(half);
    groups.push_back(rest);
  }
  const int index = static_cast<int>(nodes_.size());
  nodes_.emplace_back();
  Node node;
  for (const std::span<int> group : groups) {
    Box box;
    for (const int item : group) box.join(boxes[item]);
    for (int axis = 0; axis < 3; ++axis) {
      node.ends[0][axis][node.count] = box.low[axis];
      node.ends[1][axis][node.count] = box.high[axis];
    }
    node.children[node.count++] = group.size() == 1 ? -1 - group[0] : build(boxes, group);
  }
  nodes_[index] = node;
  return index;
}

int RayTree::Node::meet(const Probe& probe, Entries& met) const {
  double enter[width];
  double leave[width];
  std::ranges::fill(enter, probe.range.low);
  std::ranges::fill(leave, probe.range.high);
  for (int axis = 0; axis < 3; ++axis) {
    const double origin = probe.origin[axis];
    const double inverse = probe.inverse[axis];
    const double* const first = ends[static_cast<int>(inverse < 0)][axis];
    const double* const last = ends[static_cast<int>(inverse >= 0)][axis];
    for (int i = 0; i < width; ++i) {
      const double in = (first[i] - origin) * inverse;
      const double out = (last[i] - origin) * inverse;
      enter[i] = in > enter[i] ? in : enter[i];
      leave[i] = out < leave[i] ? out : leave[i];
    }
  }
  int found = 0;
  for (int i = 0; i < width; ++i) {
    met[found] = {enter[i], children[i]};
    found += static_cast<int>(enter[i] <= leave[i]) & static_cast<int>(i < count);
  }
  if (probe.all != nullptr) return found;
  for (int i = 1; i < found; ++i) {
    for (int j = i; j > 0 && met[j].t < met[j - 1].t; --j) std::swap(met[j], met[j - 1]);
  }
  return found;
}

}  // namespace cubica::solid
