// Up to four slabs that between them hold all of the boundary in a cell.
#pragma once
#include "face.hpp"

namespace cubica::solid {

/// What is left of the cell falls into zones, by the side of each slab. A zone is convex and holds no
/// boundary, so all of it is on one side of the solid.
struct Slabs {
  static constexpr int capacity = 4;
  /// Lower numbers are zones, with a bit for each slab that they are below.
  static constexpr int in_slab = 1 << capacity;
  using Lanes = std::array<double, capacity>;

  /// Holds nothing.
  Slabs() = default;
  /// The parts of one face must follow one another. Each is told its slab.
  Slabs(std::span<Part> parts, const Cube& cube);
  [[nodiscard]] static Slabs all_of_space();

  [[nodiscard]] int count() const {
    return static_cast<int>(std::ranges::find(offset, infinity) - offset.begin());
  }
  [[nodiscard]] Vec3 normal(int i) const { return {x[i], y[i], z[i]}; }
  [[nodiscard]] double height(int i, const Vec3& point) const { return dot(normal(i), point) + offset[i]; }
  [[nodiscard]] int zone(const Vec3& point, double tolerance) const {
    int bits = 0;
    for (int i = 0; i < capacity; ++i) {
      const double above = height(i, point);
      bits |= static_cast<int>(above < 0) << i;
      bits |= in_slab * static_cast<int>(std::abs(above) - half_width[i] <= tolerance);
    }
    return std::min(bits, in_slab);
  }
  /// The slab whose farther side is nearest.
  [[nodiscard]] int nearest(const Vec3& point) const;

  Lanes x{}, y{}, z{};
  Lanes offset{infinity, infinity, infinity, infinity};
  Lanes half_width{};
};

}  // namespace cubica::solid
