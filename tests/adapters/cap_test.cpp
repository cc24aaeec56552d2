#include <gtest/gtest.h>

#include <BRepLProp_SLProps.hxx>
#include <Geom2d_Curve.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS_Edge.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/cap.hpp>
#include <numbers>

#include "support/blend_checks.hpp"
#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

struct Bending {
  Vec3 normal;
  double mean = 0;
  double gaussian = 0;
};

Bending bending(const TopoDS_Edge& edge, const TopoDS_Face& face, double part) {
  double first = 0;
  double last = 0;
  const auto curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
  const gp_Pnt2d uv = curve->Value(std::lerp(first, last, part));
  BRepLProp_SLProps properties(BRepAdaptor_Surface(face), uv.X(), uv.Y(), 2, 1e-14);
  const double sign = face.Orientation() == TopAbs_REVERSED ? -1 : 1;
  return {sign * occt::to_vec3(properties.Normal()), sign * properties.MeanCurvature(),
          properties.GaussianCurvature()};
}

/// Returns how many edges join a cap to a pipe.
int expect_g2_joints(const TopoDS_Shape& solid, double radius, double bound) {
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndAncestors(solid, TopAbs_EDGE, TopAbs_FACE, faces);
  int joints = 0;
  for (int i = 1; i <= faces.Extent(); ++i) {
    const TopoDS_Edge edge = TopoDS::Edge(faces.FindKey(i));
    const TopoDS_Face a = TopoDS::Face(faces(i).First());
    const TopoDS_Face b = TopoDS::Face(faces(i).Last());
    const auto is_plane = [](const TopoDS_Face& f) {
      return BRepAdaptor_Surface(f).GetType() == GeomAbs_Plane;
    };
    if (a.IsSame(b) || is_plane(a) || is_plane(b)) continue;
    ++joints;
    for (const double part : {0.03, 0.3, 0.55, 0.9}) {
      const Bending p = bending(edge, a, part);
      const Bending q = bending(edge, b, part);
      EXPECT_LT(angle_between(p.normal, q.normal), bound);
      EXPECT_NEAR(p.mean * radius, q.mean * radius, bound);
      EXPECT_NEAR(p.gaussian * radius * radius, q.gaussian * radius * radius, bound);
    }
  }
  return joints;
}

TEST(Cap, HasTheVolumeOfTheClosedForm) {
  const auto solid = occt::make_solid(cap({.direction = {0, 0, 1}, .radius = 3}, 4, 5));
  GProp_GProps adaptive;
  BRepGProp::VolumeProperties(solid, adaptive, 1e-11);
  EXPECT_NEAR(adaptive.Mass(), std::numbers::pi * 9 * (5 + 0.75 * 4), 1e-6);
  EXPECT_EQ(count_of(solid, TopAbs_FACE), 3);
  EXPECT_EQ(expect_g2_joints(solid, 3, 1e-12), 1);
}

TEST(Cap, IsSoundAndG2InAnyPlace) {
  Random random(4);
  for (int i = 0; i < sized(24, 400); ++i) {
    SCOPED_TRACE(i);
    const double radius = random.log_uniform(1e-3, 1e5);
    const double height = radius * random.log_uniform(0.1, 10);
    const double length = i % 4 == 0 ? 0 : radius * random.uniform(0.1, 2);
    const double slope =
        i % 3 == 0 ? 0 : random.uniform(-0.6, 0.3) * radius / std::max({height, length, radius});
    const double wall = i % 5 < 2 ? 0.15 * std::min(radius, height) : 0;
    const CappedPipe pipe =
        cap({random.point(10 * radius), random.direction(), radius, slope, wall}, height, length);
    const TopoDS_Shape made = occt::make_solid(pipe);
    const int joints = length == 0 ? 0 : wall > 0 ? 2 : 1;
    EXPECT_EQ(expect_g2_joints(made, radius, 1e-9), joints);
    for (const TopoDS_Shape& solid : {made, step_round_trip(made)}) {
      expect_sound_solid(solid);
      EXPECT_NEAR(occt_volume(solid) / volume(pipe), 1, 1e-6);
      EXPECT_EQ(expect_g2_joints(solid, radius, 1e-6), joints);
    }
    const LocalEquation cubic(to_exact(pipe.outside.equation), pipe.center);
    for (int k = 0; k < 10; ++k) {
      const Vec3 point = point_at(pipe.outside.net, random.uniform(0.2, 0.8), random.uniform(0.2, 0.8));
      EXPECT_LT(cubic.distance(point), 1e-9 * radius);
    }
  }
}

TEST(Cap, MeasuresItsWall) {
  EXPECT_FALSE(thinnest_wall(cap({.direction = {1, 0, 0}, .radius = 30}, 40)));
  // At the far end the two cones are 3 - 0.02 * 100 apart.
  const CappedPipe pipe =
      cap({.direction = {1, 0, 0}, .radius = 30, .wall = 3, .bore_slope = -0.02}, 40, 100);
  EXPECT_NEAR(thinnest_wall(pipe).value_or(0), 1, 1e-9);
}

TEST(Cap, RefusesWhatCannotBeMade) {
  const auto make = [](PipeEnd end, double height, double length) {
    return occt::make_solid(cap(end, height, length));
  };
  const Vec3 up{0, 0, 1};
  EXPECT_THROW(make({{}, {}, 1}, 1, 1), InputError);
  EXPECT_THROW(make({{}, up, 0}, 1, 1), InputError);
  EXPECT_THROW(make({{}, up, 1}, NAN, 1), InputError);
  EXPECT_THROW(make({{}, up, 1}, 1, -1), InputError);
  EXPECT_THROW(make({{}, up, 1}, 1e4, 1), InputError);
  EXPECT_THROW(make({{}, up, 1, 0, 1}, 2, 1), InputError);
  EXPECT_THROW(make({{}, up, 1, -0.8}, 1, 1), GeometryError);
  EXPECT_THROW(make({{}, up, 1, 1}, 1, 1), GeometryError);
  EXPECT_THROW(make({{}, up, 1, 0, 0.1, -0.2}, 1, 1), GeometryError);
  EXPECT_THROW(make({{}, up, 1, 0, 1e-8}, 1, 1), GeometryError);
  EXPECT_THROW(make({{}, up, 1e-7}, 1e-7, 0), GeometryError);
  expect_sound_solid(make({{}, up, 1, -0.75}, 1, 1));
}

}  // namespace
}  // namespace cubica::test
