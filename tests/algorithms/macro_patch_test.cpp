#include <gtest/gtest.h>

#include <cubica/error.hpp>
#include <cubica/macro_patch.hpp>

#include "support/meshes.hpp"
#include "support/random.hpp"

namespace cubica::test {
namespace {

/// With saddles and bulges.
TriangleMesh random_strip(Random& random, const Placement& place) {
  TriangleMesh strip;
  for (int i = 0; i < 6; ++i) {
    strip.vertices.push_back(place.point(Vec3{0.5 * i, i % 2 == 0 ? 0.9 : 0, 0} + random.point(0.1)));
    strip.normals.push_back(place.direction(Vec3{0, 0, 1} + random.point(0.25)));
    if (i >= 2) strip.triangles.push_back({i - 2 + i % 2, i - 1 - i % 2, i});
  }
  return strip;
}

/// The height of each zero over a point of the plane z = 0, by the signs of the patches alone.
std::vector<double> sheets_over(const std::vector<TetraPatch>& patches, const Placement& place, double x,
                                double y) {
  std::vector<double> heights;
  double before = 0;
  for (int i = -400; i <= 400; ++i) {
    const Vec3 p = place.point({x, y, 0.001 * i});
    const auto holder =
        std::ranges::find_if(patches, [&](const TetraPatch& patch) { return patch.contains(p); });
    const double value = holder == patches.end() ? 0 : holder->value(p);
    if (value * before < 0) heights.push_back(0.001 * i);
    before = value;
  }
  return heights;
}

void expect_smooth_through(const TriangleMesh& mesh, const std::vector<TetraPatch>& patches) {
  const std::vector<Joint> all = joints(patches);
  EXPECT_GE(all.size(), patches.size());
  for (const Joint& joint : all) EXPECT_LT(std::max(joint.c0, joint.c1), 1e-9);
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    int holders = 0;
    for (const TetraPatch& patch : patches) {
      if (std::ranges::count(patch.corners(), mesh.vertices[i]) == 0) continue;
      ++holders;
      EXPECT_LT(std::abs(patch.value(mesh.vertices[i])),
                1e-12 * norm(patch.corners()[0] - patch.corners()[1]));
      if (mesh.normals.empty()) continue;
      EXPECT_LT(angle_between(patch.gradient(mesh.vertices[i]), mesh.normals[i]), 1e-9);
    }
    EXPECT_GE(holders, 2);
  }
}

TEST(MacroPatch, JoinsC1AndKeepsTheNormalsAtAnyScale) {
  Random random(1);
  for (int i = 0; i < 40; ++i) {
    SCOPED_TRACE(i);
    const Placement place = random.placement(random.log_uniform(1e-3, 1e5));
    const TriangleMesh strip = random_strip(random, place);
    std::vector<MacroControls> controls(i % 3);
    for (MacroControls& own : controls) {
      for (auto* three : {&own.lean, &own.flatten, &own.sink})
        std::ranges::generate(*three, [&] { return random.uniform(-0.1, 0.1); });
      own.press = random.uniform(-0.1, 0.1);
    }
    const std::vector<TetraPatch> patches = macro_patches(strip, controls);
    expect_smooth_through(strip, patches);
    for (int k = 0; k < 5; ++k)
      EXPECT_LE(sheets_over(patches, place, random.uniform(0.7, 1.8), random.uniform(0.25, 0.65)).size(), 1);
  }
}

TEST(MacroPatch, ClosedMeshesJoinC1) {
  for (const TriangleMesh& mesh : {octahedron({2, 1, 1}), uneven_icosahedron(1, 0.25), torus(10, 10, 2, 0.8)})
    expect_smooth_through(mesh, macro_patches(mesh));
}

TEST(MacroPatch, PointsOfASphereGiveTheSphere) {
  for (const TetraPatch& patch : macro_patches(subdivided_sphere(1))) {
    for (const Vec3& p : patch.corners()) EXPECT_NEAR(patch.value(p), (dot(p, p) - 1) / 2, 1e-10);
  }
}

TEST(MacroPatch, EachControlMovesTheSurfaceItsOwnWay) {
  const TriangleMesh dome{
      {{0, 0, 0}, {1, 0, 0}, {0.5, 0.9, 0}}, {{0, 1, 2}}, {{-0.5, -0.3, 1}, {0.5, -0.3, 1}, {0, 0.6, 1}}};
  // f grows where the surface sinks.
  const auto value = [&](const MacroControls& controls) {
    const Vec3 top{0.5, 0.3, 0.15};
    const std::vector<TetraPatch> patches = macro_patches(dome, {controls});
    return std::ranges::find_if(patches, [&](const TetraPatch& patch) { return patch.contains(top); })
        ->value(top);
  };
  const double fair = value({});
  for (int k = 0; k < 3; ++k) {
    MacroControls leaning, flat, sunk;
    leaning.lean[k] = flat.flatten[k] = sunk.sink[k] = 0.2;
    EXPECT_LT(value(leaning), fair - 1e-4);
    EXPECT_GT(value(flat), fair + 1e-4);
    EXPECT_GT(value(sunk), fair + 1e-4);
  }
  EXPECT_GT(value({.press = 0.2}), fair + 1e-4);
}

TEST(MacroPatch, RefusesBadInput) {
  const TriangleMesh flat{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};
  EXPECT_EQ(macro_patches(flat).size(), 3);
  const auto with = [&](const auto& change) {
    TriangleMesh mesh = flat;
    change(mesh);
    return macro_patches(mesh);
  };
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.triangles.clear(); }), InputError);
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.triangles[0][2] = 3; }), InputError);
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.vertices[2] = {2, 0, 0}; }), InputError);
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.vertices[2].z = NAN; }), InputError);
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.normals.resize(2); }), InputError);
  EXPECT_THROW(with([](TriangleMesh& mesh) {
                 mesh.normals = {{0, 0, 1}, {0, 0, 1}, {0, 1, -1}};
               }),
               GeometryError);
  EXPECT_THROW(with([](TriangleMesh& mesh) { mesh.triangles.push_back({0, 1, 2}); }), GeometryError);
  EXPECT_THROW(std::ignore = macro_patches(flat, {{.press = NAN}}), InputError);
  EXPECT_THROW(std::ignore = macro_patches(flat, {{}, {}}), InputError);
  EXPECT_THROW(std::ignore = macro_patches(flat, {{.flatten = {-5, 0, 0}}}), GeometryError);
}

}  // namespace
}  // namespace cubica::test
