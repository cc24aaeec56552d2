// Eight answers as the bits of a byte, and the places of those that are set.
#pragma once
#include <array>
#include <bit>
#include <cstdint>

namespace cubica::solid {

/// Packs one bit of each of eight bytes, with that of the first in memory lowest.
constexpr unsigned packed_bits(std::uint64_t bytes, int bit) {
  constexpr std::uint64_t gather =
      std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
  return ((bytes >> bit) & 0x0101010101010101U) * gather >> 56U;
}

struct SetBits {
  std::array<std::uint16_t, 8> places{};
  int count = 0;
};

/// For each byte.
inline constexpr auto set_bits = [] {
  std::array<SetBits, 256> all{};
  for (unsigned bits = 0; bits < all.size(); ++bits) {
    SetBits& set = all[bits];
    for (unsigned rest = bits; rest != 0; rest &= rest - 1) set.places[set.count++] = std::countr_zero(rest);
  }
  return all;
}();

}  // namespace cubica::solid
