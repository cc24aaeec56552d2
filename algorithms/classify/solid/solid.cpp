#include "solid.hpp"

#include <utility>

#include "form_batch.hpp"

namespace cubica::solid {
namespace {

constexpr int max_level = 20;
/// A cell knows the faces within this share of its half-edge around it.
constexpr double halo = 1.0 / 32;
/// A cell is divided once its queries have cost about as much as dividing does. The unit is one quadric.
constexpr int work_to_divide = 300;
constexpr int work_of_piece = 2;
/// A cell of quadrics alone divides this much sooner, as it has no pieces to halve.
constexpr int haste_without_pieces = 4;
constexpr std::size_t max_shortcuts = 100'000;
/// What is remembered is never `on`.
constexpr Side unknown = Side::on;
constexpr auto relaxed = std::memory_order_relaxed;

void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  __builtin_prefetch(static_cast<const char*>(address) + (address != nullptr ? 64 : 0));
#endif
}

}  // namespace

struct Solid::Children {
  ~Children();
  std::array<std::atomic<Cell*>, 8> cells{};
};

struct Solid::Cell {
  enum Zone { in_slab, below, above, below_form, above_form, zone_count };

  ~Cell() { delete children.load(); }

  [[nodiscard]] int slab_zone(const Vec3& point, double tolerance) const {
    const double height = dot(normal, point);
    return below * static_cast<int>(height + tolerance < slab.low) +
           above * static_cast<int>(height - tolerance > slab.high);
  }
  [[nodiscard]] static int form_zone(double height, double tolerance) {
    return below_form * static_cast<int>(height < -tolerance) +
           above_form * static_cast<int>(height > tolerance);
  }
  [[nodiscard]] int zone(const Vec3& point, double tolerance) const {
    const int found = slab_zone(point, tolerance);
    return found != in_slab || form == nullptr ? found : form_zone(form->distance(point), tolerance);
  }
  /// What is remembered of a zone, if the cell can tell for this tolerance.
  [[nodiscard]] Side recall(int zone, double tolerance) const {
    return sides[zone * static_cast<int>(tolerance <= reach)].load(relaxed);
  }
  [[nodiscard]] Cube with_halo() const { return {cube.center, cube.half + reach}; }
  [[nodiscard]] Vec3 anchor() const {
    return cube.center + cube.half * Vec3{0.1372813, -0.0918467, 0.1131759};
  }
  void fit_slab();
  void cast(Probe& probe) const {
    for (const Part& part : parts) part.face->cast(part, probe);
  }

  /// All of the boundary in the cell has normal·p in the slab. The two zones beside it are convex and
  /// empty, so each is on one side.
  Vec3 normal;
  Interval slab{-infinity, infinity};
  /// The largest tolerance for which the parts and the slab tell all.
  double reach = 0;
  mutable std::array<std::atomic<Side>, zone_count> sides{};
  mutable std::atomic<Side> anchor_side = unknown;
  unsigned char level = 0;
  /// Set if one untrimmed surface is all of the boundary here. Then its sign tells the side.
  const Quadric* form = nullptr;
  mutable std::atomic<Children*> children = nullptr;
  const Cell* parent = nullptr;
  Cube cube;
  std::vector<Part> parts;
  int work_per_query = work_to_divide / 8;
  mutable std::atomic<int> work = 0;
};

Solid::Children::~Children() {
  for (const std::atomic<Cell*>& cell : cells) delete cell.load();
}

void Solid::Cell::fit_slab() {
  if (parts.empty()) {
    slab = {-infinity, -infinity};
    return;
  }
  if (parts.size() > 40) return;
  Vec3 sum;
  for (const Part& part : parts) {
    const Vec3 own = part.face->normal(part, cube);
    sum = dot(sum, own) < 0 ? sum - own : sum + own;
  }
  normal = normalized(sum);
  if (parts.size() == 1 && parts[0].untrimmed) form = &*parts[0].face->quadric();
  Interval extent;
  for (const Part& part : parts) extent.add(part.face->extent_along(part, with_halo(), normal));
  slab = {dot(normal, cube.center) + extent.low, dot(normal, cube.center) + extent.high};
}

