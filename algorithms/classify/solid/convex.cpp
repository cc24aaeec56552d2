#include "convex.hpp"

#include "../batch.hpp"
#include "cell.hpp"
#include "eight_points.hpp"

namespace cubica::solid {
namespace {

/// Each point pays for each wall, and each ray for each pair.
constexpr std::size_t max_walls = 12;
/// Shares of the solid's size. Hulls of edges are refined down to the first, and past the second too many
/// points would stay open.
constexpr double overhang = 2e-5;
constexpr double max_margin = 5e-3;

#ifdef __x86_64__
[[gnu::target("avx2")]] int load_eights(const double* xyz, int count, const LocalFrame& frame,
                                        Heights& heights) {
  const EightPoints offsets_of(frame.center);
  const auto scale = static_cast<float>(frame.scale);
  int i = 0;
  for (; i + 8 <= count; i += 8, xyz += 24) {
    const auto [x, y, z] = offsets_of(xyz);
    const EightPoints::Offsets local{scale * x, scale * y, scale * z};
    std::memcpy(&heights.points.x[i], &local.x, sizeof x);
    std::memcpy(&heights.points.y[i], &local.y, sizeof y);
    std::memcpy(&heights.points.z[i], &local.z, sizeof z);
  }
  return i;
}
#endif

void load(const double* xyz, int count, const LocalFrame& frame, Heights& heights,
          [[maybe_unused]] Instructions instructions) {
  std::ptrdiff_t i = 0;
#ifdef __x86_64__
  if (instructions >= Instructions::avx2) i = load_eights(xyz, count, frame, heights);
#endif
  for (; i < count; ++i)
    heights.points.set(static_cast<int>(i), frame({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}));
}

}  // namespace

std::optional<Convex> Convex::of(const Solid& solid) {
  const std::deque<Face>& faces = solid.faces();
  if (faces.size() > max_walls || solid.far_side() != Side::outside ||
      !std::ranges::all_of(faces, Wall::suits))
    return std::nullopt;
  Convex convex(solid.box());
  const LocalFrame& frame = convex.frame_;
  double gap = 0;
  Vec3 middle;
  for (const Face& face : faces) {
    convex.walls_.emplace_back(face, frame);
    gap = std::max(gap, face.data().gap);
    middle = middle + face.data().edges.middle() / static_cast<double>(faces.size());
  }
  // No face rises above any wall, so all that does is connected with the far side.
  const double limit = gap + overhang / frame.scale;
  double highest = 0;
  double rounding = 0;
  for (const Wall& wall : convex.walls_) {
    if (!(wall.height(middle) < -gap)) return std::nullopt;
    for (const Face& face : faces) {
      if (&face != &wall.face()) highest = std::max(highest, wall.highest_on(face, limit));
      if (highest > limit) return std::nullopt;
    }
    rounding = std::max(rounding, wall.rounding());
  }
  convex.margin_ = frame.scale * (highest + 2 * gap) + rounding;
  // What is below all walls is convex and holds no face, so one point tells its side.
  if (!(convex.margin_ < max_margin) || solid.classify(middle, 0) != Side::inside) return std::nullopt;
  return convex;
}

std::optional<std::size_t> Convex::look_up(std::span<const double> xyz, double tolerance,
                                           std::span<Side> sides, std::span<std::uint32_t> open,
                                           Instructions instructions) const {
  static_assert(static_cast<int>(unknown) == 0 && static_cast<int>(Side::outside) == 1);
  constexpr int group = Heights::capacity;
  // A wide tolerance reaches points whose heights round by more, or even overflow.
  const double reach = margin_ + 1.001 * frame_.scale * tolerance;
  const auto margin = static_cast<float>(reach < 1e9 ? reach : infinity);
  std::size_t open_count = 0;
  instructions = std::min(instructions, best_instructions());
  run_on(instructions, [&] {
    Heights heights{};
    Column<std::uint8_t, group> found;
    for (std::size_t first = 0; first < sides.size(); first += group) {
      const int count = static_cast<int>(std::min<std::size_t>(group, sides.size() - first));
      load(&xyz[3 * first], count, frame_, heights, instructions);
      heights.start(count);
      for (const Wall& wall : walls_) wall.raise(heights, count);
      std::uint8_t all = 1;
      for (int i = 0; i < padded(count); ++i) {
        found[i] = static_cast<int>(heights.top[i] > margin) - static_cast<int>(heights.top[i] < -margin);
        all &= found[i];
      }
      std::memcpy(&sides[first], found.data(), count);
      for (int i = 0; all == 0 && i < count; ++i) {
        if (found[i] == 0) open[open_count++] = first + i;
      }
    }
  });
  const auto finite = [&](std::size_t i) { return all_finite(std::as_bytes(xyz.subspan(3 * i, 3))); };
  if (!std::ranges::all_of(open.first(open_count), finite)) return std::nullopt;
  return open_count;
}

}  // namespace cubica::solid
