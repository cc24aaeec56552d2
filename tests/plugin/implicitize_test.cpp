#include <gmock/gmock.h>

#include "support/program.hpp"

namespace cubica::test {
namespace {

using testing::HasSubstr;

TEST(ImplicitizeCommand, GivesEveryReferenceEquation) {
  std::ifstream file(CUBICA_SHARED_DIR "/reference/parametric.json");
  if (!file) GTEST_SKIP() << "the reference data are absent";
  const Program cubica;
  for (const auto& entry : nlohmann::json::parse(file)) {
    SCOPED_TRACE(entry["name"].get<std::string>());
    const Outcome outcome = cubica.run({"implicitize", "--x", entry["X"], "--y", entry["Y"], "--z",
                                        entry["Z"], "--w", entry["W"], "--json"});
    ASSERT_EQ(outcome.status, entry["implicit"].is_null() ? 1 : 0) << outcome.err;
    if (outcome.status != 0) continue;
    const auto report = outcome.json();
    EXPECT_EQ(report["equation"], entry["implicit"]);
    EXPECT_EQ(report["degree"], entry["degree"]);
    EXPECT_EQ(report["map_degree"], entry["map_degree"]);
  }
}

TEST(ImplicitizeCommand, ReadsNets) {
  const Program cubica;
  const auto run = [&](const std::string& net) {
    cubica.write("net.txt", net);
    return cubica.run({"implicitize", "--net", "net.txt", "--json"});
  };
  EXPECT_EQ(run("0.1 0 0; 0.1 0 1\r\n\r\n.1,.1,0; 1/10 1e-1 1;\n0 .1 0 2; 0 .1 1 2 # end").json()["equation"],
            "100*x^2 + 100*y^2 - 1");
  EXPECT_EQ(run("0 0 0; 0 1 0; 0 2 4\n1 0 0; 1 1 0\n2 0 4").json()["equation"], "x^2 + y^2 - z");
  EXPECT_THAT(run("0 0 0; 0 1 0\n1 0; 1 1 1").err, HasSubstr("line 2"));
  for (const char* net :
       {"", "0 0 0\n1 0 0", "0 0 0; 0 1 0\n1 0 0; 1 1 1; 2 2 2", "0 0 x; 1 1 1", "1,5 0 0; 1 1 1"})
    EXPECT_EQ(run(net).status, 2) << net;
}

TEST(ImplicitizeCommand, NeverRoundsSquareRoots) {
  const Program cubica;
  const auto run = [&](const char* z) {
    return cubica.run({"implicitize", "--x", "sqrt(2)s", "--y", "t", "--z", z});
  };
  EXPECT_THAT(run("sqrt(18)st + s^2").out, HasSubstr("x^2 + 6*x*y - 2*z = 0"));
  EXPECT_THAT(run("st").err, HasSubstr("no equation with rational coefficients"));
  EXPECT_EQ(run("sqrt(3)s + sqrt(5)t").status, 2);
}

}  // namespace
}  // namespace cubica::test
