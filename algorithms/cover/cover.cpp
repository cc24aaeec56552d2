#include "cover/cover.hpp"

#include "cover/stretch.hpp"

namespace cubica::cover {

Covered cover_cell(const Cell& cell, const CubicLines& lines, const Attempt& attempt) {
  Graph graph;
  Dice dice(attempt.seed);
  const Precision& precision = attempt.precision;
  const Atlas atlas(cell.f, lines);
  const Rim rim = trace_rim(graph, cell.f, cell.walls, atlas.singularities(), precision);
  if (rim.caps.empty()) return {};

  Piece whole{{}, rim.surface};
  for (const Cap& cap : rim.caps) whole.bounds.push_back(cap.wall);
  for (const auto* marks : {&atlas.singular, &atlas.extreme}) {
    for (const Vec3& mark : *marks) {
      if (is_inside(whole.bounds, mark, precision.corner())) whole.marks.push_back(mark);
    }
  }
  const Search search{graph, atlas, precision, dice,
                      attempt.may_stretch && !atlas.elementary ? &cell.exact : nullptr};
  const auto stretch = search.exact != nullptr ? stretch_for(graph, cell.f, whole) : std::nullopt;
  std::vector<Face> faces = stretch ? cover_stretched(graph, search, whole, *stretch, attempt.tick)
                                    : cover_piece(graph, search, whole, attempt.tick);
  const bool exact = faces.empty() || !atlas.is_approximate();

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
    std::ranges::move(cover_piece(graph, {graph, round, precision, dice}, sphere, attempt.tick),
                      std::back_inserter(faces));
  }
  merge_edges(graph, faces);
  return {finish(graph, faces, precision), exact};
}

}  // namespace cubica::cover
