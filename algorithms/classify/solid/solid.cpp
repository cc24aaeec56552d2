#include "solid.hpp"

#include <utility>

#include "cell_grid.hpp"
#include "form_batch.hpp"

namespace cubica::solid {
namespace {

constexpr int max_level = 20;
/// A cell is divided once its queries have cost about as much as dividing does. The unit is one quadric.
constexpr int work_to_divide = 400;
constexpr int work_of_piece = 2;
/// A cell of quadrics alone divides this much sooner, as it has no pieces to halve.
constexpr int haste_without_pieces = 16;
/// Of a point that finds its way out of a slab.
constexpr int work_of_exit = 20;
/// The grid reaches this share of the solid's size past its box, so that the sides of cells miss the round
/// coordinates of faces.
constexpr double margin = 0.0018537;
/// About as many as it takes for the grid to repay its making.
constexpr std::size_t queries_for_grid = 2000;
constexpr auto relaxed = std::memory_order_relaxed;

/// What the cell or one around it remembers of the point.
Side remembered(const Cell* cell, const Vec3& point, double noise) {
  Side side = unknown;
  for (; cell != nullptr && side == unknown; cell = cell->parent) {
    side = cell->sides[cell->zone(point, noise)].load(relaxed);
  }
  return side;
}

/// Answers the open points whose cells have forms, and keeps the others open.
void by_forms(Run& run) {
  std::array<std::uint32_t, Run::capacity> chosen;
  std::size_t count = 0;
  for (const std::uint32_t i : std::span(run.open).first(run.open_count)) {
    chosen[count] = i;
    count += static_cast<std::size_t>(run.cells[i]->form != nullptr);
  }
  FormBatch forms;
  FormBatch::Column heights;
  const double tolerance = run.tolerance;
  Side* const sides = run.sides.data();
  for (std::size_t first = 0; first < count; first += FormBatch::capacity) {
    const std::span some(&chosen[first], std::min(FormBatch::capacity, count - first));
    forms.clear();
    for (const std::uint32_t i : some) forms.add(*run.cells[i]->form, run.point(i));
    forms.evaluate(heights);
    const double* height = heights.data();
    for (const std::uint32_t i : some)
      sides[i] = run.cells[i]->recall(Cell::form_zone(*height++, tolerance), tolerance);
  }
  run.keep_open([&](std::size_t i) { return sides[i] == unknown; });
}

}  // namespace

Solid::Solid(std::vector<FaceData> faces, Budget& budget)
    : budget_(budget), root_(std::make_unique<Cell>()), beyond_(std::make_unique<Cell>()) {
  std::vector<Box> boxes;
  for (FaceData& data : faces) {
    const Face& face = faces_.emplace_back(std::move(data), budget);
    wholes_.push_back(face.whole());
    boxes.push_back(face.box());
    noise_ = std::max(noise_, face.noise());
  }
  tree_ = BoxTree(boxes);
  ray_tree_ = RayTree(boxes);
  far_side_ = find_far_side();
  beyond_->reach = margin * largest(box().extent());
  beyond_->sides[0] = far_side_;
  const double half = 0.5 * largest(box().extent()) + 1.3 * beyond_->reach;
  root_->cube = {box().low + all_axes(half - beyond_->reach), half};
  root_->slabs = Slabs::all_of_space();
  root_->reach = infinity;
  root_->parts = wholes_;
  root_->work_per_query = work_to_divide / 8;
  budget.charge(sizeof(Solid) + 2 * sizeof(Cell) + tree_.memory() + ray_tree_.memory() +
                3 * wholes_.size() * sizeof(Part));
}

Solid::~Solid() { delete grid_.load(); }

Solid::Verdict Solid::side_of_anchor(const Cell& cell) const {
  Side side = cell.anchor_side.load(relaxed);
  if (side != unknown) return {side, true};
  const Vec3 anchor = cell.anchor();
  side = remembered(&cell, anchor, noise_);
  const Verdict verdict = side != unknown ? Verdict{side, true} : side_in(*cell.parent, anchor);
  if (verdict.sure) cell.anchor_side.store(verdict.side, relaxed);
  return verdict;
}

Solid::Verdict Solid::side_in(const Cell& cell, const Vec3& point) const {
  if (cell.parent == nullptr) return side_by_rays(point);
  const auto decides = [&](const Probe& probe) {
    return probe.nearest.face >= 0 && probe.sure() && std::abs(probe.nearest.t) > noise_ / 2;
  };
  const int slab = cell.slabs.nearest(point);
  if (!cell.parts.empty() && cell.slabs.half_width[slab] < 0.75 * cell.cube.half) {
    const Cube around = cell.with_halo();
    const Vec3 normal = cell.slabs.normal(slab);
    const Box known = Box{around.center, around.center}.grown(around.half);
    Probe across(point, normal, known.clip(point, reciprocal(normal), {-infinity, infinity}));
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

const Cell* Solid::child_of(const Cell& cell, int octant) const {
  Cell::Children* const children = cell.children.load(std::memory_order_acquire);
  if (children == nullptr) return nullptr;
  const auto bit = [&](int axis) { return (octant >> axis) & 1; };
  std::atomic<Cell*>& slot = children->cells[octant];
  if (const Cell* known = slot.load(std::memory_order_acquire); known != nullptr || budget_.spent())
    return known;

  auto child = std::make_unique<Cell>();
  const double half = cell.cube.half / 2;
  child->cube = {cell.cube.center + half * Vec3{2.0 * bit(0) - 1, 2.0 * bit(1) - 1, 2.0 * bit(2) - 1}, half};
  child->reach = Cell::halo * half;
  child->level = cell.level + 1;
  child->parent = &cell;
  thread_local std::vector<Part> parts;
  parts.clear();
  for (const Part& part : cell.parts) part.face->narrow(part, child->with_halo(), parts);
  child->slabs = Slabs(parts, child->with_halo());
  child->parts = parts;
  if (parts.size() == 1 && parts[0].untrimmed) child->take_form(*parts[0].face);
  int work = 2;
  for (const Part& part : parts) work += part.piece != nullptr ? work_of_piece : 1;
  if (std::ranges::none_of(parts, &Part::piece)) work *= haste_without_pieces;
  // Many parts also make the division dear.
  child->work_per_query = std::min(work, work_to_divide / 6);
  const Cell* const kept =
      budget_.publish(slot, child, sizeof(Cell) + parts.size() * sizeof(Part) + 2 * block_overhead);
  if (const CellGrid* grid = grid_.load(std::memory_order_acquire); grid != nullptr && kept != nullptr)
    grid->enter(*kept);
  return kept;
}

bool Solid::may_divide(const Cell& cell) const {
  return cell.level < max_level && Cell::halo * cell.cube.half >= 100 * noise_;
}

void Solid::divide(const Cell& cell) const {
  if (budget_.spent() || cell.children.load(relaxed) != nullptr) return;
  auto children = std::make_unique<Cell::Children>();
  budget_.publish(cell.children, children, sizeof(Cell::Children) + block_overhead);
}

void Solid::spend_work(const Cell& cell, int work) const {
  if (!may_divide(cell)) return;
  // One count for all cells picks each as often as a count of its own would, and threads share no writes.
  thread_local int spent = 0;
  spent += work;
  if (spent < work_to_divide) return;
  spent -= work_to_divide;
  divide(cell);
}

Solid::Verdict Solid::side_of_zone(const Cell& cell, int zone, const Vec3& point) const {
  if (const Side side = cell.sides[zone].load(relaxed); side != unknown) return {side, true};
  const Side known = remembered(cell.parent, point, noise_);
  const Verdict verdict = known != unknown ? Verdict{known, true} : side_in(cell, point);
  if (verdict.sure) cell.sides[zone].store(verdict.side, relaxed);
  return verdict;
}

Side Solid::descend(const Cell& start, const Vec3& point, double tolerance) const {
  const Cell* cell = &start;
  int zone = cell->zone(point, tolerance);
  while (zone == Cell::in_slab) {
    const Cell* const child = child_of(*cell, cell->octant(point));
    if (child == nullptr) break;
    cell = child;
    zone = cell->zone(point, tolerance);
  }

  if (zone == Cell::in_slab && cell->reach >= tolerance) {
    if (const Cell::Exit exit = cell->exit_from_slab(point, tolerance); exit.zone != Cell::in_slab) {
      if (const Verdict verdict = side_of_zone(*cell, exit.zone, exit.point); verdict.sure) {
        spend_work(*cell, work_of_exit);
        return verdict.side;
      }
    }
  }
  if (zone == Cell::in_slab || cell->reach < tolerance) {
    const Cell* wide = cell;
    while (wide->reach < tolerance) wide = wide->parent;
    if (within(*wide, point, tolerance)) {
      if (cell->reach >= 2 * tolerance) spend_work(*cell, cell->work_per_query);
      return Side::on;
    }
    zone = cell->zone(point, noise_);
    if (zone == Cell::in_slab) {
      spend_work(*cell, cell->work_per_query);
      return side_in(*cell, point).side;
    }
  }
  return side_of_zone(*cell, zone, point).side;
}

const CellGrid* Solid::grid_after(std::size_t queries) const {
  if (const CellGrid* known = grid_.load(std::memory_order_acquire)) return known;
  queries += queries_.load(relaxed);
  if (budget_.spent()) return nullptr;
  queries_.store(queries, relaxed);
  if (queries < queries_for_grid) return nullptr;
  const Box bounds = box().grown(beyond_->reach);
  auto grid = std::make_unique<CellGrid>(bounds, *root_, *beyond_);
  return budget_.publish(grid_, grid, grid->memory());
}

Side Solid::classify(const Vec3& point, double tolerance) const {
  tolerance = std::max(tolerance, noise_);
  if (const double outside = box().separation(point); outside > 0) {
    return outside <= tolerance && within(*root_, point, tolerance) ? Side::on : far_side_;
  }
  const CellGrid* const grid = grid_after(1);
  return descend(grid != nullptr ? *grid->cell_at(point) : *root_, point, tolerance);
}

void Solid::finish(Run& run) const {
  static const Cell::Children none;
  decltype(run.open) last;
  const std::size_t last_count = run.open_count;
  std::copy_n(run.open.begin(), last_count, last.begin());
  while (run.open_count > 0) {
    run.keep_open([&](std::size_t i) {
      const Cell* const cell = run.cells[i];
      const Cell::Children* const children = cell->children.load(std::memory_order_acquire);
      const Cell* const child = (children != nullptr ? children : &none)
                                    ->cells[cell->octant(run.point(i))]
                                    .load(std::memory_order_acquire);
      run.cells[i] = child != nullptr ? child : cell;
      return child != nullptr;
    });
    run.sift();
  }
  std::copy_n(last.begin(), last_count, run.open.begin());
  run.open_count = last_count;
  run.keep_open([&](std::size_t i) { return run.sides[i] == unknown; });
  by_forms(run);
  for (const std::uint32_t i : std::span(run.open).first(run.open_count)) {
    const Cell& cell = *run.cells[i];
    run.sides[i] = &cell == beyond_.get() ? classify(run.point(i), run.tolerance)
                                          : descend(cell, run.point(i), run.tolerance);
  }
}

void Solid::classify(std::span<const double> xyz, double tolerance, std::span<Side> sides) const {
  const CellGrid* const grid = grid_after(sides.size());
  Run run;
  run.tolerance = std::max(tolerance, noise_);
  for (std::size_t first = 0; first < sides.size(); first += Run::capacity) {
    run.xyz = &xyz[3 * first];
    run.sides = sides.subspan(first, std::min(Run::capacity, sides.size() - first));
    if (grid != nullptr) {
      grid->start(run);
      finish(run);
    } else {
      for (std::size_t i = 0; i < run.sides.size(); ++i) run.sides[i] = classify(run.point(i), tolerance);
    }
  }
}

}  // namespace cubica::solid
