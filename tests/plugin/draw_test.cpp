#include <numbers>

#include "plugin/probe.hpp"

namespace cubica::test {
namespace {

using ::testing::HasSubstr;
using Draw = Probe;

TEST_F(Draw, PassesOnTheScriptsStatus) {
  const std::map<std::string, int> statuses{{"set a 1", 0},    {"exit", 0},          {"exit 3", 3},
                                            {"exit 256", 255}, {"error trouble", 1}, {"puts {", 1},
                                            {"exit abc", 1},   {"catch {exit 4}", 4}};
  for (const auto& [script, status] : statuses) {
    program.write("a.tcl", script);
    EXPECT_EQ(program.run({"draw", "a.tcl"}).status, status) << script;
  }
  EXPECT_THAT(program.draw("no_such_command").err, HasSubstr("no_such_command"));
  expect_failure({"draw", "absent.tcl"}, 2, "absent.tcl");
  expect_failure({"draw", "."}, 2, "cannot read");
}

TEST_F(Draw, PrintsOnlyWhatTheScriptDoes) {
  const Outcome outcome = program.draw("puts -nonewline [open kept.txt w] kept; puts -nonewline done");
  EXPECT_EQ(outcome.out, "done");
  EXPECT_EQ(program.read("kept.txt"), "kept");
}

TEST_F(Draw, ScriptPathsStayText) {
  for (const char* locale : {"C", "C.UTF-8"}) {
    program.environment["LC_ALL"] = locale;
    for (const char* name : {"a b.tcl", "}{.tcl", "$x[exit 7];\"\\.tcl", "~a.tcl", "r\u00f6hre.tcl"}) {
      program.write(name, "exit 5");
      EXPECT_EQ(program.run({"draw", name}).status, 5) << name << " in " << locale;
    }
  }
}

TEST_F(Draw, NamesResultsAndReturnsTheReport) {
  const Outcome outcome = program.draw(R"(
    puts [cubica_cube c -size 2 -json -o c.brep]
    puts [whatis c]
    puts [cubica_echo c_1 --json]
    puts [cubica_echo -part c:4 -json]
    puts [cubica_echo -part c.brep -json])");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("{\"size\": 2}\nc is a shape SOLID"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("equation": "z - 2", "exact": false)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("id": 4)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("id": null)"));
}

TEST_F(Draw, TakesSurfacesAsEquationsAndAsFaces) {
  const auto equation = [&](const std::string& making) {
    return program.draw(making + "; puts [cubica_echo s -json]").json()["equation"];
  };
  EXPECT_EQ(equation("cylinder s 2"), "x^2 + y^2 - 4");
  EXPECT_EQ(equation("sphere s 0 0 1 2"), "x^2 + y^2 + z^2 - 2*z - 3");
  EXPECT_EQ(equation("cylinder c 2; trim s c 0 1 0 1"), "x^2 + y^2 - 4");
  EXPECT_EQ(equation("plane p; mkface s p 0 1 0 1; ttranslate s 0 0 3"), "z - 3");
  EXPECT_THAT(equation("cone s 30 2").get<std::string>(), HasSubstr("z^2"));
  EXPECT_EQ(program.draw("box y 1 1 1; puts [cubica_echo y -json]").json()["equation"], "y");
  const auto sphere = program.draw("sphere s 1; puts [cubica_echo -part s -json]").json();
  EXPECT_NEAR(sphere["area"].get<double>(), 4 * std::numbers::pi, 1e-9);
}

TEST_F(Draw, FailuresAreTclErrorsAndKeepTheOldResult) {
  const std::map<std::string, std::string> messages{{"cubica_cube c -size 1x", "--size: expected"},
                                                    {"cubica_cube -size 1", "name comes first"},
                                                    {"cubica_cube", "Usage:"},
                                                    {"cubica_cube c -size 1 -fail occt", "kernel trouble"},
                                                    {"cubica_cube c -size 1 -fail other", "unknown kind"},
                                                    {"cubica_echo t", "not a plane, cylinder"},
                                                    {"cubica_echo .", "EQ: "},
                                                    {"cubica_echo -part absent", "neither a shape"},
                                                    {"cubica_echo -count {[exit 7]}", "'[exit 7]'"}};
  for (const auto& [command, message] : messages) {
    const Outcome outcome = program.draw("torus t 3 1; vertex c 0 0 0\nif {[catch {" + command +
                                         "} message]} {puts $message}; puts [whatis c]");
    EXPECT_EQ(outcome.status, 0) << command;
    EXPECT_THAT(outcome.out, HasSubstr(message));
    EXPECT_THAT(outcome.out, HasSubstr("VERTEX"));
  }
}

TEST_F(Draw, HelpIsInItsOwnDialect) {
  EXPECT_THAT(program.draw("help cubica_cube").out, HasSubstr("cubica_cube result --size {2}"));
}

}  // namespace
}  // namespace cubica::test
