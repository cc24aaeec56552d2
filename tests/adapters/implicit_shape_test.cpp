// Equations as faces and solids, judged after a STEP round trip.
#include <GCPnts_AbscissaPoint.hxx>
#include <cubica/error.hpp>
#include <cubica/lines.hpp>
#include <nlohmann/json.hpp>

#include "support/cubics.hpp"
#include "support/implicit_checks.hpp"
#include "support/parts.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using std::numbers::pi;

const bool thorough = is_thorough();

ExactPolynomial read(const std::string& text) { return parse_equation(text).polynomial; }

Domain cube(double half) { return BoxDomain{{-half, -half, -half}, {half, half, half}}; }
Domain box(const Vec3& low, const Vec3& high) { return BoxDomain{low, high}; }
Domain ball(double radius, const Vec3& centre = {}) { return BallDomain{centre, radius}; }
Domain tetrahedron(double h) {
  return TetrahedronDomain{{{{h, h, h}, {h, -h, -h}, {-h, h, -h}, {-h, -h, h}}}};
}
Domain simplex() { return TetrahedronDomain{{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}}; }

/// A box, a ball or a tetrahedron by turns, each holding the ball of radius 0.4 `reach` about `centre`.
Domain random_domain(Random& random, int turn, const Vec3& centre, double reach) {
  const auto near = [&](const Vec3& p) { return centre + reach * (p + random.point(0.2)); };
  if (turn % 3 == 0) return BoxDomain{near({-1, -1, -1}), near({1, 1, 1})};
  if (turn % 3 == 1) return BallDomain{near({}), reach * random.uniform(1, 1.5)};
  TetrahedronDomain result = std::get<TetrahedronDomain>(tetrahedron(1.6));
  const Placement rotation = random.placement(1);
  for (Vec3& corner : result.corners) corner = near(rotation.direction(corner));
  return result;
}

/// The equation after a random rotation by a whole quaternion, which keeps its kind exactly.
ExactPolynomial placed(const ExactPolynomial& f, Random& random, const Vec3& origin, double scale) {
  const int a = random.integer(1, 9);
  const int b = random.integer(-9, 9);
  const int c = random.integer(-9, 9);
  const int d = random.integer(-9, 9);
  const int n = a * a + b * b + c * c + d * d;
  const int rows[3][3] = {{n - 2 * (c * c + d * d), 2 * (b * c - a * d), 2 * (b * d + a * c)},
                          {2 * (b * c + a * d), n - 2 * (b * b + d * d), 2 * (c * d - a * b)},
                          {2 * (b * d - a * c), 2 * (c * d + a * b), n - 2 * (b * b + c * c)}};
  std::array<ExactPolynomial, 4> local;
  for (int i = 0; i < 3; ++i) {
    for (int k = 0; k < 3; ++k) {
      local[i] = local[i] + Rational(rows[i][k], n) / Rational::from_double(scale) *
                                (ExactPolynomial::variable(k) - Rational::from_double(origin[k]));
    }
  }
  return f.substitute(local);
}

/// Converts and checks. An exception is a failure that shows the command too.
std::optional<Converted> checked(const ExactPolynomial& f, const Domain& domain,
                                 const occt::ConvertOptions& options, bool may_refuse = false) {
  SCOPED_TRACE(command_for(f, domain, options.solid));
  try {
    Converted result(f, domain, options);
    result.check();
    return result;
  } catch (const GeometryError& error) {
    EXPECT_TRUE(may_refuse && std::string(error.what()).find("cross") != std::string::npos) << error.what();
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
  } catch (const Standard_Failure& error) {
    ADD_FAILURE() << error.DynamicType()->Name() << ": " << error.GetMessageString();
  }
  return std::nullopt;
}

double area_of(const std::vector<TopoDS_Face>& faces) {
  double area = 0;
  for (const TopoDS_Face& face : faces) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face, properties, 1e-7);
    area += properties.Mass();
  }
  return area;
}

template <class Parameter>
std::string name_of(const testing::TestParamInfo<Parameter>& info) {
  return info.param.name;
}

TEST(ConvertIntegral, GivesKnownVolumes) {
  const auto expect = [](const char* equation, const Domain& domain, double volume) {
    EXPECT_NEAR(implicit_volume(read(equation), domain) / volume, 1, 1e-6) << equation;
  };
  expect("x + y + z", cube(1), 4);
  expect("x^2 + y^2 + z^2 - 1", cube(1), 4 * pi / 3);
  expect("1 - x^2 - y^2", cube(1), 8 - 2 * pi);
  expect("x^2 + y^2 + z^2 - 1", ball(1, {1, 0, 0}), 5 * pi / 12);
  expect("x^2 + y^2 + z^2 - 1", tetrahedron(3), 4 * pi / 3);
  expect("x^2 + y^2 + z^2 - 1/100", cube(1), 4e-3 * pi / 3);
  expect("x^2 + y^2 - z^2", ball(1), 4 * pi / 3 * (1 - std::sqrt(0.5)));
  expect("x + y + z - 1/2", simplex(), 1.0 / 48);
  expect("xyz", cube(1), 4);
  expect("2xyz + x^2 + y^2 + z^2 - 1", cube(1), pi * pi / 2);
  expect("x^2 + y^2 - z^2 + z^3", box({-1, -1, -0.5}, {1, 1, 2}), pi * (1.0 / 12 + 1.0 / 24 + 1.0 / 64));
}

