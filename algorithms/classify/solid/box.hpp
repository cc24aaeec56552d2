// Boxes along the axes, and a hierarchy of them.
#pragma once
#include <algorithm>
#include <cubica/vec3.hpp>
#include <limits>
#include <span>
#include <vector>

namespace cubica::solid {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline Vec3 lower(const Vec3& a, const Vec3& b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}
inline Vec3 upper(const Vec3& a, const Vec3& b) {
  return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}
inline Vec3 times(const Vec3& a, const Vec3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
inline Vec3 all_axes(double value) { return {value, value, value}; }
inline double largest(const Vec3& a) { return std::max(std::max(a.x, a.y), a.z); }
inline double smallest(const Vec3& a) { return std::min(std::min(a.x, a.y), a.z); }
/// How far a cube of half-edge 1 reaches along `a`.
inline double cube_reach(const Vec3& a) { return std::abs(a.x) + std::abs(a.y) + std::abs(a.z); }

/// Finite, so that a line in the side of a box gives no NaN.
inline Vec3 reciprocal(const Vec3& a) {
  const auto one_over = [](double x) { return 1 / (std::abs(x) < 1e-100 ? 1e-100 : x); };
  return {one_over(a.x), one_over(a.y), one_over(a.z)};
}

/// Evenly spread over the cube from -1 to 1, and in no relation to the axes.
inline Vec3 scattered(int index) {
  const auto part = [&](double step) { return 2 * std::fmod(0.5 + (index + 1) * step, 1.0) - 1; };
  return {part(0.8191725133961645), part(0.6710436067037893), part(0.5497004779019703)};
}

struct Interval {
  double low = infinity;
  double high = -infinity;

  [[nodiscard]] bool empty() const { return !(low <= high); }
  void add(double value) { add({value, value}); }
  void add(const Interval& other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
};

struct Box {
  Vec3 low = all_axes(infinity);
  Vec3 high = all_axes(-infinity);

  void add(const Vec3& p) { *this = {lower(low, p), upper(high, p)}; }
  void join(const Box& other) { *this = {lower(low, other.low), upper(high, other.high)}; }
  [[nodiscard]] Box grown(double by) const { return {low - all_axes(by), high + all_axes(by)}; }
  [[nodiscard]] Box within(const Box& other) const {
    return {upper(low, other.low), lower(high, other.high)};
  }
  [[nodiscard]] bool empty() const { return smallest(extent()) < 0; }
  [[nodiscard]] Vec3 center() const { return 0.5 * (low + high); }
  [[nodiscard]] Vec3 extent() const { return high - low; }
  /// The largest distance along one axis; negative inside.
  [[nodiscard]] double separation(const Vec3& p) const { return largest(upper(low - p, p - high)); }
  [[nodiscard]] double distance(const Vec3& p) const { return norm(upper(upper(low - p, p - high), {})); }

  /// The part of `range` where origin + t·direction is in the box.
  [[nodiscard]] Interval clip(const Vec3& origin, const Vec3& inverse_direction,
                              const Interval& range) const {
    const Vec3 a = times(low - origin, inverse_direction);
    const Vec3 b = times(high - origin, inverse_direction);
    return {std::max(range.low, largest(lower(a, b))), std::min(range.high, smallest(upper(a, b)))};
  }
};

/// In proportion to the chance that a line meets the box.
inline double area(const Box& box) {
  const Vec3 size = box.extent();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// Puts the half of the items that lies lower along their longest extent first, and returns its size.
template <class Item, class Center>
std::size_t halve(std::span<Item> items, const Center& center) {
  Box centers;
  for (const Item& item : items) centers.add(center(item));
  const Vec3 extent = centers.extent();
  const int axis = extent.x == largest(extent) ? 0 : extent.y == largest(extent) ? 1 : 2;
  const std::size_t half = items.size() / 2;
  std::nth_element(items.begin(), items.begin() + half, items.end(),
                   [&](const Item& a, const Item& b) { return center(a)[axis] < center(b)[axis]; });
  return half;
}

class BoxTree {
 public:
  BoxTree() = default;
  /// There must be at least one box.
  explicit BoxTree(std::span<const Box> boxes);

  [[nodiscard]] const Box& box() const { return nodes_[0].box; }
  [[nodiscard]] std::size_t memory() const { return nodes_.capacity() * sizeof(Node); }

  /// Visits the index of each box that `rank` gives a finite number, lower numbers first by and large.
  template <class Rank, class Visit>
  void search(const Rank& rank, const Visit& visit, int index = 0) const {
    const Node& node = nodes_[index];
    if (node.halves == 0) return visit(node.item);
    const double a = rank(nodes_[node.halves].box);
    const double b = rank(nodes_[node.halves + 1].box);
    const int swap = b < a ? 1 : 0;
    if (std::min(a, b) < infinity) search(rank, visit, node.halves + swap);
    // The first visits may have changed the rank.
    const int second = node.halves + 1 - swap;
    if (std::max(a, b) < infinity && rank(nodes_[second].box) < infinity) search(rank, visit, second);
  }

 private:
  struct Node {
    Box box;
    int halves = 0;
    int item = 0;
  };
  void build(std::size_t index, std::span<Node> leaves);

  std::vector<Node> nodes_;
};

}  // namespace cubica::solid
