// A solid that is all that lies below a few walls, and so needs neither cells nor trimming loops.
#pragma once
#include <optional>

#include "face_stream.hpp"
#include "solid.hpp"
#include "wall.hpp"

namespace cubica::solid {

class Convex {
 public:
  /// Nothing, unless the solid is proved to be one. It must stay where it is.
  [[nodiscard]] static std::optional<Convex> of(const Solid& solid);

  /// As VoxelMap::look_up.
  [[nodiscard]] std::optional<std::size_t> look_up(std::span<const double> xyz, double tolerance,
                                                   std::span<Side> sides, std::span<std::uint32_t> open,
                                                   Instructions instructions = best_instructions()) const;

  /// Whether a hit's wall tells its face, and its place tells its parameters.
  [[nodiscard]] bool takes_rays() const;
  /// As RayStream::trace, into empty findings.
  void trace(const RayRun& run, Findings& findings, std::vector<int>& order) const;

 private:
  class Tracer;

  explicit Convex(const Box& box) : frame_(box) {}

  LocalFrame frame_;
  std::vector<Wall> walls_;
  /// In the frame. Above this height over any wall a point is outside, and this far below all it is inside.
  double margin_ = 0;
};

}  // namespace cubica::solid
