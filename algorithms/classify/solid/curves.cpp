#include "curves.hpp"

#include <numeric>

#include "budget.hpp"

namespace cubica::solid {
namespace {

using Poles = std::span<const Pole>;

constexpr int max_depth = 40;
/// In place of a number of crossings. It stays negative when a few are added.
constexpr int touched = -4;

/// Writes 2n - 1 poles: the halves share the middle one. The ends are copied to the last digit.
void bisect(Poles arc, Pole* halves) {
  const std::size_t n = arc.size();
  Pole* const right = halves + n - 1;
  std::ranges::copy(arc, right);
  for (std::size_t level = 1; level < n; ++level) {
    halves[level - 1] = right[0];
    for (std::size_t i = 0; i + level < n; ++i) {
      const double sum = right[i].weight + right[i + 1].weight;
      right[i] = {right[i].point + (right[i + 1].weight / sum) * (right[i + 1].point - right[i].point),
                  sum / 2};
    }
  }
}

template <std::size_t capacity, class Visit>
auto with_halves_in(Poles arc, const Visit& visit) {
  Pole halves[2 * capacity - 1];
  bisect(arc, halves);
  return visit(Poles(halves, arc.size()), Poles(halves + arc.size() - 1, arc.size()));
}

template <class Visit>
auto with_halves(Poles arc, const Visit& visit) {
  return arc.size() <= 4 ? with_halves_in<4>(arc, visit) : with_halves_in<max_degree + 1>(arc, visit);
}

Box box_of(Poles arc) {
  Box box;
  for (const Pole& pole : arc) box.add(pole.point);
  return box;
}

bool misses(const Box& box, const Vec3& at, const Vec3& margin) {
  return std::max(std::max(box.low.x - at.x, at.x - box.high.x) - margin.x,
                  std::max(box.low.y - at.y, at.y - box.high.y) - margin.y) > 0;
}

/// The parity of crossings with the half line toward +u, for a curve in a box that does not hold the point.
int crossings_from_afar(const Box& box, double first_v, double last_v, const Vec3& at) {
  return static_cast<int>(box.low.x > at.x) & static_cast<int>((first_v > at.y) != (last_v > at.y));
}

int arc_crossings(Poles arc, const Vec3& at, const Vec3& margin, int depth) {
  const Vec3& a = arc.front().point;
  const Vec3& b = arc.back().point;
  if (depth > 0) {
    if (const Box box = box_of(arc); misses(box, at, margin)) return crossings_from_afar(box, a.y, b.y, at);
  }
  const Vec3 left{a.y - b.y, b.x - a.x, 0};
  Interval band{0, 0};
  for (const Pole& pole : arc.subspan(1, arc.size() - 2)) band.add(dot(left, pole.point - a));
  const double side = dot(left, at - a);
  const double reach = std::abs(left.x) * margin.x + std::abs(left.y) * margin.y;
  if (side > band.high + reach || side < band.low - reach) {
    return (a.y > at.y) != (b.y > at.y) && (side > 0) == (b.y > a.y) ? 1 : 0;
  }
  if (band.high - band.low <= reach / 4 || depth == max_depth) return touched;
  return with_halves(arc, [&](Poles first, Poles second) {
    const int count = arc_crossings(first, at, margin, depth + 1);
    return count < 0 ? touched : count ^ arc_crossings(second, at, margin, depth + 1);
  });
}

double distance_to_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
  const Vec3 along = b - a;
  const double square = dot(along, along);
  return norm(p - a - (square > 0 ? std::clamp(dot(p - a, along) / square, 0.0, 1.0) : 0) * along);
}

bool arc_within(Poles arc, const Vec3& point, double distance, int depth) {
  const Vec3& a = arc.front().point;
  const Vec3& b = arc.back().point;
  double bulge = 0;
  for (const Pole& pole : arc) bulge = std::max(bulge, distance_to_segment(pole.point, a, b));
  const double to_chord = distance_to_segment(point, a, b);
  if (to_chord - bulge > distance) return false;
  if (to_chord + bulge <= distance) return true;
  if (bulge <= 1e-6 * distance || depth == max_depth / 2) return to_chord <= distance;
  return with_halves(arc, [&](Poles first, Poles second) {
    return arc_within(first, point, distance, depth + 1) || arc_within(second, point, distance, depth + 1);
  });
}

double highest_on(Poles arc, const std::function<double(const Vec3&)>& convex, double limit, int depth) {
  const double at_ends = std::max(convex(arc.front().point), convex(arc.back().point));
  double top = at_ends;
  for (std::size_t i = 1; i + 1 < arc.size(); ++i) top = std::max(top, convex(arc[i].point));
  if (top <= limit) return top;
  if (at_ends > limit || depth == max_depth / 4) return infinity;
  return with_halves(arc, [&](Poles first, Poles second) {
    const double so_far = highest_on(first, convex, limit, depth + 1);
    return so_far > limit ? so_far : std::max(so_far, highest_on(second, convex, limit, depth + 1));
  });
}

/// Bounds the arc's distance from a point. For conics these are the Bernstein bounds of its square, which are
/// exact for a circle around the point.
Interval distances(Poles arc, const Vec3& from) {
  Interval squares;
  if (arc.size() == 3) {
    const auto product = [&](int i, int j) { return dot(arc[i].point - from, arc[j].point - from); };
    const double ends = arc[0].weight * arc[2].weight;
    const double middle = 2 * arc[1].weight * arc[1].weight;
    for (const double square : {product(0, 0), product(0, 1), product(1, 2), product(2, 2),
                                (ends * product(0, 2) + middle * product(1, 1)) / (ends + middle)})
      squares.add(square);
    return {std::sqrt(std::max(squares.low, 0.0)), std::sqrt(squares.high)};
  }
  Interval range{box_of(arc).distance(from), 0};
  for (const Pole& pole : arc) range.add(norm(pole.point - from));
  return range;
}

const Vec3& start_of(const Path& path) { return path.front().front().point; }
const Vec3& end_of(const Path& path) { return path.back().back().point; }

/// Takes paths from `rest` until the loop's own start is the nearest to go on with.
Path take_loop(std::vector<Path>& rest) {
  Path loop = std::move(rest.back());
  rest.pop_back();
  while (!rest.empty()) {
    const auto gap = [&](const Path& path) { return norm(start_of(path) - end_of(loop)); };
    const auto next = gap(rest.back()) < 1e-12 ? rest.end() - 1 : std::ranges::min_element(rest, {}, gap);
    if (gap(loop) < gap(*next)) break;
    std::ranges::move(*next, std::back_inserter(loop));
    rest.erase(next);
  }
  return loop;
}

}  // namespace

