// The boundary of a face: its loops in (u, v), and its edges in space.
#pragma once
#include <atomic>
#include <functional>

#include "box.hpp"

namespace cubica::solid {

/// OCCT's limit.
inline constexpr int max_degree = 25;

struct Pole {
  Vec3 point;
  double weight = 1;
};
/// A rational Bézier curve with positive weights. In (u, v), z is zero.
using Arc = std::vector<Pole>;
/// Arcs that follow one another.
using Path = std::vector<Arc>;

enum class Where : unsigned char { outside, inside, border };

/// What the distance from one point tells of a trimmed face, which is all for discs and washers.
struct Rings {
  /// Negative if all within `reach` of the point is in the ring. With `reach` negated, positive if none is.
  [[nodiscard]] static double excess(const Interval& ring, double distance, double reach) {
    return std::max(ring.low - distance, distance - ring.high) + reach;
  }
  [[nodiscard]] double distance(double u, double v) const { return norm({u - center.x, v - center.y, 0}); }

  Vec3 center;
  /// Inside the loops. It may be empty.
  Interval core;
  /// Around the face.
  Interval hull;
};

class Trim {
 public:
  Trim() = default;
  /// The paths of a wire come in any order, and gaps between them are bridged. There must be at least one.
  explicit Trim(std::vector<std::vector<Path>> wires);

  /// Of the rectangle u ± du, v ± dv. One that just misses the border may be said to be on it.
  [[nodiscard]] Where locate(double u, double v, double du, double dv) const {
    if (excess(core_, u, v, du, dv) < 0) return Where::inside;
    return excess(box_, u, v, -du, -dv) > 0 ? Where::outside : locate_by_tile(u, v, du, dv);
  }
  /// The same for a rectangle that meets the box, if a tile remembers it. Otherwise `border`.
  [[nodiscard]] Where recall(double u, double v, double du, double dv) const {
    const int tile = tile_of(u, v, du, dv);
    const int state = tile < 0 ? 0 : tiles_[tile].load(std::memory_order_relaxed);
    return state == 0 ? Where::border : static_cast<Where>(state - 1);
  }
  /// Negative if the rectangle is inside the box. With du and dv negated, positive if it is clear of it.
  [[nodiscard]] static double excess(const Box& box, double u, double v, double du, double dv) {
    return std::max(std::max(box.low.x - u, u - box.high.x) + du,
                    std::max(box.low.y - v, v - box.high.y) + dv);
  }
  /// A rectangle inside the loops, which is all of most faces. It may be empty.
  [[nodiscard]] const Box& core() const { return core_; }
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Rings& rings() const { return rings_; }
  [[nodiscard]] std::size_t memory() const;

 private:
  /// A run of arcs, or a set of closed loops.
  struct Node {
    Box box;
    double first_v = 0;
    double last_v = 0;
    /// Nodes, or for a single arc a range of poles.
    int first = 0;
    int second = 0;
    bool single = false;
  };
  static constexpr int tiles_across = 32;
  /// A tile answers for this share of its width around it.
  static constexpr double tile_overlap = 0.1;

  /// Negative if the rectangle is too large for a tile.
  [[nodiscard]] int tile_of(double u, double v, double du, double dv) const {
    if (!(std::max(du * tiles_per_unit_.x, dv * tiles_per_unit_.y) <= tile_overlap)) return -1;
    return std::min(static_cast<int>((u - box_.low.x) * tiles_per_unit_.x), tiles_across - 1) * tiles_across +
           std::min(static_cast<int>((v - box_.low.y) * tiles_per_unit_.y), tiles_across - 1);
  }
  [[nodiscard]] Box find_core() const;
  [[nodiscard]] Rings find_rings() const;
  [[nodiscard]] Where locate_by_tile(double u, double v, double du, double dv) const;
  [[nodiscard]] Where search(double u, double v, double du, double dv) const;
  int add_loop(const Path& loop);
  void add_arc(const Arc& arc, int depth);
  int join(std::span<const int> nodes);
  [[nodiscard]] int crossings(const Node& node, const Vec3& at, const Vec3& margin) const;

  Box box_;
  Box core_;
  Rings rings_;
  std::vector<Node> nodes_;
  std::vector<Pole> poles_;
  /// A grid over the box. Each tile is one more than its Where, or zero until it is asked for.
  mutable std::vector<std::atomic<unsigned char>> tiles_;
  Vec3 tiles_per_unit_;
};

class Edges {
 public:
  Edges() = default;
  /// A vertex is an arc of one pole.
  explicit Edges(std::vector<Arc> arcs);

  [[nodiscard]] bool within(const Vec3& point, double distance) const;
  /// Bounds a convex function on them by `limit` or less, or else gives infinity.
  [[nodiscard]] double highest(const std::function<double(const Vec3&)>& convex, double limit) const;
  /// A point in their hull, if there are any.
  [[nodiscard]] Vec3 middle() const;
  [[nodiscard]] Box box() const { return arcs_.empty() ? Box{} : tree_.box(); }
  [[nodiscard]] std::size_t memory() const;

 private:
  std::vector<Arc> arcs_;
  BoxTree tree_;
};

}  // namespace cubica::solid
