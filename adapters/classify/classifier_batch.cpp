// Batches of points: first the walls of a convex solid or the voxel map, then cells for what is left open.
#include <cstring>

#include "classify/batch.hpp"
#include "classify/solid/box_masks.hpp"
#include "prepared.hpp"

namespace cubica::occt {
namespace {

/// For fewer, the tree of the solids' boxes is quicker.
constexpr std::size_t points_for_masks = 256;
/// About as many as repay the proof that a solid is convex.
constexpr std::size_t points_for_convex = 1000;
/// About as many as repay a voxel's making.
constexpr std::size_t points_per_voxel = 3;

/// Some points of a block, side by side.
struct Selection {
  void take(std::span<const double> all, std::span<const std::uint32_t> chosen) {
    if (side_room.size() < chosen.size()) {
      point_room.resize(3 * chosen.size());
      side_room.resize(chosen.size());
    }
    xyz = std::span(point_room).first(3 * chosen.size());
    sides = std::span(side_room).first(chosen.size());
    double* place = xyz.data();
    for (const std::size_t index : chosen) {
      std::memcpy(place, &all[3 * index], sizeof(Vec3));
      place += 3;
    }
  }

  std::span<double> xyz;
  std::span<Side> sides;
  std::vector<double> point_room;
  std::vector<Side> side_room;
};

}  // namespace

class Classifier::Prepared::Batch {
 public:
  Batch(const Prepared& prepared, std::size_t count, double tolerance)
      : prepared_(prepared), tolerance_(tolerance) {
    const std::size_t points = prepared.batch_points += count;
    convex_ = prepared.convex_after(points);
    if (convex_ == nullptr) voxels_ = prepared.voxels_after(points, tolerance);
    if (prepared.boxes.size() > 1 && prepared.boxes.size() <= solid::BoxMasks::capacity &&
        count >= points_for_masks)
      masks_.emplace(prepared.boxes, tolerance);
  }

  /// False if a point is not finite.
  [[nodiscard]] bool place(std::span<const double> xyz, std::span<Side> sides, std::span<int> holders) const {
    if (convex_ == nullptr && voxels_ == nullptr) {
      if (!all_finite(std::as_bytes(xyz))) return false;
      place_by_cells(xyz, sides, holders);
      return true;
    }
    std::array<std::uint32_t, largest_block> places;
    std::optional<std::size_t> count = convex_ != nullptr ? convex_->look_up(xyz, tolerance_, sides, places)
                                                          : voxels_->look_up(xyz, sides, places);
    if (!count) return false;
    for (std::uint32_t i = 0; i < holders.size(); ++i) {
      holders[i] = sides[i] == Side::inside ? 0 : -1;
      // The map does not tell solids apart.
      if (prepared_.bodies.size() > 1 && sides[i] == Side::inside) places[(*count)++] = i;
    }
    const auto open = std::span(places).first(*count);
    thread_local Selection rest;
    thread_local std::vector<int> rest_holders;
    rest.take(xyz, open);
    rest_holders.resize(holders.empty() ? 0 : open.size());
    const std::span<Side> found = rest.sides;
    place_by_cells(rest.xyz, found, rest_holders);
    for (std::size_t k = 0; k < open.size(); ++k) sides[open[k]] = found[k];
    for (std::size_t k = 0; k < rest_holders.size(); ++k) holders[open[k]] = rest_holders[k];
    return true;
  }

 private:
  void place_by_cells(std::span<const double> xyz, std::span<Side> sides, std::span<int> holders) const {
    if (masks_) return place_by_solid(*masks_, xyz, sides, holders);
    if (prepared_.bodies.size() == 1) {
      prepared_.bodies[0].classify(xyz, tolerance_, sides);
      for (std::size_t i = 0; i < holders.size(); ++i) holders[i] = sides[i] == Side::outside ? -1 : 0;
      return;
    }
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Place place = prepared_.place_of({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}, tolerance_);
      sides[i] = place.side;
      if (!holders.empty()) holders[i] = place.solid;
    }
  }

  /// Gives each solid, as one batch, the points in its box.
  void place_by_solid(const solid::BoxMasks& masks, std::span<const double> xyz, std::span<Side> sides,
                      std::span<int> holders) const {
    std::ranges::fill(sides, Side::outside);
    std::ranges::fill(holders, -1);
    thread_local solid::BoxMasks::Lists lists;
    thread_local Selection in_box;
    masks.sort(xyz, lists);
    for (std::size_t body = 0; body < prepared_.bodies.size(); ++body) {
      const std::span<const std::uint32_t> chosen = lists[body];
      in_box.take(xyz, chosen);
      const std::span<Side> found = in_box.sides;
      prepared_.bodies[body].classify(in_box.xyz, tolerance_, found);
      for (std::size_t k = 0; k < chosen.size() && !holders.empty(); ++k) {
        if (found[k] < sides[chosen[k]]) holders[chosen[k]] = static_cast<int>(body);
      }
      for (std::size_t k = 0; k < chosen.size(); ++k) sides[chosen[k]] = std::min(found[k], sides[chosen[k]]);
    }
  }

  const Prepared& prepared_;
  double tolerance_;
  const solid::Convex* convex_ = nullptr;
  const solid::VoxelMap* voxels_ = nullptr;
  std::optional<solid::BoxMasks> masks_;
};

const solid::Convex* Classifier::Prepared::convex_after(std::size_t points) const {
  if (bodies.size() > 1 || points < points_for_convex) return nullptr;
  std::call_once(convex_sought, [&] { convex = solid::Convex::of(bodies.front()); });
  return convex ? &*convex : nullptr;
}

const solid::VoxelMap* Classifier::Prepared::voxels_after(std::size_t points, double tolerance) const {
  if (!solid::VoxelMap::suits(box, tolerance)) return nullptr;
  const auto solids_near = [this](const solid::Box& box, std::vector<const solid::Solid*>& near) {
    tree.search([&](const solid::Box& other) { return other.within(box).empty() ? solid::infinity : 0; },
                [&](int index) { near.push_back(&bodies[index]); });
  };
  for (std::size_t level = voxel_maps.size(); level-- > 0;) {
    const std::size_t voxels = std::size_t{32'768} << (3 * level);
    if (points < points_per_voxel * voxels) continue;
    const solid::VoxelMap* map = voxel_maps[level].load(std::memory_order_acquire);
    // A map is a luxury, and must not spend the last of the memory.
    if (map == nullptr && !budget.spent() && budget.has_room_for(4 * voxels)) {
      auto fresh = std::make_unique<solid::VoxelMap>(box, static_cast<int>(voxels), tolerance, solids_near);
      map = budget.publish(voxel_maps[level], fresh, fresh->memory());
    }
    if (map != nullptr && tolerance <= map->tolerance()) return map;
  }
  return nullptr;
}

void Classifier::classify(std::span<const double> xyz, std::span<Side> sides, const BatchOptions& options,
                          std::span<int> solids) const {
  const Prepared& prepared = Prepared::of(*this);
  check_batch(xyz, sides.size(), options);
  if (!solids.empty() && solids.size() != sides.size())
    throw InputError("each point needs one place for its solid");
  const Prepared::Batch batch(prepared, sides.size(), options.tolerance);
  in_blocks(sides.size(), options, [&](std::size_t first, std::size_t last) {
    const std::size_t count = last - first;
    if (!batch.place(xyz.subspan(3 * first, 3 * count), sides.subspan(first, count),
                     solids.empty() ? solids : solids.subspan(first, count)))
      refuse_infinite(xyz);
  });
}

}  // namespace cubica::occt
