// The answers for the voxels of a box that hold no boundary, so that most points cost one look-up.
#pragma once
#include <cstdint>
#include <optional>

#include "../vector_polynomial.hpp"
#include "solid.hpp"

namespace cubica::solid {

/// Bricks of voxels are filled in when points first fall in them. All const functions are safe to call from
/// many threads.
class VoxelMap {
 public:
  /// Appends the solids that may hold a point of the box.
  using SolidsNear = std::function<void(const Box&, std::vector<const Solid*>&)>;

  /// It has up to `voxels`, a power of two of at least Brick::size. The box holds all faces, and must suit
  /// the tolerance.
  VoxelMap(const Box& box, int voxels, double tolerance, SolidsNear solids_near);
  [[nodiscard]] static bool suits(const Box& box, double tolerance);

  /// Its answers hold for any tolerance up to this.
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] std::size_t memory() const { return sizeof(VoxelMap) + sides_.size() + started_.size(); }

  /// Gives each point its side, or `unknown` and a place in `open`, which has room for all. Returns how many
  /// are open, or nothing if a point is not finite.
  [[nodiscard]] std::optional<std::size_t> look_up(std::span<const double> xyz, std::span<Side> sides,
                                                   std::span<std::uint32_t> open,
                                                   Instructions instructions = best_instructions()) const;

 private:
  struct Avx2;

  [[nodiscard]] int voxel_of(const double* point) const;
  void fill_brick_of(int voxel) const;

  double tolerance_;
  SolidsNear solids_near_;
  /// Along each axis, a power of two.
  std::array<int, 3> counts_;
  Vec3 voxel_, low_, per_length_;
  mutable std::vector<std::atomic<Side>> sides_;
  mutable std::vector<std::atomic<bool>> started_;
  mutable std::atomic<int> bricks_left_;
};

}  // namespace cubica::solid