Trim::Trim(std::vector<std::vector<Path>> wires) {
  std::vector<int> loops;
  for (std::vector<Path>& paths : wires) {
    std::ranges::reverse(paths);
    while (!paths.empty()) loops.push_back(add_loop(take_loop(paths)));
  }
  const auto gather = [&](const auto& self, std::span<int> some) -> int {
    if (some.size() == 1) return some[0];
    const std::size_t half = halve(some, [&](int node) { return nodes_[node].box.center(); });
    const int both[] = {self(self, some.first(half)), self(self, some.subspan(half))};
    const int node = join(both);
    nodes_[node].last_v = nodes_[node].first_v;
    return node;
  };
  gather(gather, loops);
  box_ = nodes_.back().box;
  core_ = find_core();
  rings_ = find_rings();
  nodes_.shrink_to_fit();
  poles_.shrink_to_fit();
  tiles_ = decltype(tiles_)(std::size_t{tiles_across} * tiles_across);
  tiles_per_unit_ = tiles_across * reciprocal(box().extent());
}

int Trim::add_loop(const Path& loop) {
  const int first = static_cast<int>(nodes_.size());
  Vec3 end = end_of(loop);
  for (Arc arc : loop) {
    const Vec3 start = arc.front().point;
    if (norm(start - end) > 1e-13 * norm(end)) {
      add_arc({{end}, {start}}, 0);
    } else {
      arc.front().point = end;
    }
    add_arc(arc, 0);
    end = arc.back().point;
  }
  std::vector<int> arcs(nodes_.size() - first);
  std::iota(arcs.begin(), arcs.end(), first);
  return join(arcs);
}

void Trim::add_arc(const Arc& arc, int depth) {
  double length = 0;
  for (std::size_t i = 1; i < arc.size(); ++i) length += norm(arc[i].point - arc[i - 1].point);
  if (depth < 3 && length > 1.01 * norm(arc.back().point - arc.front().point)) {
    return with_halves(arc, [&](Poles first, Poles second) {
      add_arc({first.begin(), first.end()}, depth + 1);
      add_arc({second.begin(), second.end()}, depth + 1);
    });
  }
  nodes_.push_back({box_of(arc), arc.front().point.y, arc.back().point.y, static_cast<int>(poles_.size()),
                    static_cast<int>(arc.size()), true});
  poles_.insert(poles_.end(), arc.begin(), arc.end());
}

int Trim::join(std::span<const int> nodes) {
  if (nodes.size() == 1) return nodes[0];
  const int first = join(nodes.first(nodes.size() / 2));
  const int second = join(nodes.subspan(nodes.size() / 2));
  Node node{nodes_[first].box, nodes_[first].first_v, nodes_[second].last_v, first, second};
  node.box.join(nodes_[second].box);
  nodes_.push_back(node);
  return static_cast<int>(nodes_.size()) - 1;
}

int Trim::crossings(const Node& node, const Vec3& at, const Vec3& margin) const {
  if (node.single) return arc_crossings(Poles(poles_).subspan(node.first, node.second), at, margin, 0);
  int parity = 0;
  for (const Node* part : {&nodes_[node.first], &nodes_[node.second]}) {
    parity ^= misses(part->box, at, margin) ? crossings_from_afar(part->box, part->first_v, part->last_v, at)
                                            : crossings(*part, at, margin);
    if (parity < 0) return touched;
  }
  return parity;
}

