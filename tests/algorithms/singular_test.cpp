#include <gtest/gtest.h>

#include <cubica/bajaj.hpp>
#include <cubica/blend.hpp>
#include <cubica/error.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

using Complex = std::complex<double>;

ExactPolynomial read(const std::string& text, std::string_view variables = "xyzw") {
  return parse_equation(text, variables).polynomial;
}

nlohmann::json reference(const std::string& name) {
  std::ifstream file(std::string(CUBICA_SHARED_DIR) + "/reference/" + name);
  return file ? nlohmann::json::parse(file) : nlohmann::json();
}

ExactPolynomial form_of(const ExactPolynomial& cubic) {
  auto terms = cubic.terms();
  for (auto& term : terms) term.exponents[3] = 3 - term.exponents[0] - term.exponents[1] - term.exponents[2];
  return ExactPolynomial(terms);
}

/// Under a random real projective map: a product of shears, which is never singular.
ExactPolynomial mapped(const ExactPolynomial& cubic, test::Random& random, int reach = 3) {
  std::array<ExactPolynomial, 4> map;
  for (int i = 0; i < 4; ++i) map[i] = ExactPolynomial::variable(i);
  for (int n = 0; n < 8; ++n)
    map[n % 4] = map[n % 4] + Rational(random.integer(-reach, reach), random.integer(1, reach)) *
                                  map[(n + random.integer(1, 3)) % 4];
  return form_of(cubic).substitute(map);
}

/// The value, relative to the size of the terms.
double residual(const ExactPolynomial& form, const ProjectivePoint& p) {
  Complex sum;
  double size = 1e-300;
  const auto length = [&](int v) {
    return std::abs(p[v]) + 1e-5 * std::abs(p[(v + 1) % 4]) + 1e-5 * std::abs(p[(v + 2) % 4]);
  };
  Rational top;
  for (const auto& term : form.terms()) top = std::max(top, abs(term.coefficient));
  for (const auto& term : form.terms()) {
    Complex product = (term.coefficient / top).to_double();
    double bound = std::abs(product);
    for (int v = 0; v < 4; ++v) {
      for (int n = 0; n < term.exponents[v]; ++n) {
        product *= p[v];
        bound *= length(v);
      }
    }
    sum += product;
    size += bound;
  }
  return std::abs(sum) / size;
}

/// Zero for equal lines.
double apart(const std::array<ProjectivePoint, 2>& a, const std::array<ProjectivePoint, 2>& b) {
  const auto plucker = [](const auto& line, int n) {
    return line[0][n / 4] * line[1][n % 4] - line[0][n % 4] * line[1][n / 4];
  };
  double cross = 0;
  double size = 0;
  for (int m = 0; m < 16; ++m) {
    for (int n = 0; n < 16; ++n) {
      cross = std::max(cross, std::abs(plucker(a, m) * plucker(b, n) - plucker(a, n) * plucker(b, m)));
      size = std::max(size, std::abs(plucker(a, m) * plucker(b, n)));
    }
  }
  return cross / size;
}

long real_count(const CubicLines& found) { return std::ranges::count(found.lines, true, &Line::real); }

long exact_count(const CubicLines& found) {
  return std::ranges::count_if(found.lines, [](const Line& line) { return line.exact.has_value(); });
}

std::string types(const CubicLines& found) {
  std::string result;
  for (const SingularPoint& point : found.singular_points) result += point.type;
  return result;
}

void check_line(const ExactPolynomial& form, const Line& line) {
  bool real = true;
  for (const double t : {0.0, 0.7, -1.3, 2.9}) {
    ProjectivePoint p;
    for (int k = 0; k < 4; ++k) {
      p[k] = line.points[0][k] + t * line.points[1][k];
      real = real && p[k].imag() == 0;
    }
    EXPECT_LT(residual(form, p), 1e-10);
    if (!line.exact) continue;
    const auto at = [&](int k) {
      return (*line.exact)[0][k] + Rational::from_double(t) * (*line.exact)[1][k];
    };
    EXPECT_EQ(form(at(0), at(1), at(2), at(3)), 0);
  }
  EXPECT_EQ(line.real, real);
  EXPECT_EQ(line.points[1][3], 0.0);
}

