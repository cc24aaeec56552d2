// Batches take a short cut on convex solids. Single points never do, and are the check here.
#include <gmock/gmock.h>

#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>

#include "classify/solid/cell.hpp"
#include "classify/solid/convex.hpp"
#include "support/convex_shapes.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using namespace occt;

std::vector<Side> one_by_one(const Classifier& classifier, const std::vector<double>& xyz, double tolerance) {
  std::vector<Side> sides(xyz.size() / 3);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const TopAbs_State state = classifier.classify(point_at(xyz, i), tolerance);
    sides[i] = state == TopAbs_IN ? Side::inside : state == TopAbs_ON ? Side::on : Side::outside;
  }
  return sides;
}

void check_batches(const TopoDS_Shape& shape, Random& random) {
  Sampler sampler(shape, 7);
  int turn = 0;
  const auto xyz = coordinates(sized(2003, 30'003), [&] {
    const gp_Vec any = to_direction(random.direction());
    if (++turn % 4 == 0)
      return sampler.uniform().Translated(sampler.size() * random.log_uniform(1e-3, 1e12) * any);
    return turn % 4 == 1 ? sampler.uniform() : sampler.near_boundary();
  });
  const Classifier classifier(shape);
  for (const double share : {0.0, 1e-5, 0.05, 1e6}) {
    const double tolerance = share * sampler.size();
    std::vector<Side> sides(xyz.size() / 3);
    classifier.classify(xyz, sides, {.tolerance = tolerance});
    const std::vector<Side> expected = one_by_one(classifier, xyz, tolerance);
    const auto first_wrong = std::ranges::mismatch(sides, expected).in1 - sides.begin();
    ASSERT_EQ(first_wrong, std::ssize(sides)) << "at a tolerance of " << share << " of the size";
  }
}

TEST(ClassifierConvex, BatchesAgreeWithSinglePoints) {
  Random random(1);
  for_convex_and_other_shapes(random, [&](const TopoDS_Shape& shape) { check_batches(shape, random); });
}

TEST(ClassifierConvex, WallsAloneAnswerMostPointsWithAnyInstructions) {
  Random random(2);
  for (const Part& part : convex_shapes()) {
    SCOPED_TRACE(part.name);
    const TopoDS_Shape shape = placed_at_random(part.make(), 1, random);
    solid::Budget budget(10'000'000);
    const auto solids = prepared_solids(shape, budget);
    const auto convex = solid::Convex::of(solids.front());
    if (!convex) FAIL() << "it is not seen to be convex";
    // These have two faces on one cylinder.
    EXPECT_EQ(convex->takes_rays(), part.name != "split_cylinder" && part.name != "crossed_rods");
    Sampler sampler(shape, 3);
    const auto xyz = coordinates(1005, [&] { return sampler.uniform(); });
    OcctClassifier peer(shape);
    for (const Instructions instructions :
         {Instructions::portable, Instructions::avx2, Instructions::avx512}) {
      std::vector<Side> sides(xyz.size() / 3);
      std::vector<std::uint32_t> open(sides.size());
      const std::size_t count = convex->look_up(xyz, 0, sides, open, instructions).value_or(sides.size());
      EXPECT_LT(count, 10);
      EXPECT_EQ(count, std::ranges::count(sides, solid::unknown));
      for (std::size_t i = 0; i < sides.size(); i += 17) {
        if (sides[i] == solid::unknown) continue;
        ASSERT_EQ(peer.classify(point_at(xyz, i)), sides[i] == Side::inside ? TopAbs_IN : TopAbs_OUT) << i;
      }
    }
  }
}

TEST(ClassifierConvex, TellsHugePointsFromThoseThatAreNotFinite) {
  const Classifier classifier(rod({}, gp::DZ(), 1, 1));
  std::vector<Side> sides(2005);
  for (const std::size_t place : {0, 1, 2, 3001, 6014}) {
    std::vector<double> xyz(3 * sides.size(), 0.5);
    for (const double huge : {1e25, -1e39, 1e308}) {
      xyz[place] = huge;
      classifier.classify(xyz, sides);
      EXPECT_EQ(sides[place / 3], Side::outside);
      EXPECT_EQ(std::ranges::count(sides, Side::inside), sides.size() - 1);
    }
    xyz[place] = 1e25;
    classifier.classify(xyz, sides, {.tolerance = 1e26});
    EXPECT_EQ(sides[place / 3], Side::on);
    for (const double bad : {std::nan(""), solid::infinity, -solid::infinity}) {
      xyz[place] = bad;
      EXPECT_THAT(
          [&] { classifier.classify(xyz, sides); },
          testing::ThrowsMessage<InputError>(testing::HasSubstr("index " + std::to_string(place / 3))));
    }
  }
}

}  // namespace
}  // namespace cubica::test
