#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/parametrize.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

using Poly = ExactPolynomial;
using Forms = std::array<Poly, 4>;

Poly read(const std::string& text, const char* variables = "xyzw") {
  return parse_equation(text, variables).polynomial;
}

Poly homogeneous(const Poly& f) {
  auto terms = f.terms();
  for (auto& term : terms)
    term.exponents[3] = f.degree() - term.exponents[0] - term.exponents[1] - term.exponents[2];
  return Poly(terms);
}

/// A projective map with determinant one, then a scaling and a shift.
Poly moved(const Poly& f, test::Random& random) {
  Forms v{Poly::variable(0), Poly::variable(1), Poly::variable(2), Poly::variable(3)};
  const Rational scale =
      std::array<Rational, 4>{1000, 1, Rational(1, 30), Rational(1, 100000)}[random.integer(0, 3)];
  for (int k = 0; k < 3; ++k) v[k] = scale * v[k] + Rational(random.integer(-30, 30), 3) * v[3];
  for (int step = 0; step < 8; ++step)
    v[step % 4] = v[step % 4] + Rational(random.integer(-2, 2), 2) * v[(step + random.integer(1, 3)) % 4];
  return homogeneous(f).substitute(v);
}

/// On the surface to 1e-10 of the point's size, and back again; exactly so for an exact rational map.
void check(const Poly& surface, const Parametrization& map) {
  SCOPED_TRACE(to_string(surface) + " by " + to_string(map.method));
  const Poly f = homogeneous(surface);
  if (map.exact && !map.radicand) {
    EXPECT_TRUE(f.substitute(map.map).is_zero());
  }
  if (map.exact && map.mu_basis) {
    const Forms product = outer_product(*map.mu_basis);
    const Rational kappa = product[3].terms().at(0).coefficient / map.map[3].terms()[0].coefficient;
    for (int k = 0; k < 4; ++k) EXPECT_TRUE(product[k] == kappa * map.map[k]);
  }
  test::Random random(1);
  for (std::size_t i = 0; i < 4; ++i) {
    double s = random.uniform(-2, 2);
    if (map.radicand) {
      const auto [low, high] = map.s_ranges.at(i % map.s_ranges.size());
      s = std::tan(std::lerp(std::atan(low), std::atan(high), random.uniform(0.1, 0.9)));
    }
    const double t = random.uniform(-2, 2);
    const Vec3 p = point_at(map, s, t);
    const auto at = [&](const Poly& g) {
      return g(Rational::from_double(p.x), Rational::from_double(p.y), Rational::from_double(p.z))
          .to_double();
    };
    EXPECT_LE(std::abs(at(f)),
              1e-10 * norm(p) * norm(Vec3{at(f.derivative(0)), at(f.derivative(1)), at(f.derivative(2))}));
    const auto back = parameters_of(map, p);
    EXPECT_NEAR(back[0], s, 1e-6 * (1 + s * s));
    EXPECT_NEAR(back[1], t, 1e-6 * (1 + t * t));
  }
  if (map.radicand) return;
  for (const BasePoint& base : map.base_points) {
    int degree = 0;
    for (const Poly& coordinate : map.map) degree = std::max(degree, coordinate.degree());
    const double reach = std::max({std::abs(base.point[0]), std::abs(base.point[1]), 1.0});
    for (const Poly& coordinate : map.map) {
      std::complex<double> sum;
      double size = 0;
      for (const auto& [e, coefficient] : coordinate.terms()) {
        std::complex<double> term = coefficient.to_double();
        size += std::abs(term);
        for (int k = 0; k < degree; ++k) term *= base.point[k < e[0] ? 0 : k < e[0] + e[1] ? 1 : 2] / reach;
        sum += term;
      }
      EXPECT_LE(std::abs(sum), 1e-12 * size);
    }
  }
}

Parametrization checked(const Poly& f, Method method = Method::automatic) {
  Parametrization map = parametrize(f, {method});
  check(f, map);
  return map;
}

std::string refusal(const Poly& f, Method method = Method::automatic) {
  try {
    (void)parametrize(f, {method});
  } catch (const GeometryError& error) {
    return error.what();
  }
  return "none";
}

