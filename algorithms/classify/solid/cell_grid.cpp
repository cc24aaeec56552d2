#include "cell_grid.hpp"

#include <bit>

#include "bits.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace cubica::solid {
namespace {

constexpr double max_slots = 70'000;
/// Cells are sent for this many points early.
constexpr std::size_t lead = 12;

struct PortableZone {
  int operator()(const Slabs& slabs, const double* p, double tolerance) const {
    return slabs.zone({p[0], p[1], p[2]}, tolerance);
  }
};

/// No branch and no address of a store depends on a point's zone, so the processor works on many at once.
template <class ZoneOf>
[[gnu::always_inline]] inline void sift_open(Run& run) {
  const double* const xyz = run.xyz;
  Side* const sides = run.sides.data();
  const double tolerance = run.tolerance;
  for (const std::size_t i : std::span(run.open.data(), run.open_count)) {
    const Cell& cell = *run.cells[i];
    sides[i] = cell.recall(ZoneOf()(cell.slabs, xyz + 3 * i, tolerance), tolerance);
  }
  run.keep_open([&](std::size_t i) { return sides[i] == unknown; });
}

/// Most points have an answer, so this looks at many in one step.
void list_open(Run& run) {
  constexpr std::size_t width = 64;
  std::size_t count = 0;
  for (std::size_t first = 0; first < run.sides.size(); first += width) {
    std::array<Side, width> some;
    some.fill(Side::outside);
    std::copy_n(&run.sides[first], std::min(width, run.sides.size() - first), some.begin());
    std::uint64_t bits = 0;
    int shift = 0;
    for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, width / 8>>(some)) {
      // Both answers are odd.
      bits |= std::uint64_t{packed_bits(~word, 0)} << shift;
      shift += 8;
    }
    for (; bits != 0; bits &= bits - 1) run.open[count++] = first + std::countr_zero(bits);
  }
  run.open_count = count;
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics): PortableZone is the fallback.
struct Avx2Zone {
  [[gnu::target("avx2,fma")]] int operator()(const Slabs& slabs, const double* p, double tolerance) const {
    __m256d height = _mm256_loadu_pd(slabs.offset.data());
    height = _mm256_fmadd_pd(_mm256_set1_pd(p[0]), _mm256_loadu_pd(slabs.x.data()), height);
    height = _mm256_fmadd_pd(_mm256_set1_pd(p[1]), _mm256_loadu_pd(slabs.y.data()), height);
    height = _mm256_fmadd_pd(_mm256_set1_pd(p[2]), _mm256_loadu_pd(slabs.z.data()), height);
    const __m256d clear = _mm256_sub_pd(_mm256_andnot_pd(_mm256_set1_pd(-0.0), height),
                                        _mm256_loadu_pd(slabs.half_width.data()));
    const int near = _mm256_movemask_pd(_mm256_cmp_pd(clear, _mm256_set1_pd(tolerance), _CMP_LE_OQ));
    return std::min(_mm256_movemask_pd(height) | (near << Slabs::capacity), Slabs::in_slab);
  }
};
// NOLINTEND(portability-simd-intrinsics)

[[gnu::target("avx2,fma"), gnu::flatten]] void sift_avx2(Run& run) { sift_open<Avx2Zone>(run); }
#endif

}  // namespace

void Run::sift([[maybe_unused]] Instructions instructions) {
#ifdef __x86_64__
  if (std::min(instructions, best_instructions()) >= Instructions::avx2) return sift_avx2(*this);
#endif
  sift_open<PortableZone>(*this);
}

struct CellGrid::Kernel {
  template <class ZoneOf>
  [[gnu::always_inline]] static void start(const CellGrid& grid, Run& run) {
    const std::size_t count = run.sides.size();
    const double* const xyz = run.xyz;
    std::array<int, Run::capacity> places;
    for (std::size_t i = 0; i < count; ++i)
      places[i] = grid.slot_of(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
    const Slot* const slots = grid.slots_.data();
    Side* const sides = run.sides.data();
    const double tolerance = run.tolerance;
    for (std::size_t i = 0; i < count; ++i) run.cells[i] = slots[places[i]].load(std::memory_order_acquire);
    for (std::size_t i = 0; i < count; ++i) {
      run.cells[std::min(i + lead, count - 1)]->prefetch();
      places[i] = ZoneOf()(run.cells[i]->slabs, xyz + 3 * i, tolerance);
    }
    for (std::size_t i = 0; i < count; ++i) sides[i] = run.cells[i]->recall(places[i], tolerance);
    list_open(run);
  }
#ifdef __x86_64__
  [[gnu::target("avx2,fma"), gnu::flatten]] static void avx2(const CellGrid& grid, Run& run) {
    start<Avx2Zone>(grid, run);
  }
  [[gnu::target("avx512f,fma"), gnu::flatten]] static void avx512(const CellGrid& grid, Run& run) {
    start<Avx2Zone>(grid, run);
  }
#endif
};

void CellGrid::start(Run& run, [[maybe_unused]] Instructions instructions) const {
#ifdef __x86_64__
  instructions = std::min(instructions, best_instructions());
  if (instructions == Instructions::avx512) return Kernel::avx512(*this, run);
  if (instructions == Instructions::avx2) return Kernel::avx2(*this, run);
#endif
  Kernel::start<PortableZone>(*this, run);
}

CellGrid::CellGrid(const Box& box, const Cell& root, const Cell& beyond) {
  const auto count_along = [&](int axis, int level) {
    const double across = std::ldexp(1.0, level);
    return std::min(std::ceil(box.extent()[axis] / (2 * root.cube.half) * across), across) + 2;
  };
  while (count_along(0, level_ + 1) * count_along(1, level_ + 1) * count_along(2, level_ + 1) <= max_slots)
    ++level_;
  slots_per_length_ = std::ldexp(0.5, level_) / root.cube.half;
  for (int axis = 0; axis < 3; ++axis) {
    low_[axis] = box.low[axis];
    counts_[axis] = static_cast<int>(count_along(axis, level_));
    last_[axis] = counts_[axis] - 1;
  }
  slots_ = std::vector<Slot>(static_cast<std::size_t>(counts_[0]) * counts_[1] * counts_[2]);
  for (Slot& slot : slots_) slot.store(&beyond, std::memory_order_relaxed);
  enter(root);
}

void CellGrid::enter(const Cell& cell) const {
  if (cell.level > level_) return;
  std::array<int, 3> first{}, end{};
  for (int axis = 0; axis < 3; ++axis) {
    const double corner = cell.cube.center[axis] - cell.cube.half;
    first[axis] = 1 + static_cast<int>(std::lround((corner - low_[axis]) * slots_per_length_));
    end[axis] = std::min(first[axis] + (1 << (level_ - cell.level)), counts_[axis] - 1);
  }
  for (int z = first[2]; z < end[2]; ++z) {
    for (int y = first[1]; y < end[1]; ++y) {
      Slot* const row = slots_.data() + (z * counts_[1] + y) * counts_[0];
      for (int x = first[0]; x < end[0]; ++x) row[x].store(&cell, std::memory_order_release);
    }
  }
  // Another thread may have entered a child already.
  if (const Cell::Children* children = cell.children.load(std::memory_order_acquire)) {
    for (const std::atomic<Cell*>& slot : children->cells) {
      if (const Cell* child = slot.load(std::memory_order_acquire)) enter(*child);
    }
  }
}

}  // namespace cubica::solid
