// The points that classify was given, their states, and the files made of them.
#pragma once
#include <array>
#include <cubica/classify.hpp>
#include <iosfwd>
#include <optional>

namespace cubica::plugin {

/// From corner to corner, x fastest. An axis with one point has it in the middle.
struct Grid {
  std::array<std::size_t, 3> size{};
  Vec3 low;
  Vec3 high;

  [[nodiscard]] double coordinate(int axis, std::size_t index) const;
};

struct States {
  /// Either a grid or a list.
  std::optional<Grid> grid;
  std::vector<double> xyz;
  std::vector<Side> sides;
  /// From 1, with 0 for none. Empty unless asked for.
  std::vector<int> solids;

  [[nodiscard]] Vec3 point(std::size_t index) const;
};

[[nodiscard]] inline std::string_view name_of(Side side) {
  return side == Side::inside ? "in" : side == Side::on ? "on" : "out";
}

/// `extension` is .npy, .csv or, for a grid, .vti or .vtk.
void write_states(const States& states, std::string_view extension, std::ostream& file);

}  // namespace cubica::plugin