TEST(ConvertIntegral, BothSidesFillTheDomain) {
  Random random(1);
  for (int i = 0; i < (thorough ? 100 : 4); ++i) {
    const ExactPolynomial f =
        random_cubic(random, 9).substitute({read("x"), read("y"), read("z"), read("1")});
    const Domain domain = i % 2 == 0 ? cube(2) : ball(2);
    // The mirror image is sliced differently.
    const ExactPolynomial other = -f.substitute({read("y"), read("-z"), read("x"), {}});
    const double whole = i % 2 == 0 ? 64 : 32 * pi / 3;
    EXPECT_NEAR((implicit_volume(f, domain) + implicit_volume(other, domain)) / whole, 1, 3e-7)
        << to_string(f);
  }
}

struct Reference {
  std::string name;
  std::string entry;
  bool in_ball = false;
};

void PrintTo(const Reference& reference, std::ostream* out) { *out << reference.name; }

std::vector<Reference> references() {
  std::vector<Reference> all;
  for (const std::string entry : {"bajaj_F1",
                                  "bajaj_F4",
                                  "bajaj_F5",
                                  "chen_example_7",
                                  "guo_example_5_1",
                                  "guo_example_5_2",
                                  "clebsch_diagonal",
                                  "clebsch_diagonal_symmetric",
                                  "fermat",
                                  "cayley_four_nodal",
                                  "small_F1",
                                  "small_F2",
                                  "small_F3",
                                  "small_F4",
                                  "small_F5",
                                  "small_F5_lines_at_infinity",
                                  "one_node",
                                  "ding_dong",
                                  "whitney_umbrella",
                                  "monkey_saddle",
                                  "cone_over_smooth_cubic",
                                  "sphere_and_plane"}) {
    all.push_back({entry + "_box", entry, false});
    all.push_back({entry + "_ball", entry, true});
  }
  return all;
}

class ConvertReference : public testing::TestWithParam<Reference> {};

TEST_P(ConvertReference, GivesASolid) {
  std::ifstream file(CUBICA_SHARED_DIR "/reference/cubics.json");
  if (!file) GTEST_SKIP() << "the reference data are absent";
  const auto entries = nlohmann::json::parse(file);
  ASSERT_EQ(2 * entries.size(), references().size());
  const std::string& name = GetParam().entry;
  const auto entry =
      std::find_if(entries.begin(), entries.end(), [&](const auto& e) { return e["name"] == name; });
  ASSERT_NE(entry, entries.end());
  const ExactPolynomial f = read((*entry)["equation"].get<std::string>());
  const Domain domain = GetParam().in_ball ? ball(6, {0.3, 0.2, 0.1}) : cube(3);
  const bool crosses_itself = name == "whitney_umbrella" || name == "sphere_and_plane";
  auto result = checked(f, domain, {.solid = true}, crosses_itself);
  if (crosses_itself) result = checked(f, domain, {});
  ASSERT_TRUE(result);
  EXPECT_EQ(result->made.exact, name != "cone_over_smooth_cubic");
}

INSTANTIATE_TEST_SUITE_P(, ConvertReference, testing::ValuesIn(references()), name_of<Reference>);

struct Quadric {
  std::string name;
  std::string equation;
  GeomAbs_SurfaceType type = GeomAbs_BSplineSurface;
};

void PrintTo(const Quadric& quadric, std::ostream* out) { *out << quadric.equation; }

const Quadric quadrics[] = {{"plane", "x + 2y - 3z - 1/2", GeomAbs_Plane},
                            {"parallel_planes", "x^2 - 1/4", GeomAbs_Plane},
                            {"sphere", "x^2 + y^2 + z^2 - 5", GeomAbs_Sphere},
                            {"circular_cylinder", "x^2 + y^2 - 1", GeomAbs_Cylinder},
                            {"circular_cone", "x^2 + y^2 - z^2/2", GeomAbs_Cone},
                            {"ellipsoid", "x^2/9 + y^2/2 + z^2 - 1"},
                            {"spheroid", "x^2 + y^2 + 3z^2 - 1"},
                            {"hyperboloid_of_one_sheet", "x^2 + 2y^2 - z^2 - 1/2"},
                            {"hyperboloid_of_two_sheets", "x^2 + 2y^2 - z^2 + 1/4"},
                            {"elliptic_paraboloid", "x^2 + 2y^2 - z - 1/2"},
                            {"hyperbolic_paraboloid", "x^2 - 2y^2 - z"},
                            {"elliptic_cone", "x^2 + 3y^2 - z^2/2"},
                            {"elliptic_cylinder", "x^2/3 + y^2 - 1"},
                            {"parabolic_cylinder", "x^2 - y - 1/2"},
                            {"hyperbolic_cylinder", "x^2 - 2y^2 - 1/4"}};

class ConvertQuadric : public testing::TestWithParam<Quadric> {
 protected:
  static void check(const ExactPolynomial& f, const Domain& domain, bool solid) {
    const auto result = checked(f, domain, {.solid = solid});
    if (!result) return;
    SCOPED_TRACE(command_for(f, domain, solid));
    EXPECT_TRUE(result->made.exact);
    EXPECT_FALSE(result->inner_faces.empty());
    for (const TopoDS_Face& face : result->inner_faces)
      ASSERT_EQ(BRepAdaptor_Surface(face).GetType(), GetParam().type);
  }
};

