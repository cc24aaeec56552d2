#include "voxel_map.hpp"

#include <bit>
#include <cstring>

#include "../batch.hpp"
#include "bits.hpp"
#include "brick.hpp"
#include "eight_points.hpp"

namespace cubica::solid {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;
/// Two layers of voxels lie around the box, and the outer one stands for all that is beyond.
constexpr int layers = 2;
/// The inner one reaches this share of a voxel into the box, so that a face on a side of the box spoils few
/// points inside it.
constexpr double overlap = 0.03;
/// Up to this, floats find a voxel to a tenth of Brick's slack.
constexpr int max_count = 256;
constexpr int in_cache = 1 << 18;

/// Whether a voxel of this edge is far above the tolerance and rounding.
bool is_roomy(double edge, const Box& box, double tolerance) {
  return edge > 2 * tolerance + 1e-10 * norm(box.center());
}

Vec3 voxel_for(const Box& box, const std::array<int, 3>& counts) {
  Vec3 voxel = box.extent();
  for (int axis = 0; axis < 3; ++axis) voxel[axis] /= counts[axis] - 2 * layers + 2 * overlap;
  return voxel;
}

/// How often some lines along the axis cross the boundary, away from the sides of the box.
int crossings_along(int axis, const Box& box, const VoxelMap::SolidsNear& solids_near) {
  constexpr int lines = 32;
  Vec3 direction;
  direction[axis] = 1;
  const double length = 0.998 * box.extent()[axis];
  std::vector<Hit> hits;
  std::vector<const Solid*> solids;
  for (int line = 0; line < lines; ++line) {
    Vec3 share = 0.5 * (scattered(line) + all_axes(1));
    share[axis] = 0.001;
    const Vec3 start = box.low + times(share, box.extent());
    solids.clear();
    solids_near({start, start + length * direction}, solids);
    for (const Solid* solid : solids) solid->all_hits(start, direction, length, hits);
  }
  return static_cast<int>(hits.size());
}

/// Each crossing leaves a voxel of its line open, so the axes with the most get the most voxels.
std::array<int, 3> counts_for(const Box& box, int voxels, double tolerance,
                              const VoxelMap::SolidsNear& solids_near) {
  std::array<int, 3> counts{Brick::edge, Brick::edge, Brick::edge};
  Vec3 crossings;
  for (int axis = 0; axis < 3; ++axis) crossings[axis] = 6 + crossings_along(axis, box, solids_near);
  for (int total = Brick::size; total < voxels; total *= 2) {
    const auto gain = [&](int axis) {
      const bool fine =
          counts[axis] == max_count || !is_roomy(voxel_for(box, counts)[axis] / 3, box, tolerance);
      return fine ? 0 : crossings[axis] / (counts[axis] - 2 * layers);
    };
    constexpr std::array axes{0, 1, 2};
    const int axis = *std::ranges::max_element(axes, {}, gain);
    // Past the size of the cache each look-up gets slower, which takes a gain of a point in 64 to repay.
    if (gain(axis) > (total < in_cache ? 0 : 1)) counts[axis] *= 2;
  }
  return counts;
}

}  // namespace

bool VoxelMap::suits(const Box& box, double tolerance) {
  return is_roomy(smallest(box.extent()) / Brick::edge, box, tolerance);
}

VoxelMap::VoxelMap(const Box& box, int voxels, double tolerance, SolidsNear solids_near)
    : tolerance_(tolerance),
      solids_near_(std::move(solids_near)),
      counts_(counts_for(box, voxels, tolerance, solids_near_)),
      voxel_(voxel_for(box, counts_)),
      low_(box.low - (layers - overlap) * voxel_),
      per_length_(reciprocal(voxel_)),
      sides_(static_cast<std::size_t>(counts_[0]) * counts_[1] * counts_[2]),
      started_(sides_.size() / Brick::size),
      bricks_left_(static_cast<int>(started_.size())) {}

int VoxelMap::voxel_of(const double* point) const {
  const auto along = [&](int axis) {
    const double place = (point[axis] - low_[axis]) * per_length_[axis];
    return static_cast<int>(std::min<double>(place > 0 ? place : 0, counts_[axis] - 1));
  };
  return (along(2) * counts_[1] + along(1)) * counts_[0] + along(0);
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics): look_up has the fallback.
/// Works on whole groups of eight points.
struct VoxelMap::Avx2 {
  struct Axis {
    [[gnu::target("avx2")]] Axis(const VoxelMap& map, int axis)
        : per_length(_mm256_set1_ps(static_cast<float>(map.per_length_[axis]))),
          last(_mm256_set1_ps(static_cast<float>(map.counts_[axis] - 1))),
          shift(_mm256_set1_epi32(std::countr_zero(static_cast<unsigned>(map.counts_[axis])))) {}
    /// Appends the places along it to those along the later axes.
    [[gnu::target("avx2")]] __m256i operator()(__m256i later, __m256 offsets) const {
      const __m256 places = _mm256_min_ps(_mm256_max_ps(offsets * per_length, _mm256_setzero_ps()), last);
      return _mm256_sllv_epi32(later, shift) | _mm256_cvttps_epi32(places);
    }

