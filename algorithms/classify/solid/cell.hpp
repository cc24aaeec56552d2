// A cube of a solid's octree, and what it remembers.
#pragma once
#include "slabs.hpp"

namespace cubica::solid {

/// What is remembered is never `on`.
inline constexpr Side unknown = Side::on;

struct Cell {
  /// A cell knows the faces within this share of its half-edge around it.
  static constexpr double halo = 1.0 / 32;
  /// These follow the zones of the slabs.
  enum Zone { in_slab = Slabs::in_slab, below_form, above_form, zone_count };
  struct Children {
    ~Children() {
      for (const std::atomic<Cell*>& cell : cells) delete cell.load(std::memory_order_relaxed);
    }
    std::array<std::atomic<Cell*>, 8> cells{};
  };

  ~Cell() { delete children.load(std::memory_order_relaxed); }

  /// For a face that is untrimmed and alone here. Its orientation gives all sides.
  void take_form(const Face& face);

  /// Sends for what `zone` and `recall` read.
  void prefetch() const {
    __builtin_prefetch(&slabs.x);
    __builtin_prefetch(&slabs.z);
    __builtin_prefetch(&slabs.half_width);
    __builtin_prefetch(&form);
  }
  [[nodiscard]] static int form_zone(double height, double tolerance) {
    return in_slab + static_cast<int>(height < -tolerance) + 2 * static_cast<int>(height > tolerance);
  }
  [[nodiscard]] int zone(const Vec3& point, double tolerance) const {
    const int found = slabs.zone(point, tolerance);
    return found != in_slab || form == nullptr ? found : form_zone(form->distance(point), tolerance);
  }
  struct Exit {
    int zone = in_slab;
    Vec3 point;
  };
  /// Where a point in one slab of quadrics gets to along its normal, moving away from them all. It passes no
  /// face, however they are trimmed. The zone is `in_slab` if there is no such way within the halo.
  [[nodiscard]] Exit exit_from_slab(const Vec3& point, double tolerance) const;
  /// What is remembered of a zone, if the cell can tell for this tolerance.
  [[nodiscard]] Side recall(int zone, double tolerance) const {
    const Side side = sides[zone].load(std::memory_order_relaxed);
    return static_cast<Side>(static_cast<int>(side) * static_cast<int>(tolerance <= reach));
  }
  [[nodiscard]] int octant(const Vec3& point) const {
    return static_cast<int>(point.x >= cube.center.x) + 2 * static_cast<int>(point.y >= cube.center.y) +
           4 * static_cast<int>(point.z >= cube.center.z);
  }
  [[nodiscard]] Cube with_halo() const { return {cube.center, cube.half + reach}; }
  [[nodiscard]] Vec3 anchor() const {
    return cube.center + cube.half * Vec3{0.1372813, -0.0918467, 0.1131759};
  }
  void cast(Probe& probe) const {
    for (const Part& part : parts) part.face->cast(part, probe);
  }

  Slabs slabs;
  /// The largest tolerance for which the parts and the slabs tell all.
  double reach = 0;
  mutable std::array<std::atomic<Side>, zone_count> sides{};
  mutable std::atomic<Side> anchor_side = unknown;
  unsigned char level = 0;
  /// Set if one untrimmed surface is all of the boundary here. Then its sign tells the side.
  const Quadric* form = nullptr;
  mutable std::atomic<Children*> children = nullptr;
  Cube cube;
  const Cell* parent = nullptr;
  std::vector<Part> parts;
  int work_per_query = 0;
};

}  // namespace cubica::solid
