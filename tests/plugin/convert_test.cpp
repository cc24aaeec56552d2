#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "support/program.hpp"

namespace cubica::test {
namespace {

using Words = std::vector<std::string>;

class ConvertCommand : public testing::Test {
 protected:
  nlohmann::json report(Words words) {
    words.insert(words.begin(), {"convert", "--json"});
    const Outcome outcome = program.run(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.json();
  }

  Program program;
};

TEST_F(ConvertCommand, ReportsVolumesInEachRegion) {
  const auto half = report({"x^2/100 + y^2/25 + z^2/25 = 1", "--box", "0,-6,-6,11,6,6", "--solid"});
  EXPECT_NEAR(half["volume"].get<double>(), 500 * std::numbers::pi / 3, 1e-3);
  EXPECT_EQ(half["exact"], true);
  EXPECT_EQ(half["solids"], 1);
  EXPECT_LT(half["deviation"].get<double>(), 1e-8);
  EXPECT_NEAR(report({"z = 3", "--ball", "1,2,3,3", "--solid"})["volume"].get<double>(),
              18 * std::numbers::pi, 1e-4);
  const auto corner = report({"x + y + z = 1", "--tetrahedron", "0,0,0,2,0,0,0,3,0,0,0,4", "--solid"});
  EXPECT_NEAR(corner["volume"].get<double>(), 1.0 / 6, 1e-7);
  EXPECT_EQ(corner["faces"], 4);
}

TEST_F(ConvertCommand, AddsTheLinesInTheRegion) {
  const auto fermat = report({"x^3 + y^3 + z^3 + 1", "--ball", "0,0,0,3", "--lines"});
  EXPECT_TRUE(fermat["volume"].is_null());
  EXPECT_EQ(fermat["lines"], 3);
  EXPECT_EQ(report({"x^3 + y^3 + z^3 + 1", "--tetrahedron", "-0.5,-0.5,-2,3,-0.5,-2,-0.5,3,-2,0,0,0",
                    "--lines"})["lines"],
            1);
}

TEST_F(ConvertCommand, NotesARoundedEquation) {
  const Outcome outcome = program.run({"convert", "x = sqrt(2) y", "--ball", "0,0,0,1", "--json"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_NE(outcome.err.find("rounded"), std::string::npos);
}

TEST_F(ConvertCommand, RefusesWithoutLeavingAFile) {
  const std::pair<int, Words> cases[] = {{1, {"x^2 + y^2 + z^2 + 1", "--ball", "0,0,0,1", "--solid"}},
                                         {2, {"x"}},
                                         {2, {"x", "--ball", "0,0,0,1", "--box", "0,0,0,1,1,1"}},
                                         {2, {"x", "--ball", "0,0,0"}},
                                         {2, {"x", "--box", "1,1,1,0,0,0"}},
                                         {2, {"x", "--ball", "0,0,0,1", "--tolerance", "0"}},
                                         {2, {"x^2 - y", "--ball", "0,0,0,1", "--lines"}},
                                         {2, {"x^4 - y", "--ball", "0,0,0,1"}}};
  for (auto [status, words] : cases) {
    words.insert(words.begin(), {"convert", "-o", "out.step"});
    const Outcome outcome = program.run(words);
    EXPECT_EQ(outcome.status, status) << testing::PrintToString(words) << outcome.err;
    EXPECT_FALSE(std::filesystem::exists(program.path("out.step")));
  }
}

}  // namespace
}  // namespace cubica::test
