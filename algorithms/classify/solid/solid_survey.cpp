// What a Solid's cells tell of whole voxels.
#include "brick.hpp"
#include "solid.hpp"

namespace cubica::solid {
namespace {

/// In voxels: no smaller cell is divided, and any larger one is if it has several slabs.
constexpr double least_edge = 6;
constexpr double most_edge = 24;

/// Whether its children would settle enough more voxels to repay their making.
bool is_coarse(const Cell& cell, const Brick& brick) {
  const double edge = 2 * cell.cube.half / brick.mean_edge();
  const int count = cell.slabs.count();
  if (edge < least_edge) return false;
  for (int i = 0; i < count; ++i) {
    if (cell.slabs.half_width[i] > brick.reach(cell.slabs.normal(i))) return true;
  }
  // A slab goes on past its face.
  return count > 1 && edge > most_edge;
}

}  // namespace

void Solid::survey(Brick& brick, double tolerance) const {
  tolerance = std::max(tolerance, noise_);
  const Box bounds = box().grown(tolerance);
  brick.start(bounds, far_side_);
  if (tolerance > beyond_->reach) return brick.see(bounds, unknown);
  survey(*root_, bounds.within(brick.box()), brick, tolerance);
}

void Solid::survey(const Cell& cell, const Box& box, Brick& brick, double tolerance) const {
  if (box.empty()) return;
  const auto by_slabs = [&](const Box& some) {
    const auto side_of = [&](int zone, const Vec3& point) {
      const Verdict verdict = side_of_zone(cell, zone, point);
      return verdict.sure ? verdict.side : unknown;
    };
    if (cell.parts.empty()) return brick.see(some, side_of(0, some.center()));
    brick.see(some, cell.slabs, tolerance, side_of);
  };
  if (Cell::halo * cell.cube.half / 2 < tolerance || !is_coarse(cell, brick) || !may_divide(cell))
    return by_slabs(box);
  divide(cell);
  for (int octant = 0; octant < 8; ++octant) {
    Box some = box;
    for (int axis = 0; axis < 3; ++axis) {
      const double middle = cell.cube.center[axis];
      if (((octant >> axis) & 1) != 0) {
        some.low[axis] = std::max(some.low[axis], middle);
      } else {
        some.high[axis] = std::min(some.high[axis], middle);
      }
    }
    if (some.empty()) continue;
    if (const Cell* child = child_of(cell, octant)) {
      survey(*child, some, brick, tolerance);
    } else {
      by_slabs(some);
    }
  }
}

}  // namespace cubica::solid
