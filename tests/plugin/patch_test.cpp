#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "support/program.hpp"

namespace cubica::test {
namespace {

using Words = std::vector<std::string>;
using testing::HasSubstr;

class PatchCommand : public testing::Test {
 protected:
  nlohmann::json report(Words words) {
    words.insert(words.begin(), {"patch", "--json"});
    const Outcome outcome = program.run(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.json();
  }

  Program program;
  std::string fixture = std::filesystem::path(CUBICA_TESTS_DIR) / "plugin/patches_version_1.json";
};

TEST_F(PatchCommand, ReadsVersionOne) {
  const auto read = report({fixture, "--at", "1,0.5,0"});
  EXPECT_EQ(read["patches"][0]["equation"], "x^2 + y^2 + z^2 - 4");
  EXPECT_EQ(read["patches"][1]["equation"], "-5/6*x + 7/6*y + 7/6*z - 5/2");
  EXPECT_EQ(read["patches"][0]["single_sheet"], true);
  EXPECT_GT(read["joints"][0]["c0"].get<double>(), 0.1);
  EXPECT_NEAR(read["points"][0]["value"].get<double>(), -2.75, 1e-14);
  EXPECT_NEAR(read["points"][0]["gradient"][0].get<double>(), 2, 1e-14);
}

TEST_F(PatchCommand, ImposesC1AndSews) {
  const auto joined = report({fixture, "--degree", "3", "--c1", "-o", "a.step", "-o", "a.json"});
  EXPECT_LT(joined["joints"][0]["c1"].get<double>(), 1e-13);
  EXPECT_EQ(joined["shells"], 1);
  EXPECT_EQ(report({"a.json"})["joints"], joined["joints"]);
}

TEST_F(PatchCommand, MakesAndChangesAPatchOfAnEquation) {
  const auto ball = report({"--equation", "x^2 + y^2 + z^2 = 1", "--tetrahedron", "0,0,0,2,0,0,0,2,0,0,0,2",
                            "--degree", "3", "--solid", "-o", "a.json"});
  EXPECT_NEAR(ball["volume"].get<double>(), std::numbers::pi / 6, 1e-6);
  EXPECT_EQ(ball["patches"][0]["method"], "converter");
  const auto points =
      report({"a.json", "--corner", "0,0,0", "--edge", "2,0,0:0,2,0", "--tangent", "0,0,2:1,2,3", "--split",
              "1,0,0", "--at", "0,0,0", "--at", "0.5,1.5,0", "--at", "0,0,2"})["points"];
  ASSERT_EQ(points.size(), 3);
  for (const auto& point : points) EXPECT_NEAR(point["value"].get<double>(), 0, 1e-14);
  EXPECT_NEAR(points[2]["gradient"][1].get<double>(), 2, 1e-13);
}

TEST_F(PatchCommand, NamesWhatIsWrongInAFile) {
  std::ifstream stream(fixture);
  const std::string good(std::istreambuf_iterator<char>(stream), {});
  const std::array<std::string, 3> cases[] = {
      {R"("version": 1)", R"("version": 2)", "newer Cubica"},
      {"cubica-patches", "other", "not a file of patches"},
      {R"("degree": 1)", R"("degree": 7)", "patch 2: a patch's degree"},
      {R"("degree": 1)", R"("degree": 1.5)", R"(patch 2: "degree")"},
      {R"("weights")", R"("weight")", R"(patch 1: "weights" is missing)"},
      {"[-3, 0, 0]", "[-3, 0]", "patch 2: point 3"},
      {"[-3, 0, 0]", "[0, 1, 1]", "patch 2: the tetrahedron is flat"},
      {"[-3, 0, 0]", "[1, 0, 0]", "overlap"},
      {"0110", "0111", "patch 1: the name of weight '0111'"},
      {"0100", "1000", "patch 2: '1000' is given twice"},
      {"-2.5e0", "null", "patch 2: weight '0001'"},
      {"-2.5e0", "1e999", "not valid JSON"},
      {"-2.5e0", "-2,5", "line 6"},
      {"-2.5e0", std::string(100000, '['), "nested"}};
  for (const auto& [from, to, message] : cases) {
    program.write("bad.json", std::string(good).replace(good.find(from), from.size(), to));
    const Outcome outcome = program.run({"patch", "bad.json"});
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST_F(PatchCommand, RefusesWithoutLeavingAFile) {
  for (Words words : {Words{"--equation", "x"}, Words{"--degree", "1"}, Words{"--corner", "1,0,0"},
                      Words{"--edge", "3,0,0:-3,0,0"}, Words{"--tangent", "3,0,0"}, Words{"--split", "9,9,9"},
                      Words{"--at", "9,9,9"}, Words{"--solid"}, Words{"--no-shape", "-o", "out.step"}}) {
    words.insert(words.begin(), {"patch", fixture, "-o", "out.json"});
    EXPECT_EQ(program.run(words).status, 2) << testing::PrintToString(words);
    EXPECT_TRUE(program.files().empty());
  }
}

}  // namespace
}  // namespace cubica::test
