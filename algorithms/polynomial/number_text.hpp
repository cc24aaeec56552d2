// Numbers in messages.
#pragma once
#include <array>
#include <charconv>
#include <cubica/vec3.hpp>
#include <string>

namespace cubica {

inline std::string number_text(double value, int digits = 6) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value + 0.0,
                                     std::chars_format::general, digits)
                           .ptr};
}

inline std::string point_text(const Vec3& p) {
  return "(" + number_text(p.x) + ", " + number_text(p.y) + ", " + number_text(p.z) + ")";
}

}  // namespace cubica