Solid::Solid(std::vector<FaceData> faces, Budget& budget) : budget_(budget), root_(std::make_unique<Cell>()) {
  std::vector<Box> boxes;
  for (FaceData& data : faces) {
    const Face& face = faces_.emplace_back(std::move(data), budget);
    wholes_.push_back(face.whole());
    boxes.push_back(face.box());
    noise_ = std::max(noise_, face.noise());
  }
  tree_ = BoxTree(boxes);
  ray_tree_ = RayTree(boxes);
  // A little larger than the box, so that the sides of cells miss the round coordinates of faces.
  const double half = 0.5037 * largest(box().extent());
  root_->cube = {box().low + all_axes(half), half};
  root_->reach = infinity;
  root_->parts = wholes_;
  addresses_per_length_ = (1 << max_level) / (2 * half);
  const Address last = address_of(box().high);
  for (int level = 0; level <= max_level; ++level) {
    Address counts;
    for (int axis = 0; axis < 3; ++axis) counts[axis] = (last[axis] >> (max_level - level)) + 1;
    if (std::size_t{counts[0]} * counts[1] * counts[2] > max_shortcuts) break;
    shortcut_level_ = level;
    shortcut_counts_ = counts;
  }
  far_side_ = find_far_side();
  budget.charge(sizeof(Solid) + sizeof(Cell) + tree_.memory() + ray_tree_.memory() +
                3 * wholes_.size() * sizeof(Part));
}

Solid::~Solid() { delete[] shortcuts_.load(); }

Solid::Verdict Solid::side_of_anchor(const Cell& cell) const {
  Side side = cell.anchor_side.load(relaxed);
  if (side != unknown) return {side, true};
  const Vec3 anchor = cell.anchor();
  for (const Cell* around = &cell; around != nullptr && side == unknown; around = around->parent) {
    side = around->sides[around->zone(anchor, noise_)].load(relaxed);
  }
  const Verdict verdict = side != unknown ? Verdict{side, true} : side_in(*cell.parent, anchor);
  if (verdict.sure) cell.anchor_side.store(verdict.side, relaxed);
  return verdict;
}

Solid::Verdict Solid::side_in(const Cell& cell, const Vec3& point) const {
  if (cell.parent == nullptr) return side_by_rays(point);
  const auto decides = [&](const Probe& probe) {
    return probe.nearest.face >= 0 && probe.sure() && std::abs(probe.nearest.t) > noise_ / 2;
  };
  if (!cell.parts.empty() && cell.slab.high - cell.slab.low < 1.5 * cell.cube.half) {
    const Cube around = cell.with_halo();
    Probe across(point, cell.normal, {-infinity, infinity});
    across.range =
        Box{around.center, around.center}.grown(around.half).clip(point, across.inverse, across.range);
    cell.cast(across);
    if (decides(across)) return {across.side_of_origin(), true};
  }
  const Vec3 way = cell.anchor() - point;
  if (const double length = norm(way); length > 0) {
    Probe probe(point, (1 / length) * way, {-noise_, length + noise_});
    cell.cast(probe);
    if (decides(probe)) return {probe.side_of_origin(), true};
    if (probe.nearest.face < 0 && probe.sure()) {
      if (const Verdict verdict = side_of_anchor(cell); verdict.sure) return verdict;
    }
  }
  return side_in(*cell.parent, point);
}

bool Solid::within(const Cell& cell, const Vec3& point, double distance) const {
  if (cell.parent != nullptr) {
    return cell.zone(point, distance) == Cell::in_slab &&
           std::ranges::any_of(cell.parts,
                               [&](const Part& part) { return part.face->within(part, point, distance); });
  }
  bool found = false;
  tree_.search(
      [&](const Box& box) {
        return found || box.separation(point) > distance ? infinity : box.distance(point);
      },
      [&](int face) { found = found || wholes_[face].face->within(wholes_[face], point, distance); });
  return found;
}

