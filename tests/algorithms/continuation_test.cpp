#include <gmock/gmock.h>

#include <cstdlib>
#include <cubica/blend.hpp>
#include <cubica/continuation.hpp>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>

#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using Kind = Contact::Kind;
using testing::HasSubstr;
using testing::ThrowsMessage;

ExactPolynomial poly(std::string_view text) { return parse_equation(text).polynomial; }
Contact g(int order) { return {Kind::finite, order}; }
int rounds(int quick) { return sized(quick, 10 * quick); }

Contact of(std::string_view s, std::string_view b, std::string_view t, std::optional<double> tolerance = {}) {
  return contact(poly(s), poly(b), poly(t), tolerance).contact;
}

ExactPolynomial random_polynomial(Random& random, int degree) {
  std::vector<ExactPolynomial::Term> terms;
  for (int i = 0; i <= degree; ++i)
    for (int j = 0; i + j <= degree; ++j)
      for (int k = 0; i + j + k <= degree; ++k)
        terms.push_back({{i, j, k, 0}, random.integer(1, 9) * (2 * random.integer(0, 1) - 1)});
  return ExactPolynomial(terms);
}

/// The moved surface, with its coefficients rounded to doubles.
ExactPolynomial placed(const ExactPolynomial& f, const Placement& placement) {
  std::array<ExactPolynomial, 4> local;
  for (int i = 0; i < 3; ++i) {
    for (int v = 0; v < 3; ++v) {
      local[i] = local[i] + Rational::from_double(placement.axes[i][v] / placement.scale) *
                                (ExactPolynomial::variable(v) - Rational::from_double(placement.origin[v]));
    }
  }
  return to_exact(to_real(f.substitute(local)));
}

TEST(Contact, BothRoutesKnowTheClassicCases) {
  struct Case {
    const char* surface;
    const char* boundary;
    const char* other;
    Contact expected;
  };
  const std::vector<Case> cases{
      {"x^2+y^2-1", "z", "x^2+y^2-1+z", g(0)},
      {"x^2+y^2-1", "z", "z", g(0)},
      {"x^2+y^2-1", "z", "x^2+y^2+z^2-1", g(1)},
      {"x^2+y^2-1", "z^2", "x^2+y^2+z^3-1", g(2)},
      {"x^2+y^2-1", "z", "x^2+y^2+z^8-1", g(7)},
      {"x^2+y^2-1", "z", "x^2+y^2-2", {}},
      {"x^2+y^2-1", "z", "x", {}},
      {"x^2+y^2-1", "z", "-3x^2-3y^2+3", {Kind::same}},
      {"x^2+y^2-1", "z", "(x^2+y^2-1)(x-z)", {Kind::same}},
      {"x^2+y^2-1", "z", "z(x^2+y^2-1)+z^3", {Kind::singular}},
      {"x^2+y^2-1", "z", "z(x^2+y^2-1)", {Kind::singular}},
      {"x^2+y^2-1", "z", "x(x^2+y^2-1)+yz^2", g(1)},
      {"x^2+y^2-1", "x", "x^2+y^2-1+zx^2", g(1)},
      {"x^2+y^2-1", "x", "y-1", {}},
      {"z", "x", "z-x^3", g(2)},
      {"z", "x^2-2", "z-(x^2-2)^2", g(1)},
      {"z", "x(x^2+y^2+1)", "z-x^2", g(1)},
      {"z(z-1)", "x", "z(z-1)-x^2", g(1)},
      {"x^2+y^2-z^2", "x", "x^2+y^2-z^2+x^3", g(2)},
      {"(x^2+y^2+z^2+3)^2-16(x^2+y^2)", "y", "((x^2+y^2+z^2+3)^2-16(x^2+y^2))+y^3", g(2)},
      // The twisted cubic and a line. The second surface holds the cubic alone.
      {"y-x^2", "xz-y^2", "z-xy", {}}};
  for (const Case& c : cases) {
    SCOPED_TRACE(std::string(c.surface) + " | " + c.boundary + " | " + c.other);
    EXPECT_EQ(of(c.surface, c.boundary, c.other), c.expected);
    EXPECT_EQ(of(c.surface, c.boundary, c.other, 1e-7), c.expected);
  }
}