/// Checks what needs no expected value. Lines of a rounded cubic may be too close for doubles to tell apart.
CubicLines checked_lines(const ExactPolynomial& cubic, bool well_apart = true) {
  const ExactPolynomial form = form_of(cubic);
  CubicLines found = find_lines(cubic);
  for (std::size_t i = 0; i < found.lines.size(); ++i) {
    check_line(form, found.lines[i]);
    for (std::size_t j = 0; well_apart && j < i; ++j)
      EXPECT_GT(apart(found.lines[i].points, found.lines[j].points), 1e-12);
  }
  for (const SingularPoint& point : found.singular_points)
    for (int v = 0; v < 4; ++v) EXPECT_LT(residual(form.derivative(v), point.point), 1e-10);
  EXPECT_TRUE(std::ranges::is_partitioned(found.lines, &Line::real));
  return found;
}

struct Case {
  std::string equation;
  std::string types;
  std::size_t lines = 0;
  CubicKind kind = CubicKind::isolated_singularities;
};

void check_in_any_position(const std::vector<Case>& cases) {
  test::Random random(4);
  for (const Case& c : cases) {
    SCOPED_TRACE(c.equation);
    const CubicLines plain = checked_lines(read(c.equation));
    EXPECT_EQ(plain.kind, c.kind);
    EXPECT_EQ(types(plain), c.types);
    EXPECT_EQ(plain.lines.size(), c.lines);
    for (int n = 0; n < test::sized(2, 12); ++n) {
      const CubicLines moved =
          checked_lines(mapped(read(c.equation), random, n % 2 == 0 ? 2 : 1000), n % 2 == 0);
      EXPECT_EQ(moved.kind, c.kind);
      EXPECT_EQ(types(moved), c.types);
      EXPECT_EQ(moved.lines.size(), c.lines);
      EXPECT_EQ(real_count(moved), real_count(plain));
      EXPECT_EQ(exact_count(moved), exact_count(plain));
    }
  }
}

TEST(SingularCubic, AllTwentyTypes) {
  const std::string node = "w*(x*z - y^2) - ";
  check_in_any_position({{node + "(x - 2y)*(-x + 4y - 3z)*(y - 5z)", "A1", 21},
                         {node + "(x - 2y + z)*(x - 2y)*(y - 3z)", "A1A1", 16},
                         {node + "x*z*(x - 3y + 2z)", "A1A1A1", 12},
                         {node + "(x - y)*(y - z)*y", "A1A1A1A1", 9},
                         {node + "(x - y)*(z - y)*(x - 3y + 2z)", "A1A2", 11},
                         {node + "(x - y)*(z - y)*(x - 2y + z)", "A1A3", 7},
                         {node + "y^2*(x - y)", "A1A1A2", 8},
                         {node + "x^2*y", "A1A4", 4},
                         {node + "x*y^2", "A1A1A3", 5},
                         {node + "y^3", "A1A2A2", 5},
                         {node + "x^3", "A1A5", 2},
                         {"w*x*y - z*(x + y + z)*(2x + 3y - 6z)", "A2", 15},
                         {"w*x*y - z*(y + z)*(2z - y)", "A2A2", 7},
                         {"w*x*y - z^3", "A2A2A2", 3},
                         {"w*x*y - z*(x + y + z)*(x - 2y)", "A3", 10},
                         {"w*x*y - (x^2*z + y^3 - y*z^2)", "A4", 6},
                         {"w*x*y - (x^3 + y^3 - y*z^2)", "A5", 3},
                         {"w*x^2 - y^3 - z^3", "D4", 6},
                         {"w*x^2 - x*z^2 - y^2*z", "D5", 3},
                         {"w*x^2 - x*z^2 - y^3", "E6", 1}});
}

TEST(SingularCubic, IrrationalPoints) {
  check_in_any_position({{"x^3 + 2y^3 + 4z^3 - 6x*y*z - 1", "A2A2A2", 3},
                         {"x^3 + 2y^3 + 4z^3 - 6x*y*z + x^2 - 2y*z", "A1A1A1A1", 9},
                         {"z^3 + x^2 - 2y^2 - z^2 + 5", "A2A2", 7}});
}

