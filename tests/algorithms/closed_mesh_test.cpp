#include "../../algorithms/mesh/closed_mesh.hpp"

#include <gmock/gmock.h>

#include <cstdlib>
#include <cubica/error.hpp>

#include "support/meshes.hpp"
#include "support/thorough.hpp"

namespace cubica::mesh {
namespace {
using namespace test;
using testing::AllOf;
using testing::HasSubstr;

int rounds() { return sized(10, 300); }

double volume(const TriangleMesh& mesh) {
  double sum = 0;
  const Vec3& o = mesh.vertices[0];
  for (const auto& [a, b, c] : mesh.triangles)
    sum += dot(mesh.vertices[a] - o, cross(mesh.vertices[b] - o, mesh.vertices[c] - o));
  return sum / 6;
}

TriangleMesh placed(TriangleMesh mesh, const Placement& placement) {
  for (Vec3& p : mesh.vertices) p = placement.point(p);
  return mesh;
}

TriangleMesh moved(const TriangleMesh& mesh, double scale, const Vec3& origin = {}) {
  return placed(mesh, {.scale = scale, .origin = origin});
}

TriangleMesh together(const std::vector<TriangleMesh>& parts) {
  TriangleMesh mesh;
  for (const TriangleMesh& part : parts) {
    const int start = static_cast<int>(mesh.vertices.size());
    mesh.vertices.insert(mesh.vertices.end(), part.vertices.begin(), part.vertices.end());
    for (const auto& [a, b, c] : part.triangles) mesh.triangles.push_back({start + a, start + b, start + c});
  }
  return mesh;
}

/// Each triangle has its own corners, up to `noise` off, and either winding.
TriangleMesh soup(const TriangleMesh& mesh, Random& random, double noise) {
  TriangleMesh result;
  for (const auto& triangle : mesh.triangles) {
    const int start = static_cast<int>(result.vertices.size());
    for (const int corner : triangle) result.vertices.push_back(mesh.vertices[corner] + random.point(noise));
    const int swap = random.integer(0, 1);
    result.triangles.push_back({start, start + 1 + swap, start + 2 - swap});
  }
  return result;
}

template <class Kind = GeometryError>
std::string refusal(const TriangleMesh& mesh) {
  try {
    static_cast<void>(closed(mesh));
  } catch (const Kind& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<TriangleMesh> shapes() {
  return {octahedron({1, 2, 3}),
          icosahedron(),
          uneven_icosahedron(1, 0.3),
          subdivided_sphere(2),
          torus(12, 8, 2, 0.7),
          cube(),
          l_block(),
          dented_icosahedron(),
          peanut(8, 9),
          star()};
}

TEST(ClosedMesh, LeavesAGoodMeshAsItIs) {
  for (const TriangleMesh& mesh : shapes()) {
    const TriangleMesh result = closed(mesh);
    EXPECT_EQ(result.vertices, mesh.vertices);
    EXPECT_EQ(result.triangles, mesh.triangles);
    EXPECT_TRUE(result.normals.empty());
    EXPECT_GT(volume(mesh), 0);
  }
}

TEST(ClosedMesh, JoinsAndWindsSoupAnywhere) {
  Random random(1);
  for (int round = 0; round < rounds(); ++round) {
    for (const TriangleMesh& shape : shapes()) {
      const double scale = random.log_uniform(1e-3, 1e5);
      const TriangleMesh mesh = placed(shape, random.placement(scale));
      const TriangleMesh result = closed(soup(mesh, random, round % 2 * 5e-7 * scale));
      EXPECT_EQ(result.vertices.size(), mesh.vertices.size());
      EXPECT_NEAR(volume(result) / volume(mesh), 1, 1e-5);
    }
  }
}

TEST(ClosedMesh, DropsUnusedVerticesAndCollapsedTriangles) {
  TriangleMesh mesh = together({{{{1e12, 0, 0}}}, cube()});
  mesh.vertices.push_back(mesh.vertices[1]);
  mesh.triangles.push_back({1, 9, 2});
  EXPECT_EQ(closed(mesh).vertices, cube().vertices);
  EXPECT_EQ(closed(mesh).triangles, cube().triangles);
}

TEST(ClosedMesh, KeepsCloseVerticesOfClosedShellsApart) {
  EXPECT_EQ(closed(together({cube(), moved(cube(), 1, {2 + 1e-7, 0, 0})})).vertices.size(), 16U);
}

TEST(ClosedMesh, NestedShellsFaceAwayFromTheMaterial) {
  Random random(2);
  // A cavity, an island in it, and a body in the hole of a ring.
  const TriangleMesh ring = torus(12, 8, 9, 1);
  const TriangleMesh mesh = together({cube(), moved(cube(), 3), ring, moved(cube(), 2)});
  for (int round = 0; round < rounds(); ++round) {
    const TriangleMesh result = closed(soup(placed(mesh, random.placement(1)), random, 0));
    EXPECT_NEAR(volume(result), 8 * (27 - 8 + 1) + volume(ring), 1e-9);
  }
}

TEST(ClosedMesh, TurnsAndJoinsNormals) {
  Random random(3);
  TriangleMesh mesh = soup(icosahedron(), random, 0);
  for (const Vec3& p : mesh.vertices) mesh.normals.push_back(-7 * (p + random.point(1e-3)));
  mesh.normals[0] = mesh.normals[1];
  const TriangleMesh result = closed(mesh);
  EXPECT_EQ(result.normals[0], Vec3{});
  for (int i = 1; i < 12; ++i) {
    EXPECT_LT(angle_between(result.normals[i], result.vertices[i]), 2e-3);
    EXPECT_NEAR(norm(result.normals[i]), 1, 1e-14);
  }
}

TEST(ClosedMesh, FlipsAwayTheNeedlesThatCloseTJunctions) {
  Random random(4);
  for (int round = 0; round < 5 * rounds(); ++round) {
    // Points on one edge of the octahedron, from either side, with needles between them and the edge.
    TriangleMesh mesh = octahedron();
    for (const int triangle : {0, 4}) {
      const auto [a, b, c] = mesh.triangles[triangle];
      int last = a;
      for (int left = random.integer(triangle == 0 ? 1 : 0, 4); left > 0; --left) {
        const int added = static_cast<int>(mesh.vertices.size());
        const double share = random.uniform(0.5, 1.5) / (left + 1);
        mesh.vertices.push_back(mesh.vertices[last] + share * (mesh.vertices[b] - mesh.vertices[last]));
        mesh.triangles.insert(mesh.triangles.end(), {{last, added, c}, {last, b, added}});
        mesh.triangles[triangle] = {added, b, c};
        last = added;
      }
    }
    const TriangleMesh result = closed(placed(mesh, random.placement(1)));
    EXPECT_NEAR(volume(result), 4.0 / 3, 1e-12);
    EXPECT_EQ(result.vertices.size(), mesh.vertices.size());
    for (const auto& [a, b, c] : result.triangles)
      EXPECT_GT(norm(cross(result.vertices[b] - result.vertices[a], result.vertices[c] - result.vertices[a])),
                1e-6);
  }
}

TEST(ClosedMesh, NamesWhereItIsNoClosedManifold) {
  EXPECT_THAT(refusal({}), HasSubstr("empty"));
  TriangleMesh mesh = octahedron();
  mesh.triangles.erase(mesh.triangles.begin());
  EXPECT_THAT(refusal(mesh), HasSubstr("open: the edge from (1, 0, 0) to (0, 1, 0)"));
  mesh = octahedron();
  mesh.triangles.push_back({4, 2, 0});
  EXPECT_THAT(refusal(mesh), HasSubstr("(1, 0, 0), (0, 1, 0), (0, 0, 1) is there twice"));
  EXPECT_THAT(refusal(together({cube(), moved(cube(), 1, {2, 2, 0})})),
              HasSubstr("4 triangles meet at the edge from (1, 1, -1) to (1, 1, 1)"));
  EXPECT_THAT(refusal(together({cube(), moved(cube(), 1, {2, 2, 2})})),
              HasSubstr("pinched at the vertex (1, 1, 1)"));
  // The projective plane.
  mesh = octahedron();
  mesh.triangles = {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 5}, {0, 5, 1},
                    {1, 2, 4}, {2, 3, 5}, {3, 4, 1}, {4, 5, 2}, {5, 1, 3}};
  EXPECT_THAT(refusal(mesh), HasSubstr("one-sided"));
}

TEST(ClosedMesh, NamesWhereItBoundsNoVolume) {
  TriangleMesh mesh{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                    {{0, 1, 2}, {0, 2, 3}, {1, 0, 3}, {1, 3, 2}}};
  EXPECT_THAT(refusal(mesh), HasSubstr("(0, 0, 0) encloses no volume"));
  mesh.vertices[2] = {2, 0, 0};
  EXPECT_THAT(refusal(mesh), AllOf(HasSubstr("no area"), HasSubstr("(2, 0, 0)")));
  EXPECT_THAT(refusal(together({cube(), moved(octahedron(), 1, {2, 0.5, 0.25})})),
              HasSubstr("touches itself at (1, 0.5, 0.25)"));
  for (const Vec3& shift : {Vec3{1, 1, 1}, Vec3{2, 0.5, 0.5}, Vec3{0.5, 0, 0}})
    EXPECT_THAT(refusal(together({cube(), moved(cube(), 1, shift)})), HasSubstr("crosses"));
  // All triangles that cross here share a vertex.
  mesh = octahedron();
  mesh.vertices[4] = {1, 1, -0.5};
  EXPECT_THAT(refusal(mesh), HasSubstr("crosses"));
}

TEST(ClosedMesh, RefusesBadNumbers) {
  TriangleMesh mesh = cube();
  mesh.vertices[3].y = std::nan("");
  EXPECT_THAT(refusal<InputError>(mesh), HasSubstr("not finite"));
  for (const int index : {-1, 8}) {
    mesh = cube();
    mesh.triangles[5][1] = index;
    EXPECT_THAT(refusal<InputError>(mesh), HasSubstr("index " + std::to_string(index)));
  }
  mesh = cube();
  mesh.normals.resize(3);
  EXPECT_THAT(refusal<InputError>(mesh), HasSubstr("3 normals"));
  mesh.triangles.resize(max_triangles + 1);
  EXPECT_THAT(refusal<InputError>(mesh), HasSubstr("limit is 50000"));
  for (const double scale : {0.0, 1e-6, 1e9, 1e308})
    EXPECT_THAT(refusal<InputError>(moved(cube(), scale)), HasSubstr("scale it"));
  EXPECT_THAT(refusal<InputError>(moved(cube(), 1, {1e12, 0, 0})), HasSubstr("toward the origin"));
}

TEST(SelfCrossing, FindsWhereTwoBallsOverlap) {
  Random random(5);
  const TriangleMesh ball = subdivided_sphere(3);
  for (int round = 0; round < rounds(); ++round) {
    const double scale = random.log_uniform(1e-3, 1e5);
    const Placement first = random.placement(scale);
    Placement second = random.placement(scale);
    const bool overlap = round % 2 == 0;
    second.origin = first.origin + scale * (overlap ? random.uniform(0.1, 1.98) : 2.001) * random.direction();
    const TriangleMesh mesh = together({placed(ball, first), placed(ball, second)});
    const std::optional<Vec3> point = self_crossing(mesh.vertices, mesh.triangles);
    ASSERT_EQ(point.has_value(), overlap);
    if (!point) continue;
    for (const Vec3& center : {first.origin, second.origin})
      EXPECT_NEAR(norm(*point - center) / scale, 1, 0.005);
  }
}

TEST(SelfCrossing, PassesNeighboursThatShareNoIndex) {
  Random random(6);
  for (int round = 0; round < rounds(); ++round) {
    TriangleMesh flat = subdivided_sphere(3);
    for (Vec3& p : flat.vertices) p.z = p.z > 0 ? p.z : round % 2 * 1e-9 * p.z;
    const double scale = random.log_uniform(1e-3, 1e5);
    const TriangleMesh mesh = soup(placed(flat, random.placement(scale)), random, 1e-14 * scale);
    EXPECT_FALSE(self_crossing(mesh.vertices, mesh.triangles));
  }
  EXPECT_FALSE(self_crossing({}, {}));
}

}  // namespace
}  // namespace cubica::mesh
