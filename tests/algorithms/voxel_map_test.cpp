#include "../../algorithms/classify/solid/voxel_map.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "../../algorithms/classify/solid/cell.hpp"
#include "support/random.hpp"

namespace cubica::solid {
namespace {

std::vector<FaceData> unit_ball() {
  using std::numbers::pi;
  const Pole a{{0, -pi / 2, 0}}, b{{2 * pi, -pi / 2, 0}}, c{{2 * pi, pi / 2, 0}}, d{{0, pi / 2, 0}};
  std::vector<FaceData> faces(1);
  faces[0].quadric = Quadric{Quadric::Kind::sphere, {}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, 1};
  faces[0].trim = Trim({{Path{{a, b}, {b, c}, {c, d}, {d, a}}}});
  return faces;
}

class VoxelMapOfBall : public testing::TestWithParam<Instructions> {
 protected:
  VoxelMapOfBall() {
    test::Random random(1);
    for (double& value : xyz) value = random.uniform(-1.3, 1.3);
  }
  std::optional<std::size_t> look_up(Instructions set) { return map.look_up(xyz, sides, open, set); }

  static constexpr double tolerance = 1e-3;
  static constexpr std::size_t count = 20'003;
  Budget budget{100'000'000};
  Solid ball{unit_ball(), budget};
  VoxelMap map{ball.box(), 1 << 18, tolerance,
               [this](const Box&, std::vector<const Solid*>& solids) { solids.push_back(&ball); }};
  std::vector<double> xyz = std::vector<double>(3 * count);
  std::vector<Side> sides = std::vector<Side>(count);
  std::vector<std::uint32_t> open = std::vector<std::uint32_t>(count);
};

TEST_P(VoxelMapOfBall, AnswersMostPointsAndListsTheOthers) {
  xyz[0] = 1e300;
  xyz[4] = -1e300;
  const auto left = look_up(GetParam());
  ASSERT_TRUE(left);
  EXPECT_LT(*left, count / 8);
  std::vector<std::uint32_t> unknowns;
  for (std::size_t i = 0; i < count; ++i) {
    const double height = norm({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}) - 1;
    if (sides[i] == unknown) {
      unknowns.push_back(i);
    } else {
      ASSERT_GT(static_cast<int>(sides[i]) * height, tolerance) << i;
    }
  }
  EXPECT_EQ(std::vector(open.begin(), open.begin() + static_cast<std::ptrdiff_t>(*left)), unknowns);
  const std::vector<Side> first = sides;
  EXPECT_EQ(look_up(Instructions::portable), left);
  EXPECT_EQ(sides, first);
}

TEST_P(VoxelMapOfBall, NoticesAnyNumberThatIsNotFinite) {
  for (const std::size_t place : {std::size_t{0}, std::size_t{13}, std::size_t{23}, xyz.size() - 1}) {
    for (const double bad : {std::nan(""), infinity, -infinity}) {
      const double good = std::exchange(xyz[place], bad);
      EXPECT_FALSE(look_up(GetParam())) << bad << " at " << place;
      xyz[place] = good;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, VoxelMapOfBall, testing::Values(Instructions::portable, Instructions::avx2),
                         [](const auto& info) { return info.index == 0 ? "portable" : "avx2"; });

}  // namespace
}  // namespace cubica::solid
