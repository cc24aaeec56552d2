#include "brick.hpp"

#include <bit>
#include <cstring>

namespace cubica::solid {
namespace {

using Bytes = std::array<std::int8_t, Brick::edge>;
using Row [[gnu::vector_size(Brick::edge)]] = std::int8_t;

/// Set in the first `count` places.
Row first_places(int count) {
  static constexpr auto ramp = [] {
    std::array<std::int8_t, 2 * sizeof(Row)> bytes{};
    std::fill_n(bytes.begin(), Brick::edge, -1);
    return bytes;
  }();
  Row row;
  std::memcpy(&row, &ramp[Brick::edge - count], sizeof row);
  return row;
}

int place_of(double value) { return static_cast<int>(std::min<double>(value > 0 ? value : 0, Brick::edge)); }

bool any(Row row) {
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(row);
  return (halves[0] | halves[1]) != 0;
}

/// Where the rows along x pass through a slab, in voxels.
struct Passage {
  double middle, per_y, per_z, half_length;
  /// Set if the rows start below it.
  Row rising;
};

}  // namespace

Brick::Range Brick::range_of(const Box& box, double margin) const {
  const Vec3 low = times(box.low - low_, per_length_) - all_axes(margin);
  const Vec3 high = times(box.high - low_, per_length_) + all_axes(margin + 1);
  return {{place_of(low.x), place_of(low.y), place_of(low.z)},
          {place_of(high.x), place_of(high.y), place_of(high.z)}};
}

template <class Change>
void Brick::change_all(const Range& range, const Change& change) {
  const Row chosen = first_places(range.end[0]) & ~first_places(range.first[0]);
  for (int z = range.first[2]; z < range.end[2]; ++z) {
    for (int y = range.first[1]; y < range.end[1]; ++y) {
      const int first = (z * edge + y) * edge;
      Row row;
      std::memcpy(&row, &seen_[first], sizeof row);
      row = change(row, chosen, y, z);
      std::memcpy(&seen_[first], &row, sizeof row);
    }
  }
}

void Brick::start(const Box& box, Side side) {
  seen_.fill(bits_of(side));
  change_all(range_of(box, -1 - slack), [](Row row, Row chosen, int, int) { return row & ~chosen; });
}

void Brick::see(const Box& box, Side side) {
  const std::int8_t bits = bits_of(side);
  change_all(range_of(box, slack), [&](Row row, Row chosen, int, int) { return row | (chosen & bits); });
}

void Brick::see(const Box& box, const Slabs& slabs, double tolerance, const SideOfZone& side_of) {
  const auto center = [&](int x, int y, int z) { return low_ + times({x + 0.5, y + 0.5, z + 0.5}, voxel_); };
  std::array<Passage, Slabs::capacity> passages;
  const int count = slabs.count();
  for (int i = 0; i < count; ++i) {
    const Vec3 rise = times(slabs.normal(i), voxel_);
    // Rows along a slab are tilted a little.
    const double tilt = 1e-9 * voxel_.x;
    const double run = 1 / (std::abs(rise.x) < tilt ? tilt : rise.x);
    const double half_width =
        slabs.half_width[i] + tolerance + (1 + 4 * slack) * reach(slabs.normal(i)) + 2 * edge * tilt;
    passages[i] = {1 - run * slabs.height(i, center(0, 0, 0)), -run * rise.y, -run * rise.z,
                   std::abs(run) * half_width, first_places(run > 0 ? edge : 0)};
  }
  // Zero until a voxel lies in the zone.
  std::array<Row, Slabs::in_slab> bits{};
  change_all(range_of(box, slack), [&](Row row, Row chosen, int y, int z) {
    Row zones{};
    Row clear = chosen;
    for (int i = 0; i < count; ++i) {
      const Passage& passage = passages[i];
      const double middle = passage.middle + y * passage.per_y + z * passage.per_z;
      const Row before = first_places(place_of(middle - passage.half_length));
      clear &= before | ~first_places(place_of(middle + passage.half_length));
      zones |= ~(before ^ passage.rising) & static_cast<std::int8_t>(1 << i);
    }
    row |= chosen & ~clear & bits_of(unknown);
    for (int zone = 0; zone < 1 << count; ++zone) {
      const Row in_zone = clear & (zones == static_cast<std::int8_t>(zone));
      if (bits[zone][0] == 0 && any(in_zone)) {
        const auto places = std::bit_cast<Bytes>(in_zone);
        const Vec3 point = center(static_cast<int>(std::ranges::find(places, -1) - places.begin()), y, z);
        bits[zone] += bits_of(side_of(zone, lower(upper(point, box.low), box.high)));
      }
      row |= in_zone & bits[zone];
    }
    return row;
  });
}

}  // namespace cubica::solid
