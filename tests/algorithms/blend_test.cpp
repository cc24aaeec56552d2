#include <gmock/gmock.h>

#include <cubica/blend.hpp>
#include <cubica/error.hpp>
#include <regex>

#include "support/random.hpp"

namespace cubica {
namespace {

using testing::HasSubstr;

Blend typed(const std::string& g1, const std::string& h1, const std::string& g2, const std::string& h2) {
  return blend({parse_equation(g1), parse_equation(h1)}, {parse_equation(g2), parse_equation(h2)});
}

std::string refusal(const std::string& g1, const std::string& h1, const std::string& g2,
                    const std::string& h2) {
  try {
    typed(g1, h1, g2, h2);
  } catch (const GeometryError& error) {
    return error.what();
  }
  return "";
}

void expect_exact(const Blend& result, const char* equation) {
  const Equation f = result.pieces[0].equation();
  EXPECT_TRUE(f.exact);
  EXPECT_EQ(to_string(f), to_string(parse_equation(equation)));
}

TEST(Blend, GivesGuosCubicsExactly) {
  const Blend first =
      typed("-3/2x^2 + y^2 + z^2 + 3x - 3/2", "3 - x", "x^2 - 3/2y^2 + z^2 + 3y - 3/2", "y - 3");
  expect_exact(first,
               "-(x^3 + x^2y + xy^2 + xz^2 + y^3 + yz^2 - 6x^2 - 12xy - 6y^2 - 6z^2 + 21x + 21y - 18)");
  EXPECT_EQ(first.pieces[0].type(), BlendType::F3);
  const Blend second = typed("x^2 + 2xy + 2xz + 2y^2 + 4yz + 3z^2 - 6x - 4y - 2z + 7", "x + y + z - 2",
                             "x^2 + 2xy + 2xz + 2y^2 + 4yz + 3z^2 + 2x - 4y - 2z + 7", "y + z - 2");
  expect_exact(second,
               "-(x^3 + 4x^2y + 4x^2z + 6xy^2 + 12xyz + 7xz^2 + 4y^3 + 12y^2z + 14yz^2 + 6z^3 - 2x^2 - 8xy"
               " - 6xz - 8y^2 - 12yz - 8z^2 - x - 2y - 10z + 4)");
  EXPECT_EQ(second.pieces[0].type(), BlendType::F3);
}

TEST(Blend, ParallelPlanesGiveTheCubicOfRevolution) {
  expect_exact(typed("x^2+y^2=4", "z", "x^2+y^2=1", "z=1"), "x^2 + y^2 - 4 + 9z^2 - 6z^3");
  const Blend straight = typed("x^2+y^2=4", "z", "x^2+y^2=4", "z=1");
  expect_exact(straight, "x^2 + y^2 - 4");
  EXPECT_FALSE(straight.pieces[0].type());
}

TEST(Blend, RoundedInputSaysSo) {
  EXPECT_FALSE(typed("y^2+z^2=1", "x=sqrt(10)", "x^2+z^2=2", "y=3").pieces[0].equation().exact);
}

TEST(Blend, OneCubicSwellsOnALongElbow) {
  EXPECT_NEAR(bulge(typed("y^2+z^2=1", "x=3", "x^2+z^2=1", "y=3")), 0.46, 0.005);
}

TEST(Blend, NamesWhyThereIsNoTube) {
  EXPECT_THAT(refusal("y^2+z^2=1", "x=3", "x^2+(z-1)^2=1", "y=3"), HasSubstr("no cubic"));
  EXPECT_THAT(refusal("y^2+z^2=4", "x=1", "x^2+z^2=4", "y=1"), HasSubstr("cross"));
  EXPECT_THAT(refusal("x^2+y^2=1", "z", "(x-1)^2+y^2=1", "z=3"), HasSubstr("infinity"));
  EXPECT_THAT(refusal("x^2+y^2=z^2", "z=-1", "x^2+y^2=z^2", "z=2"), HasSubstr("pinches"));
  EXPECT_THAT(refusal("x^2+y^2=1", "z", "(x-5)^2+y^2=1", "z"), HasSubstr("one plane"));
  EXPECT_THAT(refusal("x^2-y^2=1", "z", "x^2+y^2=1", "z=1"), HasSubstr("hyperbola"));
  EXPECT_THAT(refusal("x^2+y^2=1", "z", "x^2+y^2+z^2=1", "z=2"), HasSubstr("no real point"));
  EXPECT_THROW(typed("x^3", "z", "x^2+y^2=1", "z=1"), InputError);
}

TEST(Blend, TheAdvisedPlaneMendsIt) {
  const std::string message = refusal("y^2+z^2=1", "x=3", "x^2+z^2=4", "y=3");
  std::smatch match;
  ASSERT_TRUE(std::regex_search(message, match, std::regex("second plane by (\\S+) .*? to (y.*? = 0)")))
      << message;
  EXPECT_NEAR(std::stod(match[1]), 3 - std::sqrt(6.0), 1e-11);
  EXPECT_EQ(refusal("y^2+z^2=1", "x=3", "x^2+z^2=4", match[2]), "");
}

TEST(Blend, OnIsADistance) {
  const Blend elbow = typed("y^2+z^2=1", "x=3", "x^2+z^2=1", "y=3");
  const BlendPatch& patch = elbow.pieces[0];
  test::Random random(1);
  for (int i = 0; i < 500; ++i) {
    const double u = random.uniform(0.05, 0.95);
    const double v = random.uniform(0, 4);
    const double tolerance = random.log_uniform(1e-9, 1e-2);
    const auto side = [&](double k) {
      return side_of(elbow, patch.point(u, v) + k * tolerance * patch.normal(u, v), tolerance);
    };
    EXPECT_EQ(side(-1.05), Side::inside);
    EXPECT_EQ(side(-0.95), Side::on);
    EXPECT_EQ(side(0.95), Side::on);
    EXPECT_EQ(side(1.05), Side::outside);
  }
  EXPECT_EQ(side_of(elbow, {3, 0.5, 0}), Side::on);
  EXPECT_EQ(side_of(elbow, {3 + 8e-8, 1 + 8e-8, 0}), Side::outside);
  EXPECT_EQ(side_of(elbow, {3, 3, 0}), Side::outside);  // On the cubic's line, far from the tube.
}

}  // namespace
}  // namespace cubica
