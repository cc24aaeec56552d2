#include <gtest/gtest.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/locate.hpp>
#include <gp_Lin.hxx>

#include "support/files.hpp"
#include "support/program.hpp"

namespace cubica::test {
namespace {

/// Aims a ray at each face, and compares with OCCT's intersection.
void check_faces(const TopoDS_Shape& shape) {
  int compared = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    const BRepAdaptor_Surface surface(face);
    const double u = std::lerp(surface.FirstUParameter(), surface.LastUParameter(), 0.37);
    const double v = std::lerp(surface.FirstVParameter(), surface.LastVParameter(), 0.58);
    const Vec3 point = occt::to_vec3(surface.Value(u, v));
    const Vec3 direction = normalized({0.3, 0.5, 0.7});
    const Vec3 origin = point - 100 * direction;
    IntCurvesFace_Intersector peer(face, 1e-7);
    peer.Perform(gp_Lin(occt::to_point(origin), occt::to_direction(direction)), 0, 1e4);
    const occt::FaceLocator locator(face);
    const auto hits = locator.intersect(origin, direction);
    EXPECT_EQ(hits.size(), peer.NbPnt());
    for (const PatchHit& hit : hits) {
      const Vec3 at = origin + hit.t * direction;
      EXPECT_LT(norm(occt::to_vec3(surface.Value(hit.u, hit.v)) - at), 1e-8);
      const auto places = locator.locate(at);
      ASSERT_EQ(places.size(), 1);
      EXPECT_NEAR(std::hypot(places[0].u - hit.u, places[0].v - hit.v), 0, 1e-8);
      ++compared;
    }
  }
  EXPECT_GT(compared, 0);
}

TEST(Locate, AgreesWithOcctOnPrimitives) {
  const gp_Ax2 frame({5, -7, 2}, {1, 2, -1});
  check_faces(BRepPrimAPI_MakeCone(frame, 3, 1, 4).Shape());
  check_faces(BRepPrimAPI_MakeSphere(frame, 3).Shape());
  check_faces(BRepPrimAPI_MakeTorus(frame, 5, 2).Shape());
}

TEST(Locate, AgreesWithOcctOnRealParts) {
  const auto folder = shared_file("real/step");
  if (!folder) GTEST_SKIP() << "the real parts are absent";
  for (const auto& file : std::filesystem::directory_iterator(*folder)) {
    SCOPED_TRACE(file.path().string());
    if (file.path().extension() == ".step") check_faces(occt::read_shape(file.path()));
  }
}

TEST(Locate, ReportsPolesAndSeamsOnce) {
  const Program cubica;
  occt::write_shape(BRepPrimAPI_MakeSphere(2).Shape(), {cubica.path("ball.step")});
  for (const char* ray : {"0,0,-6:0,0,2", "-6,0,0:2,0,0"}) {
    const auto hits = cubica.run({"locate", "ball.step", "--ray", ray, "--json"}).json()["hits"];
    ASSERT_EQ(hits.size(), 2);
    EXPECT_NEAR(hits[0]["t"], 2, 1e-9);
    EXPECT_NEAR(hits[1]["t"], 4, 1e-9);
    EXPECT_NEAR(hits[1]["normal"][0].get<double>() + hits[1]["normal"][2].get<double>(), 1, 1e-6);
  }
  EXPECT_EQ(cubica.run({"locate", "ball.step", "--point", "0,0,2", "--json"}).json()["places"].size(), 1);
  EXPECT_EQ(cubica.run({"locate", "ball.step", "--point", "0,0,1", "--json"}).json()["places"].size(), 0);
  EXPECT_EQ(cubica.run({"locate", "ball.step", "--ray", "0,0,1:0,0,0"}).status, 2);
  EXPECT_EQ(cubica.run({"locate", "ball.step"}).status, 2);
}

}  // namespace
}  // namespace cubica::test
