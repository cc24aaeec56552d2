#include "cover/cover.hpp"

#include <algorithm>

#include "cover/stretch.hpp"

namespace cubica::cover {
namespace {

/// These surfaces have a line along which no chord chart is regular.
bool lacks_charts(const CubicLines& lines) {
  return std::ranges::any_of(lines.singular_points, [](const SingularPoint& point) {
    return point.type == "A5" || point.type == "E6";
  });
}

}  // namespace

Covered cover_cell(const Cell& cell, const CubicLines& lines, const Attempt& attempt) {
  Graph graph;
  Dice dice(attempt.seed);
  const Precision& precision = attempt.precision;
  Atlas atlas(cell.f, lines);
  atlas.blow_up(lines, attempt.approximates);
  if (attempt.approximates) atlas.forget_poles();
  const Rim rim = trace_rim(graph, cell.f, cell.walls, atlas.singularities(), precision);
  if (rim.caps.empty()) return {};

  Piece whole{{}, rim.surface};
  for (const Cap& cap : rim.caps) whole.bounds.push_back(cap.wall);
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
  const auto blown_up_within = [&](double distance) {
    return std::ranges::any_of(
        atlas.blow_ups, [&](const BlowUp& each) { return is_inside(whole.bounds, each.point(), -distance); });
  };
  const bool has_sectors = blown_up_within(0.01);
  if (has_sectors || attempt.approximates) {
    search.depth_to_approximate = 2;
  } else if (lacks_charts(lines)) {
    search.depth_to_approximate = 8;
  }
  // Half of 1e-9 of the region's size, unless the tolerance is near that or far above it.
  search.accuracy = std::max(precision.tolerance / 100, std::min(1e-9, precision.tolerance / 10));
  const auto stretch =
      search.exact != nullptr && !has_sectors ? stretch_for(graph, cell.f, whole) : std::nullopt;
  std::vector<Face> faces = stretch ? cover_stretched(graph, search, whole, *stretch, attempt.tick)
                                    : cover_piece(graph, search, whole, attempt.tick);
  const bool exact = std::ranges::none_of(
      faces, [&](const Face& face) { return atlas.is_approximate() || face.approximate; });

  for (const Cap& cap : rim.caps) {
    if (cap.open || (!attempt.solid && !cap.on_surface)) continue;
    if (cap.wall->degree == 1) {
      for (Face& face : plane_faces(graph, *cap.wall, graph.current(cap.uses)))
        faces.push_back(std::move(face));
      continue;
    }
    Piece sphere{whole.bounds, cap.uses};
    std::erase(sphere.bounds, cap.wall);
    sphere.bounds.push_back(&cell.f);
    if (cap.uses.empty() && is_inside(sphere.bounds, normalized({0.3719, -0.5213, 0.7681})))
      sphere.marks.emplace_back();
    const Atlas round(*cap.wall, {});
    std::ranges::move(
        cover_piece(graph, {graph, round, precision, dice, attempt.loops_left}, sphere, attempt.tick),
        std::back_inserter(faces));
  }
  merge_edges(graph, faces);
  return {finish(graph, faces, precision), exact};
}

}  // namespace cubica::cover