Box Trim::find_core() const {
  Box core = box_;
  const auto area = [](const Box& box) {
    return std::max(box.extent().x, 0.0) * std::max(box.extent().y, 0.0);
  };
  for (const Node& node : nodes_) {
    if (!node.single) continue;
    // The largest part that lies to one side of the arc.
    std::array<Box, 4> sides{core, core, core, core};
    sides[0].low.x = std::max(core.low.x, node.box.high.x);
    sides[1].low.y = std::max(core.low.y, node.box.high.y);
    sides[2].high.x = std::min(core.high.x, node.box.low.x);
    sides[3].high.y = std::min(core.high.y, node.box.low.y);
    core = *std::ranges::max_element(sides, {}, area);
  }
  const bool useful = area(core) > 0.01 * area(box_);
  return useful && search(core.center().x, core.center().y, 0, 0) == Where::inside ? core : Box{};
}

Rings Trim::find_rings() const {
  Rings rings{box_.center()};
  const double noise = 1e-12 * (norm(box_.extent()) + norm(rings.center));
  std::vector<Interval> borders;
  for (const Node& node : nodes_) {
    if (!node.single) continue;
    const Interval range = distances(Poles(poles_).subspan(node.first, node.second), rings.center);
    rings.hull.add(borders.emplace_back(Interval{range.low - noise, range.high + noise}));
  }
  std::ranges::sort(borders, {}, &Interval::low);
  const auto is_at = [&](double distance, Where where) {
    return search(rings.center.x + distance, rings.center.y, 0, 0) == where;
  };
  if (!is_at(0, Where::outside)) rings.hull.low = -infinity;
  double reached = 0;
  double largest_area = 0;
  for (const Interval& border : borders) {
    const double area = border.low * std::abs(border.low) - reached * reached;
    if (area > largest_area && is_at((reached + border.low) / 2, Where::inside)) {
      rings.core = {reached > 0 ? reached : -infinity, border.low};
      largest_area = area;
    }
    reached = std::max(reached, border.high);
  }
  return rings;
}

Where Trim::locate_by_tile(double u, double v, double du, double dv) const {
  const double distance = rings_.distance(u, v);
  if (Rings::excess(rings_.core, distance, du + dv) < 0) return Where::inside;
  if (Rings::excess(rings_.hull, distance, -du - dv) > 0) return Where::outside;
  const int index = tile_of(u, v, du, dv);
  if (index < 0) return search(u, v, du, dv);
  std::atomic<unsigned char>& tile = tiles_[index];
  if (tile.load(std::memory_order_relaxed) == 0) {
    const auto [i, j] = std::div(index, tiles_across);
    const Vec3 size = box().extent() / tiles_across;
    const Vec3 middle = box().low + times({i + 0.5, j + 0.5, 0}, size);
    const Where where =
        search(middle.x, middle.y, (0.5 + tile_overlap) * size.x, (0.5 + tile_overlap) * size.y);
    tile.store(static_cast<unsigned char>(where) + 1, std::memory_order_relaxed);
  }
  const auto where = static_cast<Where>(tile.load(std::memory_order_relaxed) - 1);
  return where == Where::border ? search(u, v, du, dv) : where;
}

Where Trim::search(double u, double v, double du, double dv) const {
  const int parity = crossings(nodes_.back(), {u, v, 0}, {du, dv, 0});
  return parity < 0 ? Where::border : parity == 1 ? Where::inside : Where::outside;
}

std::size_t Trim::memory() const {
  return tiles_.size() + nodes_.capacity() * sizeof(Node) + poles_.capacity() * sizeof(Pole);
}

Edges::Edges(std::vector<Arc> arcs) : arcs_(std::move(arcs)) {
  std::vector<Box> boxes;
  for (const Arc& arc : arcs_) boxes.push_back(box_of(arc));
  if (!boxes.empty()) tree_ = BoxTree(boxes);
}

bool Edges::within(const Vec3& point, double distance) const {
  if (arcs_.empty()) return false;
  bool found = false;
  tree_.search([&](const Box& box) { return found || box.separation(point) > distance ? infinity : 0; },
               [&](int arc) { found = found || arc_within(arcs_[arc], point, distance, 0); });
  return found;
}

double Edges::highest(const std::function<double(const Vec3&)>& convex, double limit) const {
  double top = -infinity;
  for (const Arc& arc : arcs_) {
    if (top <= limit) top = std::max(top, highest_on(arc, convex, limit, 0));
  }
  return top;
}

Vec3 Edges::middle() const {
  Vec3 sum;
  for (const Arc& arc : arcs_) sum = sum + arc.front().point + arc.back().point;
  return arcs_.empty() ? sum : sum / (2.0 * static_cast<double>(arcs_.size()));
}

std::size_t Edges::memory() const {
  std::size_t bytes = tree_.memory() + arcs_.capacity() * sizeof(Arc);
  for (const Arc& arc : arcs_) bytes += arc.capacity() * sizeof(Pole) + block_overhead;
  return bytes;
}

}  // namespace cubica::solid
