#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <random>

#include "../../algorithms/classify/batch.hpp"
#include "../../algorithms/classify/vector_polynomial.hpp"
#include "../../algorithms/flint/mpoly.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

std::vector<Side> sides_of(const ExactPolynomial& f, const std::vector<double>& xyz, double tolerance) {
  std::vector<Side> sides(xyz.size() / 3);
  classify(f, xyz, sides, {.tolerance = tolerance});
  return sides;
}

Side side_of(std::string_view equation, const Vec3& p, double tolerance = 1e-7) {
  return sides_of(parse_equation(equation).polynomial, {p.x, p.y, p.z}, tolerance)[0];
}

TEST(Blocks, CoverEachItemOnceAndPassOnExceptions) {
  for (const std::size_t count : {0, 1, 33, 200001, 300001}) {
    std::vector<std::atomic<int>> visits(count);
    std::size_t reported = 0;
    in_blocks(count, {.threads = 3, .progress = [&](std::size_t done, std::size_t) { reported = done; }},
              [&](std::size_t first, std::size_t last) {
                while (first < last) ++visits[first++];
              });
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), count);
    EXPECT_EQ(reported, count);
  }
  const auto fail_late = [](std::size_t first, std::size_t) {
    if (first > 900'000'000) throw GeometryError("late");
  };
  EXPECT_THROW(in_blocks(1'000'000'000, {.threads = 4}, fail_late), GeometryError);
}

TEST(VectorPolynomial, EveryInstructionSetAgreesWithTheSumOfTerms) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  const Vec3 origin{10, -20, 30};
  for (int degree = 0; degree < 9; ++degree) {
    std::vector<RealPolynomial::Term> terms;
    for (const Exponents& e : monomials(degree))
      if (random() % 4 != 0) terms.push_back({{e[0], e[1], e[2], 0}, unit(random)});
    const RealPolynomial f(terms);
    const VectorPolynomial vector(f, origin, 4);
    const std::size_t count = 1 + 13 * degree;
    std::vector<double> xyz(3 * count);
    for (std::size_t i = 0; i < xyz.size(); ++i) xyz[i] = origin[static_cast<int>(i % 3)] + 4 * unit(random);
    for (const Instructions set : {Instructions::portable, Instructions::avx2, Instructions::avx512}) {
      std::vector<double> alone(count), values(count), gradients(3 * count);
      vector.evaluate(xyz, alone, {}, set);
      vector.evaluate(xyz, values, gradients, set);
      for (std::size_t i = 0; i < count; ++i) {
        const Vec3 p{xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
        const Vec3 gradient{gradients[3 * i], gradients[3 * i + 1], gradients[3 * i + 2]};
        for (const double value : {alone[i], values[i], vector(p)})
          EXPECT_NEAR(value, value_at(f, (p - origin) / 4), 1e-13);
        EXPECT_LT(norm(gradient - gradient_at(f, (p - origin) / 4) / 4), 1e-13);
      }
    }
  }
}

TEST(ClassifyEquation, OnIsTheDistanceToATorusAtAnyScaleAndPlace) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit(-1, 1);
  const ExactPolynomial torus = parse_equation("(x^2+y^2+z^2+8)^2 = 36(x^2+y^2)").polynomial;
  for (const double scale : {1e-3, 1.0, 1e5}) {
    const Vec3 centre{3e5 * unit(random), 3e5 * unit(random), 3e5 * unit(random)};
    std::array<ExactPolynomial, 4> local;
    for (int axis = 0; axis < 3; ++axis) {
      local[axis] = (1 / Rational::from_double(scale)) *
                    (ExactPolynomial::variable(axis) - Rational::from_double(centre[axis]));
    }
    const ExactPolynomial f = torus.substitute(local);
    std::vector<double> xyz;
    std::vector<Side> expected;
    for (int i = 0; i < 600; ++i) {
      const double offset = std::array{0.0, 0.99e-7, 1.01e-7, 0.3 * scale}[i % 4] * (i % 8 < 4 ? 1 : -1);
      const double u = 4 * unit(random);
      const double v = 4 * unit(random);
      const double ring = 3 * scale + (scale + offset) * std::cos(v);
      const Vec3 p = centre + Vec3{ring * std::cos(u), ring * std::sin(u), (scale + offset) * std::sin(v)};
      xyz.insert(xyz.end(), {p.x, p.y, p.z});
      expected.push_back(i % 4 < 2 ? Side::on : offset < 0 ? Side::inside : Side::outside);
    }
    EXPECT_EQ(sides_of(f, xyz, 1e-7), expected);
    // With most points elsewhere, doubles cannot decide these.
    std::vector<double> with_others = xyz;
    with_others.resize(4 * xyz.size());
    EXPECT_TRUE(
        std::ranges::equal(std::span<const Side>(sides_of(f, with_others, 1e-7)).first(600), expected));
    std::ranges::replace(expected, Side::inside, Side::outside);
    EXPECT_EQ(sides_of(f * f, xyz, 1e-7), expected);
  }
}

