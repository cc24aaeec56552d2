// Batches of rays must give what single rays give, which classifier_test.cpp checks by other routes.
#include <gtest/gtest.h>

#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>

#include "classify/solid/ray_stream.hpp"
#include "support/convex_shapes.hpp"
#include "support/referee.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using namespace occt;

TopoDS_Shape primitives(double size) {
  return compound({BRepPrimAPI_MakeBox(size, size, size), BRepPrimAPI_MakeSphere(size),
                   BRepPrimAPI_MakeCone(2 * size, 0, size), BRepPrimAPI_MakeTorus(2 * size, size / 2)});
}

void expect_same_hits(const Classifier& classifier, const std::vector<gp_Ax1>& rays, double size,
                      double length) {
  for (const bool all : {true, false}) {
    const auto batch =
        all ? classifier.all_hits_of(rays, length, {.threads = 3}) : classifier.first_hits_of(rays, length);
    auto next = batch.begin();
    for (std::size_t i = 0; i < rays.size(); ++i) {
      std::vector<RayHit> hits;
      if (all) {
        hits = classifier.all_hits(rays[i], length);
      } else if (const auto first = classifier.first_hit(rays[i], length)) {
        hits.push_back(*first);
      }
      for (const RayHit& hit : hits) {
        ASSERT_TRUE(next != batch.end() && next->ray == i)
            << "ray " << i << " of the batch differs in its count";
        ASSERT_NEAR(next->distance, hit.distance, 1e-9 * size) << i;
        ASSERT_TRUE(classifier.faces()[next->face].IsEqual(hit.face)) << i;
        ASSERT_LT(std::hypot(next->u - hit.u, next->v - hit.v), 1e-7) << i;
        ASSERT_LT(norm(next->normal - to_vec3(hit.normal)), 1e-7) << i;
        ++next;
      }
    }
    ASSERT_TRUE(next == batch.end());
  }
}

void check_shape(const TopoDS_Shape& shape) {
  Sampler sampler(shape, 5);
  std::vector<gp_Ax1> rays;
  const auto through = [&](const gp_Pnt& point, const gp_Vec& direction) {
    if (direction.Magnitude() > 0)
      rays.emplace_back(point.Translated(-sampler.size() / 4 * direction.Normalized()), direction);
  };
  for (int i = 0; i < sized(30, 500); ++i) {
    for (int k = 0; k < 40; ++k) rays.push_back(sampler.ray());

    const gp_Dir any = sampler.ray().Direction();
    const gp_Pnt vertex = sampler.on_vertex();
    const gp_Ax1 normal = sampler.on_face();
    through(vertex, any);
    through(vertex, gp_Vec(vertex, sampler.on_vertex()));
    through(sampler.on_edge(), any);
    through(sampler.on_edge(), i % 2 == 0 ? gp::DZ() : gp::DX());
    through(normal.Location(), normal.Direction() ^ any);
    rays.push_back(normal.Reversed());
  }
  const Classifier classifier(shape);
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const auto first = classifier.first_hit(rays[i]);
    const auto all = classifier.all_hits(rays[i]);
    ASSERT_NEAR(first ? first->distance : -1, all.empty() ? -1 : all.front().distance, 1e-9 * sampler.size())
        << "the first hit of ray " << i << " is not the first of all";
  }
  expect_same_hits(classifier, rays, sampler.size(), Classifier::unbounded);
  expect_same_hits(classifier, rays, sampler.size(), sampler.size() / 3);
}

class ClassifierRayBatchOnPart : public testing::TestWithParam<std::size_t> {};

TEST_P(ClassifierRayBatchOnPart, AgreesWithSingleRays) {
  const TopoDS_Shape shape = parts()[GetParam()].make();
  if (shape.IsNull()) GTEST_SKIP() << "the file is absent";
  check_shape(shape);
}

INSTANTIATE_TEST_SUITE_P(, ClassifierRayBatchOnPart, testing::Range<std::size_t>(0, parts().size()),
                         [](const auto& info) { return parts()[info.param].name; });

TEST(ClassifierRayBatch, AgreesWithSingleRaysAtAnyScale) {
  for (const double size : {1e-3, 1.0, 1e5}) check_shape(primitives(size));
}

TEST(ClassifierRayBatch, OrdersManyHitsOnTouchingSolids) {
  std::vector<TopoDS_Shape> plates(50);
  for (int i = 0; i < 50; ++i) plates[i] = BRepPrimAPI_MakeBox(gp_Pnt(0, 0, i * 7 % 50), 90, 90, 1);
  check_shape(compound(plates));
}

TEST(ClassifierRayBatch, AgreesWithSingleRaysOnConvexSolidsAndOthersLikeThem) {
  Random random(4);
  for_convex_and_other_shapes(random, check_shape);
}

void expect_instruction_sets_agree(const TopoDS_Shape& shape, std::size_t least_hits) {
  solid::Budget budget(1'000'000);
  const auto solids = prepared_solids(shape, budget);
  Random random(1);
  std::vector<solid::UnitRay> rays(solid::RayRun::capacity);
  for (solid::UnitRay& ray : rays) ray = {random.point(1), random.direction()};
  const auto numbers = [&](Instructions instructions) {
    solid::RayStream::Traced traced;
    solid::RayStream(solids).trace(rays, Classifier::unbounded, traced, instructions);
    EXPECT_LT(std::ranges::count(traced.doubtful, true), 10);
    std::vector<double> all;
    for (const int index : traced.order) {
      const solid::ClearHit& hit = traced.hits.items()[index];
      all.insert(all.end(), {1.0 * hit.ray, 1.0 * hit.face, hit.t, hit.u, hit.v, hit.normal.x});
    }
    return all;
  };
  const std::vector<double> portable = numbers(Instructions::portable);
  EXPECT_GT(portable.size(), 6 * least_hits);
  EXPECT_EQ(numbers(Instructions::avx2), portable);
  EXPECT_EQ(numbers(Instructions::avx512), portable);
}

TEST(ClassifierRayBatch, InstructionSetsAgree) {
  expect_instruction_sets_agree(primitives(1), solid::RayRun::capacity);
  expect_instruction_sets_agree(BRepPrimAPI_MakeSphere(1, -1, 1), 500);
  expect_instruction_sets_agree(BRepPrimAPI_MakeCone({{0, 0, -1}, gp::DZ()}, 1.5, 0.5, 2), 500);
}

TEST(ClassifierRayBatch, RefusesBadInputAndReportsProgress) {
  const Classifier classifier(primitives(1));
  std::vector<gp_Ax1> rays(1001);
  EXPECT_TRUE(classifier.all_hits_of({}).empty());
  std::size_t seen = 0;
  EXPECT_FALSE(
      classifier.all_hits_of(rays, 9, {.progress = [&](std::size_t done, std::size_t) { seen = done; }})
          .empty());
  EXPECT_EQ(seen, rays.size());
  EXPECT_THROW((void)Classifier().all_hits_of(rays), InputError);
  EXPECT_THROW((void)classifier.all_hits_of(rays, -1), InputError);
  EXPECT_THROW((void)classifier.first_hits_of(rays, 1, {.threads = -1}), InputError);
  rays.back().SetLocation({0, std::nan(""), 0});
  EXPECT_THROW((void)classifier.all_hits_of(rays), InputError);
}

}  // namespace
}  // namespace cubica::test
