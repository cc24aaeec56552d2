// Lists the rays that pass a test, eight at a time and without a branch on any.
#pragma once
#include "ray_run.hpp"

namespace cubica::solid {

/// Some of eight bytes.
struct Choice {
  /// Packs one bit of each of eight bytes.
  static constexpr unsigned key_of(std::uint64_t bytes, int bit) {
    return ((bytes >> bit) & 0x0101010101010101U) * 0x0102040810204080U >> 56U;
  }

  std::array<RayIndex, 8> places{};
  int count = 0;
};

/// By key, the bytes that have the bit.
inline constexpr auto choices = [] {
  std::array<Choice, 256> all{};
  for (unsigned set = 0; set < all.size(); ++set) {
    std::array<std::uint8_t, 8> bytes{};
    Choice choice;
    for (RayIndex i = 0; i < 8; ++i) {
      bytes[i] = (set >> i) & 1U;
      if (bytes[i] != 0) choice.places[choice.count++] = i;
    }
    all[Choice::key_of(std::bit_cast<std::uint64_t>(bytes), 0)] = choice;
  }
  return all;
}();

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
    const Choice& choice = choices[Choice::key_of(bytes, bit)];
    const Places next = first + std::bit_cast<Places>(choice.places);
    std::memcpy(&room[chosen], &next, sizeof next);
    chosen += choice.count;
  }
  return std::span(room).first(chosen);
}

}  // namespace cubica::solid