nlohmann::json reference(const std::string& name) {
  std::ifstream file(CUBICA_SHARED_DIR "/reference/" + name);
  return file ? nlohmann::json::parse(file) : nlohmann::json();
}

void check_entry(const nlohmann::json& entry, const Poly& f) {
  const std::string name = entry["name"];
  SCOPED_TRACE(name);
  if (name == "cone_over_smooth_cubic" || name == "sphere_and_plane") {
    EXPECT_THAT(refusal(f), testing::HasSubstr(name[0] == 'c' ? "not rational" : "reducible"));
    return;
  }
  const Parametrization map = checked(f);
  EXPECT_EQ(map.method == Method::conic_pencil, entry["family"] == "F5");
  if (!name.starts_with("small") && !name.starts_with("guo")) {
    EXPECT_TRUE(map.exact);
  }
  if (entry["family"] == "F5") {
    EXPECT_THAT(refusal(f, Method::hilbert_burch), testing::HasSubstr("two components"));
    return;
  }
  checked(f, Method::mu_basis);
  if (entry["smooth"] == false && !name.starts_with("guo")) return;
  const Parametrization cubic = checked(f, Method::hilbert_burch);
  for (const MovingPlane& plane : {cubic.mu_basis->p, cubic.mu_basis->q, cubic.mu_basis->r})
    for (const Poly& coefficient : plane) EXPECT_LE(coefficient.degree(), 1);
  if (entry["smooth"] == false) return;
  EXPECT_EQ(cubic.base_points.size(), 6U);
  EXPECT_EQ(
      checked(f, entry["family"] == "F4" ? Method::conjugate_lines : Method::skew_lines).missed_lines.size(),
      5U);
}

TEST(Parametrize, ReferenceCubicsInAnyPosition) {
  const auto entries = reference("cubics.json");
  if (entries.is_null()) GTEST_SKIP() << "the reference data are absent";
  test::Random random(2);
  for (const auto& entry : entries) {
    const Poly f = read(entry["equation"]);
    check_entry(entry, f);
    for (int i = 0; i < test::sized(1, 10); ++i) check_entry(entry, moved(f, random));
  }
}

TEST(Parametrize, GivenLinesReproduceBajajsMapsAndNet) {
  const auto entries = reference("cubics.json");
  if (entries.is_null()) GTEST_SKIP() << "the reference data are absent";
  const std::array<ParametrizeOptions, 2> options{
      {{Method::skew_lines, {{{{{3, 2, 3}, {1, -1, -1}}, {{2, -2, 3}, {0, 1, Rational(1, 3)}}}}}},
       {Method::conjugate_lines, {{{{{1, 2, 3}, {1, -1, -2}}, {{1, -1, 2}, {-1, 2, -3}}}}}}}};
  for (int n = 0; n < 2; ++n) {
    const Parametrization map = parametrize(read(entries[n]["equation"]), options[n]);
    const auto& printed = entries[n]["skew_line_parametrization"];
    for (int k = 0; k < 3; ++k)
      EXPECT_TRUE(map.map[k] * read(printed["W"], "st") ==
                  map.map[3] * read(printed[std::string(1, "XYZ"[k])], "st"));
    const auto fraction = [](const nlohmann::json& text) {
      return Rational::from_string(text.get<std::string>());
    };
    for (const auto& base : printed["base_points"]) {
      if (base.contains("exact") && base["exact"] == false) continue;
      const std::array<Rational, 3> point{fraction(base["s"]), fraction(base["t"]), 1};
      EXPECT_TRUE(
          std::ranges::any_of(map.base_points, [&](const BasePoint& found) { return found.exact == point; }));
    }
    if (n == 1) continue;
    const ControlNet net = control_net(map, {{-3, -2}, {-3, 0}});
    const auto& bezier = entries[0]["bezier"];
    for (int i = 0; i < 9; ++i) {
      const auto& point = net.at(i / 3).at(i % 3);
      EXPECT_EQ(point[3] / net[0][0][3],
                fraction(bezier["weights"][i / 3][i % 3]) / fraction(bezier["weights"][0][0]));
      for (int k = 0; k < 3; ++k)
        EXPECT_EQ(point[k] / point[3], fraction(bezier["control_points"][i / 3][i % 3][k]));
    }
  }
}

