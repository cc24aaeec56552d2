#include <gtest/gtest.h>

#include <cubica/base_points.hpp>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/implicitize.hpp>
#include <cubica/mu_basis.hpp>
#include <fstream>
#include <nlohmann/json.hpp>
#include <regex>

#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

using Complex = std::complex<double>;
using Point = std::vector<Complex>;

ExactPolynomial read(const std::string& text) { return parse_equation(text, "stj").polynomial; }
RationalMap map_of(const std::array<std::string, 4>& text) {
  return {read(text[0]), read(text[1]), read(text[2]), read(text[3])};
}
RationalMap recorded_map(const nlohmann::json& entry) {
  std::array<std::string, 4> text;
  for (int v = 0; v < 4; ++v)
    text[v] = std::regex_replace(entry[std::string(1, "XYZW"[v])].get<std::string>(), std::regex("I"), "j");
  return map_of(text);
}

Complex value(const ExactPolynomial& f, const Point& point) {
  Complex sum;
  for (const auto& term : f.terms()) {
    Complex product = term.coefficient.to_double();
    for (std::size_t v = 0; v < point.size(); ++v)
      for (int k = 0; k < term.exponents[v]; ++k) product *= point[v];
    sum += product;
  }
  return sum;
}

Point recorded_point(const nlohmann::json& texts) {
  Point point;
  for (const std::string text : texts)
    point.push_back(value(read(std::regex_replace(text, std::regex("I"), "j")), {0, 0, Complex(0, 1)}));
  return point;
}

Point unit(Point point) {
  double size = 0;
  for (const Complex& c : point) size = std::hypot(size, std::abs(c));
  for (Complex& c : point) c /= size;
  return point;
}

/// What is left of a unit vector outside the span of the others.
double distance(const Point& point, std::vector<Point> span) {
  span.push_back(unit(point));
  for (std::size_t i = 0; i + 1 < span.size(); ++i) {
    span[i] = unit(span[i]);
    for (std::size_t j = i + 1; j < span.size(); ++j) {
      Complex dot;
      for (std::size_t v = 0; v < point.size(); ++v) dot += std::conj(span[i][v]) * span[j][v];
      for (std::size_t v = 0; v < point.size(); ++v) span[j][v] -= dot * span[i][v];
    }
  }
  double size = 0;
  for (const Complex& c : span.back()) size += std::abs(c);
  return size;
}

Point seam_point(const Seam& seam, double t) {
  Point point(4);
  for (int v = 0; v < 4; ++v)
    for (auto k = seam.coefficients[v].size(); k-- > 0;) point[v] = point[v] * t + seam.coefficients[v][k];
  return unit(point);
}

/// A square matrix with its inverse; at first the identity.
struct Change {
  std::array<std::array<Rational, 4>, 4> matrix, inverse;

  Change() {
    for (int i = 0; i < 4; ++i) matrix[i][i] = inverse[i][i] = 1;
  }
  const Rational& operator()(int i, int j) const { return matrix[i][j]; }
};

Point times(const Change& matrix, const Point& point) {
  Point result(point.size());
  for (std::size_t i = 0; i < point.size(); ++i)
    for (std::size_t j = 0; j < point.size(); ++j) result[i] += matrix.matrix[i][j].to_double() * point[j];
  return result;
}

Change invertible(int size, test::Random& random) {
  Change change;
  for (int step = 0; step < 3 * size; ++step) {
    const int i = step % size;
    const int j = (i + random.integer(1, size - 1)) % size;
    const Rational factor(random.integer(-2, 2), 2);
    for (int k = 0; k < size; ++k) {
      change.matrix[i][k] += factor * change.matrix[j][k];
      change.inverse[k][j] -= factor * change.inverse[k][i];
    }
  }
  return change;
}

