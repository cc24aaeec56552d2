#include <gmock/gmock.h>

#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRep_Builder.hxx>
#include <Geom2d_Curve.hxx>
#include <TopExp.hxx>
#include <cubica/error.hpp>
#include <cubica/fittings.hpp>
#include <fstream>
#include <numbers>

#include "support/blend_checks.hpp"
#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using testing::HasSubstr;
using Ends = std::array<PipeEnd, 2>;

/// Every edge between curved faces is smooth, and every edge on a cap is tangent to that end's cone.
void expect_tangent(const TopoDS_Shape& solid, const Ends& ends) {
  TopTools_IndexedDataMapOfShapeListOfShape edges;
  TopExp::MapShapesAndAncestors(solid, TopAbs_EDGE, TopAbs_FACE, edges);
  int rims = 0;
  double worst = 0;
  for (int i = 1; i <= edges.Extent(); ++i) {
    for (const double t : {0.0, 0.4, 1.0}) {
      std::vector<Sample> samples;
      for (const TopoDS_Shape& shape : edges(i)) {
        const TopoDS_Face& face = TopoDS::Face(shape);
        if (BRepAdaptor_Surface(face, false).GetType() == GeomAbs_Plane) continue;
        double first = 0;
        double last = 0;
        const auto pcurve = BRep_Tool::CurveOnSurface(TopoDS::Edge(edges.FindKey(i)), face, first, last);
        samples.push_back(sample_at(face, pcurve->Value(std::lerp(first, last, t))));
      }
      if (samples.size() == 2) {
        worst = std::max(worst, angle_between(samples[0].normal, samples[1].normal));
        continue;
      }
      const auto miss = [&](const PipeEnd& end) {
        const Vec3 radial = samples[0].point - end.center;
        const double off = norm(radial) - end.radius;
        return std::hypot(dot(radial, normalized(end.direction)),
                          std::min(std::abs(off), std::abs(off + end.wall)));
      };
      const PipeEnd& end = miss(ends[0]) < miss(ends[1]) ? ends[0] : ends[1];
      EXPECT_LE(miss(end), 1e-7);
      const Vec3 outward = normalized(samples[0].point - end.center) - end.slope * normalized(end.direction);
      worst = std::max(worst, line_angle(outward, samples[0].normal));
      ++rims;
    }
  }
  EXPECT_LE(worst, 1e-8);
  EXPECT_GE(rims, 6);
}

/// The circle through three points of each section stays near the range of the end radii.
void expect_size_kept(const Blend& blend, const Ends& ends) {
  EXPECT_LE(bulge(blend), 0.02);
  if (ends[0].slope != 0 || ends[1].slope != 0) return;
  for (const BlendPatch& piece : blend.pieces) {
    for (int i = 0; i <= 20; ++i) {
      const Vec3 a = piece.point(i / 20.0, 1.3) - piece.point(i / 20.0, 0);
      const Vec3 b = piece.point(i / 20.0, 2.7) - piece.point(i / 20.0, 0);
      const double radius = norm(a) * norm(b) * norm(a - b) / (2 * norm(cross(a, b)));
      EXPECT_LE(radius, 1.02 * std::max(ends[0].radius, ends[1].radius));
      EXPECT_GE(radius, 0.98 * std::min(ends[0].radius, ends[1].radius));
    }
  }
}

void expect_good_fitting(const Blend& blend, const Ends& ends) {
  EXPECT_LE(blend.pieces.size(), 16U);
  expect_size_kept(blend, ends);
  const TopoDS_Shape solid = step_round_trip(occt::make_solid(blend));
  expect_sound_solid(solid);
  expect_tangent(solid, ends);
  EXPECT_NEAR(occt_volume(solid) / volume(blend), 1, 1e-5);
  if (ends[0].wall == 0) return;
  const auto nominal = [](const PipeEnd& end) { return end.wall / std::hypot(1, end.slope); };
  EXPECT_GE(thinnest_wall(blend).value(), 0.95 * std::min(nominal(ends[0]), nominal(ends[1])));
}

Blend expect_joined(const Ends& ends) {
  Blend result = blend(ends[0], ends[1]);
  expect_good_fitting(result, ends);
  return result;
}

