#include <gtest/gtest.h>

#include <bit>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/line_configuration.hpp>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "support/cubics.hpp"
#include "support/thorough.hpp"

namespace cubica {
namespace {

using Complex = std::complex<double>;

ExactPolynomial form_of(const std::string& text) {
  auto terms = parse_equation(text, "xyzw").polynomial.terms();
  for (auto& term : terms) term.exponents[3] = 3 - term.exponents[0] - term.exponents[1] - term.exponents[2];
  return ExactPolynomial(std::move(terms));
}

/// A triangular map times the transpose of another, so never singular.
ExactPolynomial transformed(ExactPolynomial form, test::Random& random) {
  for (const bool upper : {true, false}) {
    std::array<ExactPolynomial, 4> images;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) {
        const int entry = i == j ? random.integer(1, 5) : (i < j) == upper ? random.integer(-5, 5) : 0;
        images[i] = images[i] + Rational(entry) * ExactPolynomial::variable(j);
      }
    }
    form = form.substitute(images);
  }
  return form;
}

double length(const ProjectivePoint& p) {
  return std::sqrt(std::norm(p[0]) + std::norm(p[1]) + std::norm(p[2]) + std::norm(p[3]));
}

/// An orthonormal basis of the line.
std::array<ProjectivePoint, 2> frame(const Line& line) {
  auto [p, q] = line.points;
  const double size = length(q);
  Complex along;
  for (int k = 0; k < 4; ++k) along += p[k] * std::conj(q[k] /= size);
  for (int k = 0; k < 4; ++k) p[k] -= along * q[k];
  const double rest = length(p);
  for (Complex& z : p) z /= rest;
  return {p, q};
}

double distance(ProjectivePoint point, const Line& line) {
  const double size = length(point);
  for (const ProjectivePoint& axis : frame(line)) {
    Complex along;
    for (int k = 0; k < 4; ++k) along += point[k] * std::conj(axis[k]);
    for (int k = 0; k < 4; ++k) point[k] -= along * axis[k];
  }
  return length(point) / size;
}