TEST(ClassifyEquation, OnIsTheDistanceNearSingularPoints) {
  struct Case {
    const char* equation;
    double (*signed_distance)(const Vec3&);
  };
  const std::array<Case, 6> cases{{
      {"x^2+y^2-z^2", [](const Vec3& p) { return (std::hypot(p.x, p.y) - std::abs(p.z)) / std::sqrt(2); }},
      {"x^2+y^2+z^2", [](const Vec3& p) { return norm(p); }},
      {"(x-y)^2+3z^2", [](const Vec3& p) { return std::hypot((p.x - p.y) / std::sqrt(2), p.z); }},
      {"x^2+y^8+z^4", [](const Vec3& p) { return norm(p); }},
      {"x^2+y^2+z^2-1e-16", [](const Vec3& p) { return norm(p) - 1e-8; }},
      {"-x*y^3",
       [](const Vec3& p) { return std::copysign(std::min(std::abs(p.x), std::abs(p.y)), -p.x * p.y); }},
  }};
  std::mt19937 random(3);
  std::uniform_real_distribution<double> near(-1.7e-7, 1.7e-7);
  for (const Case& c : cases) {
    for (int i = test::sized(60, 1000); i > 0; --i) {
      const Vec3 p{near(random), near(random), near(random)};
      const double distance = c.signed_distance(p);
      if (std::abs(std::abs(distance) - 1e-7) < 1e-9) continue;
      const Side expected = std::abs(distance) < 1e-7 ? Side::on
                            : distance < 0            ? Side::inside
                                                      : Side::outside;
      EXPECT_EQ(side_of(c.equation, p), expected) << c.equation << " at the distance " << distance;
    }
  }
  EXPECT_EQ(side_of("x^2+y^2+z^2+1e-60", {1e-8, 0, 0}), Side::outside);
  EXPECT_EQ(side_of("x^2+y^64+z^64", {5e-8, 1e-3, 0}), Side::outside);
  EXPECT_EQ(side_of("x^2-y^3", {3e-8, -5e-8, 1}), Side::on);
}

TEST(ClassifyEquation, MatchesExactSignsAtHighDegree) {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> place(-1.5, 1.5);
  std::vector<double> xyz(3 * 40);
  for (double& value : xyz) value = place(random);
  xyz.insert(xyz.end(), {1e300, -1e300, 0.5, 1e-300, 0, 0});
  for (const char* text : {"x^64+y^64+z^64-1", "(x+y+z+1)^12+x-0.1", "-3", "(x-1)(1-y)(z+x)^2"}) {
    const ExactPolynomial f = parse_equation(text).polynomial;
    const std::vector<Side> sides = sides_of(f, xyz, 0);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto at = [&](int axis) { return Rational::from_double(xyz[3 * i + axis]); };
      EXPECT_EQ(static_cast<int>(sides[i]), f(at(0), at(1), at(2)).sign()) << text << ' ' << i;
    }
  }
}

TEST(ClassifyEquation, RefusesBadInput) {
  EXPECT_THROW(side_of("x", {0, std::nan(""), 0}), InputError);
  EXPECT_THROW(side_of("x", {}, -1), InputError);
  EXPECT_THROW(sides_of(ExactPolynomial::variable(0), {1, 2, 3, 4}, 1), InputError);
}

}  // namespace
}  // namespace cubica
