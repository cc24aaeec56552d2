#include "box.hpp"

namespace cubica::solid {

BoxTree::BoxTree(std::span<const Box> boxes) : nodes_(1) {
  std::vector<Node> leaves;
  for (const Box& box : boxes) leaves.push_back({box, 0, static_cast<int>(leaves.size())});
  nodes_.reserve(2 * leaves.size());
  build(0, leaves);
}

void BoxTree::build(std::size_t index, std::span<Node> leaves) {
  if (leaves.size() == 1) {
    nodes_[index] = leaves[0];
    return;
  }
  const std::size_t half = halve(leaves, [](const Node& node) { return node.box.center(); });
  const std::size_t first = nodes_.size();
  nodes_.resize(first + 2);
  build(first, leaves.first(half));
  build(first + 1, leaves.subspan(half));
  nodes_[index] = {nodes_[first].box, static_cast<int>(first)};
  nodes_[index].box.join(nodes_[first + 1].box);
}

}  // namespace cubica::solid