TEST_P(ConvertQuadric, OnItsAxes) {
  check(read(GetParam().equation), cube(2), true);
  check(read(GetParam().equation), cube(2), false);
}

TEST_P(ConvertQuadric, AtAnyPlaceAndScale) {
  Random random(static_cast<unsigned>(GetParam().name.size() + 100 * GetParam().equation.size()));
  const int first = random.integer(0, 2);
  for (int i = 0; i < (thorough ? 18 : 3); ++i) {
    const double scale = i == 0 ? 1e-3 : i == 1 ? 1e5 : random.log_uniform(1e-3, 1e5);
    const Vec3 origin = random.point(10 * scale);
    const ExactPolynomial f = placed(read(GetParam().equation), random, origin, scale);
    const Domain domain = random_domain(random, first + i, origin, 2.6 * scale);
    check(random.integer(0, 1) == 0 ? f : -f, domain, true);
  }
}

INSTANTIATE_TEST_SUITE_P(, ConvertQuadric, testing::ValuesIn(quadrics), name_of<Quadric>);

/// A perturbed projective image of a model of the family, as random coefficients seldom give F1.
ExactPolynomial random_cubic_of(Family family, Random& random) {
  const char* const models[] = {"x^3 + y^3 + z^3 + w^3 - (x + y + z + w)^3",
                                "x^3 + 3xy^2 + 2yz^2 + w(3x^2 + xy + y^2 + yz + xw)",
                                "x^3 - 3xz^2 - y^3 + w(z^2 - 3xy - 2xw - zw - 2w^2)", "x^3 + y^3 + z^3 + w^3",
                                "xyz + w(x^2 + y^2 + z^2 - w^2)"};
  const ExactPolynomial model = parse_equation(models[static_cast<int>(family) - 1], "xyzw").polynomial;
  const std::array<ExactPolynomial, 4> affine{read("x"), read("y"), read("z"), read("1")};
  while (true) {
    std::array<ExactPolynomial, 4> image;
    for (ExactPolynomial& row : image)
      for (const ExactPolynomial& variable : affine) row = row + Rational(random.integer(-3, 3)) * variable;
    ExactPolynomial f = model.substitute(image) + random_cubic(random, 5).substitute(affine);
    if (find_lines(f).family == family) return f;
  }
}

struct RandomCase {
  explicit RandomCase(int seed) {
    Random random(1000 + seed);
    const double scale = seed % 4 == 3 ? random.log_uniform(1e-3, 1e5) : 1;
    const Vec3 origin = seed % 4 == 3 ? random.point(10 * scale) : Vec3{};
    bool changes_sign = false;
    while (!changes_sign) {
      f = random_cubic_of(static_cast<Family>(seed % 5 + 1), random);
      changes_sign = f(0, 0, 0).sign() * f(0, 0, Rational(1, 2)).sign() < 0;
    }
    if (seed % 4 == 3) f = placed(f, random, origin, scale);
    domain = random_domain(random, seed, origin, scale * random.uniform(1.5, 4));
  }

  ExactPolynomial f;
  Domain domain;
};

class ConvertRandomCubic : public testing::TestWithParam<int> {};

TEST_P(ConvertRandomCubic, GivesASolid) {
  const RandomCase given(GetParam());
  const auto result = checked(given.f, given.domain, {.solid = true});
  ASSERT_TRUE(result);
  EXPECT_TRUE(result->made.exact);
}

INSTANTIATE_TEST_SUITE_P(, ConvertRandomCubic, testing::Range(0, thorough ? 200 : 20));

TEST(ConvertCubic, TypicallyTakesUnder60Faces) {
  std::vector<int> counts;
  for (int seed = 0; seed < (thorough ? 45 : 5); ++seed) {
    const RandomCase given(seed);
    SCOPED_TRACE(command_for(given.f, given.domain, true));
    counts.push_back(count_of(occt::convert(given.f, given.domain, {.solid = true}).shape, TopAbs_FACE));
  }
  std::sort(counts.begin(), counts.end());
  EXPECT_LT(counts[counts.size() / 2], 60) << testing::PrintToString(counts);
}

struct Case {
  std::string name;
  std::string equation;
  Domain domain;
  /// Zero where parts touch, so that either count is right.
  int solids = 0;
  int cavities = 0;
};

void PrintTo(const Case& given, std::ostream* out) { *out << given.equation; }

constexpr const char* cayley = "2xyz + x^2 + y^2 + z^2 - 1";
constexpr const char* ding_dong = "x^2 + y^2 - z^2 + z^3";
constexpr const char* oval_and_sheet = "(x^2 + y^2 + z^2 - 1)(2 - z) + x/10 + y^3/20";

