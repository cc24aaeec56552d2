#include "front_end.hpp"
#include "plugin/probe.hpp"

namespace cubica::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;
using CommandLine = Probe;

TEST_F(CommandLine, GivesHelpAndVersion) {
  EXPECT_THAT(program.run({"--version"}).out, StartsWith("cubica "));
  EXPECT_THAT(program.run({"--help"}).out, HasSubstr("make a cube"));
  EXPECT_THAT(program.run({"help", "draw"}).out, HasSubstr("cubica draw [SCRIPT]"));
  EXPECT_THAT(program.run({"cube", "--size", "bad", "-h"}).out, HasSubstr("cubica cube --size S -o FILE"));
  expect_failure({}, 2, "Commands:");
  expect_failure({"cube"}, 2, "Usage:");
}

TEST_F(CommandLine, EveryOperationIsDescribedInBothFrontEnds) {
  for (const auto& [name, operation] : plugin::operations()) {
    EXPECT_FALSE(operation.summary.empty() || operation.usage.empty() || operation.examples.empty()) << name;
    std::set<std::string> names;
    for (const plugin::Option& option : operation.options) {
      EXPECT_TRUE(names.insert(option.name).second && !option.help.empty()) << name << " " << option.name;
    }
    EXPECT_THAT(program.run({"help", name}).out, HasSubstr(operation.summary));
    EXPECT_THAT(program.draw("help cubica_" + name).out, HasSubstr(operation.summary));
  }
}

TEST_F(CommandLine, ValuesMayStartWithADash) {
  for (const std::string equation : {"-x^2 + y", "-y", "-1", "-x*y*z"}) {
    EXPECT_EQ(program.run({"echo", equation, "--json"}).json()["equation"], equation);
  }
  EXPECT_EQ(program.run({"echo", "--json", "-xyz"}).json()["equation"], "-x*y*z");
  EXPECT_EQ(program.run({"echo", "--json", "-x"}).json()["equation"], "-x");
  EXPECT_EQ(program.run({"echo", "--json", "-x=y"}).json()["equation"], "-x - y");
  const auto report =
      program.run({"echo", "--point", "-1, +2,3e1", "--x", "-x", "--count=4", "--json"}).json();
  EXPECT_EQ(report, nlohmann::json::parse(R"({"point": [-1, 2, 30], "x": "-x", "count": 4})"));
  EXPECT_EQ(program.run({"echo", "--x=a=b", "--json"}).json()["x"], "a=b");
}

TEST_F(CommandLine, RefusesBadWords) {
  expect_failure({"cbue"}, 2, "did you mean cube?");
  expect_failure({"help", "nothing-like-it"}, 2, "unknown command");
  expect_failure({"cube", "--szie", "1"}, 2, "did you mean --size?");
  expect_failure({"echo", "-jsno"}, 2, "did you mean --json?");
  expect_failure({"cube", "--size", "1", "--size=2"}, 2, "--size is given twice");
  expect_failure({"cube", "--size", "--json"}, 2, "--size needs a value");
  expect_failure({"cube", "--size", "1", "-o"}, 2, "needs a value");
  expect_failure({"cube", "--json=yes"}, 2, "takes no value");
  expect_failure({"cube", "--json"}, 2, "missing --size");
  expect_failure({"cube", "--size", "1"}, 2, "missing -o");
  expect_failure({"echo", "x", "+", "y"}, 2, "needs quotes");
}

TEST_F(CommandLine, RefusesBadValuesByName) {
  for (const char* size : {"1x", "nan", "inf", "abc", "", "1e999", "0x10", "+-1", "1,5", "0", "-2"}) {
    expect_failure({"cube", "--json", "--size", size}, 2, "--size: expected");
  }
  for (const char* count : {"1.5", "0", "1e30"}) expect_failure({"echo", "--count", count}, 2, "from 1 to 9");
  for (const char* point : {"1,2", "1,2,3,", "1,,3"})
    expect_failure({"echo", "--point", point}, 2, "--point:");
  expect_failure({"echo", "x^"}, 2, "EQ: ");
  expect_failure({"echo", "--unit", "furlong"}, 2, "--unit: ");
}

TEST_F(CommandLine, FailuresGiveTheirStatusAndTouchNoFile) {
  program.write("old.step", "precious");
  const std::map<std::string, std::string> messages{{"geometry", "no answer"},
                                                    {"occt", "kernel trouble"},
                                                    {"memory", "out of memory"},
                                                    {"standard", "too far"},
                                                    {"other", "unknown kind"}};
  for (const auto& [kind, message] : messages) {
    expect_failure({"cube", "--size", "1", "--fail", kind, "-o", "old.step", "-o", "new.csv"}, 1, message);
  }
  // Status 2 shows that the files are checked before the work, which would give 1.
  for (const char* file : {"a.doc", "absent/a.step", "absent/a.csv"}) {
    expect_failure({"cube", "--size", "1", "--fail", "geometry", "-o", "old.step", "-o", file}, 2, file);
  }
  const Outcome full = program.run({"cube", "--size", "1", "-o", "old.step", "-o", "new.csv"}, "/dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("standard output"));
  EXPECT_THAT(program.files(), ElementsAre("old.step"));
  EXPECT_EQ(program.read("old.step"), "precious");
}

TEST_F(CommandLine, WritesAndReadsShapesInAUnit) {
  const Outcome made = program.run({"cube", "--size=2", "--unit=inch", "-o", "a:1.STP", "--output=a.CSV"});
  EXPECT_EQ(made.out, "A cube.\n");
  EXPECT_EQ(made.err, "making a cube\n");
  EXPECT_EQ(program.read("a.CSV"), ".csv2");

  const auto in_millimetres = program.run({"echo", "--part", "a:1.STP", "--json"}).json();
  EXPECT_NEAR(in_millimetres["area"].get<double>(), 6 * 50.8 * 50.8, 1e-8);
  EXPECT_TRUE(in_millimetres["id"].is_null());
  const auto in_inches = program.run({"echo", "--part", "a:1.STP:12", "--unit", "inch", "--json"}).json();
  EXPECT_NEAR(in_inches["area"].get<double>(), 24, 1e-10);
  EXPECT_EQ(in_inches["id"], 12);
  expect_failure({"echo", "--part", "a:1.STP:99999999999"}, 2, "ID");
  expect_failure({"echo", "--part", "absent.step"}, 2, "absent.step");
}

TEST_F(CommandLine, StreamsInOrderAndShowsProgressOnlyOnLongRuns) {
  std::string lines;
  for (int i = 0; i < 100; ++i) lines += std::to_string(i) + "\n";
  const Outcome quick = program.run({"stream", "--seconds", "0", "--json"});
  EXPECT_EQ(quick.out, lines);
  EXPECT_THAT(quick.err, IsEmpty());
  const Outcome slow = program.run({"stream", "--seconds", "1.2"});
  EXPECT_EQ(slow.out, lines);
  EXPECT_THAT(slow.err, HasSubstr(" of 100 ("));
}

}  // namespace
}  // namespace cubica::test
