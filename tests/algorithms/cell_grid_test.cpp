#include "../../algorithms/classify/solid/cell_grid.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "../../algorithms/classify/solid/box_masks.hpp"
#include "support/random.hpp"

namespace cubica::solid {
namespace {

std::vector<double> points_around(test::Random& random, std::size_t count) {
  std::vector<double> xyz(3 * count);
  for (double& value : xyz) value = random.uniform(-1.3, 1.3);
  xyz[0] = 1e300;
  xyz[4] = -1e300;
  return xyz;
}

TEST(CellGrid, EveryInstructionSetGivesWhatTheCellRemembers) {
  test::Random random(1);
  const Box box{all_axes(-1), all_axes(1)};
  constexpr double tolerance = 0.01;
  Cell root;
  root.cube = {{}, 1};
  root.reach = infinity;
  for (int i = 0; i < Slabs::capacity; ++i) {
    const Vec3 normal = random.direction();
    root.slabs.x[i] = normal.x;
    root.slabs.y[i] = normal.y;
    root.slabs.z[i] = normal.z;
    root.slabs.offset[i] = random.uniform(-0.3, 0.3);
    root.slabs.half_width[i] = 0.02 * i;
  }
  for (int zone = 0; zone < Cell::in_slab; ++zone) root.sides[zone] = static_cast<Side>(zone % 3 - 1);
  Cell beyond;
  beyond.reach = tolerance;
  beyond.sides[0] = Side::outside;
  const CellGrid grid(box, root, beyond);

  const std::vector<double> xyz = points_around(random, 501);
  for (const Instructions set : {Instructions::portable, Instructions::avx2, Instructions::avx512}) {
    std::vector<Side> sides(xyz.size() / 3);
    solid::Run run{xyz.data(), sides, tolerance};
    std::vector<Side> expected;
    std::vector<std::uint32_t> open;
    for (std::uint32_t i = 0; i < sides.size(); ++i) {
      const bool outside = box.separation(run.point(i)) > 0;
      expected.push_back(outside ? Side::outside : root.sides[root.zone(run.point(i), tolerance)].load());
      if (expected.back() == unknown) open.push_back(i);
    }
    grid.start(run, set);
    EXPECT_EQ(sides, expected);
    EXPECT_EQ(std::vector(run.open.begin(), run.open.begin() + run.open_count), open);

    std::iota(run.open.begin(), run.open.end(), 0);
    run.open_count = sides.size();
    std::ranges::fill(sides, unknown);
    run.sift(set);
    EXPECT_EQ(sides, expected);
    EXPECT_EQ(std::vector(run.open.begin(), run.open.begin() + run.open_count), open);
  }
}

TEST(BoxMasks, ListsEveryPointOfABoxAndFewOthers) {
  test::Random random(2);
  constexpr double margin = 0.03;
  std::vector<Box> boxes(BoxMasks::capacity);
  for (Box& box : boxes) {
    box.add(random.point(1));
    box.add(random.point(1));
  }
  const std::vector<double> xyz = points_around(random, 2000);
  BoxMasks::Lists lists;
  BoxMasks(boxes, margin).sort(xyz, lists);
  for (std::size_t box = 0; box < boxes.size(); ++box) {
    for (std::size_t i = 0; i < xyz.size() / 3; ++i) {
      const double off = boxes[box].separation({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]});
      if (off > margin && off < margin + 0.01) continue;
      ASSERT_EQ(std::ranges::count(lists[box], i), off <= margin ? 1 : 0);
    }
  }
}

}  // namespace
}  // namespace cubica::solid