const Case hard_positions[] = {
    {"inscribed_sphere", "x^2 + y^2 + z^2 - 1", cube(1), 1},
    {"around_inscribed_sphere", "1 - x^2 - y^2 - z^2", cube(1), 1},
    {"inscribed_cylinder", "x^2 + y^2 - 1", cube(1), 1},
    {"around_inscribed_cylinder", "1 - x^2 - y^2", cube(1)},
    {"inscribed_ellipsoid", "x^2/9 + y^2/4 + z^2 - 1", box({-3, -2, -1}, {3, 2, 1}), 1},
    {"inscribed_elliptic_cylinder", "x^2/9 + y^2/4 - 1", box({-3, -2, -1}, {3, 2, 1}), 1},
    {"inscribed_cone", "x^2 + y^2 - z^2", box({-1, -1, 0}, {1, 1, 1}), 1},
    {"sphere_tangent_to_edges", "x^2 + y^2 + z^2 - 2", cube(1), 1},
    {"sphere_through_corners", "x^2 + y^2 + z^2 - 3", cube(1), 1},
    {"sphere_that_is_the_ball", "x^2 + y^2 + z^2 - 1", ball(1), 1},
    {"sphere_tangent_to_ball", "(x - 1)^2 + y^2 + z^2 - 1", ball(2), 1},
    {"ellipsoid_tangent_to_ball", "x^2/4 + y^2 + 2z^2 - 1", ball(2), 1},
    {"viviani", "(x - 1)^2 + y^2 - 1", ball(2), 1},
    {"sphere_in_tetrahedron", "x^2 + y^2 + z^2 - 1/3", tetrahedron(1), 1},
    {"sphere_just_past_the_sides", "x^2 + y^2 + z^2 - 1.0001", cube(1), 1},
    {"sphere_just_short_of_the_sides", "0.9999 - x^2 - y^2 - z^2", cube(1), 1, 1},
    {"saddle_tangent_to_side", "z - x^2 + y^2", box({-1, -1, 0}, {1, 1, 2})},
    {"saddle_along_edges", "z - xy", box({0, 0, 0}, {1, 1, 1}), 1},
    {"paraboloid_tangent_to_side", "x^2 + 2y^2 - z", box({-1, -1, 0}, {1, 1, 2}), 1},
    {"plane_through_corners", "x + y + z - 1", box({0, 0, 0}, {1, 1, 1}), 1},
    {"plane_along_edges", "x - y", cube(1), 1},
    {"plane_on_side", "z - 1", cube(1), 1},
    {"cone_with_apex_at_corner", "x^2 + y^2 - z^2", box({0, 0, 0}, {1, 2, 3}), 1},
    {"bore_tangent_to_one_side", "1/4 - (x - 1/2)^2 - y^2", cube(1), 1},
    {"dimple_tangent_to_an_edge", "1/4 - (x - 1/2)^2 - y^2 - (z - 1)^2", cube(1), 1},
    {"funnels_tangent_to_edges", "z^2/4 - x^2 - y^2", box({-1, -1, -1}, {0.5, 1, 1}), 1},
    {"cubic_through_corner", "x^3 + y^3 + z^3 - 1", box({0, 0, 0}, {1, 1, 1}), 1},
    {"cubic_tangent_to_side", "x^2 + y^2 - z + x^3/3 + z^3/5 + xyz", box({-1, -1, 0}, {1, 1, 1}), 1},
    {"cubic_saddle_tangent_to_side", "z - x^2 + y^2 + x^3/3 + z^3/5 + y^3/7", box({-1, -1, 0}, {1, 1, 1})},
    {"monkey_saddle_tangent_to_side", "z - x^3 + 3xy^2", box({-1, -1, 0}, {1, 1, 1})},
    {"cubic_with_line_along_edge", "x(z^2 + y - 2) + y(x^2 - y^2 + z + 1)", box({0, 0, -2}, {2, 2, 2})},
    {"cubic_with_line_on_side", "x^3 + y^3 + z^3 + 1", box({-2, -2, -1}, {2, 2, 2})},
    {"node_on_side", ding_dong, box({-1, -1, 0}, {1, 1, 2}), 1},
    {"node_on_side_through_axis", ding_dong, box({0, -1, -1}, {1, 1, 2})},
    {"nodes_at_corners", cayley, cube(1), 1},
    {"lines_along_tetrahedron", "-2xyz + x^2 + y^2 + z^2 - 1", tetrahedron(1), 1}};

const Case parts[] = {{"whole_domain", "x^2 + y^2 + z^2 - 100", cube(1), 1},
                      {"spherical_cavity", "1 - x^2 - y^2 - z^2", cube(2), 1, 1},
                      {"ellipsoidal_cavity", "1 - x^2 - 2y^2 - 3z^2", ball(2), 1, 1},
                      {"cubic_cavity", std::string("-(") + oval_and_sheet + ")", cube(1.5), 1, 1},
                      {"oval_and_sheet", oval_and_sheet, cube(3), 2},
                      {"small_oval", "(x^2 + y^2 + z^2 - 1/100)(2 - z) + x^3/10 + y^3/20", cube(3), 2},
                      {"two_sheets", "x^2 + 2y^2 - z^2 + 1", cube(2), 2},
                      {"eight_corners", "5/2 - x^2 - y^2 - z^2", cube(1), 8},
                      {"three_parallel_planes", "z^3 - z", cube(2), 2},
                      {"ellipsoid_and_far_plane", "(x^2 + 2y^2 + 3z^2 - 1)(3/2 - z)", cube(2), 2},
                      {"plane_and_imaginary_sphere", "(x^2 + y^2 + z^2 + 1)(x + y - z)", ball(2), 1},
                      {"double_plane_and_plane", "(z - 5)^2 (x - y/3)", cube(2), 1},
                      {"ding_dong_in_tetrahedron", ding_dong, tetrahedron(2.5)},
                      {"egg_and_bowl_of_revolution", "x^2 + y^2 + z^3 - z", cube(1.5), 2},
                      {"vase_of_revolution", "x^2 + y^2 - z^3 - z - 1/2", ball(2), 1},
                      {"binode", "xy - z^3", cube(2), 1},
                      {"cusp", "x^2 + y^2 - z^3", cube(1.5), 1},
                      {"two_binodes", "z^2 - xz - 2x^2 z - 2xz^2 - y^3", ball(1), 1},
                      {"binode_with_eleven_lines", "y^3 - yz^2 + xy^2 - x^2 + xz + xyz", ball(1)},
                      {"thin_box", "x^3 + y^3 + z^3 - 1", box({-2, -2, 0.3}, {2, 2, 0.31}), 1}};

