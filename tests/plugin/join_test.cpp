#include "plugin/probe.hpp"

namespace cubica::test {
namespace {

using ::testing::HasSubstr;

class Join : public Probe {
 protected:
  void SetUp() override {
    make("a.step", "0,0,-50.8:0,0,1:12.7", "0,0,0:0,0,-1:12.7");
    make("b.step", "20,0,80:0,0,1:10", "20,0,120:0,0,-1:10");
  }
  void make(const std::string& file, const std::string& from, const std::string& to) const {
    ASSERT_EQ(program.run({"blend", "--from", from, "--to", to, "--wall", "2.54", "-o", file}).status, 0);
  }
};

TEST_F(Join, ListsEndsInAnyUnit) {
  const auto ends = program.run({"ends", "a.step", "--unit", "inch", "--json", "-o", "a.png"}).json()["ends"];
  ASSERT_EQ(ends.size(), 2);
  EXPECT_EQ(ends[0]["id"], 1);
  EXPECT_NEAR(ends[0]["center"][2].get<double>(), -2, 1e-9);
  EXPECT_EQ(ends[0]["direction"][2], -1);
  EXPECT_NEAR(ends[0]["radius"].get<double>(), 0.5, 1e-9);
  EXPECT_NEAR(ends[0]["inner_radius"].get<double>(), 0.4, 1e-9);
  EXPECT_THAT(program.read("a.png"), HasSubstr("PNG"));
}

TEST_F(Join, TakesTheFacingEndsAndLeavesTheOthers) {
  const Outcome outcome = program.run({"join", "a.step", "b.step", "--fuse", "-o", "ab.step"});
  EXPECT_THAT(outcome.out, HasSubstr("From a.step:2 "));
  EXPECT_THAT(outcome.out, HasSubstr("to b.step:1 "));
  const auto ends = program.run({"ends", "ab.step", "--json"}).json()["ends"];
  ASSERT_EQ(ends.size(), 2);
  EXPECT_NEAR(ends[0]["center"][2].get<double>(), -50.8, 1e-9);
  EXPECT_NEAR(ends[1]["center"][2].get<double>(), 120, 1e-9);
  EXPECT_EQ(program.run({"join", "b.step:1", "a.step", "--json"}).json()["to"]["id"], 2);
}

TEST_F(Join, RefusesBadPartsAndIds) {
  const std::string whole = program.read("a.step");
  program.write("empty.step", "");
  program.write("cut.step", whole.substr(0, whole.size() / 2));
  for (const auto& [file, cause] : {std::pair{"empty.step", "is empty"}, {"cut.step", "cut"}}) {
    expect_failure({"ends", file}, 2, cause);
    expect_failure({"join", "a.step", file, "-o", "out.step"}, 2, cause);
  }
  expect_failure({"join", "a.step:3", "b.step", "-o", "out.step"}, 2, "no port 3");
  expect_failure({"join", "a.step:1", "a.step:1", "-o", "out.step"}, 1, "different places");
  ASSERT_EQ(program.run({"cube", "--size", "1", "-o", "cube.step"}).status, 0);
  expect_failure({"join", "a.step", "cube.step", "-o", "out.step"}, 1, "no round port");
  EXPECT_FALSE(program.files().contains("out.step"));
}

}  // namespace
}  // namespace cubica::test
