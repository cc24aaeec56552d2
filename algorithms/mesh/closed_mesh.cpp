#include "closed_mesh.hpp"

#include <cubica/error.hpp>

#include "crossing.hpp"
#include "join.hpp"
#include "polynomial/number_text.hpp"
#include "topology.hpp"

namespace cubica::mesh {
namespace {

void check_numbers(const TriangleMesh& mesh) {
  using std::to_string;
  if (mesh.triangles.size() > max_triangles)
    throw InputError("the mesh has " + to_string(mesh.triangles.size()) + " triangles, and the limit is " +
                     to_string(max_triangles) + "; decimate it");
  if (!mesh.normals.empty() && mesh.normals.size() != mesh.vertices.size())
    throw InputError("the mesh has " + to_string(mesh.normals.size()) + " normals for " +
                     to_string(mesh.vertices.size()) + " vertices; give one for each, or none");
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    if (!is_finite(mesh.vertices[i]))
      throw InputError("the vertex " + point_text(mesh.vertices[i]) + " at index " + to_string(i) +
                       " is not finite");
    if (!mesh.normals.empty() && !is_finite(mesh.normals[i]))
      throw InputError("the normal at " + point_text(mesh.vertices[i]) +
                       " is not finite; give zero to have it estimated");
  }
  for (const Corners& corners : mesh.triangles) {
    for (const int corner : corners) {
      if (corner < 0 || corner >= std::ssize(mesh.vertices))
        throw InputError("a triangle has the index " + to_string(corner) + ", but there are " +
                         to_string(mesh.vertices.size()) + " vertices, counted from zero");
    }
  }
}

/// How far apart a file's seven digits may leave equal points.
double rounding_of(const TriangleMesh& mesh) {
  solid::Box box;
  for (const Corners& corners : mesh.triangles)
    for (const int corner : corners) box.add(mesh.vertices[corner]);
  const double size = std::hypot(box.extent().x, box.extent().y, box.extent().z);
  if (!(size >= 1e-5 && size <= 1e9))
    throw InputError("the mesh measures " + number_text(size) + " across; scale it to between 1e-5 and 1e9");
  if (norm(box.center()) > 1e9 * size)
    throw InputError("the mesh at " + point_text(box.center()) + " is too far out for its size of " +
                     number_text(size) + "; move it toward the origin");
  return 1e-6 * std::clamp(2 * norm(box.center()), size, 10 * size);
}

struct Shell {
  int first_triangle = 0;
  double volume = 0;
  double area = 0;
};

std::vector<Shell> measure_shells(const TriangleMesh& mesh, std::span<const int> shell_of) {
  std::vector<Shell> shells;
  for (int i = 0; i < std::ssize(shell_of); ++i) {
    if (shell_of[i] == std::ssize(shells)) shells.push_back({i});
    Shell& shell = shells[shell_of[i]];
    const Triangle triangle(mesh.vertices, mesh.triangles[i]);
    const Vec3& apex = mesh.vertices[mesh.triangles[shell.first_triangle][0]];
    shell.volume += dot(triangle.normal(), triangle.points[0] - apex) / 6;
    shell.area += norm(triangle.normal()) / 2;
  }
  return shells;
}

void face_outward(TriangleMesh& mesh, std::span<const int> shell_of) {
  const std::vector<Shell> shells = measure_shells(mesh, shell_of);
  const auto flat = std::ranges::find_if(
      shells, [](const Shell& shell) { return std::abs(shell.volume) <= 1e-7 * std::pow(shell.area, 1.5); });
  if (flat != shells.end())
    throw GeometryError("the shell at " + point_text(mesh.vertices[mesh.triangles[flat->first_triangle][0]]) +
                        " encloses no volume; give it thickness");
  const TriangleTree tree(mesh.vertices, mesh.triangles);
  if (const std::optional<Vec3> point = self_contact(mesh, tree))
    throw GeometryError("the mesh crosses or touches itself at " + point_text(*point) +
                        "; unite the parts that meet there, or move them apart");
  std::vector<bool> inside_out;
  for (const Shell& shell : shells)
    inside_out.push_back((shell.volume < 0) != is_cavity(mesh, tree, shell_of, shell.first_triangle));
  for (std::size_t i = 0; i < shell_of.size(); ++i)
    if (inside_out[shell_of[i]]) std::swap(mesh.triangles[i][1], mesh.triangles[i][2]);
}

/// Weighted by their angles, the normals of the triangles at a vertex add up to one that points out.
void turn_normals(TriangleMesh& mesh) {
  if (mesh.normals.empty()) return;
  std::vector<Vec3> outward(mesh.vertices.size());
  for (const Corners& corners : mesh.triangles) {
    const Triangle triangle(mesh.vertices, corners);
    for (int i = 0; i < 3; ++i) {
      const double angle = angle_between(triangle.side(i), -triangle.side((i + 2) % 3));
      outward[corners[i]] = outward[corners[i]] + angle * normalized(triangle.normal());
    }
  }
  for (std::size_t i = 0; i < outward.size(); ++i)
    if (dot(mesh.normals[i], outward[i]) < 0) mesh.normals[i] = -mesh.normals[i];
}

}  // namespace

TriangleMesh closed(const TriangleMesh& mesh) {
  check_numbers(mesh);
  if (mesh.triangles.empty())
    throw GeometryError("the mesh is empty; it needs triangles that bound a volume");
  const double tolerance = rounding_of(mesh);
  TriangleMesh result = joined(mesh, tolerance);
  if (result.triangles.empty())
    throw GeometryError(
        "the mesh is empty, as each triangle has two equal corners; it needs triangles that bound a volume");
  const std::vector<int> shell_of = wind_shells(result);
  flip_needles(result, tolerance);
  face_outward(result, shell_of);
  turn_normals(result);
  return result;
}

}  // namespace cubica::mesh
