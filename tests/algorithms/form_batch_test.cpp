#include "../../algorithms/classify/solid/form_batch.hpp"

#include <gtest/gtest.h>

#include "support/random.hpp"

namespace cubica::solid {
namespace {

TEST(FormBatch, EveryInstructionSetGivesTheFormsOwnDistance) {
  test::Random random(1);
  FormBatch batch;
  std::vector<double> expected;
  for (int i = 0; i < 123; ++i) {
    const test::Placement place = random.placement(1);
    const double angle = random.uniform(-1, 1);
    const Quadric form{static_cast<Quadric::Kind>(i % 4),
                       place.origin,
                       place.axes[0],
                       place.axes[1],
                       place.axes[2],
                       random.uniform(1, 2),
                       random.uniform(0, 1),
                       std::sin(angle),
                       std::cos(angle)};
    const Vec3 point = place.point(random.point(3));
    batch.add(form, point);
    expected.push_back(form.distance(point));
  }
  for (const Instructions set : {Instructions::portable, Instructions::avx2, Instructions::avx512}) {
    FormBatch::Column distances{};
    batch.evaluate(distances, set);
    for (std::size_t i = 0; i < expected.size(); ++i) EXPECT_NEAR(distances[i], expected[i], 1e-14);
  }
}

}  // namespace
}  // namespace cubica::solid
