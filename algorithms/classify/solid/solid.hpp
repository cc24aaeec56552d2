// One solid, with a tree of cells that grows where queries fall. docs/classifier-method.md has the method.
#pragma once
#include <cubica/blend.hpp>
#include <deque>

#include "face.hpp"
#include "ray_tree.hpp"

namespace cubica::solid {

class Brick;
struct Cell;
class CellGrid;
struct Run;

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
  /// Starts the brick anew, and shows it the sides in each of its voxels.
  void survey(Brick& brick, double tolerance) const;

  /// Appends the hits at distances from 0 to `length`, nearest first, and each crossing once.
  void all_hits(const Vec3& origin, const Vec3& unit_direction, double length, std::vector<Hit>& hits) const;
  [[nodiscard]] Hit first_hit(const Vec3& origin, const Vec3& unit_direction, double length) const;

 private:
  struct Verdict {
    Side side = Side::outside;
    bool sure = false;
  };

  [[nodiscard]] Side descend(const Cell& start, const Vec3& point, double tolerance) const;
  [[nodiscard]] const Cell* child_of(const Cell& cell, int octant) const;
  [[nodiscard]] bool may_divide(const Cell& cell) const;
  void divide(const Cell& cell) const;
  void spend_work(const Cell& cell, int work) const;
  /// Counts the queries. Null until there have been many, or if memory is short.
  [[nodiscard]] const CellGrid* grid_after(std::size_t queries) const;
  /// Answers the open points of a run.
  void finish(Run& run) const;
  /// For a box in the cell.
  void survey(const Cell& cell, const Box& box, Brick& brick, double tolerance) const;
  [[nodiscard]] bool within(const Cell& cell, const Vec3& point, double distance) const;
  [[nodiscard]] Verdict side_in(const Cell& cell, const Vec3& point) const;
  /// Remembers it, if it is sure. The point is in the zone.
  [[nodiscard]] Verdict side_of_zone(const Cell& cell, int zone, const Vec3& point) const;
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
  /// For points outside the grid.
  std::unique_ptr<Cell> beyond_;
  mutable std::atomic<std::size_t> queries_ = 0;
  mutable std::atomic<CellGrid*> grid_ = nullptr;
};

}  // namespace cubica::solid
