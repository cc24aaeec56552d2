#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/parametrize.hpp>
#include <fstream>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>

#include "../../algorithms/flint/mpoly.hpp"
#include "support/maps.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

using Poly = ExactPolynomial;
using testing::HasSubstr;
using testing::ThrowsMessage;

Poly read(const std::string& text) { return parse_equation(text, "st").polynomial; }
RationalMap map_of(const char* x, const char* y, const char* z, const char* w = "1") {
  return {read(x), read(y), read(z), read(w)};
}

/// By another route than the library's: exact values at random parameters, and FLINT's factors.
Implicitization checked(const RationalMap& map) {
  Implicitization found = implicitize(map);
  const Poly form = homogenize(found.equation);
  test::Random random(5);
  for (int i = 0; i < 2; ++i) {
    const Rational s = random.integer(-9999, 9999);
    const Rational t = random.integer(-9999, 9999);
    EXPECT_TRUE(form(map[0](s, t), map[1](s, t), map[2](s, t), map[3](s, t)) == 0);
  }
  const auto parts = factors(found.equation);
  EXPECT_TRUE(parts.size() == 1 && parts[0].polynomial == found.equation);
  return found;
}

TEST(Implicitize, GeneralPatchesHaveTheFullDegree) {
  test::Random random(1);
  for (int m = 1; m <= test::sized(3, 4); ++m)
    for (int n = 1; n <= test::sized(3, 4); ++n)
      EXPECT_EQ(checked(random_map(random, m, n)).degree, 2 * m * n);
  for (int n = 1; n <= test::sized(4, 6); ++n)
    EXPECT_EQ(checked(random_map(random, n, n, 0, n)).degree, n * n);
}

TEST(Implicitize, BasePointsLowerTheDegreeByTheirMultiplicity) {
  test::Random random(2);
  EXPECT_EQ(checked(test::with_three_base_points(random_map(random, 3, 3))).degree, 15);
  EXPECT_EQ(checked(random_map(random, 3, 3, 2)).degree, 14);
  EXPECT_EQ(checked(random_map(random, 3, 3, 3)).degree, 9);
  EXPECT_EQ(checked(random_map(random, 3, 3, 0, 4)).degree, 14);
}

TEST(Implicitize, SparseMapsAtAnyScale) {
  test::Random random(3);
  int surfaces = 0;
  for (int round = 0; round < test::sized(100, 3000); ++round) {
    RationalMap map;
    for (auto& p : map) {
      for (int k = random.integer(1, 2); k > 0; --k)
        p = p + Poly({Poly::Term{{random.integer(0, 3), random.integer(0, 3), 0, 0}, random.integer(1, 3)}});
    }
    map[0] = map[0] + Rational(random.integer(-9, 9), 7) * map[3];
    map[3] = (round % 2 == 0 ? Rational(1000) : Rational(1, 100000)) * map[3];
    try {
      checked(map);
      ++surfaces;
    } catch (const GeometryError& error) {
      EXPECT_THAT(error.what(), HasSubstr("not a surface"));
    }
  }
  EXPECT_GT(surfaces, 80);
}

TEST(Implicitize, ImproperMapsAndCommonFactors) {
  test::Random random(4);
  RationalMap map = random_map(random, 2, 2, 0, 2);
  const Poly equation = checked(map).equation;
  for (auto& p : map) p = read("s^2 + 3t - 1") * p.substitute({read("s^3 + t"), read("t^2 - s"), {}, {}});
  const Implicitization found = implicitize(map);
  EXPECT_TRUE(found.equation == equation);
  EXPECT_EQ(found.map_degree, 6);
  EXPECT_EQ(to_string(found.common_factor, "st"), "s^2 + 3*t - 1");
}

TEST(Implicitize, EquationsThatLackVariables) {
  EXPECT_EQ(to_string(checked(map_of("1 - s^2", "2s", "t", "1 + s^2")).equation), "x^2 + y^2 - 1");
  const Implicitization plane = checked(map_of("s^2", "t^3", "0"));
  EXPECT_EQ(to_string(plane.equation), "z");
  EXPECT_EQ(plane.map_degree, 6);
}