TEST(Contact, IsExact) {
  EXPECT_EQ(of("x^2+y^2-1", "z", "x^2+y^2-1+z^3+1e-40z"), g(0));
  EXPECT_EQ(of("x^2+y^2-1", "z", "x^2+y^2-1+z^3+1e-40z", 1e-7), g(2));
  EXPECT_EQ(of("x^2+y^2-1", "z", "x^2+y^2-1+z^3+1e-5z", 1e-7), g(0));
  EXPECT_EQ(of("x^2+y^2+z^2-1", "z-1+1e-40", "z-1+1e-40"), g(0));
}

TEST(Contact, TakesABoundaryThatTouches) {
  EXPECT_EQ(of("x^2+y^2-1", "x^2+y^2+z^2-1", "x^2+y^2-1+z^3"), g(2));
  EXPECT_EQ(of("x^2+y^2-1", "x-1", "x-1"), g(1));
  EXPECT_THAT([] { of("x^2+y^2-1", "x-1", "x-1", 1e-7); },
              ThrowsMessage<GeometryError>(HasSubstr("touches")));
}

TEST(Contact, TellsThePartsApart) {
  // Two equal cylinders meet in two ellipses.
  const auto found = contact(poly("x^2+y^2-1"), poly("y^2+z^2-1"), poly("x^2+y^2-1+(x-z)^3(x+z)"));
  EXPECT_EQ(found.contact, g(0));
  ASSERT_EQ(found.parts.size(), 2U);
  for (const CurvePart& part : found.parts) {
    EXPECT_EQ(part.degree, 2);
    EXPECT_NEAR(std::hypot(part.point.x, part.point.y), 1, 1e-14);
    EXPECT_EQ(part.contact, g(std::abs(part.point.x - part.point.z) < 1e-14 ? 2 : 0));
  }
}

TEST(Contact, RefusesWhatIsNoCurve) {
  const auto refuses = [](const char* surface, const char* boundary, const char* cause) {
    EXPECT_THAT([&] { of(surface, boundary, "x+y"); }, ThrowsMessage<GeometryError>(HasSubstr(cause)));
  };
  refuses("x^2+y^2+z^2-1", "z-2", "no real curve");
  refuses("x^2+y^2+z^2-1", "z-1", "no real curve");
  refuses("z", "z-1", "no real curve");
  refuses("xz", "z(y-1)", "common factor");
  refuses("z^2", "x", "repeated factor");
  refuses("xy", "x+y", "singular");
  refuses("x^2-zy^2", "y", "singular");
  EXPECT_THROW(of("x^5+y", "z", "x"), InputError);
  EXPECT_THROW(of("x", "z^4+y", "x"), InputError);
  EXPECT_THROW(of("x", "z", "x^9"), InputError);
  EXPECT_THROW(of("x", "1", "x"), InputError);
  EXPECT_THROW(of("x", "z", "0"), InputError);
  EXPECT_THROW(of("x", "z", "x+1e-200"), InputError);
  EXPECT_THROW(of("x^4+y+1e-60", "z^3+x", "x"), InputError);
  EXPECT_THROW(of("x", "z", "x", -1.0), InputError);
}

TEST(Contact, FindsTheOrderOfRandomMembers) {
  Random random(1);
  for (int i = 0; i < rounds(24); ++i) {
    const int order = i % 3;
    // Both pass through the origin, so that the curve is real.
    const auto through_origin = [&](int degree) {
      const ExactPolynomial f = random_polynomial(random, degree);
      return f - f(0, 0);
    };
    const ExactPolynomial s = through_origin(random.integer(2, 3));
    const ExactPolynomial b = through_origin(random.integer(1, 2));
    const ExactPolynomial t =
        random_polynomial(random, 1) * s + random_polynomial(random, 1) * b.power(order + 1);
    SCOPED_TRACE(to_string(s) + " | " + to_string(b) + " | " + to_string(t));
    EXPECT_EQ(contact(s, b, t).contact, g(order));
    EXPECT_EQ(contact(s, b, t, 1e-9).contact, g(order));
    EXPECT_EQ(contact(s, b, t + Rational(1, 1000000000)).contact, Contact{});
  }
}