const Case thin[] = {
    {"needle", "x^2/10000 + y^2 + z^2 - 1", ball(200), 1},
    {"disc", "x^2 + y^2 + 10000z^2 - 1", box({-2, -2, -2}, {0.3, 2, 2}), 1},
    {"blade", "x^2/10000 + y^2 + 10000z^2 - 1", box({-101, -1.1, -0.011}, {101, 1.1, 0.011}), 1},
    {"slanted_needle", "(x + y + z)^2/90000 + (x - y)^2 + (y - z)^2 - 1", ball(150), 1},
    {"flat_cylinder", "(x + z/7)^2 + 10000(y - x/3)^2 - 1", cube(2), 1},
    {"narrow_cone", "x^2 + 2y^2 - z^2/10000", ball(1)},
    {"sharp_hyperbolic_cylinder", "1/10000 - xy", cube(2), 2},
    {"stretched_fermat", "x^3/1000000 + y^3 + z^3 - 1", box({-200, -2, -2}, {200, 2, 2}), 1},
    {"cuspidal_cylinder", "(y + z/3)^2 - (x - z/5)^3", box({-1, -1, -1}, {1, 2, 1}), 1},
    {"around_cuspidal_cylinder", "x^3 - y^2", ball(2, {0.1, 0.2, 0}), 1},
    {"cuspidal_cone", "(y + z/3)^2 (z + 3) - (x - z/5)^3", cube(1), 1}};

class ConvertSolid : public testing::TestWithParam<Case> {};

TEST_P(ConvertSolid, HasItsParts) {
  const Case& given = GetParam();
  const auto result = checked(read(given.equation), given.domain, {.solid = true});
  ASSERT_TRUE(result);
  SCOPED_TRACE(command_for(read(given.equation), given.domain, true));
  EXPECT_TRUE(result->made.exact);
  if (given.solids > 0) {
    EXPECT_EQ(count_of(result->shape, TopAbs_SOLID), given.solids);
  }
  if (given.cavities > 0) {
    EXPECT_EQ(count_of(result->shape, TopAbs_SHELL), given.solids + given.cavities);
  }
}

INSTANTIATE_TEST_SUITE_P(Hard, ConvertSolid, testing::ValuesIn(hard_positions), name_of<Case>);
INSTANTIATE_TEST_SUITE_P(Parts, ConvertSolid, testing::ValuesIn(parts), name_of<Case>);

INSTANTIATE_TEST_SUITE_P(Thin, ConvertSolid, testing::ValuesIn(thin), name_of<Case>);

const Case shells[] = {{"fermat", "x^3 + y^3 + z^3 + 1", cube(2)},
                       {"negated_fermat", "-x^3 - y^3 - z^3 - 1", tetrahedron(3)},
                       {"clebsch", "x^3 + y^3 + z^3 + 1 - (x + y + z + 1)^3", ball(4)},
                       {"cayley", cayley, ball(3)},
                       {"oval_and_sheet", oval_and_sheet, cube(3)},
                       {"inward_ellipsoid", "1 - x^2 - 2y^2 - 3z^2", cube(2)}};

class ConvertShell : public testing::TestWithParam<Case> {};

TEST_P(ConvertShell, FollowsTheGradientAndIsWhole) {
  const ExactPolynomial f = read(GetParam().equation);
  const auto shell = checked(f, GetParam().domain, {});
  const auto solid = checked(f, GetParam().domain, {.solid = true});
  ASSERT_TRUE(shell && solid);
  EXPECT_NEAR(area_of(shell->inner_faces) / area_of(solid->inner_faces), 1, 1e-5);
}

INSTANTIATE_TEST_SUITE_P(, ConvertShell, testing::ValuesIn(shells), name_of<Case>);

const Case crossings[] = {{"two_planes", "x^2 - 2y^2", cube(1)},
                          {"three_planes", "xyz", ball(1)},
                          {"three_planes_through_a_line", "xz(x + z)", ball(3, {0, 1, -1})},
                          {"cone_and_tangent_plane", "z(3x^2 - xz + 2yz)", ball(3, {1, 1, 1})},
                          {"cylinder_and_plane", "(x^2 + 2y^2 - 1)(z - x/2)", cube(2)},
                          {"cylinder_over_nodal_cubic", "y^2 - x^2 - x^3", cube(2)}};

