#include <gtest/gtest.h>

#include <numbers>

#include "support/meshes.hpp"
#include "support/program.hpp"

namespace cubica::test {
namespace {

using testing::IsSubstring;

TEST(SmoothCommand, WritesASolidAndItsPatches) {
  const Program program;
  program.write("ball.OBJ", obj_text(octahedron({3, 3, 3})));
  const Outcome made = program.run({"smooth", "ball.OBJ", "-o", "ball.step", "-o", "ball.json", "--json"});
  ASSERT_EQ(made.status, 0) << made.err;
  EXPECT_EQ(made.json()["patches"], 24);
  EXPECT_NEAR(made.json()["volume"].get<double>(), 36 * std::numbers::pi, 1e-5);
  EXPECT_EQ(nlohmann::json::parse(program.read("ball.json"))["patches"].size(), made.json()["tetrahedra"]);
  program.write("points.txt", "1.7 1.7 1.7\n1.75 1.75 1.75\n0 3 0\n");
  EXPECT_EQ(program.run({"classify", "ball.step", "--points", "points.txt"}).out, "in\nout\non\n");
}

TEST(SmoothCommand, FollowsTheFilesNormalsUnlessToldNotTo) {
  const Program program;
  TriangleMesh mesh = icosahedron();
  for (const Vec3& p : mesh.vertices) mesh.normals.push_back(p + Vec3{0, 0, 0.25});
  program.write("mesh.obj", obj_text(mesh));
  const auto off_sphere = [&](const Outcome& outcome) {
    return std::abs(outcome.json()["volume"].get<double>() - 4 * std::numbers::pi / 3);
  };
  EXPECT_GT(off_sphere(program.run({"smooth", "mesh.obj", "--json"})), 1e-3);
  EXPECT_LT(off_sphere(program.run({"smooth", "mesh.obj", "--estimate-normals", "--json"})), 1e-6);
}

TEST(SmoothCommand, AnOpenMeshLeavesNoFile) {
  const Program program;
  TriangleMesh mesh = octahedron();
  mesh.triangles.pop_back();
  program.write("open.obj", obj_text(mesh));
  const Outcome outcome = program.run({"smooth", "open.obj", "-o", "open.step"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_PRED_FORMAT2(IsSubstring, "open", outcome.err);
  EXPECT_EQ(program.files().size(), 1);
}

TEST(MacroCommand, RefusesBadCorners) {
  const Program program;
  const auto run = [&](const std::string& third, const std::string& controls = "0,0,0,0,0,0,0,0,0,0") {
    return program.run({"macro", "--corner", "0,0,0:0,0,1", "--corner", "1,0,0:0,0,1", "--corner", third,
                        "--controls", controls, "--json"});
  };
  EXPECT_EQ(run("0,1,0:0,0,1").json()["patches"], 3);
  EXPECT_PRED_FORMAT2(IsSubstring, "counterclockwise", run("0,-1,0:0,0,1").err);
  EXPECT_PRED_FORMAT2(IsSubstring, "X,Y,Z:NX,NY,NZ", run("0,1,0").err);
  EXPECT_EQ(run("2,0,0:0,0,1").status, 2);
  EXPECT_EQ(run("0,1,0:0,0,1", "1,2,3").status, 2);
  EXPECT_EQ(run("0,1,0:0,1,0").status, 1);
}

}  // namespace
}  // namespace cubica::test
