#include <gmock/gmock.h>

#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <random>

namespace cubica {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using Cases = std::vector<std::pair<std::string, std::string>>;

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

std::string refusal(const std::string& text) {
  try {
    return "accepted, of degree " + std::to_string(parse_equation(text).polynomial.degree());
  } catch (const InputError& error) {
    return error.what();
  }
}

void expect_expansions(const Cases& cases) {
  for (const auto& [text, expanded] : cases) EXPECT_EQ(to_string(parse_equation(text)), expanded) << text;
}

TEST(Equation, ReadsWhatPeopleType) {
  expect_expansions({{"x^2 + y**2 == 1;", "x^2 + y^2 - 1"},
                     {"(y-1)(y+1) = 2xz,", "-2*x*z + y^2 - 1"},
                     {"1/2x + y/3 - .5 + 8e2Z", "1/2*x + 1/3*y + 800*z - 1/2"},
                     {"2e3x2 + 1.5E-2X1 + x_3 + 007", "3/200*x + 2000*y + z + 7"},
                     {"-x^2 - -y + 2*-z + -2^2", "-x^2 + y - 2*z - 4"},
                     {"2^3^2 + 10^-2 x^(2)y", "1/100*x^2*y + 512"},
                     {"[x+{y-1}]2 = 0.", "2*x + 2*y - 2"},
                     {"(x-x)^0 + 0^2 + (y-y)z", "1"},
                     {"x = x", "0"}});
}

TEST(Equation, ReadsWhatPeoplePaste) {
  expect_expansions({{"x² − 2×y¹⁰ +\u00a03·x⋅z\n= 10⁻¹", "-2*y^10 + x^2 + 3*x*z - 1/10"},
                     {"½x₁x₂³", "1/2*x*y^3"},
                     {R"($\frac{3}{4}x_{1}^{2} \cdot \left(x_2 - \sqrt{4}\right)$)", "3/4*x^2*y - 3/2*x^2"},
                     {"1.5*^-3 x + Sqrt[9/4] + √16y + 8^(2/3)z", "3/2000*x + 4*y + 4*z + 3/2"}});
}

TEST(Equation, TakesOtherVariables) {
  EXPECT_EQ(to_string(parse_equation("x4 x1 + W", "xyzw")), "x*w + w");
  EXPECT_EQ(to_string(parse_equation("2st - S^2", "st"), "st"), "-s^2 + 2*s*t");
  EXPECT_THROW((void)parse_equation("x", "st"), InputError);
  EXPECT_THROW((void)parse_equation("a", "abcde"), InputError);
  EXPECT_THROW((void)to_string(ExactPolynomial::variable(2), "st"), InputError);
}

TEST(Equation, RoundsRootsToFortyDigitsAndSaysSo) {
  EXPECT_TRUE(parse_equation("sqrt(4)x + sqrt(0) + sqrt(1e-300)").exact);
  for (const std::string radicand : {"3", "2/7", "3e-200", "5e201"}) {
    const Equation root = parse_equation("sqrt(" + radicand + ")");
    const Rational value = root.polynomial.coefficient({});
    const Rational ratio = value * value / parse_equation(radicand).polynomial.coefficient({});
    EXPECT_FALSE(root.exact);
    EXPECT_LT(abs(ratio - 1).to_double(), 1e-40) << radicand;
  }
  expect_expansions({{"√3x - pi", "1.7320508075688772*x - 3.1415926535897931"}});
}

TEST(Equation, ErrorsPointAtTheColumnInCharacters) {
  EXPECT_EQ(refusal("x² − q"), "column 6: unknown name 'q'; the variables are x, y, z\n  x² − q\n       ^");
  for (const auto& [text, start] : Cases{{"", "column 1: the equation is empty"},
                                         {"x +", "column 4: expected a number"},
                                         {"x +\n y )", "line 2, column 4: this bracket was never opened"},
                                         {"2(x", "column 2: this bracket is never closed"},
                                         {"(x]", "column 3: expected ')'"},
                                         {"x=y=z", "column 4: an equation has only one"},
                                         {"1/x", "column 2: in a polynomial, a divisor"},
                                         {"x/(y-y)", "column 2: division by zero"},
                                         {"0^-1", "column 2: division by zero"},
                                         {"x^-1", "column 2: a power of a variable"},
                                         {"x^0.5", "column 2: a power of a variable"},
                                         {"2^x", "column 2: in a polynomial, an exponent"},
                                         {"sqrt(-1)", "column 1: the root of a negative"},
                                         {"x2+y2", "column 4: unclear number"},
                                         {"x2y", "column 1: unclear number"},
                                         {"x4", "column 1: unclear number"},
                                         {"x 2", "column 3: expected an operator"},
                                         {"1.2.3", "column 4: expected an operator"},
                                         {"1,5x", "column 2: ',' and ';'"},
                                         {"x<1", "column 2: an inequality"},
                                         {"x\xff", "column 2: unexpected character"}}) {
    EXPECT_THAT(refusal(text), StartsWith(start));
  }
}

TEST(Equation, RefusesInputPastItsLimits) {
  std::string unlike_denominators = "0";
  for (int i = 1; i < 200; ++i) unlike_denominators += "+1/(1e300+" + std::to_string(i) + ")";
  for (const auto& [text, limit] : Cases{{"(x+y+z+1)^99999", "degree"},
                                         {"x^64y", "degree"},
                                         {"x" + repeated("⁹", 40), "degree"},
                                         {repeated("(", 50000), "nest"},
                                         {repeated("-", 50000) + "x", "nest"},
                                         {repeated("√", 50000) + "1", "nest"},
                                         {repeated("1^", 50000) + "1", "nest"},
                                         {"1e999999999", "digits"},
                                         {"1e-99999999999999999999999", "digits"},
                                         {"9^9^9", "digits"},
                                         {"(1e9999x+1)^9", "digits"},
                                         {unlike_denominators, "digits"},
                                         {"2^(1/99999)", "order"},
                                         {"(x+y+z+1)^20 (x+y+z+2)^20", "products"},
                                         {repeated("1e19999+", 50000) + "1", "products"},
                                         {std::string(17 << 20, '1'), "16 MiB"}}) {
    const std::string message = refusal(text);
    EXPECT_THAT(message, HasSubstr(limit)) << text.substr(0, 40);
    EXPECT_LT(message.size(), 400U);
  }
  EXPECT_EQ(refusal(repeated("(", 200) + "x" + repeated(")", 200) + "^64"), "accepted, of degree 64");
}

TEST(Equation, ExpandsLargePowers) {
  const ExactPolynomial power = parse_equation("(x+y+z+1)^32").polynomial;
  EXPECT_EQ(power.terms().size(), 6545U);
  EXPECT_EQ(power(1, 2, -2), 1L << 32);
}

TEST(Equation, ReadsBackMegabytesOfItsOwnOutput) {
  std::mt19937 random(1);
  const Rational large = Rational::from_string(repeated("1234567891", 30));
  std::vector<ExactPolynomial::Term> terms;
  for (int i = 0; i <= 32; ++i) {
    for (int j = 0; i + j <= 32; ++j) {
      for (int k = 0; i + j + k <= 32; ++k) {
        terms.push_back({{i, j, k, 0}, large * static_cast<int>(random()) / (large + random())});
      }
    }
  }
  const ExactPolynomial polynomial(terms);
  EXPECT_TRUE(parse_equation(to_string(polynomial)).polynomial == polynomial);
}

TEST(Equation, PrintedDoublesReadBackBitForBit) {
  EXPECT_EQ(to_string(RealPolynomial(1e22)), "1.0e+22");
  std::mt19937 random(2);
  std::normal_distribution<double> normal;
  for (int i = 0; i < 500; ++i) {
    const RealPolynomial f({{{1, 0, 2, 0}, std::ldexp(normal(random), 4 * i - 1000)}, {{}, normal(random)}});
    EXPECT_EQ(to_real(parse_equation(to_string(f)).polynomial), f) << to_string(f);
  }
}

TEST(Equation, AnyTextIsReadOrRefusedWithItsColumn) {
  const std::vector<std::string> pieces{"x", "y", "0", "2", "9", ".", "e", "+", "-", "*",  "/",    "^",
                                        "(", ")", "=", "²", "⁻", "√", "_", "{", " ", "\n", "\xe2", "\\frac"};
  std::mt19937 random(3);
  for (int i = 0; i < 20000; ++i) {
    std::string text;
    for (int k = 0; k <= i % 9; ++k) text += pieces[random() % pieces.size()];
    EXPECT_THAT(refusal(text), testing::AnyOf(StartsWith("accepted"), HasSubstr("column "))) << text;
  }
}

}  // namespace
}  // namespace cubica