TEST(SingularCubic, NamesThoseWithInfinitelyManyLines) {
  check_in_any_position({{"x^2 - y^2*z", "", 1, CubicKind::ruled},
                         {"z*(x^2 + y^2) - 2x*y", "", 1, CubicKind::ruled},
                         {"z - x*y + x^3", "", 1, CubicKind::ruled},
                         {"x^3 + y^3 + z^3", "vertex", 0, CubicKind::cone},
                         {"y^2 - x^3 + x", "vertex", 0, CubicKind::cone},
                         {"y^2 - x^3 - x^2", "vertex", 1, CubicKind::cone},
                         {"y^2 - x^3", "vertex", 1, CubicKind::cone},
                         {"x*y*z", "vertex", 3, CubicKind::reducible},
                         {"x*(y^2 + z^2)", "vertex", 3, CubicKind::reducible},
                         {"x*(x^2 + y^2 - 2)", "vertex", 2, CubicKind::reducible},
                         {"y*(y - x^2)", "vertex", 1, CubicKind::reducible},
                         {"x^3 + 2y^3 + 4z^3 - 6x*y*z", "vertex", 3, CubicKind::reducible},
                         {"x^3 - 2", "", 1, CubicKind::reducible},
                         {"x^2*y", "", 1, CubicKind::reducible},
                         {"x^3", "", 0, CubicKind::reducible},
                         {"z*(x^2 + y^2 + z^2 - 1)", "", 0, CubicKind::reducible},
                         {"(z - 1)*(x^2 + y^2 + z^2 - 1)", "", 2, CubicKind::reducible},
                         {"(z - 1)*(x^2 + y^2 - z^2)", "A1", 0, CubicKind::reducible}});
}

TEST(SingularCubic, GivesTheRecordedValues) {
  const auto cubics = reference("cubics.json");
  if (cubics.is_null()) GTEST_SKIP() << "the reference data is absent";
  test::Random random(5);
  for (const auto& entry : cubics) {
    if (entry["smooth"] || entry["distinct_lines"] == "infinite") continue;
    SCOPED_TRACE(entry["name"].get<std::string>());
    const ExactPolynomial cubic = read(entry["equation"]);
    const CubicLines found = checked_lines(cubic);
    std::string expected;
    for (const std::string type : entry["singular_types"]) expected += type;
    for (const CubicLines& any : {found, checked_lines(mapped(cubic, random))}) {
      EXPECT_EQ(types(any), expected);
      EXPECT_EQ(entry["distinct_lines"], any.lines.size());
      EXPECT_EQ(entry["real_lines"], real_count(any));
      EXPECT_EQ(entry["rational_lines"].size(), exact_count(any));
    }
    EXPECT_EQ(entry["real_lines_at_infinity"], std::ranges::count_if(found.lines, [](const Line& l) {
                return l.real && l.points[0][3] == 0.0;
              }));
    for (const char* key : {"rational_lines", "other_real_lines_approx"}) {
      for (const auto& recorded : entry[key]) {
        std::array<ProjectivePoint, 2> line;
        for (int n = 0; n < 8; ++n)
          line[n / 4][n % 4] = read(recorded[n / 4][n % 4]).coefficient({}).to_double();
        EXPECT_EQ(
            std::ranges::count_if(found.lines, [&](const Line& l) { return apart(l.points, line) < 1e-13; }),
            1);
      }
    }
  }
  for (const auto& entry : reference("blends.json")) {
    if (!entry.contains("distinct_lines")) continue;
    const CubicLines blend = checked_lines(read(entry["cubic"]));
    EXPECT_EQ(entry["distinct_lines"], blend.lines.size());
    EXPECT_EQ(entry["real_lines"], real_count(blend));
    EXPECT_EQ(entry["singular_points"].size(), blend.singular_points.size());
  }
}

TEST(SingularCubic, SparseCubicsKeepTheirTypeUnderMaps) {
  test::Random random(8);
  for (int n = 0; n < test::sized(25, 400); ++n) {
    ExactPolynomial cubic;
    for (int terms = random.integer(2, 7); terms > 0; --terms) {
      const auto any = [&] { return ExactPolynomial::variable(random.integer(0, 3)); };
      cubic = cubic + Rational(random.integer(-3, 3)) * any() * any() * any();
    }
    if (cubic.is_zero()) continue;
    SCOPED_TRACE(to_string(cubic));
    const CubicLines plain = checked_lines(cubic);
    const CubicLines moved = checked_lines(mapped(cubic, random, 2));
    EXPECT_EQ(plain.kind, moved.kind);
    EXPECT_EQ(types(plain), types(moved));
    EXPECT_EQ(plain.lines.size(), moved.lines.size());
    EXPECT_EQ(real_count(plain), real_count(moved));
  }
}