TEST(Parametrize, RationalQuadricsAndSingularCubicsAreExactInAnyPosition) {
  std::vector<std::string> equations{"x+2y=3",          "x^2+y^2=z", "x^2+y^2=13", "x^2+y^2=z^2",
                                     "x^2+y^2+z^2=101", "xy=z",      "y^2=x^3",    "y^2=x^3+x^2",
                                     "y^2 z=x^3",       "z=xy+x^3",  "y=x^3",      "z(x^2+y^2)=xy"};
  for (const auto& entry : reference("parametric.json"))
    if (entry["degree"] == 2 || entry["name"] == "chen_example_7" || entry["name"] == "manocha_blow_up")
      equations.push_back(entry["implicit"]);
  test::Random random(3);
  for (const std::string& equation : equations) {
    EXPECT_TRUE(checked(read(equation), Method::mu_basis).exact) << equation;
    EXPECT_TRUE(checked(moved(read(equation), random), Method::mu_basis).exact) << equation;
  }
}

TEST(Parametrize, IrrationalPointsAndComplexNodes) {
  test::Random random(4);
  for (const char* equation :
       {"x^2+y^2+z^2=7", "x^2+y^2=3", "z(x^2-2)+y^3+2z^3+y^2+y z^2", "x^2+y^2=z^3-z", "x^2+y^2=z^3+z",
        "z(x^2+y^2)=(z-1)(z-2)(z-4)", "z(x^2+y^2)=(z-1)(z^2+1)", "x^3+2y^3+3z^3+x^2+y^2-z^2+1e-20"}) {
    checked(read(equation));
    checked(moved(read(equation), random));
  }
  EXPECT_FALSE(checked(read("x^2+y^2+z^2=7")).exact);
  checked(read("z(x^2-2)+y^3+2z^3+y^2+y z^2"), Method::projection);
}

TEST(Parametrize, ConicPencilReachesPointsOfBothComponents) {
  const Parametrization map = parametrize(read("xyz + x^2 + y^2 + z^2 - 1"));
  for (const Vec3& p : {Vec3{0.3, 0.4, -0.06 + std::sqrt(0.7536)}, Vec3{3, 4, -6 + std::sqrt(12)},
                        Vec3{-3, 4, 6 + std::sqrt(12)}}) {
    const auto [s, t] = parameters_of(map, p);
    EXPECT_LT(norm(point_at(map, s, t) - p), 1e-10);
  }
}

TEST(Parametrize, SaysWhyThereIsNoMap) {
  for (const auto& [equation, reason] : {std::pair("x^2+y^2+z^2+1", "no real points"),
                                         {"x^2+y^2", "no real points"},
                                         {"x^2+y^2+z^2", "no real points"},
                                         {"x^2-2", "reducible"},
                                         {"xyz", "reducible"},
                                         {"x^3-2", "reducible"},
                                         {"y^2=x^3-x", "not rational"}})
    EXPECT_THAT(refusal(read(equation)), testing::HasSubstr(reason)) << equation;
  for (const char* equation : {"0", "1", "x^4+y", "x^2+w"})
    EXPECT_THROW((void)parametrize(read(equation)), InputError);
}

TEST(Parametrize, PublishedCubics) {
  std::ifstream file(CUBICA_SHARED_DIR "/real/cubics/ElsenhansJahnelDatabase.txt");
  if (!file) GTEST_SKIP() << "the public data are absent";
  int count = 0;
  for (std::string line; std::getline(file, line);)
    if (line.find('^') != std::string::npos && (++count % 10 == 0 || test::is_thorough()))
      checked(read(line.substr(0, line.find_first_of(",]"))));
  EXPECT_EQ(count, 350);
}

TEST(Parametrize, RandomCubics) {
  test::Random random(5);
  for (int n = 0; n < test::sized(40, 10000); ++n) {
    std::vector<Poly::Term> terms;
    for (int i = 0; i < 64; ++i)
      if (i % 4 + i / 4 % 4 + i / 16 <= 3)
        terms.push_back({{i % 4, i / 4 % 4, i / 16, 0}, random.integer(-99, 99)});
    checked(n % 4 == 0 ? moved(Poly(terms), random) : Poly(terms));
  }
}

}  // namespace
}  // namespace cubica
