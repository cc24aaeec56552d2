// Lists the rays that pass a test, eight at a time and without a branch on any.
#pragma once
#include "bits.hpp"
#include "ray_run.hpp"

namespace cubica::solid {

/// The places of those of the first `count` masks that have the bit, written in `room`. It clears some masks
/// past them.
template <std::size_t length>
std::span<RayIndex> choose(Column<std::uint8_t, length>& masks, int count, int bit,
                           Column<RayIndex, length>& room) {
  using Places [[gnu::vector_size(16)]] = RayIndex;
  std::fill_n(masks.begin() + count, 8, 0);
  int chosen = 0;
  Places first{};
  for (int i = 0; i < count; i += 8, first += 8) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, &masks[i], sizeof bytes);
    const SetBits& set = set_bits[packed_bits(bytes, bit)];
    const Places next = first + std::bit_cast<Places>(set.places);
    std::memcpy(&room[chosen], &next, sizeof next);
    chosen += set.count;
  }
  return std::span(room).first(chosen);
}

}  // namespace cubica::solid