TEST(SingularCubic, LongCoefficientsAndNearbyTypes) {
  test::Random random(9);
  const ExactPolynomial cayley = read("2x*y*z + x^2 + y^2 + z^2 - 1");
  EXPECT_EQ(find_lines(cayley + read("1e-30")).kind, CubicKind::smooth);
  // This keeps the two nodes at x = 1.
  const CubicLines two = checked_lines(cayley + read("1e-30*(x - 1)^2*(y + 3z + 7)"), false);
  EXPECT_EQ(types(two), "A1A1");
  EXPECT_EQ(two.lines.size(), 16U);
  const ExactPolynomial tee = read("(x + y - 6)*(y^2 + z^2 - 3/2*(x - 1)^2) + (5/2*x + 5/2*y - 3)*(x - 3)^2");
  const CubicLines found = checked_lines(mapped(tee, random, 1 << 29), false);
  EXPECT_EQ(found.lines.size(), 16U);
  EXPECT_EQ(real_count(found), 6);
}

TEST(SingularCubic, GivesMoreDigits) {
  const CubicLines found = find_lines(read("x^3 - 3x*y^2 - z"), {.digits = 40});
  int matches = 0;
  for (const Line& line : found.lines)
    for (const auto& value : line.decimals.at(1))
      matches += value[0].find("0.57735026918962576450914878050195745564") != std::string::npos;
  EXPECT_EQ(matches, 2);
}

TEST(SingularCubic, OurBlendsAreSingular) {
  test::Random random(6);
  for (int n = 0; n < test::sized(2, 12); ++n) {
    const test::Placement at = random.placement(random.log_uniform(1e-3, 1e5));
    const Blend tube =
        blend(PipeEnd{at.point({4, 0, 0}), at.direction({-1, 0, 0}), at.scale},
              PipeEnd{at.point({0, 5, 1}), at.direction({0, -1, 0}), at.scale * random.uniform(0.6, 1)});
    const ExactPolynomial cubic = tube.pieces.at(n % tube.pieces.size()).equation().polynomial;
    if (cubic.degree() < 3) continue;
    const CubicLines found = checked_lines(cubic, false);
    EXPECT_EQ(found.kind, CubicKind::isolated_singularities);
    EXPECT_GE(found.singular_points.size(), 2U);
  }
}

const char* const paper_f1 =
    "16x^3 - 10y^3 - 156z^3 + 3x^2*y + 101x^2*z - 38x*y^2 + 72y^2*z + 39x*z^2 - 74y*z^2 - 81x*y*z - 389x^2 - "
    "98y^2"
    " + 1988z^2 + 470x*y - 291x*z + 318y*z + 332x - 718y - 8114z + 11082";

TEST(Bajaj, ReproducesThePrintedPolynomial) {
  EXPECT_EQ(
      bajaj_polynomial(read(paper_f1), {1, 2, 3}).polynomial,
      read("t(t-2)(t+4)(t+8)(2t-1)(2t+1)(3t-1)(4t-3)(4t+7)(4t+17)(4t-43)(5t-1)(5t+11)(5t-16)(5t+24)(5t+32)"
           "(5t+74)(8t-11)(20t+71)(25t-8)(37t-32)(205t-116)(215t+32)(295t+1216)(755t-4576)",
           "t"));
  const ExactPolynomial eckardt =
      bajaj_polynomial(read("z(1+x)^2 + x^3 + 2y^3 - z^3"), {-1, 1, 1}).polynomial;
  EXPECT_EQ(eckardt(-1, 0), 0);
  EXPECT_EQ(eckardt.derivative(0).derivative(0)(-1, 0), 0);
}

TEST(Bajaj, HasARootForEachLine) {
  // The second has no rational point.
  std::vector<std::string> equations{paper_f1, "5x^3 + 9y^3 + 10z^3 + 12", "x^3 + y^3 + z^3 + 1"};
  for (const auto& entry : reference("cubics.json")) {
    if (entry["smooth"]) equations.push_back(entry["equation"]);
    if (entry["name"] != "bajaj_F4" && entry["name"] != "bajaj_F5") continue;
    const ExactPolynomial printed = bajaj_polynomial(read(entry["equation"])).polynomial;
    EXPECT_EQ(printed(entry["name"] == "bajaj_F4" ? Rational(-1, 11) : Rational(-55, 69), 0), 0);
  }
  for (const std::string& equation : equations) {
    SCOPED_TRACE(equation);
    const BajajPolynomial b = bajaj_polynomial(read(equation));
    ASSERT_EQ(b.polynomial.degree(), 27);
    for (const Line& line : find_lines(read(equation)).lines) {
      const auto at = [&](const ExactPolynomial& f, int n) {
        Complex sum = f.coefficient({}).to_double() * line.points[n][3];
        for (int k = 0; k < 3; ++k) sum += f.derivative(k).coefficient({}).to_double() * line.points[n][k];
        return sum;
      };
      const auto crossing = [&](const ExactPolynomial& f) {
        return at(f, 0) * at(b.plane, 1) - at(f, 1) * at(b.plane, 0);
      };
      EXPECT_LT(residual(b.polynomial, {crossing(b.numerator) / crossing(b.denominator), 1, 1, 1}), 1e-8);
    }
  }
}

