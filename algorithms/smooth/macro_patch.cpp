#include "smooth/macro_patch.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "mesh/closed_mesh.hpp"
#include "polynomial/number_text.hpp"

namespace cubica {
namespace smooth {
namespace {

void check(const TriangleMesh& mesh, const std::vector<MacroControls>& controls) {
  if (mesh.triangles.empty() || mesh.triangles.size() > mesh::max_triangles)
    throw InputError("there must be from 1 to " + std::to_string(mesh::max_triangles) + " triangles");
  if (!mesh.normals.empty() && mesh.normals.size() != mesh.vertices.size())
    throw InputError("give one normal for each vertex, or none");
  if (!std::ranges::all_of(mesh.vertices, is_finite) || !std::ranges::all_of(mesh.normals, is_finite))
    throw InputError("the vertices and normals must be finite");
  if (controls.size() > mesh.triangles.size())
    throw InputError("there are more sets of controls than triangles");
  for (const MacroControls& own : controls) {
    for (const auto& three : {own.lean, own.flatten, own.sink, {own.press}}) {
      if (!std::ranges::all_of(three, [](double x) { return std::abs(x) <= 100; }))
        throw InputError("the controls must be from -100 to 100");
    }
  }
  for (const auto& triangle : mesh.triangles) {
    if (std::ranges::any_of(triangle,
                            [&](int vertex) { return vertex < 0 || vertex >= std::ssize(mesh.vertices); }))
      throw InputError("a triangle names a vertex that does not exist; they count from zero");
    const Frame frame({mesh.vertices[triangle[0]], mesh.vertices[triangle[1]], mesh.vertices[triangle[2]]});
    if (!(frame.inradius > 1e-6 && frame.scale > 1e-5 && frame.scale < 1e9)) {
      throw InputError(
          "the triangle at " + point_text(mesh.vertices[triangle[0]]) +
          " must have an area, and a size from 1e-5 to 1e9; move its corners apart, or change the unit");
    }
  }
}

/// Throws if a coarse mesh of the surface crosses itself, as where two sheets bulge into each other.
void require_apart(const Hull& hull) {
  std::vector<Vec3> points = hull.mesh.vertices;
  for (const Scaffold::Edge& edge : hull.mesh.edges) {
    const Macro& macro = hull.macros[edge.sides[0].triangle];
    const auto [a, b] = hull.ends(edge, 0);
    points.push_back(
        macro.frame.to_world()(root_along(macro.cubics[edge.sides[0].k], 0.5 * (a + b), hull.upward(edge))));
  }
  std::vector<std::array<int, 3>> triangles;
  for (std::size_t i = 0; i < hull.macros.size(); ++i) {
    const Macro& macro = hull.macros[i];
    const int center = static_cast<int>(points.size());
    points.push_back(macro.frame.to_world()(root_along(macro.cubics[0], {}, macro.frame.normal)));
    for (int k = 0; k < 3; ++k) {
      const int middle = static_cast<int>(hull.mesh.vertices.size()) + hull.mesh.edges_of[i][k];
      triangles.push_back({hull.mesh.triangles[i][k], middle, center});
      triangles.push_back({middle, hull.mesh.triangles[i][(k + 1) % 3], center});
    }
  }
  if (const auto place = mesh::self_crossing(points, triangles)) {
    throw GeometryError("the smooth surface would cross itself at " + point_text(*place) +
                        ", where two parts of the mesh are close; use smaller triangles there");
  }
}

}  // namespace

Hull open_hull(const TriangleMesh& mesh, const std::vector<MacroControls>& controls) {
  check(mesh, controls);
  return {Scaffold(mesh, Estimate::snug), controls, false};
}

Hull closed_hull(const TriangleMesh& mesh, const Progress& progress) {
  const TriangleMesh whole = mesh::closed(mesh);
  const auto hull_by = [&](Estimate estimate) {
    Hull hull(Scaffold(whole, estimate), {}, true, progress);
    require_apart(hull);
    return hull;
  };
  try {
    return hull_by(Estimate::snug);
  } catch (const GeometryError&) {
    if (Scaffold(whole, Estimate::snug).normals == Scaffold(whole, Estimate::round).normals) throw;
    return hull_by(Estimate::round);
  }
}

}  // namespace smooth

std::vector<TetraPatch> macro_patches(const TriangleMesh& mesh, const std::vector<MacroControls>& controls) {
  return smooth::open_hull(mesh, controls).patches();
}

}  // namespace cubica