class ConvertCrossing : public testing::TestWithParam<Case> {};

TEST_P(ConvertCrossing, GivesFacesAndASolidOrARefusal) {
  const ExactPolynomial f = read(GetParam().equation);
  EXPECT_TRUE(checked(f, GetParam().domain, {}));
  checked(f, GetParam().domain, {.solid = true}, true);
}

INSTANTIATE_TEST_SUITE_P(, ConvertCrossing, testing::ValuesIn(crossings), name_of<Case>);

/// Each has the z axis for its double line.
const std::array<std::string, 2> ruled[] = {{"whitney", "x^2 - y^2 z"},
                                            {"pluecker", "(x^2 + y^2) z - 2xy"},
                                            {"always_crossing", "xyz + x^2 - y^2"},
                                            {"cayley", "xyz + x^2 + y^3"},
                                            {"nodal_cone", "y^2 z - x^2 z - x^3"},
                                            {"cuspidal_cone", "y^2 z - x^3"},
                                            {"cone_with_a_whisker", "(x^2 + y^2) z - x^3"},
                                            {"nodal_cylinder", "xy - x^3 - y^3"},
                                            {"cuspidal_cylinder", "y^2 - x^3"}};

class ConvertRuled : public testing::TestWithParam<std::array<std::string, 2>> {
 protected:
  static void check(const ExactPolynomial& f, const Domain& domain) {
    const auto shell = checked(f, domain, {});
    ASSERT_TRUE(shell);
    EXPECT_TRUE(shell->made.exact);
    // Only crossing sheets excuse a refusal.
    const auto solid =
        checked(f, domain, {.solid = true}, GetParam()[0].find("cuspidal") == std::string::npos);
    if (!solid) return;
    EXPECT_NEAR(area_of(shell->inner_faces) / area_of(solid->inner_faces), 1, 1e-5);
  }
};

TEST_P(ConvertRuled, WhereverItsDoubleLineIs) {
  for (const Domain& domain : {cube(1), ball(2), tetrahedron(1), box({0, -1, -1}, {1, 1, 1}),
                               box({-1, 0, -1}, {1, 1, 1}), box({0, 0, -1}, {1, 1, 1}), ball(1, {1, 0, 0})})
    check(read(GetParam()[1]), domain);
}

TEST_P(ConvertRuled, AtAnyPlaceAndScale) {
  Random random(static_cast<unsigned>(GetParam()[0].size() + 100 * GetParam()[1].size()));
  for (int i = 0; i < (thorough ? 30 : 3); ++i) {
    const double scale = random.log_uniform(1e-3, 1e5);
    const Vec3 origin = random.point(10 * scale);
    const ExactPolynomial f = placed(read(GetParam()[1]), random, origin, scale);
    check(i % 2 == 0 ? f : -f, random_domain(random, i, origin, scale));
  }
}

INSTANTIATE_TEST_SUITE_P(, ConvertRuled, testing::ValuesIn(ruled),
                         [](const auto& info) { return info.param[0]; });

// The rulings are nearly in a side, and pass a pinch point closely.
TEST(ConvertRuledSolid, BesideItsDoubleLine) {
  EXPECT_TRUE(checked(read("yz - xy^2 - z^3"), box({0, 1e-4, 2e-4}, {1, 1, 1}), {.solid = true}));
  EXPECT_TRUE(
      checked(read("(x^2 + z^2)(1 - x) + xz(x - y - 1)"), box({1e-3, -2, -1}, {1, 2, 1}), {.solid = true}));
}

TEST(ConvertRuledSolid, HalfOfWhitneysUmbrella) {
  const auto result = checked(read("x^2 - y^2 z"), box({-1, 0, -1}, {1, 1, 1}), {.solid = true});
  ASSERT_TRUE(result);
  EXPECT_NEAR(tight_volume(result->shape), 2.0 / 3, 1e-6);
}

// Its two rims are the curve x = t² - 1, y = t³ - t.
TEST(ConvertRuledShell, HoldsEverySheet) {
  const auto result = checked(read("y^2 - x^2 - x^3"), box({-2, -9, 0}, {3, 9, 1}), {});
  ASSERT_TRUE(result);
  double length = 0;
  for (int i = 0; i < 4000; ++i) {
    const double t = -2 + (i + 0.5) / 1000;
    length += std::hypot(2 * t, 3 * t * t - 1) / 1000;
  }
  double rims = 0;
  for (const TopoDS_Shape& edge : sub_shapes(result->shape, TopAbs_EDGE)) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    if (curve.GetType() != GeomAbs_Line) rims += GCPnts_AbscissaPoint::Length(curve, 1e-10);
  }
  EXPECT_NEAR(rims / (2 * length), 1, 1e-6);
}