TEST(Bajaj, RefusesWhatHasNoSuchPolynomial) {
  EXPECT_THROW((void)bajaj_polynomial(read("x*y*z - 1")), GeometryError);
  EXPECT_THROW((void)bajaj_polynomial(read("x*y - 1")), InputError);
  for (const std::array<Rational, 3>& point :
       {std::array<Rational, 3>{1, 1, 1}, {-1, 0, 0}, {-1, 2, -2}, {2, -1, -2}})
    EXPECT_THROW((void)bajaj_polynomial(read("x^3 + y^3 + z^3 + 1"), point), GeometryError);
}

ParametricLines from_map(const std::string& x, const std::string& y, const std::string& z,
                         const std::string& w) {
  return find_parametric_lines({read(x, "st"), read(y, "st"), read(z, "st"), read(w, "st")});
}

TEST(Bajaj, FindsTheLinesOfAParametrization) {
  const ParametricLines chen = from_map("s^2*t - 5s*t^2 + 3s^2 + s", "-3s*t^2 + 2s^2 + s*t",
                                        "3/2*s^2 - 5/2*s + t", "s^2/2 + t^2 - 3/2*s");
  EXPECT_EQ(chen.lines.family, Family::F1);
  EXPECT_EQ(std::ranges::count(chen.base_points, true, &ParametricLines::BasePoint::real), 6);
  EXPECT_THROW(from_map("s", "t", "s*t", "1"), GeometryError);
  EXPECT_THROW(from_map("s", "s^2", "s^3", "1"), GeometryError);
  EXPECT_THROW(from_map("s", "t", "s^4 + t^3", "1"), GeometryError);
  EXPECT_THROW(from_map("s", "t", "s^5", "1"), InputError);
  EXPECT_THROW(from_map("s", "t", "s^3", "0"), InputError);
  for (const auto& entry : reference("cubics.json")) {
    if (!entry.contains("skew_line_parametrization")) continue;
    const auto& map = entry["skew_line_parametrization"];
    const ParametricLines found = from_map(map["X"], map["Y"], map["Z"], map["W"]);
    EXPECT_EQ(found.cubic, read(entry["equation"]));
    EXPECT_EQ(entry["real_lines"], real_count(found.lines));
    EXPECT_EQ(std::ranges::count_if(found.base_points, [](const auto& p) { return p.point[2] == 1.0; }), 5);
  }
}

TEST(Bajaj, ConjugatePairsOfBasePointsGiveTheFamily) {
  // The minors of a 3 by 4 matrix of linear forms are cubics with six base points.
  test::Random random(7);
  const auto entry = [&] {
    ExactPolynomial sum = Rational(random.integer(-20, 20));
    for (int v = 0; v < 2; ++v) sum = sum + Rational(random.integer(-20, 20)) * ExactPolynomial::variable(v);
    return sum;
  };
  for (int n = 0; n < test::sized(12, 200); ++n) {
    std::array<std::array<ExactPolynomial, 3>, 4> m;
    for (auto& column : m) column = {entry(), entry(), entry()};
    std::array<ExactPolynomial, 4> map;
    for (int k = 0; k < 4; ++k) {
      const auto at = [&](int i, int j) { return m[(k + 1 + i) % 4][j % 3]; };
      for (int j = 0; j < 3; ++j)
        map[k] = map[k] + at(0, j) * (at(1, j + 1) * at(2, j + 2) - at(1, j + 2) * at(2, j + 1));
    }
    const ParametricLines found = find_parametric_lines(map);
    ASSERT_EQ(found.base_points.size(), 6U);
    const auto complex = std::ranges::count(found.base_points, false, &ParametricLines::BasePoint::real);
    EXPECT_EQ(found.lines.family, static_cast<Family>(1 + complex / 2));
  }
}

}  // namespace
}  // namespace cubica
