// Closed meshes about the origin, counterclockwise from outside, without normals.
#pragma once
#include <algorithm>
#include <cubica/mesh.hpp>
#include <map>
#include <numbers>
#include <sstream>
#include <string>

#include "random.hpp"

namespace cubica::test {

inline TriangleMesh octahedron(const Vec3& radii = {1, 1, 1}) {
  return {{{radii.x, 0, 0},
           {-radii.x, 0, 0},
           {0, radii.y, 0},
           {0, -radii.y, 0},
           {0, 0, radii.z},
           {0, 0, -radii.z}},
          {{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}}};
}

/// Its vertices are on the unit sphere.
inline TriangleMesh icosahedron() {
  constexpr double g = std::numbers::phi;
  TriangleMesh mesh{{{-1, g, 0},
                     {1, g, 0},
                     {-1, -g, 0},
                     {1, -g, 0},
                     {0, -1, g},
                     {0, 1, g},
                     {0, -1, -g},
                     {0, 1, -g},
                     {g, 0, -1},
                     {g, 0, 1},
                     {-g, 0, -1},
                     {-g, 0, 1}},
                    {{0, 11, 5},  {0, 5, 1},  {0, 1, 7},  {0, 7, 10}, {0, 10, 11}, {1, 5, 9}, {5, 11, 4},
                     {11, 10, 2}, {10, 7, 6}, {7, 1, 8},  {3, 9, 4},  {3, 4, 2},   {3, 2, 6}, {3, 6, 8},
                     {3, 8, 9},   {4, 9, 5},  {2, 4, 11}, {6, 2, 10}, {8, 6, 7},   {9, 8, 1}}};
  for (Vec3& vertex : mesh.vertices) vertex = normalized(vertex);
  return mesh;
}

/// With radii between 1 - spread and 1 + spread.
inline TriangleMesh uneven_icosahedron(unsigned seed, double spread) {
  Random random(seed);
  TriangleMesh mesh = icosahedron();
  for (Vec3& vertex : mesh.vertices) vertex = random.uniform(1 - spread, 1 + spread) * vertex;
  return mesh;
}

/// The first vertex lies well below the plane of its neighbours, which is at 0.447.
inline TriangleMesh dented_icosahedron() {
  TriangleMesh mesh = icosahedron();
  mesh.vertices[0] = 0.2 * mesh.vertices[0];
  return mesh;
}

/// The unit sphere in 20·4^levels triangles. The icosahedron's vertices come first.
inline TriangleMesh subdivided_sphere(int levels) {
  TriangleMesh mesh = icosahedron();
  for (int level = 0; level < levels; ++level) {
    std::map<std::pair<int, int>, int> middles;
    const auto middle = [&](int a, int b) {
      const auto [entry, added] = middles.emplace(std::minmax(a, b), static_cast<int>(mesh.vertices.size()));
      if (added) mesh.vertices.push_back(normalized(mesh.vertices[a] + mesh.vertices[b]));
      return entry->second;
    };
    std::vector<std::array<int, 3>> finer;
    for (const auto& [a, b, c] : mesh.triangles) {
      const int ab = middle(a, b);
      const int bc = middle(b, c);
      const int ca = middle(c, a);
      finer.insert(finer.end(), {{a, ab, ca}, {b, bc, ab}, {c, ca, bc}, {ab, bc, ca}});
    }
    mesh.triangles = finer;
  }
  return mesh;
}

/// Twelve points of radius 1.6 on a unit ball: 80 triangles.
inline TriangleMesh star() {
  TriangleMesh mesh = subdivided_sphere(1);
  for (int i = 0; i < 12; ++i) mesh.vertices[i] = 1.6 * mesh.vertices[i];
  return mesh;
}

inline void add_quad(TriangleMesh& mesh, int a, int b, int c, int d) {
  mesh.triangles.push_back({a, b, c});
  mesh.triangles.push_back({a, c, d});
}

inline void add_ring(TriangleMesh& mesh, int count, double radius, double z) {
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * i / count;
    mesh.vertices.push_back({radius * std::cos(angle), radius * std::sin(angle), z});
  }
}

/// Between two rings of `count` vertices, which start at `low` and `high`.
inline void add_band(TriangleMesh& mesh, int count, int low, int high) {
  for (int i = 0; i < count; ++i)
    add_quad(mesh, low + i, low + (i + 1) % count, high + (i + 1) % count, high + i);
}

/// About the z axis, in 2·around·across triangles.
inline TriangleMesh torus(int around, int across, double major, double minor) {
  TriangleMesh mesh;
  for (int j = 0; j < across; ++j) {
    const double angle = 2 * std::numbers::pi * j / across;
    add_ring(mesh, around, major + minor * std::cos(angle), minor * std::sin(angle));
    add_band(mesh, around, j * around, (j + 1) % across * around);
  }
  return mesh;
}

/// Two lobes and a waist, from z = -2 to 2, in 2·around·(along - 1) triangles.
inline TriangleMesh peanut(int around, int along) {
  TriangleMesh mesh;
  for (int j = 1; j < along; ++j) {
    const double angle = std::numbers::pi * j / along;
    const double height = -std::cos(angle);
    add_ring(mesh, around, std::sin(angle) * (0.6 + 1.4 * height * height), 2 * height);
    if (j > 1) add_band(mesh, around, (j - 2) * around, (j - 1) * around);
  }
  const int pole = around * (along - 1);
  mesh.vertices.insert(mesh.vertices.end(), {{0, 0, -2}, {0, 0, 2}});
  for (int i = 0; i < around; ++i) {
    const int next = (i + 1) % around;
    mesh.triangles.push_back({pole, next, i});
    mesh.triangles.push_back({pole + 1, pole - around + i, pole - around + next});
  }
  return mesh;
}

/// The outline runs counterclockwise in the plane z = 0, and all of it is in sight of its first corner.
inline TriangleMesh prism(const std::vector<Vec3>& outline, double height) {
  TriangleMesh mesh;
  const int count = static_cast<int>(outline.size());
  for (const double z : {-height / 2, height / 2})
    for (const Vec3& corner : outline) mesh.vertices.push_back({corner.x, corner.y, z});
  add_band(mesh, count, 0, count);
  for (int i = 1; i + 1 < count; ++i) {
    mesh.triangles.push_back({0, i + 1, i});
    mesh.triangles.push_back({count, count + i, count + i + 1});
  }
  return mesh;
}

/// From -1 to 1.
inline TriangleMesh cube() { return prism({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}, 2); }

/// Three unit cubes.
inline TriangleMesh l_block() { return prism({{0, 0}, {0, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 0}}, 1); }

/// With every digit, and with the normals if it has any.
inline std::string obj_text(const TriangleMesh& mesh) {
  std::ostringstream text;
  text.precision(17);
  for (const Vec3& p : mesh.vertices) text << "v " << p.x << ' ' << p.y << ' ' << p.z << '\n';
  for (const Vec3& n : mesh.normals) text << "vn " << n.x << ' ' << n.y << ' ' << n.z << '\n';
  for (const auto& triangle : mesh.triangles) {
    text << 'f';
    for (const int corner : triangle) {
      text << ' ' << corner + 1;
      if (!mesh.normals.empty()) text << "//" << corner + 1;
    }
    text << '\n';
  }
  return text.str();
}

}  // namespace cubica::test