/// The least bend radius of the Hermite cubic whose end speeds are the distance between the ends.
double least_bend_radius(const Ends& ends) {
  const Vec3 chord = ends[1].center - ends[0].center;
  const Vec3 a = norm(chord) * ends[0].direction;
  const Vec3 b = -norm(chord) * ends[1].direction;
  double least = HUGE_VAL;
  for (int i = 0; i <= 200; ++i) {
    const double t = i / 200.0;
    const Vec3 second = 6 * chord - 4 * a - 2 * b;
    const Vec3 third = 6 * (a + b - 2 * chord);
    const Vec3 velocity = a + t * second + t * t / 2 * third;
    least = std::min(least, std::pow(norm(velocity), 3) / norm(cross(velocity, second + t * third)));
  }
  return least;
}

Ends random_pair(Random& random, double radius, double distance) {
  for (;;) {
    const Vec3 origin = distance * random.direction();
    Ends ends{PipeEnd{origin, random.direction(), radius},
              PipeEnd{origin + radius * random.log_uniform(1.5, 20) * random.direction(), random.direction(),
                      radius * (random.integer(0, 3) == 0 ? 1 : random.log_uniform(0.4, 2))}};
    if (least_bend_radius(ends) < 1.25 * std::max(ends[0].radius, ends[1].radius)) continue;
    if (random.integer(0, 3) == 0) {
      for (PipeEnd& end : ends) end.slope = random.uniform(-0.25, 0.25);
    }
    return ends;
  }
}

struct Batch {
  unsigned seed;
  double radius;
  double distance;
};

class RandomChains : public testing::TestWithParam<Batch> {};

// The round trip takes a hundred times as long as the blend. CUBICA_THOROUGH=1 gives it to every pair.
TEST_P(RandomChains, JoinEveryPair) {
  const int stride = sized(10, 1);
  Random random(GetParam().seed);
  for (int i = 0; i < 1000 && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const Ends ends = random_pair(random, GetParam().radius, GetParam().distance);
    const Blend result = blend(ends[0], ends[1]);
    if (i % stride == 0) {
      expect_good_fitting(result, ends);
      continue;
    }
    EXPECT_LE(result.pieces.size(), 16U);
    expect_size_kept(result, ends);
    expect_tangent(occt::make_solid(result), ends);
  }
}

INSTANTIATE_TEST_SUITE_P(Places, RandomChains,
                         testing::Values(Batch{1, 20, 100}, Batch{2, 0.03, 1}, Batch{3, 20, 2e5}));

TEST(Chain, HollowAtAnyScale) {
  Random random(4);
  for (int i = 0; i < 300 && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const double radius = random.log_uniform(1e-2, 1e5);
    Ends ends = random_pair(random, radius, radius);
    const double wall = random.log_uniform(0.02, 0.5) * std::min(radius, ends[1].radius);
    ends[0].wall = wall;
    ends[1].wall = wall * (i % 2 == 0 ? 1 : random.uniform(0.6, 1));
    const Blend result = blend(ends[0], ends[1]);
    EXPECT_GE(thinnest_wall(result).value(), 0.92 * ends[1].wall);  // 95%, and the cones' slopes.
    if (i % 15 == 0) expect_good_fitting(result, ends);
  }
}

TEST(Chain, AlmostCoaxialOrCoplanarEnds) {
  Random random(5);
  for (int i = 0; i < 52; ++i) {
    const double noise = std::pow(10.0, -1 - i / 4);
    SCOPED_TRACE(testing::Message() << i << ", noise " << noise);
    const Placement place = random.placement(10);
    const Vec3 end = i % 4 == 3 ? Vec3{4, 4, 0} : Vec3{i % 4 == 2 ? 0.6 : 3, 0, 0};
    const Vec3 direction = i % 4 == 3 ? Vec3{0, -1, 0} : Vec3{-1, 0, 0};
    expect_joined({PipeEnd{place.origin, place.axes[0], 10},
                   PipeEnd{place.point(end + random.point(noise)),
                           place.direction(direction + random.point(noise)), i % 4 == 0 ? 10.0 : 6.0}});
  }
}