const Case rare_points[] = {{"A3_and_nodes", "xy + z^2 (x + y)", cube(1)},
                            {"A4", "xy + xz^2 + y^2 z", cube(1)},
                            {"A5", "xy + xz^2 + y^3", cube(1)},
                            {"D4_one_sheet", "x^2 + y^3 + z^3", cube(1), 1},
                            {"D4_three_sheets", "x^2 + y^2 z - z^3", cube(1)},
                            {"D5", "x^2 + xz^2 + y^2 z", cube(1)},
                            {"E6", "x^2 + xz^2 + y^3", ball(0.05), 1},
                            {"A3_on_the_ball", "xy + z^2 (x + y)", ball(1, {0.6, 0, 0.8})},
                            {"A5_on_a_side", "xy + xz^2 + y^3", box({-1, -1, -1}, {1, 1, 0})},
                            {"E6_at_a_corner", "x^2 + xz^2 + y^3", box({-1, -1, -1}, {0, 0, 0})},
                            {"E6_with_its_line_on_a_side", "x^2 + xz^2 + y^3", box({-1, -1, -1}, {0, 1, 1})}};

class ConvertRarePoint : public testing::TestWithParam<Case> {
 protected:
  static void check(const ExactPolynomial& f, const Domain& domain, const Vec3& point) {
    const auto result = checked(f, domain, {.solid = true});
    ASSERT_TRUE(result);
    EXPECT_FALSE(result->made.exact);
    EXPECT_LE(std::max(result->farthest, result->made.deviation), 1e-9 * size_of(domain));
    double nearest = INFINITY;
    for (TopExp_Explorer each(result->shape, TopAbs_VERTEX); each.More(); each.Next())
      nearest =
          std::min(nearest, BRep_Tool::Pnt(TopoDS::Vertex(each.Current())).Distance(occt::to_point(point)));
    EXPECT_LT(nearest, 1e-9 * size_of(domain));
  }
};

TEST_P(ConvertRarePoint, IsAVertex) { check(read(GetParam().equation), GetParam().domain, {}); }

TEST_P(ConvertRarePoint, AtAnyPlaceAndScale) {
  Random random(static_cast<unsigned>(GetParam().name.size() + 100 * GetParam().equation.size()));
  for (int i = 0; i < (thorough ? 6 : 1); ++i) {
    const double scale = random.log_uniform(1e-3, 1e5);
    const Vec3 origin = random.point(10 * scale);
    const ExactPolynomial f = placed(read(GetParam().equation), random, origin, scale);
    check(i % 2 == 0 ? f : -f, random_domain(random, random.integer(0, 2), origin, 0.5 * scale), origin);
  }
}

INSTANTIATE_TEST_SUITE_P(, ConvertRarePoint, testing::ValuesIn(rare_points), name_of<Case>);

/// Each is the first part plus a small multiple of the second.
const std::array<std::string, 3> necks[] = {{"one_sheet_near_a_cone", "x^2 + 2y^2 - z^2", "-1"},
                                            {"two_sheets_near_a_cone", "x^2 + 2y^2 - z^2", "1"},
                                            {"cylinder_near_planes", "xy", "1"},
                                            {"saddle_near_planes", "xy", "z"},
                                            {"one_sheet_near_planes", "xy", "z^2 - 1/4"},
                                            {"two_sheets_near_planes", "xy", "z^2 + 1"}};

class ConvertNeck : public testing::TestWithParam<std::array<std::string, 3>> {};

TEST_P(ConvertNeck, TakesFewExactFaces) {
  const auto& [name, base, change] = GetParam();
  Random random(static_cast<unsigned>(name.size() + 100 * change.size()));
  for (int i = 0; i < (thorough ? 30 : 3); ++i) {
    const double small = i == 0 ? 1e-8 : random.log_uniform(1e-9, 1e-2);
    const ExactPolynomial f = read(base) + Rational::from_double(small) * read(change);
    const double scale = random.log_uniform(1, 1e5);
    const Vec3 origin = random.point(10 * scale);
    const auto result = i == 0 ? checked(f, cube(1), {.solid = true})
                               : checked(placed(i % 2 == 0 ? f : -f, random, origin, scale),
                                         random_domain(random, i, origin, scale), {.solid = true});
    EXPECT_TRUE(result && result->made.exact);
  }
}

INSTANTIATE_TEST_SUITE_P(, ConvertNeck, testing::ValuesIn(necks),
                         [](const auto& info) { return info.param[0]; });

const Case nearly_singular[] = {{"fermat_from_afar", "x^3 + y^3 + z^3 - 1", ball(100), 1},
                                {"ding_dong_with_a_neck", "x^2 + y^2 - z^2 + z^3 - 1e-8", cube(1), 1}};

class ConvertNearlySingular : public testing::TestWithParam<Case> {};

TEST_P(ConvertNearlySingular, GivesASolid) {
  const Case& given = GetParam();
  const auto result = checked(read(given.equation), given.domain, {.solid = true});
  ASSERT_TRUE(result);
  EXPECT_LE(result->farthest, 1e-9 * size_of(given.domain));
  EXPECT_EQ(count_of(result->shape, TopAbs_SOLID), given.solids);
}

INSTANTIATE_TEST_SUITE_P(, ConvertNearlySingular, testing::ValuesIn(nearly_singular), name_of<Case>);