ExactPolynomial homogenize(const ExactPolynomial& f, int variable = 3, int degree = 0) {
  auto terms = f.terms();
  for (auto& term : terms) {
    Exponents& e = term.exponents;
    e[variable] = std::max(degree, f.degree()) - e[0] - e[1] - e[2];
  }
  return ExactPolynomial(terms);
}

RationalMap changed(const RationalMap& map, int degree, const Change& parameters, const Change& space) {
  RationalMap linear;
  for (int i = 0; i < 3; ++i)
    linear[i] =
        parameters(i, 0) * read("s") + parameters(i, 1) * read("t") + ExactPolynomial(parameters(i, 2));
  RationalMap result;
  for (int j = 0; j < 4; ++j) {
    const ExactPolynomial entry = homogenize(map[j], 2, degree).substitute(linear);
    for (int i = 0; i < 4; ++i) result[i] = result[i] + space(i, j) * entry;
  }
  return result;
}

void expect_on(const ExactPolynomial& equation, const Seam& seam, const Change& back) {
  const ExactPolynomial form = homogenize(equation);
  double size = 0;
  for (const auto& term : form.terms()) size += std::abs(term.coefficient.to_double());
  EXPECT_LT(std::abs(value(form, unit(times(back, seam_point(seam, 0.7))))), 1e-10 * size);
}

void expect_mu_basis(const RationalMap& map, const MuBasisForm& form) {
  const RationalMap product = outer_product(form.basis);
  ASSERT_FALSE(product[3].is_zero());
  const Rational kappa = product[3].terms()[0].coefficient / map[3].terms()[0].coefficient;
  for (int v = 0; v < 4; ++v) EXPECT_EQ(product[v], kappa * map[v]);
  EXPECT_TRUE(homogenize(form.equation).substitute(map).is_zero());
  for (int k = 0; k < 2; ++k) {
    const ExactPolynomial below = homogenize(form.inverse[k].denominator, 3, 2).substitute(map);
    EXPECT_FALSE(below.is_zero());
    EXPECT_EQ(homogenize(form.inverse[k].numerator, 3, 2).substitute(map),
              ExactPolynomial::variable(k) * below);
  }
}

void expect_recorded(const nlohmann::json& entry, const Change& parameters, const Change& space) {
  const RationalMap map = changed(recorded_map(entry), entry["parametric_degree"], parameters, space);
  Change back;
  back.matrix = space.inverse;
  const auto found = base_points(map);
  ASSERT_EQ(found.size(), entry["base_points"].size());
  const auto match = [&](const nlohmann::json& texts) {
    const Point point = recorded_point(texts);
    return std::ranges::find_if(found, [&](const BasePoint& base) {
      return distance(point, {times(parameters, Point(base.point.begin(), base.point.end()))}) < 1e-12;
    });
  };
  for (const auto& recorded : entry["base_points"]) {
    const auto base = match(recorded["point"]);
    ASSERT_NE(base, found.end()) << recorded;
    EXPECT_EQ(base->multiplicity, recorded["multiplicity"]);
    EXPECT_EQ(base->exact.has_value(), recorded["point"].dump().find('I') == std::string::npos);
    EXPECT_TRUE(base->all_seams);
    EXPECT_FALSE(base->seams.empty());
    if (entry["implicit"].is_null()) continue;
    for (const Seam& seam : base->seams)
      expect_on(parse_equation(entry["implicit"].get<std::string>()).polynomial, seam, back);
  }
  for (const auto& recorded : entry.value("seam_curves", nlohmann::json::array())) {
    const auto& seams = match(recorded["base_point"])->seams;
    ASSERT_EQ(seams.size(), 1);
    for (const double t : {0.0, 1.0}) {
      Point point;
      for (const ExactPolynomial& f : recorded_map(recorded))
        point.push_back(value(f, {0, t, Complex(0, 1)}));
      EXPECT_LT(distance(times(space, point), {seam_point(seams[0], 0), seam_point(seams[0], 1e6)}), 1e-9);
    }
  }
  const auto form = minimal_mu_basis(map);
  if (form) expect_mu_basis(map, *form);
  if (entry["map_degree"] != 1 || (entry["degree"] != 2 && entry["degree"] != 3)) {
    EXPECT_FALSE(form);
  } else if (entry.contains("mu_basis")) {
    ASSERT_TRUE(form);
    EXPECT_EQ(form->equation.degree(), entry["degree"]);
    for (const ExactPolynomial& f : form->basis.r) EXPECT_LE(f.degree(), 1);
  }
}

