#include <gtest/gtest.h>

#include <numbers>

#include "support/program.hpp"

namespace cubica::test {
namespace {

TEST(ContinuationCommands, ReportFamiliesContactsAndCaps) {
  const Program program;
  const std::string pipe = "x^2+y^2=1";
  const auto family =
      program.run({"continuation", pipe, "--boundary", "z", "--degree", "3", "--json"}).json();
  EXPECT_EQ(family["basis"].size(), 8U);
  EXPECT_TRUE(family["member"].is_null());
  const auto member = program.run({"continuation", pipe, "--boundary", "z", "--g", "-x", "--json"}).json();
  EXPECT_EQ(member["member"]["equation"], "-x*z^2 + x^2 + y^2 - 1");
  const auto tip =
      program.run({"continuation", pipe, "--boundary", "z", "--through", "0,0,0.1", "--json"}).json();
  EXPECT_EQ(tip["member"]["g"], "100");

  const Outcome near = program.run({"contact", pipe, "x^2+y^2+z^3=1+1e-12", "--boundary", "z", "--json"});
  EXPECT_EQ(near.json()["order"], -1);
  EXPECT_NE(near.err.find("--tolerance"), std::string::npos);
  const auto rounded =
      program.run({"contact", pipe, "x^2+y^2+sqrt(2)z^3=1", "--boundary", "z", "--json"}).json();
  EXPECT_EQ(rounded["order"], 2);
  EXPECT_EQ(rounded["exact"], false);

  const auto cap = program.run({"cap", "--end", "1,2,3:0,-5,0:2", "--json"}).json();
  EXPECT_NEAR(cap["volume"].get<double>(), 6 * std::numbers::pi, 1e-12);
  EXPECT_EQ(cap["tip"], nlohmann::json({1, 0, 3}));

  EXPECT_EQ(program.run({"contact", pipe, "z", "--boundary", "x=2"}).status, 1);
  EXPECT_EQ(program.run({"continuation", pipe, "--boundary", "z", "--through", "0,0,z"}).status, 2);
  EXPECT_EQ(program.run({"cap", "--end", "0,0,0:0,0,1:1:-1", "-o", "a.step"}).status, 1);
  EXPECT_TRUE(program.files().empty());
}

}  // namespace
}  // namespace cubica::test
