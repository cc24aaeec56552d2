#include "cover/cover.hpp"

#include "cover/divide.hpp"

namespace cubica::cover {

Covered cover_cell(const Cell& cell, const CubicLines& lines, const Attempt& attempt) {
  Graph graph;
  Dice dice(attempt.seed);
  const Precision& precision = attempt.precision;
  const Atlas atlas(cell.f, lines);
  const Rim rim = trace_rim(graph, cell.f, cell.walls, atlas.singular, precision);
  if (rim.caps.empty()) return {};

  std::vector<Face> faces;
  const auto add_curved = [&](const Atlas& own, Piece piece) {
    const Search search{graph, own, precision, dice};
    std::vector<Face> parts = divide(graph, search, std::move(piece), attempt.tick);
    merge_faces(search, parts, attempt.tick);
    faces.insert(faces.end(), parts.begin(), parts.end());
  };
  Piece whole{{}, rim.surface};
  for (const Cap& cap : rim.caps) whole.bounds.push_back(cap.wall);
  for (const auto* marks : {&atlas.singular, &atlas.extreme}) {
    for (const Vec3& mark : *marks) {
      if (is_inside(whole.bounds, mark, precision.corner())) whole.marks.push_back(mark);
    }
  }
  add_curved(atlas, whole);
  const bool exact = faces.empty() || !atlas.is_approximate();

  for (const Cap& cap : rim.caps) {
    if (!attempt.solid && !cap.on_surface) continue;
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
    add_curved(Atlas(*cap.wall, {}), sphere);
  }
  merge_edges(graph, faces);
  return {finish(graph, faces, precision), exact};
}

}  // namespace cubica::cover