TEST(Chain, CasesThatSweepsAndLoftsFail) {
  EXPECT_EQ(expect_joined({PipeEnd{{}, {1, 0, 0}, 4}, PipeEnd{{6.67, 0, 0}, {-1, 0, 0}, 2}}).pieces.size(),
            1U);
  expect_joined({PipeEnd{{}, {1, 0, 0}, 5, 0, 1}, PipeEnd{{25, 15, 0}, {-1, 0, 0}, 5, 0, 1}});
  for (const double gap : {16.5, 20.0, 40.0})
    expect_joined({PipeEnd{{}, {1, 0, 0}, 6.6}, PipeEnd{{0, gap, 0}, {1, 0, 0}, 6.6}});
  expect_joined({PipeEnd{{}, {1, 0, 0}, 4}, PipeEnd{{13.8, 2, 0}, {-1, -0.3, 0}, 2}});
}

TEST(Chain, UsesTheFewestPieces) {
  const FittingEnd end{2};
  const std::array<double, 4> bulges{0.46, 0.028, 0.005, 0.0016};
  for (int n = 1; n <= 4; ++n)
    EXPECT_NEAR(bulge(elbow(end, end, 90, 3, {.pieces = n})) / bulges[n - 1], 1, 0.1);
  EXPECT_EQ(elbow(end, end, 90, 3).pieces.size(), 3U);
  EXPECT_EQ(elbow(end, end, 90, 3, {.max_bulge = 0.03}).pieces.size(), 2U);
  EXPECT_NEAR(volume(elbow(end, end, 90, 3, {.max_bulge = 1e-5})) / (1.5 * std::pow(std::numbers::pi, 2)), 1,
              2e-5);
}

TEST(Chain, StraightPiecesAreOcctsOwnSurfaces) {
  const auto kinds = [](const Blend& blend) {
    std::vector<GeomAbs_SurfaceType> types;
    for (const TopoDS_Face& face : occt::make_faces(blend))
      types.push_back(BRepAdaptor_Surface(face).GetType());
    return types;
  };
  EXPECT_EQ(kinds(blend(PipeEnd{{}, {1, 0, 0}, 2}, PipeEnd{{5, 0, 0}, {-1, 0, 0}, 2})),
            std::vector{GeomAbs_Cylinder});
  EXPECT_EQ(kinds(blend(PipeEnd{{}, {1, 0, 0}, 2, 0.2}, PipeEnd{{5, 0, 0}, {-1, 0, 0}, 3, -0.2})),
            std::vector{GeomAbs_Cone});
  const Blend bend = elbow({60, 3, 20}, {40, 2, 10}, 90, 90);
  EXPECT_EQ(std::ranges::count(kinds(bend), GeomAbs_Cylinder), 4);
  expect_good_fitting(bend, {PipeEnd{{}, {1, 0, 0}, 30, 0, 3}, PipeEnd{{110, 100, 0}, {0, -1, 0}, 20, 0, 2}});
}

TEST(Chain, TypedEndsGiveTheExactEquation) {
  const Blend one = blend(PipeEnd{{}, {1, 0, 0}, 2}, PipeEnd{{1, 0, 0}, {-1, 0, 0}, 1});
  EXPECT_TRUE(one.pieces[0].equation().exact);
  EXPECT_EQ(one.pieces[0].equation().polynomial, parse_equation("y^2 + z^2 - 4 + 9x^2 - 6x^3").polynomial);
}

TEST(Chain, TensionShapesTheSpine) {
  const PipeEnd from{{}, {1, 0, 0}, 1};
  const PipeEnd to{{0, 10, 0}, {1, 0, 0}, 1};
  EXPECT_EQ(side_of(blend(from, to), {5, 5, 0}), Side::inside);
  EXPECT_EQ(side_of(blend(from, to, {.tension = 1.6}), {5, 5, 0}), Side::outside);
  EXPECT_EQ(side_of(blend(from, to, {.tension = 1.6}), {8, 5, 0}), Side::inside);
}

