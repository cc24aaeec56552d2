#include "slabs.hpp"

namespace cubica::solid {
namespace {

/// Slabs around more than these would fill the cell, and be dear to find.
constexpr std::size_t max_parts = 40;
constexpr int max_faces = 12;

struct Slab {
  Vec3 normal;
  /// From the cube's centre.
  Interval extent;

  [[nodiscard]] double width() const { return extent.high - extent.low; }
  [[nodiscard]] Slab with(std::span<const Part> parts, const Cube& cube) const {
    Slab wider = *this;
    for (const Part& part : parts) wider.extent.add(part.face->extent_along(part, cube, normal));
    return wider;
  }
};

Slab slab_around(std::span<const Part> parts, const Cube& cube) {
  Vec3 sum;
  for (const Part& part : parts) {
    const Vec3 own = part.face->normal(part, cube);
    sum = dot(sum, own) < 0 ? sum - own : sum + own;
  }
  return Slab{normalized(sum)}.with(parts, cube);
}

}  // namespace

Slabs::Slabs(std::span<Part> parts, const Cube& cube) {
  for (Part& part : parts) part.rise = part.slab = 0;
  const std::span all = parts;
  std::array<Slab, capacity> slabs;
  int count = 0;
  for (int faces = 0; !parts.empty(); ++faces) {
    if (parts.size() > max_parts || faces == max_faces) {
      *this = all_of_space();
      return;
    }
    const auto end =
        std::ranges::find_if(parts, [&](const Part& part) { return part.face != parts[0].face; });
    const std::span<Part> of_face(parts.begin(), end);
    parts = {end, parts.end()};

    // A face shares the slab that it widens least, if that takes no more room than one of its own.
    Slab best = slab_around(of_face, cube);
    const Vec3 own_normal = best.normal;
    double least = count < capacity ? best.width() : infinity;
    int place = count;
    for (int i = 0; i < count; ++i) {
      if (count < capacity && std::abs(dot(slabs[i].normal, own_normal)) < 0.9) continue;
      const Slab shared = slabs[i].with(of_face, cube);
      if (const double growth = shared.width() - slabs[i].width(); !(growth > least)) {
        least = growth;
        best = shared;
        place = i;
      }
    }
    slabs[place] = best;
    for (Part& part : of_face) part.slab = static_cast<signed char>(place);
    count = std::max(count, place + 1);
  }
  for (int i = 0; i < count; ++i) {
    const Slab& slab = slabs[i];
    x[i] = slab.normal.x;
    y[i] = slab.normal.y;
    z[i] = slab.normal.z;
    offset[i] = -dot(slab.normal, cube.center) - (slab.extent.low + slab.extent.high) / 2;
    half_width[i] = slab.width() / 2;
  }
  for (Part& part : all) part.rise = part.face->rise_along(cube, normal(part.slab));
}

Slabs Slabs::all_of_space() {
  Slabs slabs;
  slabs.offset[0] = 0;
  slabs.half_width[0] = infinity;
  return slabs;
}

int Slabs::nearest(const Vec3& point) const {
  const auto reach = [&](int i) { return std::abs(height(i, point)) + half_width[i]; };
  int best = 0;
  for (int i = 1; i < capacity; ++i) best = reach(i) < reach(best) ? i : best;
  return best;
}

}  // namespace cubica::solid