TEST(Implicitize, RefusesWhatHasNoEquation) {
  const auto on = [](const RationalMap& map) { return [map] { (void)implicitize(map); }; };
  EXPECT_THAT(on(map_of("st", "s^2t^2", "1", "st + 1")), ThrowsMessage<GeometryError>(HasSubstr("curve")));
  EXPECT_THAT(on(map_of("s", "s^2", "s^3")), ThrowsMessage<GeometryError>(HasSubstr("curve")));
  EXPECT_THAT(on(map_of("t", "t^2", "t^3")), ThrowsMessage<GeometryError>(HasSubstr("curve")));
  EXPECT_THAT(on(map_of("s", "2s", "0", "s")), ThrowsMessage<GeometryError>(HasSubstr("single point")));
  EXPECT_THAT(on(map_of("s", "t", "1", "0")), ThrowsMessage<InputError>(HasSubstr("w is zero")));
  EXPECT_THAT(on(map_of("s", "t", "s^5t^5")), ThrowsMessage<InputError>(HasSubstr("limit")));
  EXPECT_THAT(on(map_of("s + 1e90t^4", "t + s^4", "s^4t^4")), ThrowsMessage<InputError>(HasSubstr("bits")));
}

TEST(Implicitize, ReportsBothStages) {
  std::vector<std::string> stages;
  const auto record = [&](std::string_view stage, std::size_t done, std::size_t total) {
    EXPECT_LE(done, total);
    stages.emplace_back(stage);
  };
  (void)implicitize(map_of("s", "t", "st"), {.progress = record});
  EXPECT_THAT(stages, testing::IsSupersetOf({"solving modulo primes", "checking by substitution"}));
}

TEST(Implicitize, BezierNets) {
  const RationalMap triangle =
      bezier_map({{{0, 0, 0, 1}, {0, 1, 0, 1}, {0, 2, 4, 1}}, {{1, 0, 0, 1}, {1, 1, 0, 1}}, {{2, 0, 4, 1}}});
  EXPECT_TRUE(triangle == map_of("2s", "2t", "4s^2 + 4t^2"));
  const Parametrization sphere = parametrize(parse_equation("x^2 + y^2 + z^2 - 1").polynomial);
  EXPECT_TRUE(bezier_map(control_net(sphere, {})) == sphere.map);
  EXPECT_THROW((void)bezier_map({{{0, 0, 0, 1}, {1, 0, 0, 1}}, {}}), InputError);
}

TEST(Implicitize, UndoesParametrize) {
  std::ifstream file(CUBICA_SHARED_DIR "/reference/cubics.json");
  if (!file) GTEST_SKIP() << "reference/cubics.json is absent";
  int count = 0;
  for (const auto& entry : nlohmann::json::parse(file)) {
    SCOPED_TRACE(entry["name"].get<std::string>());
    const Poly surface =
        dehomogenize(parse_equation(entry["equation"].get<std::string>(), "xyzw").polynomial);
    Parametrization map;
    try {
      map = parametrize(surface);
    } catch (const GeometryError&) {
      continue;
    }
    if (!map.exact || map.radicand) continue;
    EXPECT_EQ(to_string(implicitize(map.map).equation), to_string(factors(surface).at(0).polynomial));
    ++count;
  }
  EXPECT_GE(count, 10);
}

TEST(Implicitize, Teapot) {
  std::ifstream file(CUBICA_SHARED_DIR "/real/teapot/teapot.txt");
  if (!file) GTEST_SKIP() << "the teapot is absent";
  std::string text(std::istreambuf_iterator<char>(file), {});
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream words(text);
  const auto next = [&] { return *std::istream_iterator<std::string>(words); };
  std::vector<int> indices(16 * std::stoul(next()));
  for (int& index : indices) index = std::stoi(next()) - 1;
  std::vector<std::array<Rational, 4>> points(std::stoul(next()), {0, 0, 0, 1});
  for (auto& point : points)
    for (int k = 0; k < 3; ++k) point[k] = read(next()).coefficient({});
  ASSERT_EQ(indices.size(), 32U * 16);
  for (int patch = 0; patch < 32; ++patch) {
    SCOPED_TRACE(patch);
    ControlNet net(4);
    for (int k = 0; k < 16; ++k) net[k / 4].push_back(points.at(indices[16 * patch + k]));
    checked(bezier_map(net));
  }
}

}  // namespace
}  // namespace cubica
