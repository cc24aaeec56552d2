#include "cover/sweep.hpp"

#include <algorithm>
#include <map>
#include <numbers>

namespace cubica::cover {
namespace {

/// Appends points of the curve up to its end. They are spaced by distance, as the speed may be anything.
template <class Curve>
void sample(const Curve& at, double first, double last, int depth, std::vector<Vec3>& points) {
  const Vec3 a = at(first);
  const Vec3 b = at(last);
  const double chord = norm(b - a);
  const auto nearer_last = [&](double s) {
    const Vec3 p = at(std::lerp(first, last, s));
    return norm(p - a) > norm(p - b);
  };
  const bool hairpin = norm(at((first + last) / 2) - 0.5 * (a + b)) > chord;
  const double share = hairpin ? 0.5 : bisect(0, 1, nearer_last);
  const double middle = std::lerp(first, last, share);
  const double sag = norm(at(middle) - 0.5 * (a + b));
  // An uneven pace betrays a bend that is too small for the sag to show.
  const bool plain = chord < 0.1 && sag < 0.012 * chord && std::abs(share - 0.5) < 0.35;
  if (depth >= 3 && (plain || chord + sag < 1e-6)) return points.push_back(b);
  if (points.size() > 2000 || depth == 60) throw Failure("the ends of the rulings jump");
  sample(at, first, middle, depth + 1, points);
  sample(at, middle, last, depth + 1, points);
}

double turn_from(double first, double angle) {
  return std::fmod(angle - first + 8 * std::numbers::pi, 2 * std::numbers::pi);
}

}  // namespace

Sweep::Sweep(Graph& graph, const Cell& cell, const Attempt& attempt, Dice& dice)
    : graph_(graph), cell_(cell), precision_(attempt.precision), bands_(bands_of(cell, precision_, dice)) {
  for (const Band& band : bands_) {
    // A shell does without such a sliver, which is then at the boundary or the double line.
    const bool sliver = !(band.width() > attempt.resolution);
    if (sliver && !attempt.solid) continue;
    Outline outline = outline_of(band);
    if (outline.sides.size() < 2) continue;
    if (sliver) throw Failure("a face would be thinner than the tolerance");
    outlines_.push_back(std::move(outline));
  }
  std::map<std::pair<int, int>, std::vector<Side*>> segments;
  for (Outline& outline : outlines_) {
    split_at_vertices(outline);
    for (Side& side : outline.sides) {
      if (side.is_straight()) {
        segments[std::minmax(side.vertices[0], side.vertices[1])].push_back(&side);
      } else {
        side.use = add_curve(side);
      }
    }
  }
  for (const auto& [ends, coincident] : segments) share_edges(coincident, attempt.seed % 2 == 1);
  for (const auto& [ends, coincident] : segments) {
    const Vec3 middle = 0.5 * (graph_.vertices[ends.first] + graph_.vertices[ends.second]);
    const double near = 10 * attempt.resolution;
    if (!coincident[0]->shared && !is_on_line(middle, near) && walls_at(middle, near).empty())
      throw Failure("two rulings do not meet");
  }
}

int Sweep::vertex_at(const Vec3& point) const {
  if (!(norm(point) < 2)) throw Failure("a ruling has no end");
  const auto found = std::ranges::find_if(
      graph_.vertices, [&](const Vec3& other) { return norm(other - point) < precision_.corner(); });
  return found == graph_.vertices.end() ? graph_.add_vertex(point)
                                        : static_cast<int>(found - graph_.vertices.begin());
}

bool Sweep::is_on_line(const Vec3& point, double slack) const {
  return norm(cross(point - cell_.double_line->origin, cell_.double_line->a)) < precision_.corner() + slack;
}

std::vector<std::size_t> Sweep::walls_at(const Vec3& point, double slack) const {
  std::vector<std::size_t> walls;
  for (std::size_t i = 0; i < cell_.walls.size(); ++i) {
    if (std::abs(cell_.walls[i].field.value(point)) < precision_.corner() + slack) walls.push_back(i);
  }
  return walls;
}

/// In order along the segment, with its two ends.
std::vector<int> Sweep::vertices_between(int from, int to) const {
  const Vec3 start = graph_.vertices[from];
  const Vec3 way = normalized(graph_.vertices[to] - start);
  const auto place = [&](int vertex) { return dot(graph_.vertices[vertex] - start, way); };
  std::vector<int> found{from, to};
  for (int i = 0; i < std::ssize(graph_.vertices); ++i) {
    if (place(i) > 0 && place(i) < place(to) &&
        norm(cross(graph_.vertices[i] - start, way)) < precision_.corner())
      found.push_back(i);
  }
  std::ranges::sort(found, {}, place);
  return found;
}

double Sweep::parameter_of(const Side& side, const Vec3& point) const {
  if (!side.end) return side.t[0];
  for (int k = 0; k < 2; ++k) {
    if (point == graph_.vertices[side.vertices[k]]) return side.t[k];
  }
  if (side.end->first != at_double_line) return side.band->fan->parameter_of(point);
  const Vec3 way = graph_.vertices[side.vertices[1]] - graph_.vertices[side.vertices[0]];
  return bisect(side.t[0], side.t[1], [&](double t) { return dot(side.at(t) - point, way) > 0; });
}

/// Of the rulings' lower or upper ends, with t growing.
std::vector<Sweep::Side> Sweep::path_of(const Band& band, int side) const {
  const auto contacts = [&](const Vec3& p) { return walls_at(p).size() + (is_on_line(p) ? 1 : 0); };
  std::vector<Side> path;
  for (const Strip& strip : band.strips) {
    const Side next{&band, {strip.first, strip.last}, {}, std::pair(strip.ends[side], side)};
    // Where the path only touches a rib, the cap needs a vertex.
    if (!path.empty() && path.back().end == next.end &&
        contacts(next.at(strip.first)) <= contacts(next.at((strip.first + strip.last) / 2))) {
      path.back().t[1] = strip.last;
    } else {
      path.push_back(next);
    }
  }
  for (std::size_t i = 0; i < path.size(); ++i) {
    Side& part = path[i];
    part.vertices = {i > 0 ? path[i - 1].vertices[1] : vertex_at(part.at(part.t[0])),
                     vertex_at(part.at(part.t[1]))};
    const double middle = (part.t[0] + part.t[1]) / 2;
    if (part.vertices[0] != part.vertices[1] || vertex_at(part.at(middle)) == part.vertices[0]) continue;
    Side rest = part;
    part.t[1] = rest.t[0] = middle;
    part.vertices[1] = vertex_at(part.at(middle));
    path.insert(path.begin() + static_cast<std::ptrdiff_t>(i) + 1, rest);
  }
  return path;
}

Sweep::Outline Sweep::outline_of(const Band& band) const {
  std::vector<Side> sides = path_of(band, 0);
  std::vector<Side> upper = path_of(band, 1);
  std::ranges::reverse(upper);
  for (Side& side : upper) {
    std::ranges::reverse(side.t);
    std::ranges::reverse(side.vertices);
  }
  const auto ruling = [&](const Side& before, const Side& after) {
    return Side{&band, {before.t[1], before.t[1]}, {before.vertices[1], after.vertices[0]}};
  };
  sides.push_back(ruling(sides.back(), upper.front()));
  sides.insert(sides.end(), upper.begin(), upper.end());
  sides.push_back(ruling(upper.back(), sides.front()));

  const auto is_point = [](const Side& side) { return side.vertices[0] == side.vertices[1]; };
  const double width = band.strips.back().last - band.strips.front().first;
  const auto apex = std::ranges::find_if(
      sides, [&](const Side& side) { return is_point(side) && std::abs(side.t[1] - side.t[0]) > width / 2; });
  const bool pinched = apex != sides.end();
  std::rotate(sides.begin(), apex, sides.end());
  std::erase_if(sides, is_point);
  return {sides, pinched};
}

void Sweep::split_at_vertices(Outline& outline) const {
  std::vector<Side> parts;
  for (const Side& side : outline.sides) {
    if (!side.is_straight()) {
      parts.push_back(side);
      continue;
    }
    const std::vector<int> stops = vertices_between(side.vertices[0], side.vertices[1]);
    for (std::size_t i = 1; i < stops.size(); ++i) {
      Side& part = parts.emplace_back(side);
      part.vertices = {stops[i - 1], stops[i]};
      for (int k = 0; k < 2; ++k) part.t[k] = parameter_of(side, graph_.vertices[part.vertices[k]]);
    }
  }
  outline.sides = std::move(parts);
}

Use Sweep::add_segment(int from, int to) const {
  const Vec3 start = graph_.vertices[from];
  const Vec3 chord = graph_.vertices[to] - start;
  const Vec3 across = perpendicular(normalized(chord));
  Edge edge{from,
            to,
            {},
            {&graph_.fields.emplace_back(Field::plane(across, start)),
             &graph_.fields.emplace_back(Field::plane(cross(normalized(chord), across), start))}};
  constexpr int steps = 16;
  for (int i = 0; i < steps; ++i) edge.points.push_back(start + static_cast<double>(i) / steps * chord);
  edge.points.push_back(graph_.vertices[to]);
  return graph_.add_edge(std::move(edge));
}

Use Sweep::add_curve(const Side& side) const {
  const auto [from, to] = side.vertices;
  Edge edge{from, to, {graph_.vertices[from]}, {&cell_.f, &cell_.walls[side.end->first].field}};
  sample([&](double t) { return side.at(t); }, side.t[0], side.t[1], 0, edge.points);
  edge.points.back() = graph_.vertices[to];
  edge.formula = [this, side](const Vec3& a, const Vec3& b, double fraction) {
    const Vec3 goal = a + fraction * (b - a);
    return side.at(bisect(parameter_of(side, a), parameter_of(side, b),
                          [&](double t) { return dot(side.at(t) - goal, b - a) > 0; }));
  };
  return graph_.add_edge(std::move(edge));
}

void Sweep::share_edges(std::vector<Side*> coincident, bool always_joins) const {
  const auto ends = coincident[0]->vertices;
  const Vec3 middle = 0.5 * (graph_.vertices[ends[0]] + graph_.vertices[ends[1]]);
  const Vec3& axis = cell_.double_line->a;
  const std::vector<std::size_t> walls = is_on_line(middle) ? walls_at(middle) : std::vector<std::size_t>{};
  // Angles count from the outside, if the line is on the boundary.
  const Vec3 zero = perpendicular(axis);
  Vec3 outward;
  for (const std::size_t wall : walls) outward = outward + cell_.walls[wall].field.gradient(middle);
  const double start = std::atan2(dot(outward, cross(axis, zero)), dot(outward, zero));
  std::ranges::sort(coincident, {}, [&](const Side* side) {
    // Two sheets of a cusp come in at one angle, from its two sides.
    const double inner = (side->band->strips.front().first + side->band->strips.back().last) / 2;
    return turn_from(start, side->band->fan->angle(std::lerp((side->t[0] + side->t[1]) / 2, inner, 1e-3)));
  });
  for (std::size_t i = 0; i < coincident.size(); ++i) {
    const bool around = i + 1 == coincident.size();
    Side& side = *coincident[i];
    Side& next = *coincident[around ? 0 : i + 1];
    // A sheet whose edge runs against the axis has f negative at greater angles.
    const bool negative =
        dot(graph_.vertices[side.vertices[1]] - graph_.vertices[side.vertices[0]], axis) < 0;
    if (side.shared || next.shared || side.vertices[0] != next.vertices[1] || side.band == next.band ||
        (coincident.size() > 2 && !negative) || (!walls.empty() && !always_joins && (around || !negative)))
      continue;
    side.shared = next.shared = true;
    side.use = add_segment(side.vertices[0], side.vertices[1]);
    next.use = side.use.reversed();
  }
  for (Side* side : coincident) {
    if (!side->shared) side->use = add_segment(side->vertices[0], side->vertices[1]);
  }
}

std::vector<Face> Sweep::faces() const {
  std::vector<Face> faces;
  for (const Outline& outline : outlines_) {
    const Band& band = *outline.sides[0].band;
    Face& face = faces.emplace_back(Face{.loops = {{}}, .pinched = outline.pinched});
    for (const Side& side : outline.sides) {
      const std::vector<Vec3> points = graph_.points(graph_.current({side.use}));
      for (std::size_t i = face.uvs.empty() ? 0 : 1; i < points.size(); ++i)
        face.uvs.push_back({parameter_of(side, points[i]), dot(points[i], band.up), 0});
      face.loops[0].push_back(side.use);
    }
    // Past a cusp or a pinch point the patch would fold back over the face.
    Rect rect = rect_around(face.uvs, face.pinched);
    rect.low.x = band.strips.front().first;
    rect.high.x = band.strips.back().last;
    const ChartPointer chart =
        patch_chart(band.fan->patch(band.up), {}, false).chart->cropped(rect, face.uvs, false);
    auto surface = chart ? chart->surface(0) : std::nullopt;
    if (!surface) throw Failure("a ruled patch has a pole");
    face.anchored.chart = chart;
    face.surface = std::move(*surface);
    for (int i = 0; i < 25; ++i) {
      const Vec3 p = chart->at({0.1 + 0.2 * (i % 5), 0.1 + 0.8 * i / 24, 0}).point;
      const double slope = norm(cell_.f.gradient(p));
      if (slope > 1e-4) face.deviation = std::max(face.deviation, std::abs(cell_.f.value(p)) / slope);
    }
  }
  return faces;
}

}  // namespace cubica::cover
