#include <gmock/gmock.h>

#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/files.hpp>
#include <sstream>

#include "support/cubics.hpp"
#include "support/program.hpp"

namespace cubica::test {
namespace {

using testing::HasSubstr;

constexpr const char* clebsch = "x^3 + y^3 + z^3 + 1 - (x+y+z+1)^3";

std::vector<nlohmann::json> objects(const std::string& text) {
  std::vector<nlohmann::json> result;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) result.push_back(nlohmann::json::parse(line));
  return result;
}

TEST(LinesCommand, ReportsAndClipsClebschsLines) {
  const Program cubica;
  const Outcome outcome = cubica.run({"lines", clebsch, "--box", "-3,-3,-3,3,3,3", "-o", "a.step", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const nlohmann::json report = outcome.json();
  EXPECT_EQ(report["family"], "F1");
  EXPECT_EQ(report["real_line_count"], 27);
  EXPECT_EQ(report["eckardt_points"].size(), 10U);
  EXPECT_EQ(report["double_sixes"].size(), 36U);
  EXPECT_EQ(parse_equation(report["bajaj"]["polynomial"].get<std::string>(), "t").polynomial.degree(), 27);

  const RealPolynomial f = to_real(parse_equation(clebsch).polynomial);
  int ends = 0;
  for (TopExp_Explorer it(occt::read_shape(cubica.path("a.step")), TopAbs_VERTEX); it.More();
       it.Next(), ++ends) {
    const gp_Pnt p = BRep_Tool::Pnt(TopoDS::Vertex(it.Current()));
    EXPECT_NEAR(f(p.X(), p.Y(), p.Z()), 0, 1e-9);
    EXPECT_NEAR(std::max({std::abs(p.X()), std::abs(p.Y()), std::abs(p.Z())}), 3, 1e-10);
  }
  EXPECT_EQ(ends, 2 * 24);  // Three lines are at infinity.
}

TEST(LinesCommand, NamesSingularCubics) {
  const Program cubica;
  const nlohmann::json cayley = cubica.run({"lines", "2xyz + x^2 + y^2 + z^2 = 1", "--json"}).json();
  EXPECT_TRUE(cayley["family"].is_null());
  EXPECT_EQ(cayley["line_count"], 9);
  EXPECT_EQ(cayley["singular_points"].size(), 4U);
  EXPECT_EQ(cubica.run({"lines", "x^2 = y^2z", "--json"}).json()["line_count"], "infinite");
}

TEST(LinesCommand, WritesNothingForAnEmptyBox) {
  const Program cubica;
  EXPECT_EQ(cubica.run({"lines", clebsch, "--box", "50,70,110,51,71,111", "-o", "a.step"}).status, 1);
  EXPECT_EQ(cubica.run({"lines", clebsch, "--box", "1,1,1,0,0,0", "-o", "a.step"}).status, 2);
  EXPECT_TRUE(cubica.files().empty());
}

TEST(LinesCommand, BatchKeepsItsOrderPastABadLine) {
  const Program cubica;
  Random random(1);
  std::string text = "x^2 + 1\n";
  for (int i = 0; i < 100; ++i) text += to_string(random_cubic(random, 30)) + "\n";
  cubica.write("a.txt", text);
  const Outcome outcome = cubica.run({"lines", "--batch", "a.txt", "--threads", "4"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("1 of 101 equations failed, the first at line 1"));
  EXPECT_EQ(outcome.out, cubica.run({"lines", "--batch", "a.txt", "--threads", "1"}).out);
  const auto reports = objects(outcome.out);
  ASSERT_EQ(reports.size(), 101U);
  EXPECT_EQ(reports[0]["input_line"], 1);
  EXPECT_EQ(reports[100]["line_count"], 27);
}

TEST(LinesCommand, BatchReadsFilesAsPeopleSaveThem) {
  const Program cubica;
  const auto run = [&](const std::string& bytes) {
    cubica.write("a.txt", bytes);
    return cubica.run({"lines", "--batch", "a.txt"}).out;
  };
  const std::string expected = run("x^3+y^3+z^3+1\nxyz+1\n");
  ASSERT_EQ(objects(expected).size(), 2U);
  EXPECT_EQ(run("\xEF\xBB\xBFx^3+y^3+z^3+1 \r\n\r\n# singular\r\nxyz+1"), expected);
  EXPECT_EQ(run("list := [\nx^3+y^3+z^3+w^3,\n\nx*y*z+w^3];\nother := [1, 2];\n"), expected);
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char byte : std::string("x\xB3+y^3+z^3+1\rxyz+1")) {
    little += {byte, '\0'};
    big += {'\0', byte};
  }
  EXPECT_EQ(run(little), expected);
  EXPECT_EQ(run(big), expected);
}

}  // namespace
}  // namespace cubica::test
