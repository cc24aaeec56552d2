// One solid, with a tree of cells that grows where queries fall. docs/classifier-method.md has the method.
#pragma once
#include <cstdint>
#include <cubica/blend.hpp>
#include <deque>

#include "face.hpp"
#include "ray_tree.hpp"

namespace cubica::solid {

/// All const functions are safe to call from many threads.
class Solid {
 public:
  /// There must be at least one face.
  Solid(std::vector<FaceData> faces, Budget& budget);
  ~Solid();

  [[nodiscard]] const Box& box() const { return tree_.box(); }
  [[nodiscard]] const std::deque<Face>& faces() const { return faces_; }
  /// Inside, if the solid is reversed.
  [[nodiscard]] Side far_side() const { return far_side_; }
  [[nodiscard]] Side classify(const Vec3& point, double tolerance) const;
  /// `xyz` has three numbers a point.
  void classify(std::span<const double> xyz, double tolerance, std::span<Side> sides) const;

  /// Appends the hits at distances from 0 to `length`, nearest first, and each crossing once.
  void all_hits(const Vec3& origin, const Vec3& unit_direction, double length, std::vector<Hit>& hits) const;
  [[nodiscard]] Hit first_hit(const Vec3& origin, const Vec3& unit_direction, double length) const;

 private:
  struct Cell;
  struct Children;
  using Shortcut = std::atomic<const Cell*>;
  /// A place in the root cell, in units of the smallest cells.
  using Address = std::array<std::uint32_t, 3>;
  struct Verdict {
    Side side = Side::outside;
    bool sure = false;
  };

  [[nodiscard]] Address address_of(const Vec3& point) const;
  [[nodiscard]] std::size_t shortcut_of(const Address& address) const;
  [[nodiscard]] Side descend(const Vec3& point, double tolerance) const;
  [[nodiscard]] const Cell* child_of(const Cell& cell, const Address& address) const;
  void spend_work(const Cell& cell) const;
  [[nodiscard]] bool within(const Cell& cell, const Vec3& point, double distance) const;
  [[nodiscard]] Verdict side_in(const Cell& cell, const Vec3& point) const;
  [[nodiscard]] Verdict side_of_anchor(const Cell& cell) const;
  [[nodiscard]] Verdict side_by_rays(const Vec3& point) const;
  [[nodiscard]] Side find_far_side() const;
  void cast(Probe& probe) const;

  Budget& budget_;
  std::deque<Face> faces_;
  std::vector<Part> wholes_;
  BoxTree tree_;
  RayTree ray_tree_;
  double noise_ = 0;
  Side far_side_ = Side::outside;
  std::unique_ptr<Cell> root_;
  double addresses_per_length_ = 0;
  /// A grid over the box, which remembers the cell to start from.
  mutable std::atomic<Shortcut*> shortcuts_ = nullptr;
  int shortcut_level_ = 0;
  Address shortcut_counts_{};
};

}  // namespace cubica::solid