    __m256 per_length, last;
    __m256i shift;
  };

  /// False if a point may not be finite. `voxels` is room to work in.
  [[gnu::target("avx2,fma")]] static bool read(const VoxelMap& map, const double* xyz, std::span<Side> sides,
                                               std::uint32_t* voxels) {
    // Voxels are read while later points come in.
    constexpr std::size_t lag = 32;
    const EightPoints offsets_of(map.low_);
    const Axis axes[]{{map, 0}, {map, 1}, {map, 2}};
    const std::atomic<Side>* const known = map.sides_.data();
    __m256 zeros = _mm256_setzero_ps();
    for (std::size_t i = 0; i < sides.size() + lag; i += 8) {
      if (i >= lag) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < 8; ++k) sides[i - lag + k] = known[voxels[i - lag + k]].load(relaxed);
      }
      if (i >= sides.size()) continue;
      const auto [x, y, z] = offsets_of(xyz + 3 * i);
      zeros = _mm256_fmadd_ps(x + y + z, _mm256_setzero_ps(), zeros);
      const __m256i found = axes[0](axes[1](axes[2](_mm256_setzero_si256(), z), y), x);
      std::memcpy(voxels + i, &found, sizeof found);
    }
    return _mm256_movemask_ps(_mm256_cmp_ps(zeros, zeros, _CMP_UNORD_Q)) == 0;
  }

  [[gnu::target("avx2,popcnt")]] static std::size_t list_open(std::span<const Side> sides,
                                                              std::uint32_t* open) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < sides.size(); i += 8) {
      const unsigned bits = 0xFF & _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si64(&sides[i]), __m128i{}));
      const __m256i places = _mm256_cvtepu16_epi32(std::bit_cast<__m128i>(set_bits[bits].places)) |
                             _mm256_set1_epi32(static_cast<int>(i));
      std::memcpy(open + count, &places, sizeof places);
      count += std::popcount(bits);
    }
    return count;
  }
};
// NOLINTEND(portability-simd-intrinsics)
#endif

std::optional<std::size_t> VoxelMap::look_up(std::span<const double> xyz, std::span<Side> sides,
                                             std::span<std::uint32_t> open,
                                             [[maybe_unused]] Instructions instructions) const {
  // A sample finds the bricks that matter. Its step is prime, so that it does not keep to a grid's column.
  for (std::size_t i = 0; i < sides.size() && bricks_left_.load(relaxed) > 0; i += 61)
    fill_brick_of(voxel_of(&xyz[3 * i]));
  std::size_t done = 0;
  std::size_t count = 0;
  bool finite = false;
#ifdef __x86_64__
  if (std::min(instructions, best_instructions()) >= Instructions::avx2) {
    done = sides.size() / 8 * 8;
    finite = Avx2::read(*this, xyz.data(), sides.first(done), open.data());
    count = Avx2::list_open(sides.first(done), open.data());
  }
#endif
  if (!all_finite(std::as_bytes(xyz.subspan(finite ? 3 * done : 0)))) return std::nullopt;
  for (; done < sides.size(); ++done) {
    sides[done] = sides_[voxel_of(&xyz[3 * done])].load(relaxed);
    open[count] = done;
    count += static_cast<std::size_t>(sides[done] == unknown);
  }
  return count;
}

void VoxelMap::fill_brick_of(int voxel) const {
  constexpr int edge = Brick::edge;
  const auto [nx, ny, nz] = counts_;
  const int x = voxel % nx / edge;
  const int y = voxel / nx % ny / edge;
  const int z = voxel / nx / ny / edge;
  std::atomic<bool>& started = started_[(z * (ny / edge) + y) * (nx / edge) + x];
  if (started.load(relaxed) || started.exchange(true, relaxed)) return;
  --bricks_left_;

  Brick brick(low_ + edge * times({1.0 * x, 1.0 * y, 1.0 * z}, voxel_), voxel_);
  std::vector<const Solid*> solids;
  solids_near_(brick.box().grown(tolerance_), solids);
  std::array<Side, Brick::size> sides;
  sides.fill(Side::outside);
  for (const Solid* solid : solids) {
    solid->survey(brick, tolerance_);
    for (int i = 0; i < Brick::size; ++i) sides[i] = std::min(sides[i], brick.side(i));
  }
  for (int row = 0; row < edge * edge; ++row) {
    const int first = ((edge * z + row / edge) * ny + edge * y + row % edge) * nx + edge * x;
    std::atomic<Side>* const known = &sides_[first];
    const Side* const found = sides.data() + row * edge;
#pragma GCC unroll 16
    for (int i = 0; i < edge; ++i) known[i].store(found[i], relaxed);
  }
}

}  // namespace cubica::solid