Solid::Address Solid::address_of(const Vec3& point) const {
  const Vec3 place = addresses_per_length_ * (point - box().low);
  return {static_cast<std::uint32_t>(place.x), static_cast<std::uint32_t>(place.y),
          static_cast<std::uint32_t>(place.z)};
}

std::size_t Solid::shortcut_of(const Address& address) const {
  const int shift = max_level - shortcut_level_;
  return ((address[2] >> shift) * shortcut_counts_[1] + (address[1] >> shift)) * shortcut_counts_[0] +
         (address[0] >> shift);
}

const Solid::Cell* Solid::child_of(const Cell& cell, const Address& address) const {
  Children* const children = cell.children.load(std::memory_order_acquire);
  if (children == nullptr) return nullptr;
  const auto bit = [&](int axis) { return (address[axis] >> (max_level - 1 - cell.level)) & 1; };
  std::atomic<Cell*>& slot = children->cells[bit(0) + 2 * bit(1) + 4 * bit(2)];
  if (const Cell* known = slot.load(std::memory_order_acquire); known != nullptr || budget_.spent())
    return known;

  auto child = std::make_unique<Cell>();
  const double half = cell.cube.half / 2;
  child->cube = {cell.cube.center + half * Vec3{2.0 * bit(0) - 1, 2.0 * bit(1) - 1, 2.0 * bit(2) - 1}, half};
  child->reach = halo * half;
  child->level = cell.level + 1;
  child->parent = &cell;
  thread_local std::vector<Part> parts;
  parts.clear();
  for (const Part& part : cell.parts) part.face->narrow(part, child->with_halo(), parts);
  child->parts = parts;
  child->fit_slab();
  int work = 2;
  for (const Part& part : parts) work += part.piece != nullptr ? work_of_piece : 1;
  if (std::ranges::none_of(parts, &Part::piece)) work *= haste_without_pieces;
  // Many parts also make the division dear.
  child->work_per_query = std::min(work, work_to_divide / 8);
  return budget_.publish(slot, child, sizeof(Cell) + parts.size() * sizeof(Part) + 2 * block_overhead);
}

void Solid::spend_work(const Cell& cell) const {
  if (cell.level == max_level || halo * cell.cube.half < 100 * noise_ || budget_.spent()) return;
  // Threads may lose each other's counts, which only delays the division.
  const int work = cell.work.load(relaxed) + cell.work_per_query;
  cell.work.store(work, relaxed);
  if (work < work_to_divide) return;
  auto children = std::make_unique<Children>();
  budget_.publish(cell.children, children, sizeof(Children) + block_overhead);
  if (cell.level >= 2 && shortcuts_.load(relaxed) == nullptr) {
    const std::size_t count = std::size_t{shortcut_counts_[0]} * shortcut_counts_[1] * shortcut_counts_[2];
    if (!budget_.has_room_for(8 * count * sizeof(Shortcut))) return;
    auto shortcuts = std::make_unique<Shortcut[]>(count);
    for (std::size_t i = 0; i < count; ++i) shortcuts[i].store(root_.get(), relaxed);
    budget_.publish(shortcuts_, shortcuts, count * sizeof(Shortcut));
  }
}