TEST(Chain, TightBendsAreRefusedWithAdviceThatWorks) {
  for (PipeEnd to :
       {PipeEnd{{0, 1.5, 0}, {1, 0, 0}, 1}, PipeEnd{{0.5, 0.5, 0}, {0, -1, 0}, 1},
        PipeEnd{{5, 0, 0}, {1, 0, 0}, 1}, PipeEnd{{}, {-1, 0, 0}, 1}, PipeEnd{{0.3, 2, 0}, {-1, 0, 0}, 1}}) {
    const PipeEnd from{{}, {1, 0, 0}, 1};
    try {
      std::ignore = blend(from, to);
      ADD_FAILURE() << "joined " << to.center.x << ", " << to.center.y;
    } catch (const GeometryError& error) {
      const std::string message = error.what();
      EXPECT_THAT(message, HasSubstr("tightest bend has a radius of"));
      const std::size_t place = message.rfind(' ', message.find_last_of("0123456789"));
      ASSERT_EQ(std::sscanf(message.c_str() + place, "%lf,%lf,%lf", &to.center.x, &to.center.y, &to.center.z),
                3)
          << message;
      expect_joined({from, to});
    }
  }
  EXPECT_THROW(std::ignore = elbow({2, 0, 10}, {2, 0, 10}, 300, 3), GeometryError);
  EXPECT_THROW(
      std::ignore = blend(PipeEnd{{}, {1, 1, 0}, 1}, PipeEnd{{10, 0, 0}, {-1, 1, 0}, 1}, {.tension = 10}),
      GeometryError);
  EXPECT_THROW(std::ignore = elbow({2, 1}, {2, 1}, 90, 3), InputError);
}

TEST(Chain, HollowTubeAgreesWithOcct) {
  const Blend tube = blend(PipeEnd{{}, {1, 0, 0}, 5, 0, 2}, PipeEnd{{16, 10, 4}, {-1, -1, 0}, 4, 0, 2});
  BRepClass3d_SolidClassifier classifier(occt::make_solid(tube));
  Random random(6);
  for (int i = 0; i < 300; ++i) {
    const gp_Pnt point = occt::to_point(Vec3{8, 4, 2} + random.point(9));
    classifier.Perform(point, 1e-7);
    EXPECT_EQ(occt::classify(tube, point), classifier.State());
  }
  EXPECT_EQ(side_of(tube, {0, 0, 0}), Side::outside);
  for (const double y : {3.0, 4.0, 5.0}) EXPECT_EQ(side_of(tube, {0, y, 0}), Side::on);
  const auto faces = occt::make_faces(tube);
  std::array<TopoDS_Compound, 2> skins;
  for (TopoDS_Compound& skin : skins) BRep_Builder().MakeCompound(skin);
  for (std::size_t i = 0; i < faces.size(); ++i) BRep_Builder().Add(skins[2 * i / faces.size()], faces[i]);
  EXPECT_NEAR(BRepExtrema_DistShapeShape(skins[0], skins[1]).Value(), thinnest_wall(tube).value(), 1e-3);
}

std::vector<std::string> fields(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

class CatalogueReducers : public testing::TestWithParam<ReducerKind> {};

TEST_P(CatalogueReducers, AreSoundAndHollow) {
  const auto table = shared_file("real/tables/Reduct_SCH-STD.csv");
  if (!table) GTEST_SKIP() << "the table of reducers is absent";
  std::ifstream file(*table);
  int count = 0;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    const auto row = fields(line, ';');
    const auto diameters = fields(row.at(3), '>');
    for (std::size_t i = 0; i < diameters.size(); ++i, ++count) {
      SCOPED_TRACE(row[0] + " to " + diameters[i]);
      const FittingEnd from{std::stod(row[2]), std::stod(row[4])};
      const FittingEnd to{std::stod(diameters[i]), std::stod(fields(row[5], '>').at(i))};
      const double length = std::stod(row.at(6));
      const bool eccentric = GetParam() == ReducerKind::eccentric;
      const Blend fitting = reducer(from, to, length, GetParam());
      const Vec3 end{length, eccentric ? (to.diameter - from.diameter) / 2 : 0, 0};
      expect_good_fitting(fitting, {PipeEnd{{}, {1, 0, 0}, from.diameter / 2, 0, from.wall},
                                    PipeEnd{end, {-1, 0, 0}, to.diameter / 2, 0, to.wall}});
      if (eccentric) {
        EXPECT_EQ(side_of(fitting, {0.4 * length, -from.diameter / 2, 0}), Side::on);
      }
    }
  }
  EXPECT_EQ(count, 78);
}

INSTANTIATE_TEST_SUITE_P(Kinds, CatalogueReducers,
                         testing::Values(ReducerKind::concentric, ReducerKind::eccentric));

}  // namespace
}  // namespace cubica::test