TEST(BasePoints, MatchTheReferenceInAnyCoordinates) {
  std::ifstream file(std::string(CUBICA_SHARED_DIR) + "/reference/parametric.json");
  if (!file) GTEST_SKIP() << "reference/parametric.json is absent";
  test::Random random(1);
  for (const auto& entry : nlohmann::json::parse(file)) {
    if (entry["coefficient_field"] != "Q") continue;
    SCOPED_TRACE(entry["name"].dump());
    expect_recorded(entry, Change(), Change());
    for (int round = 0; round < test::sized(3, 40); ++round) {
      const Change parameters = invertible(3, random);
      expect_recorded(entry, parameters, invertible(4, random));
    }
  }
}

TEST(BasePoints, MatchTheReferenceWithSquareRoots) {
  std::ifstream file(std::string(CUBICA_SHARED_DIR) + "/reference/parametric.json");
  if (!file) GTEST_SKIP() << "reference/parametric.json is absent";
  for (const auto& entry : nlohmann::json::parse(file)) {
    if (entry["coefficient_field"] == "Q") continue;
    RationalMap map;
    for (int v = 0; v < 4; ++v) {
      std::string text = entry[std::string(1, "XYZW"[v])];
      for (const auto& [root, name] : {std::pair("2", "a"), std::pair("3", "b"), std::pair("6", "a*b")})
        text = std::regex_replace(text, std::regex(std::string("sqrt.") + root + "."), name);
      map[v] = parse_equation(text, "stab").polynomial;
    }
    const auto found = base_points(map, {2, 3});
    ASSERT_EQ(found.size(), entry["base_points"].size());
    for (const auto& recorded : entry["base_points"]) {
      const auto base = std::ranges::find_if(found, [&](const BasePoint& other) {
        return distance(recorded_point(recorded["point"]), {Point(other.point.begin(), other.point.end())}) <
               1e-12;
      });
      ASSERT_NE(base, found.end()) << recorded;
      EXPECT_EQ(base->multiplicity, recorded["multiplicity"]);
      ASSERT_EQ(base->seams.size(), 1);
      expect_on(parse_equation(entry["implicit"].get<std::string>()).polynomial, base->seams[0], Change());
    }
  }
}

void expect_degree_formula(const RationalMap& map) {
  int count = 0;
  for (const ExactPolynomial& f : map) count = std::max(count, f.degree() * f.degree());
  const auto surface = implicitize(map);
  for (const ResolvedBasePoint& base : base_points(map)) {
    count -= base.multiplicity;
    for (const Seam& seam : base.seams) {
      if (!seam.exact) continue;
      EXPECT_TRUE(homogenize(surface.equation).substitute(*seam.exact).is_zero());
    }
  }
  EXPECT_EQ(count, surface.equation.degree() * surface.map_degree);
}

