#include "cover/cover.hpp"

#include <algorithm>

#include "cover/stretch.hpp"
#include "cover/sweep.hpp"

namespace cubica::cover {
namespace {

/// These surfaces have a line along which no chord chart is regular.
bool lacks_charts(const CubicLines& lines) {
  return std::ranges::any_of(lines.singular_points, [](const SingularPoint& point) {
    return point.type == "A5" || point.type == "E6";
  });
}

Bounds bounds_of(const std::vector<Cap>& caps) {
  Bounds bounds;
  for (const Cap& cap : caps) bounds.push_back(cap.wall);
  return bounds;
}

std::vector<Face> surface_faces(Graph& graph, const Cell& cell, const CubicLines& lines, const Atlas& atlas,
                                const Rim& rim, const Attempt& attempt, Dice& dice) {
  const Precision& precision = attempt.precision;
  Piece whole{bounds_of(rim.caps), rim.surface};
  for (const auto* marks : {&atlas.singular, &atlas.extreme}) {
    for (const Vec3& mark : *marks) {
      if (is_inside(whole.bounds, mark, precision.corner()) && atlas.blow_up_at(mark) == nullptr)
        whole.marks.push_back(mark);
    }
  }
  Search search{graph,
                atlas,
                precision,
                dice,
                attempt.loops_left,
                (attempt.may_stretch || atlas.neck) && !atlas.elementary ? &cell.exact : nullptr};
  const bool has_sectors = std::ranges::any_of(
      atlas.blow_ups, [&](const BlowUp& each) { return is_inside(whole.bounds, each.point(), -0.01); });
  if (has_sectors || attempt.approximates) {
    search.depth_to_approximate = 2;
  } else if (lacks_charts(lines)) {
    search.depth_to_approximate = 8;
  }
  // Half of 1e-9 of the region's size, unless the tolerance is near that or far above it.
  search.accuracy = std::max(precision.tolerance / 100, std::min(1e-9, precision.tolerance / 10));
  const auto stretch =
      search.exact != nullptr && !has_sectors ? stretch_for(graph, cell.f, whole) : std::nullopt;
  return stretch ? cover_stretched(graph, search, whole, *stretch, attempt.tick)
                 : cover_piece(graph, search, whole, attempt.tick);
}

void add_cap_faces(Graph& graph, const Field& f, const std::vector<Cap>& caps, const Attempt& attempt,
                   Dice& dice, std::vector<Face>& faces) {
  for (const Cap& cap : caps) {
    if (!attempt.solid && !cap.on_surface) continue;
    if (cap.wall->degree == 1) {
      std::ranges::move(plane_faces(graph, *cap.wall, graph.current(cap.uses)), std::back_inserter(faces));
      continue;
    }
    Piece sphere{bounds_of(caps), cap.uses};
    std::erase(sphere.bounds, cap.wall);
    sphere.bounds.push_back(&f);
    if (cap.uses.empty() && is_inside(sphere.bounds, normalized({0.3719, -0.5213, 0.7681})))
      sphere.marks.emplace_back();
    const Atlas round(*cap.wall, {});
    const Search search{graph, round, attempt.precision, dice, attempt.loops_left};
    std::ranges::move(cover_piece(graph, search, sphere, attempt.tick), std::back_inserter(faces));
  }
}

Covered sweep_cell(const Cell& cell, const Attempt& attempt) {
  Graph graph;
  Dice dice(attempt.seed);
  attempt.tick();
  const Sweep sweep(graph, cell, attempt, dice);
  std::vector<Face> faces;
  if (attempt.solid) add_cap_faces(graph, cell.f, sweep.caps(), attempt, dice, faces);
  // Last, as the faces of a ball may have cut the edges.
  std::ranges::move(sweep.faces(), std::back_inserter(faces));
  for (Face& face : faces) {
    for (Loop& loop : face.loops) loop = graph.current(loop);
  }
  return {finish(graph, faces, attempt.precision)};
}

}  // namespace

Covered cover_cell(const Cell& cell, const CubicLines& lines, const Attempt& attempt) {
  if (cell.double_line) return sweep_cell(cell, attempt);
  Graph graph;
  Dice dice(attempt.seed);
  Atlas atlas(cell.f, lines);
  atlas.blow_up(lines, attempt.approximates);
  if (attempt.approximates) atlas.forget_poles();
  const Rim rim = trace_rim(graph, cell.f, cell.walls, atlas.singularities(), attempt.precision);
  if (rim.caps.empty()) return {};

  std::vector<Face> faces = surface_faces(graph, cell, lines, atlas, rim, attempt, dice);
  const bool exact = std::ranges::none_of(
      faces, [&](const Face& face) { return atlas.is_approximate() || face.approximate; });
  add_cap_faces(graph, cell.f, rim.caps, attempt, dice, faces);
  merge_edges(graph, faces);
  return {finish(graph, faces, attempt.precision), exact};
}

}  // namespace cubica::cover