TEST(ConvertSewing, KeepsEdgesTightAtAnySize) {
  Random random(4);
  for (const double size : {1e-3, 1e5}) {
    for (const auto& [equation, solid] :
         {std::pair("(x^2 + 2y^2 + 3z^2 - 1)(z - x/2 - 1/5)", false), std::pair("y^2 - x^3", true)}) {
      SCOPED_TRACE(testing::Message() << equation << " at size " << size);
      const Vec3 centre = random.point(10 * size);
      const Vec3 half = size / 2 * Vec3{1, 1, 1};
      const ExactPolynomial f = placed(read(equation), random, centre, size / 3);
      const TopoDS_Shape shape = occt::convert(f, box(centre - half, centre + half), {.solid = solid}).shape;
      EXPECT_TRUE(is_valid(shape));
      // Unsewn, the cells' shells would be four.
      EXPECT_LE(count_of(shape, TopAbs_SHELL), solid ? 1 : 2);
      for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX})
        EXPECT_LE(BRep_Tool::MaxTolerance(shape, type), std::max(2e-7, 5e-7 * size));
    }
  }
}

TEST(ConvertCubic, ApproximatesACylinderOverASmoothCurve) {
  for (const double tolerance : {0.0, 1e-5}) {
    const auto result = checked(read("y^2 - x^3 + x"), cube(2), {.solid = true, .tolerance = tolerance});
    ASSERT_TRUE(result);
    EXPECT_FALSE(result->made.exact);
    EXPECT_GT(result->made.deviation, 0);
    EXPECT_EQ(count_of(result->shape, TopAbs_SOLID), 2);
  }
}

TEST(ConvertHalfEllipsoid, KeepsItsVolumeThroughStep) {
  for (const auto& [a, b] : {std::pair(10, 5), std::pair(32, 12)}) {
    const ExactPolynomial f =
        Rational(1, a * a) * read("x^2") + Rational(1, b * b) * read("y^2 + z^2") - Rational(1);
    const double x = a;
    const double y = b;
    for (const Domain& domain : {box({0, -40, -40}, {40, 40, 40}), box({-x, -y, 0}, {x, y, y})}) {
      const auto result = checked(f, domain, {.solid = true});
      ASSERT_TRUE(result);
      const double volume = 2 * pi * x * y * y / 3;
      EXPECT_NEAR(tight_volume(result->made.shape) / volume, 1, 1e-6);
      EXPECT_NEAR(tight_volume(result->shape) / volume, 1, 1e-6);
      // OCCT's fixed rule is what most programs report.
      EXPECT_NEAR(occt_volume(result->shape) / volume, 1, 1e-5);
    }
  }
}

// A reader that refits the long circles on the ball is off by 3e-5.
TEST(ConvertStep, KeepsTheTrimmingCurvesOfALargeShape) {
  Random random(2);
  for (int i = 0; i < 6; ++i) {
    const ExactPolynomial f = placed(read("1/4 - x^2"), random, random.point(500), 1500);
    const auto result = checked(f, ball(4000), {.solid = true});
    ASSERT_TRUE(result);
    EXPECT_NEAR(tight_volume(result->shape) / tight_volume(result->made.shape), 1, 1e-9);
  }
}

TEST(ConvertRefusal, EmptyResults) {
  for (const char* equation :
       {"x^2 + y^2 + z^2 + 1", "x^2 + y^2 + z^2", "x^2 + 2y^2", "(x - 5)^2 + y^2 + z^2 - 1",
        "(x - 2)^2 + y^2 + z^2 - 1", "x^3 + y^3 + z^3 + 100", "x + 4"}) {
    for (const bool solid : {false, true})
      EXPECT_THROW((void)occt::convert(read(equation), cube(1), {.solid = solid}), GeometryError) << equation;
  }
  EXPECT_THROW((void)occt::convert(read("x^2 + y^2 + z^2 - 100"), cube(1)), GeometryError);
  EXPECT_THROW((void)occt::convert(read("z^2"), cube(1), {.solid = true}), GeometryError);
}

TEST(ConvertRefusal, NamesASingularPointBesideTheBoundary) {
  try {
    std::ignore = occt::convert(read("x(y - 1/2) + xz^2 + (y - 1/2)^3"), box({-1, -1, -1}, {1, 1, 1e-3}));
    FAIL();
  } catch (const GeometryError& error) {
    EXPECT_NE(std::string(error.what()).find("type A5 at (0, 0.5, 0)"), std::string::npos) << error.what();
  }
}

TEST(ConvertRefusal, BadInput) {
  for (const char* equation : {"0", "1", "x^4 + y^4 + z^4 - 1"})
    EXPECT_THROW((void)occt::convert(read(equation), cube(2)), InputError) << equation;
  const ExactPolynomial f = read("x^2 + y^2 + z^2 - 1");
  const Domain flat = TetrahedronDomain{{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}}};
  for (const Domain& domain :
       {cube(0), cube(-1), cube(NAN), cube(INFINITY), ball(0), ball(-1), ball(1, {NAN, 0, 0}), flat})
    EXPECT_THROW((void)occt::convert(f, domain), InputError) << command_for(f, domain, false);
  for (const double tolerance : {-1.0, 1e-14, 1.0})
    EXPECT_THROW((void)occt::convert(f, cube(2), {.tolerance = tolerance}), InputError) << tolerance;
}

TEST(ConvertProgress, NeverPassesItsTotal) {
  int calls = 0;
  const auto progress = [&](std::size_t done, std::size_t total) {
    EXPECT_LE(done, total);
    ++calls;
  };
  (void)occt::convert(read("x^3 + y^3 + z^3 + 1"), cube(2), {.progress = progress});
  EXPECT_GT(calls, 0);
}

}  // namespace
}  // namespace cubica::test