TEST(BasePoints, AccountForTheDegreeOfTeapotPatches) {
  std::ifstream file(std::string(CUBICA_SHARED_DIR) + "/real/teapot/teapot.txt");
  if (!file) GTEST_SKIP() << "real/teapot is absent";
  std::vector<std::vector<std::string>> rows;
  for (std::string line; file >> line;) {
    std::istringstream fields(line);
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  const auto bernstein = [](const std::string& v, int k) {
    return Rational(k % 3 == 0 ? 1 : 3) * read(v).power(k) * read("1 - " + v).power(3 - k);
  };
  for (int patch = 1; patch <= 32; ++patch) {
    if (!test::is_thorough() && patch != 21 && patch != 29) continue;
    SCOPED_TRACE(patch);
    RationalMap map{{{}, {}, {}, Rational(1)}};
    for (int k = 0; k < 16; ++k)
      for (int v = 0; v < 3; ++v)
        map[v] = map[v] + read(rows[33 + std::stoi(rows[patch][k])][v]) * bernstein("s", k / 4) *
                              bernstein("t", k % 4);
    expect_degree_formula(map);
  }
}

/// Four random members, of that degree, of an ideal.
RationalMap planted(const std::vector<ExactPolynomial>& ideal, int degree, test::Random& random) {
  RationalMap map;
  for (ExactPolynomial& f : map)
    for (const ExactPolynomial& generator : ideal)
      for (int i = 0; i <= degree - generator.degree(); ++i)
        for (int j = 0; i + j <= degree - generator.degree(); ++j)
          f = f + generator * ExactPolynomial({{{i, j, 0, 0}, random.integer(-99, 99)}});
  return map;
}

TEST(BasePoints, PlantedOnesHaveTheirMultiplicitiesAndSeams) {
  struct Case {
    std::vector<ExactPolynomial> ideal;
    std::size_t points;
    int multiplicity;
    std::size_t seams;
    int depth;
  };
  const std::vector<Case> cases{{{read("s^2"), read("s*t"), read("t^2")}, 1, 4, 1, 0},
                                {{read("s^2"), read("t^3")}, 1, 6, 1, 2},
                                {{read("s - t^2"), read("s^2")}, 1, 4, 1, 3},
                                {{read("s^2 + t^2"), read("s^3"), read("t^3")}, 1, 6, 2, 1},
                                {{read("s^2 - 2"), read("(t - s)^2")}, 2, 2, 1, 1},
                                {{read("s^3 - 2"), read("t^2 - s - 1")}, 6, 1, 1, 0}};
  test::Random random(2);
  for (int round = 0; round < test::sized(1, 10); ++round) {
    for (const Case& expected : cases) {
      const RationalMap map = changed(planted(expected.ideal, 4, random), 4, invertible(3, random), Change());
      const auto found = base_points(map);
      ASSERT_EQ(found.size(), expected.points);
      for (const ResolvedBasePoint& base : found) {
        EXPECT_EQ(base.multiplicity, expected.multiplicity);
        ASSERT_EQ(base.seams.size(), expected.seams);
        EXPECT_EQ(base.seams.back().depth, expected.depth);
      }
      expect_degree_formula(map);
    }
  }
}

TEST(BasePoints, ReachTheLimitOfDegree) {
  test::Random random(3);
  const RationalMap curves = planted({Rational(1)}, 7, random);
  EXPECT_EQ(base_points(planted({curves[0], curves[1]}, 8, random)).size(), 49);
  EXPECT_EQ(base_points(planted({read("s - t^8"), read("s^8")}, 8, random)).at(0).multiplicity, 64);
  EXPECT_TRUE(base_points(planted({read("s^3 + t")}, 11, random)).empty());
  EXPECT_THROW((void)base_points(planted({Rational(1)}, 9, random)), InputError);
  EXPECT_THROW((void)base_points({}), InputError);
}

TEST(MinimalMuBasis, SeparatesTheParametersWhereTheMapAllows) {
  const RationalMap sphere = map_of({"1 - s^2 - t^2", "2t", "2s", "1 + s^2 + t^2"});
  const MuBasisForm form = minimal_mu_basis(sphere).value();
  expect_mu_basis(sphere, form);
  EXPECT_EQ(to_string(form.equation), "x^2 + y^2 + z^2 - 1");
  for (int v = 0; v < 4; ++v) EXPECT_LE(std::max(form.basis.p[v].degree(1), form.basis.q[v].degree(0)), 0);
}

}  // namespace
}  // namespace cubica