Side Solid::descend(const Vec3& point, double tolerance) const {
  const Address address = address_of(point);
  Shortcut* shortcut = shortcuts_.load(std::memory_order_acquire);
  if (shortcut != nullptr) shortcut += shortcut_of(address);
  const Cell* cell = shortcut != nullptr ? shortcut->load(std::memory_order_acquire) : root_.get();
  const Cell* const start = cell;
  const Cell* for_shortcut = cell;
  int zone = cell->zone(point, tolerance);
  while (zone == Cell::in_slab || cell->level < shortcut_level_) {
    const Cell* const child = child_of(*cell, address);
    if (child == nullptr) break;
    cell = child;
    zone = cell->zone(point, tolerance);
    if (cell->level <= shortcut_level_) for_shortcut = cell;
  }
  if (shortcut != nullptr && for_shortcut != start) shortcut->store(for_shortcut, std::memory_order_release);

  if (zone == Cell::in_slab || cell->reach < tolerance) {
    const Cell* wide = cell;
    while (wide->reach < tolerance) wide = wide->parent;
    if (within(*wide, point, tolerance)) {
      if (cell->reach >= 2 * tolerance) spend_work(*cell);
      return Side::on;
    }
    zone = cell->zone(point, noise_);
    if (zone == Cell::in_slab) spend_work(*cell);
  }
  if (const Side side = cell->sides[zone].load(relaxed); side != unknown) return side;
  const Verdict verdict = side_in(*cell, point);
  if (verdict.sure && zone != Cell::in_slab) cell->sides[zone].store(verdict.side, relaxed);
  return verdict.side;
}

Side Solid::classify(const Vec3& point, double tolerance) const {
  tolerance = std::max(tolerance, noise_);
  if (const double outside = box().separation(point); outside > 0) {
    return outside <= tolerance && within(*root_, point, tolerance) ? Side::on : far_side_;
  }
  return descend(point, tolerance);
}

void Solid::classify(std::span<const double> xyz, double tolerance, std::span<Side> sides) const {
  tolerance = std::max(tolerance, noise_);
  const auto point_at = [&](std::size_t i) { return Vec3{xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}; };
  // Short passes over a run of points let the processor wait for the memory of many at once.
  constexpr std::size_t run = FormBatch::capacity;
  FormBatch forms;
  FormBatch::Column heights;
  const Box bounds = box();
  const Shortcut to_root = root_.get();
  for (std::size_t first = 0; first < sides.size(); first += run) {
    const std::size_t last = std::min(first + run, sides.size());
    const Shortcut* const shortcuts = shortcuts_.load(std::memory_order_acquire);
    std::array<const Shortcut*, run> slots;
    for (std::size_t i = first; i < last; ++i) {
      const Vec3 point = point_at(i);
      const bool listed = shortcuts != nullptr && bounds.separation(point) <= 0;
      slots[i - first] = listed ? shortcuts + shortcut_of(address_of(point)) : &to_root;
    }
    std::array<const Cell*, run> cells;
    for (std::size_t i = 0; i < last - first; ++i) {
      cells[i] = slots[i]->load(std::memory_order_acquire);
      prefetch(cells[i]);
    }
    std::array<std::size_t, run> open;
    std::size_t count = 0;
    for (std::size_t i = first; i < last; ++i) {
      const Cell& cell = *cells[i - first];
      sides[i] = cell.recall(cell.slab_zone(point_at(i), tolerance), tolerance);
      open[count] = i;
      count += static_cast<std::size_t>(sides[i] == unknown);
    }
    forms.clear();
    for (const std::size_t i : std::span(open.data(), count)) {
      if (const Quadric* form = cells[i - first]->form) forms.add(*form, point_at(i));
    }
    forms.evaluate(heights);
    const double* height = heights.data();
    for (const std::size_t i : std::span(open.data(), std::exchange(count, 0))) {
      const Cell& cell = *cells[i - first];
      if (cell.form != nullptr) sides[i] = cell.recall(Cell::form_zone(*height++, tolerance), tolerance);
      open[count] = i;
      count += static_cast<std::size_t>(sides[i] == unknown);
      prefetch(cell.children.load(relaxed));
      prefetch(cell.parts.data());
    }
    for (const std::size_t i : std::span(open.data(), count)) sides[i] = classify(point_at(i), tolerance);
  }
}

}  // namespace cubica::solid
