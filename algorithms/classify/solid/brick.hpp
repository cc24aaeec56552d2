// A block of voxels, and the sides of a solid that have been seen in each.
#pragma once
#include <cstdint>
#include <functional>

#include "cell.hpp"

namespace cubica::solid {

class Brick {
 public:
  static constexpr int edge = 16;
  static constexpr int size = edge * edge * edge;
  /// The side of a zone, which holds the point.
  using SideOfZone = std::function<Side(int zone, const Vec3& point)>;

  Brick(const Vec3& low, const Vec3& voxel)
      : low_(low),
        voxel_(voxel),
        per_length_(reciprocal(voxel)),
        mean_edge_(std::cbrt(voxel.x * voxel.y * voxel.z)) {}

  /// With room for the rounding of a point's voxel.
  [[nodiscard]] Box box() const { return {low_ - slack * voxel_, low_ + (edge + slack) * voxel_}; }
  /// Of a cube as large as a voxel.
  [[nodiscard]] double mean_edge() const { return mean_edge_; }
  /// How far a voxel reaches from its centre along a direction.
  [[nodiscard]] double reach(const Vec3& direction) const { return cube_reach(times(direction, voxel_)) / 2; }

  /// Forgets all, and sees `side` in the voxels that reach out of the box.
  void start(const Box& box, Side side);
  /// In the voxels that touch the box.
  void see(const Box& box, Side side);
  /// In the same voxels, the side of the zone that holds them with the tolerance to spare, or else `unknown`.
  void see(const Box& box, const Slabs& slabs, double tolerance, const SideOfZone& side_of);

  /// The one side that has been seen, or `unknown`. Voxels count along x first.
  [[nodiscard]] Side side(int index) const {
    return static_cast<Side>((seen_[index] & 1) - (seen_[index] >> 1));
  }

 private:
  /// A share of a voxel that is far above rounding.
  static constexpr double slack = 1e-3;
  struct Range {
    std::array<int, 3> first, end;
  };

  [[nodiscard]] static std::int8_t bits_of(Side side) {
    return side == Side::outside ? 1 : side == Side::inside ? 2 : 3;
  }
  /// The voxels that come within `margin` voxels of the box.
  [[nodiscard]] Range range_of(const Box& box, double margin) const;
  /// Calls `change` on the bits of each row in the range, with a mask of the voxels that are.
  template <class Change>
  void change_all(const Range& range, const Change& change);

  Vec3 low_, voxel_, per_length_;
  double mean_edge_;
  std::array<std::int8_t, size> seen_{};
};

}  // namespace cubica::solid