/// The determinant of the two bases.
double skewness(const Line& a, const Line& b) {
  const auto [p, q] = frame(a);
  const auto [r, s] = frame(b);
  Complex sum;
  for (const auto [i, j, k, l] :
       {std::array{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}) {
    sum += (p[i] * q[j] - p[j] * q[i]) * (r[k] * s[l] - r[l] * s[k]);
  }
  return std::abs(sum);
}

double residual(const RealPolynomial& form, const Line& line) {
  const auto [p, q] = frame(line);
  double worst = 0;
  for (const double angle : {0.0, 0.7, 1.5, 2.3}) {
    Complex sum;
    double size = 0;
    for (const auto& term : form.terms()) {
      Complex product = term.coefficient;
      for (int k = 0; k < 4; ++k) {
        for (int n = 0; n < term.exponents[k]; ++n)
          product *= std::cos(angle) * p[k] + std::sin(angle) * q[k];
      }
      sum += product;
      size += std::abs(term.coefficient);
    }
    worst = std::max(worst, std::abs(sum) / size);
  }
  return worst;
}

long real_count(const CubicLines& cubic) { return std::ranges::count(cubic.lines, true, &Line::real); }
long rational_count(const CubicLines& cubic) {
  return std::ranges::count_if(cubic.lines, [](const Line& line) { return line.exact.has_value(); });
}
long eckardt_count(const LineConfiguration& found) {
  return std::ranges::count_if(found.tritangent_planes,
                               [](const auto& plane) { return plane.eckardt_point.has_value(); });
}
long at_infinity(const CubicLines& cubic) {
  return std::ranges::count_if(cubic.lines,
                               [](const Line& line) { return line.real && line.points[0][3] == 0.0; });
}

void expect_27_lines(const ExactPolynomial& form, const CubicLines& cubic) {
  SCOPED_TRACE(to_string(form));
  ASSERT_EQ(cubic.lines.size(), 27U);
  EXPECT_EQ(real_count(cubic), (std::array{27, 15, 7, 3, 3}[static_cast<int>(cubic.family.value()) - 1]));
  const RealPolynomial rounded = to_real(form);
  for (unsigned i = 0; i < 27; ++i) {
    const Line& line = cubic.lines[i];
    EXPECT_LT(residual(rounded, line), 1e-12);
    EXPECT_EQ(std::popcount(cubic.meets[i]), 10);
    for (unsigned j = 0; j < i; ++j) {
      if ((cubic.meets[i] >> j & 1U) == 0) continue;
      EXPECT_LT(skewness(line, cubic.lines[j]), 1e-10);
    }
    for (int t = 0; line.exact && t < 4; ++t) {
      const auto& [p, q] = *line.exact;
      EXPECT_EQ(form(p[0] + t * q[0], p[1] + t * q[1], p[2] + t * q[2], p[3] + t * q[3]), 0);
    }
  }
}

void expect_configuration(const LineConfiguration& found) {
  const CubicLines& cubic = found.cubic;
  ASSERT_EQ(found.tritangent_planes.size(), 45U);
  for (const TritangentPlane& plane : found.tritangent_planes) {
    for (const int side : plane.lines) {
      for (const ProjectivePoint& p : frame(cubic.lines[side])) {
        EXPECT_LT(std::abs(std::inner_product(p.begin(), p.end(), plane.plane.begin(), Complex())), 1e-12);
      }
      EXPECT_LT(plane.eckardt_point ? distance(*plane.eckardt_point, cubic.lines[side]) : 0, 1e-12);
    }
  }
  std::set<std::set<int>> different;
  for (const DoubleSix& six : found.double_sixes) {
    std::set<int> members;
    for (int a = 0; a < 12; ++a) {
      members.insert(six[a / 6][a % 6]);
      for (int b = 0; b < 12; ++b) {
        EXPECT_EQ((cubic.meets[six[a / 6][a % 6]] >> six[b / 6][b % 6] & 1U) != 0,
                  a / 6 != b / 6 && a % 6 != b % 6);
      }
    }
    different.insert(members);
  }
  EXPECT_EQ(found.double_sixes.size(), 36U);
  EXPECT_EQ(different.size(), 36U);
}

void expect_recorded(const nlohmann::json& entry, const ExactPolynomial& form, const CubicLines& cubic) {
  ASSERT_EQ(cubic.kind == CubicKind::smooth, entry["smooth"].get<bool>());
  if (entry["distinct_lines"].is_string()) {
    EXPECT_GT(cubic.kind, CubicKind::isolated_singularities);
    return;
  }
  EXPECT_EQ(cubic.lines.size(), entry["distinct_lines"].get<std::size_t>());
  EXPECT_EQ(real_count(cubic), entry["real_lines"].get<long>());
  EXPECT_EQ(rational_count(cubic), std::ssize(entry["rational_lines"]));
  if (!cubic.family) return;
  EXPECT_EQ("F" + std::to_string(static_cast<int>(*cubic.family)), entry["family"].get<std::string>());
  expect_27_lines(form, cubic);
  int skew_pairs = 0;
  for (long i = real_count(cubic); i < 27; i += 2)
    skew_pairs += skewness(cubic.lines[i], cubic.lines[i + 1]) > 1e-11 ? 1 : 0;
  EXPECT_EQ(skew_pairs, entry["skew_conjugate_line_pairs"].get<int>());
}

TEST(Lines, ReferenceCubicsGiveTheirValuesInAnyCoordinates) {
  std::ifstream file(CUBICA_SHARED_DIR "/reference/cubics.json");
  if (!file) GTEST_SKIP() << "the reference data is absent";
  test::Random random(1);
  for (const auto& entry : nlohmann::json::parse(file)) {
    SCOPED_TRACE(entry["name"].get<std::string>());
    const ExactPolynomial form = form_of(entry["equation"]);
    const CubicLines cubic = find_lines(parse_equation(entry["equation"].get<std::string>()).polynomial);
    expect_recorded(entry, form, cubic);
    for (int i = 0; i < test::sized(3, 30); ++i) {
      const ExactPolynomial moved = transformed(form, random);
      expect_recorded(entry, moved, find_lines(moved));
    }
    if (!cubic.family) continue;
    EXPECT_EQ(at_infinity(cubic), entry["real_lines_at_infinity"].get<long>());
    for (const auto& recorded : entry["rational_lines"]) {
      const auto holds = [&](const Line& line, int n) {
        ProjectivePoint point;
        for (int k = 0; k < 4; ++k)
          point[k] = Rational::from_string(recorded[n][k].get<std::string>()).to_double();
        return distance(point, line) < 1e-14;
      };
      EXPECT_EQ(
          std::ranges::count_if(
              cubic.lines, [&](const Line& line) { return line.exact && holds(line, 0) && holds(line, 1); }),
          1);
    }
    const LineConfiguration here = find_configuration(form);
    const LineConfiguration there = find_configuration(transformed(form, random));
    for (const LineConfiguration& found : {here, there}) {
      expect_configuration(found);
      EXPECT_EQ(std::ranges::count(found.tritangent_planes, true, &TritangentPlane::real),
                entry["real_tritangent_planes"].get<long>());
    }
    EXPECT_EQ(eckardt_count(here), eckardt_count(there));
  }
}

TEST(Lines, PublicCubicsHave27) {
  const std::vector<std::string> equations = test::public_cubics();
  if (equations.empty()) GTEST_SKIP() << "the public data is absent";
  EXPECT_EQ(equations.size(), 350U);
  for (const std::string& equation : equations)
    expect_27_lines(form_of(equation), find_lines(form_of(equation)));
  EXPECT_EQ(rational_count(find_lines(form_of(equations[0]))), 27);
}

TEST(Lines, RandomCubicsHave27) {
  test::Random random(2);
  for (int i = 0; i < test::sized(1000, 10000); ++i) {
    const ExactPolynomial form = test::random_cubic(random, i % 2 == 0 ? 20 : 1000000);
    expect_27_lines(form, find_lines(form));
  }
}

TEST(Lines, PositionAndScaleDoNotMatter) {
  test::Random random(3);
  for (const std::string scale : {"1e-60", "1e-3", "1", "1e5", "1e40"}) {
    const ExactPolynomial form = test::random_cubic(random, 50);
    for (const std::string shift : {"0", "1e9"}) {
      const auto image = [&](const std::string& v) {
        return parse_equation("(" + v + "-" + shift + "w)/" + scale, "xyzw").polynomial;
      };
      const CubicLines moved =
          find_lines(form.substitute({image("x"), image("y"), image("z"), ExactPolynomial::variable(3)}));
      CubicLines back = moved;
      EXPECT_EQ(moved.family, find_lines(form).family);
      EXPECT_EQ(at_infinity(moved), 0);
      if (shift != "0") continue;
      for (Line& line : back.lines) line.points[0][3] *= std::stod(scale);
      expect_27_lines(form, back);
    }
  }
}

// Cayley's four nodes open into necks or come apart, by the sign.
TEST(Lines, NearlySingularCubicsKeepTheirFamily) {
  test::Random random(4);
  for (const std::string gap : {"1e-3", "1e-9", "1e-20", "1e-45"}) {
    for (const auto& [sign, family] : {std::pair{"-", Family::F1}, {"+", Family::F5}}) {
      const ExactPolynomial form = transformed(form_of("2xyz + x^2 + y^2 + z^2 - 1" + (sign + gap)), random);
      const LineConfiguration found = find_configuration(form);
      EXPECT_EQ(found.cubic.family, family) << sign << gap;
      EXPECT_EQ(eckardt_count(found), 6);
      expect_27_lines(form, found.cubic);
      expect_configuration(found);
    }
  }
  for (const char* singular :
       {"xyz + 1", "x^3", "xyz", "x^2 - y^2z", "x^3 + y^3 + z^3", "z^2 + zx^2 + y^3"}) {
    const ExactPolynomial noise = test::random_cubic(random, 9);
    const ExactPolynomial form = Rational::from_double(1e20) * form_of(singular) + noise;
    const CubicLines cubic = find_lines(form);
    expect_27_lines(form, cubic);
    EXPECT_EQ(cubic.family, find_lines(transformed(form, random)).family);
  }
}

TEST(Lines, EckardtPointsAreCountedExactly) {
  EXPECT_EQ(eckardt_count(find_configuration(form_of("x^3 + y^3 + z^3 + 1"))), 18);
  EXPECT_EQ(eckardt_count(find_configuration(form_of("x^3 + y^3 + z^3 + 1 - (x+y+z+1)^3"))), 10);
  EXPECT_EQ(eckardt_count(find_configuration(form_of("x^3 + y^3 + z^3 + 1 + 1e-150xyz"))), 9);
  EXPECT_EQ(eckardt_count(find_configuration(form_of("x^3 + 2y^3 + 3z^3 + 4 + 5(x+y+z+1)^3"))), 0);
}

TEST(Lines, SaysWhenEckardtPointsAreNotProved) {
  EXPECT_TRUE(find_configuration(form_of("x^3 + y^3 + z^3 + 1")).eckardt_points_proved);
  const LineConfiguration found =
      find_configuration(form_of("(3^380 + 2)x^3 + (5^260 + 2)y^3 + (7^215 + 2)(x + y + z + 1)^3 + 11^175"));
  EXPECT_FALSE(found.eckardt_points_proved);
  EXPECT_EQ(eckardt_count(found), 18);
}

TEST(Lines, TellsLinesAtInfinityFromDistantOnes) {
  EXPECT_EQ(at_infinity(find_lines(form_of("x^3 + 2y^3 + z^2 + z + xy + 5"))), 1);
  EXPECT_EQ(at_infinity(find_lines(form_of("x^3 + 2y^3 + z^2 + z + xy + 5 + 1e-60z^3"))), 0);
}

TEST(Lines, FindsRationalLinesOfGreatHeight) {
  const ExactPolynomial form =
      form_of("(x - 1e40z - 7/3)(x^2 + 2y^2 + 3z + xz) + (y - 3^70z - 1)(z^2 + xy + 5y - 1)");
  EXPECT_EQ(rational_count(find_lines(form)), 1);
}

TEST(Lines, GivesMoreDigits) {
  const ExactPolynomial form = form_of("x^3 + 2y^3 + 3z^3 + 5 + xyz + x");
  const CubicLines cubic = find_lines(form, {.digits = 200});
  const Rational limit = parse_equation("1e-195").polynomial(0, 0);
  for (int i = 0; i < real_count(cubic); ++i) {
    const auto at = [&](int k) {
      const auto& d = cubic.lines[i].decimals;
      return parse_equation("(" + d.at(0)[k][0] + ")+(" + d.at(1)[k][0] + ")").polynomial(0, 0);
    };
    EXPECT_LT(abs(form(at(0), at(1), at(2), at(3))), limit);
  }
  EXPECT_GE(real_count(cubic), 3);
}

TEST(Lines, RefusesWhatIsNoCubicOrPastALimit) {
  for (const char* text : {"0", "x^2 + y^2 - 1", "x^4 - z", "x^3 + w", "1e400x^3 + y^3 + z^3 + 1e-400"}) {
    EXPECT_THROW(std::ignore = find_lines(parse_equation(text, "xyzw").polynomial), InputError) << text;
  }
  EXPECT_THROW(std::ignore = find_lines(form_of("x^3 + y^3 + z^3 + 1"), {.digits = 1001}), InputError);
}

}  // namespace
}  // namespace cubica