TEST(Contact, MeasuresRoundedSurfacesInAnyPlace) {
  Random random(2);
  for (int i = 0; i < rounds(24); ++i) {
    const Placement placement = random.placement(random.log_uniform(1e-3, 1e5));
    const ExactPolynomial s = poly("x^2+2y^2-1");
    const ExactPolynomial b = poly(i % 4 == 0 ? "x" : i % 4 == 1 ? "z-x^2/4" : "z-x/3");
    const ExactPolynomial t = poly("2+y/2") * s + b.power(i % 3 + 1);
    const double tolerance = 1e-7 * placement.scale;
    SCOPED_TRACE(i);
    EXPECT_EQ(contact(placed(s, placement), placed(b, placement), placed(t, placement), tolerance).contact,
              g(i % 3));
    EXPECT_EQ(
        contact(placed(s, placement), placed(b, placement), placed(t + poly("1e-4"), placement), tolerance)
            .contact,
        Contact{});
  }
}

TEST(Contact, FindsABlendTangentToItsPipe) {
  const Blend tube = blend(PipeEnd{{0, 0, 0}, {1, 0, 0}, 30}, PipeEnd{{90, 90, 20}, {0, -1, 0}, 20});
  const ExactPolynomial first = tube.pieces.front().equation().polynomial;
  EXPECT_EQ(contact(poly("y^2+z^2-900"), poly("x"), first, 1e-7).contact, g(1));
  EXPECT_EQ(contact(poly("y^2+z^2-900"), poly("x+1"), first, 1e-7).contact, Contact{});
}

TEST(Continuation, HasTheDimensionsOfTheCubicsOnACylinder) {
  // F is linear. G is quadratic, less the multiple of S that F has already; then linear; then constant.
  for (const int order : {0, 1, 2}) {
    const ContinuationFamily family(poly("y^2+z^2-1"), poly("x-2"), order, 3);
    EXPECT_EQ(family.basis().size(), (std::array{13U, 8U, 5U}[order]));
    for (const Continuation& one : family.basis())
      EXPECT_EQ(one.equation, one.f * poly("y^2+z^2-1") + one.g * poly("x-2").power(order + 1));
  }
}

TEST(Continuation, PassesThroughPoints) {
  EXPECT_EQ(ContinuationFamily(poly("x^2+y^2-1"), poly("z"), 2).through({{0, 0, 2}}).equation,
            poly("x^2+y^2-1+z^3/8"));
  Random random(3);
  for (const int order : {0, 1, 2}) {
    const ContinuationFamily family(poly("x^2+y^2+z^2-4"), poly("z-x/2-1"), order, 3);
    std::vector<ExactPoint> points;
    for (int left = family.freedom(); left >= 0; --left) {
      // With the basis independent, each general point takes one degree of freedom.
      EXPECT_EQ(family.freedom(points), left);
      const Continuation one = family.through(points);
      for (const ExactPoint& p : points) EXPECT_EQ(one.equation(p[0], p[1], p[2]), 0);
      EXPECT_EQ(contact(poly("x^2+y^2+z^2-4"), poly("z-x/2-1"), one.equation).contact, g(order));
      points.push_back(
          {random.integer(-99, 99), random.integer(-99, 99), Rational(random.integer(1, 99), 7)});
    }
    EXPECT_THROW(static_cast<void>(family.through(points)), GeometryError);
  }
}

TEST(Continuation, RefusesDegenerateMembers) {
  const ContinuationFamily family(poly("x^2+y^2-1"), poly("z"), 1, 4);
  const auto refuses = [&](const char* f, const char* factor, const char* cause) {
    EXPECT_THAT([&] { return family.member(poly(f), poly(factor)); }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  refuses("1", "0", "contains");
  refuses("1", "x^2+y^2-1", "contains");
  refuses("z", "1", "singular");
  refuses("0", "1", "singular");
  refuses("x^3", "1", "degree");
  EXPECT_THROW(ContinuationFamily(poly("x^2+y^2-1"), poly("z"), 2, 2), GeometryError);
  EXPECT_THROW(ContinuationFamily(poly("x^2+y^2+1"), poly("z"), 2), GeometryError);
  EXPECT_THROW(ContinuationFamily(poly("x^2+y^2-1"), poly("z^3-x"), 2), InputError);
  EXPECT_THROW(static_cast<void>(ContinuationFamily(poly("x^2+y^2-1"), poly("z"), 2).through({{1, 0, 1}})),
               GeometryError);
}

}  // namespace
}  // namespace cubica::test
