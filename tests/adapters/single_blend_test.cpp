#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepOffsetAPI_MakeOffsetShape.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cubica/error.hpp>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <map>
#include <numbers>

#include "support/blend_checks.hpp"
#include "support/random.hpp"

namespace cubica::test {
namespace {

using occt::to_direction;
using occt::to_point;
using Ends = std::array<ClippedQuadric, 2>;

Ends typed(const char* g1, const char* h1, const char* g2, const char* h2) {
  return {ClippedQuadric{parse_equation(g1), parse_equation(h1)}, {parse_equation(g2), parse_equation(h2)}};
}

ExactPolynomial linear(const Vec3& normal, const Vec3& through) {
  ExactPolynomial sum;
  for (int i = 0; i < 3; ++i) {
    sum = sum + Rational::from_double(normal[i]) *
                    (ExactPolynomial::variable(i) - Rational::from_double(through[i]));
  }
  return sum;
}

/// The volume from the equation alone: each plane of the ends' pencil cuts an ellipse, found here from
/// values of f, and Pappus's rule adds them up.
double integrated_volume(const Blend& blend) {
  const BlendPatch& patch = blend.pieces[0];
  const std::array<Section, 2> ends{patch.section(0), patch.section(1)};
  const LocalEquation f(patch.equation().polynomial, ends[0].center);
  const Vec3 chord = ends[1].center - ends[0].center;
  const Vec3 h1 = cross(ends[0].major, ends[0].minor) / dot(cross(ends[0].major, ends[0].minor), chord);
  const Vec3 h2 = -cross(ends[1].major, ends[1].minor) / dot(cross(ends[1].major, ends[1].minor), chord);
  const double r = norm(ends[0].minor) / 16;
  const auto slice = [&](double t) {
    const Vec3 normal = (1 - t) * h1 - t * h2;
    const Vec3 base = ends[0].center + t * chord;
    const Vec3 a = r * perpendicular(normal);
    const Vec3 b = cross(normalized(normal), a);
    const auto height = [&](const Vec3& offset) { return 1 + dot(h1 + h2, offset); };
    const auto conic = [&](double x, double y) {
      return f.value(base + x * a + y * b) / (patch.type() ? height(x * a + y * b) : 1);
    };
    const double c = conic(0, 0);
    const double xx = (conic(1, 0) + conic(-1, 0)) / 2 - c;
    const double yy = (conic(0, 1) + conic(0, -1)) / 2 - c;
    const double x = (conic(1, 0) - conic(-1, 0)) / 4;
    const double y = (conic(0, 1) - conic(0, -1)) / 4;
    const double xy = (conic(1, 1) - xx - yy - 2 * x - 2 * y - c) / 2;
    const double det = xx * yy - xy * xy;
    const double cx = (xy * y - yy * x) / det;
    const double cy = (xy * x - xx * y) / det;
    const double area = std::numbers::pi * r * r * std::abs(c + x * cx + y * cy) / std::sqrt(det);
    return area * height(cx * a + cy * b) / norm(normal);
  };
  return boost::math::quadrature::gauss_kronrod<double, 21>::integrate(slice, 0.0, 1.0, 8, 1e-8);
}

void expect_faithful(const Blend& blend, const Ends& ends) {
  const TopoDS_Shape solid = step_round_trip(occt::make_solid(blend));
  expect_sound_solid(solid);
  const BlendPatch& patch = blend.pieces[0];
  const Vec3 origin = patch.section(0).center;
  const double size = norm(patch.section(1).center - origin) + norm(patch.section(0).major);
  const LocalEquation f(patch.equation().polynomial, origin);
  const std::vector<Sample> samples = curved_samples(solid);
  for (const Sample& sample : samples) {
    EXPECT_LE(f.distance(sample.point), 1e-9 * size);
    EXPECT_GT(dot(f.gradient(sample.point), sample.normal), 0);
  }
  // Rounded ends have a cubic only to within the tolerance.
  const double end_gap = std::max(1e-9 * size, patch.equation().exact ? 0 : default_tolerance);
  for (const ClippedQuadric& end : ends) {
    const LocalEquation g(end.quadric.polynomial, origin);
    const LocalEquation h(end.plane.polynomial, origin);
    int on_end = 0;
    for (const Sample& sample : samples) {
      if (h.distance(sample.point) > 1e-9 * size) continue;
      ++on_end;
      EXPECT_LE(g.distance(sample.point), end_gap);
      EXPECT_LE(line_angle(g.gradient(sample.point), sample.normal), 1e-8);
    }
    EXPECT_GE(on_end, 5);
  }
  const double expected = integrated_volume(blend);
  EXPECT_NEAR(occt_volume(solid) / expected, 1, 1e-5);
  EXPECT_NEAR(volume(blend) / expected, 1, 1e-7);
}

/// Any two planes cut an ellipsoid in ends that blend, whatever their tangent cones.
Ends random_ends(Random& random) {
  const Placement place = random.placement(random.log_uniform(1e-3, 1e5));
  ExactPolynomial ellipsoid = Rational(-1);
  for (const Vec3& axis : place.axes) {
    ellipsoid = ellipsoid + linear(axis / (place.scale * random.uniform(0.6, 1.6)), place.origin).power(2);
  }
  const Vec3 first = random.direction();
  const bool parallel = random.integer(0, 9) == 0;
  const double flare = random.integer(0, 1) * 2 - 1;
  Ends ends;
  for (int i = 0; i < 2; ++i) {
    const Vec3 normal = i == 0 ? first : parallel ? -first : random.direction();
    const ExactPolynomial h =
        linear(normal / place.scale, place.origin - random.uniform(0.2, 1) * place.scale * normal);
    const ExactPolynomial g = ellipsoid - Rational::from_double(flare * random.log_uniform(0.05, 6)) * h +
                              Rational::from_double(random.uniform(-3, 3)) * h * h;
    const bool exact = random.integer(0, 3) > 0;
    const Rational sign = random.integer(0, 1) * 2 - 1;
    ends[i] = {{exact ? sign * g : to_exact(to_real(g)), exact}, {sign * h, true}};
  }
  return ends;
}

TEST(SingleBlend, GuosExamplesSurviveStep) {
  for (const Ends& ends :
       {typed("-3/2x^2 + y^2 + z^2 + 3x - 3/2", "x - 3", "x^2 - 3/2y^2 + z^2 + 3y - 3/2", "y - 3"),
        typed("x^2 + 2xy + 2xz + 2y^2 + 4yz + 3z^2 - 6x - 4y - 2z + 7", "x + y + z - 2",
              "x^2 + 2xy + 2xz + 2y^2 + 4yz + 3z^2 + 2x - 4y - 2z + 7", "y + z - 2")}) {
    expect_faithful(blend(ends[0], ends[1]), ends);
  }
}

TEST(SingleBlend, SpecialPairsSurviveStep) {
  for (const Ends& ends :
       {typed("x^2+y^2=4", "z", "x^2+y^2=1", "z=5"), typed("x^2+y^2=4", "z", "x^2+y^2=4", "z=5"),
        typed("x^2+y^2=z^2", "z=1", "x^2+y^2=z^2", "z=5"), typed("x^2+y^2=z^2", "z=5", "x^2+y^2=z^2", "z=1"),
        typed("x^2+y^2=4", "z=x/2", "x^2+y^2=4", "z=5+y"), typed("x^2+4y^2=4", "z", "x^2+4y^2=z", "z=3"),
        typed("x^2+y^2+z^2=25", "z=3", "x^2+y^2+z^2=25", "x=9/2"),
        typed("x^2+y^2-z^2=1", "z=-1", "x^2+y^2-z^2=1", "z=2")}) {
    SCOPED_TRACE(to_string(ends[1].quadric) + " at " + to_string(ends[1].plane));
    expect_faithful(blend(ends[0], ends[1]), ends);
  }
}

class RandomSingleBlends : public testing::TestWithParam<unsigned> {};

TEST_P(RandomSingleBlends, SurviveStep) {
  Random random(GetParam());
  std::map<BlendType, int> types;
  for (int made = 0, tried = 0, lost = 0; made < 250 && !HasFailure(); ++tried) {
    ASSERT_LT(tried, 5000);
    const Ends ends = random_ends(random);
    Blend result;
    try {
      result = blend(ends[0], ends[1]);
    } catch (const GeometryError& error) {
      // These ends have a tangent cubic, though not always a tube. Rounding can lose it, but only
      // where the ends almost touch, which magnifies errors a thousand times.
      if (std::string(error.what()).starts_with("no cubic")) {
        ASSERT_FALSE(ends[0].quadric.exact && ends[1].quadric.exact) << error.what();
        ASSERT_LE(++lost, 2) << error.what();
      }
      continue;
    }
    const BlendType type = result.pieces[0].type().value();
    SCOPED_TRACE(testing::Message() << "try " << tried << ", bulge " << bulge(result));
    EXPECT_EQ(result.pieces[0].degree(), (std::array{type == BlendType::F3 ? 2 : 4, 2}));
    expect_faithful(result, ends);
    ++types[type];
    ++made;
  }
  for (const BlendType type : {BlendType::F3, BlendType::F4, BlendType::F5}) EXPECT_GE(types[type], 5);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomSingleBlends, testing::Values(1, 2));

TEST(SingleBlend, ClassifiesLikeOcctAndInverts) {
  const auto ends = typed("y^2+z^2=4", "x=-4", "x^2+z^2=7.75", "y=3.5");
  const Blend elbow = blend(ends[0], ends[1]);
  BRepClass3d_SolidClassifier classifier(occt::make_solid(elbow));
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    const gp_Pnt point = to_point(random.point(6));
    classifier.Perform(point, 1e-7);
    EXPECT_EQ(occt::classify(elbow, point), classifier.State());
  }
  const auto surfaces = occt::make_surfaces(elbow.pieces[0]);
  for (int i = 0; i < 100; ++i) {
    const gp_Pnt point = surfaces[i % 4]->Value(random.uniform(0, 1), i % 4 + random.uniform(0, 1));
    const auto [u, v] = elbow.pieces[0].parameters(occt::to_vec3(point));
    EXPECT_LT(surfaces[i % 4]->Value(u, v).Distance(point), 1e-12);
  }
}

TEST(SingleBlend, TakesOcctQuadrics) {
  const gp_Pln first(gp_Pnt(-8, 0, 0), gp::DX());
  const gp_Pln second(gp_Pnt(0, 7, 0), gp::DY());
  const ClippedQuadric pipe = occt::clipped(gp_Cylinder(gp_Ax3(gp::Origin(), gp::DX()), 1), first);
  for (const ClippedQuadric& other :
       {occt::clipped(gp_Cone(gp_Ax3(second.Location(), gp::DY()), 0.2, 4), second),
        occt::clipped(gp_Sphere(gp_Ax3(gp_Pnt(0, 7, 0), gp::DY()), 4), second)}) {
    const Blend result = blend(pipe, other);
    expect_faithful(result, {pipe, other});
    EXPECT_EQ(occt::make_faces(result).size(), 4U);
  }
}

TopoDS_Shape pipe_behind(const PipeEnd& end) {
  const gp_Ax2 frame(to_point(end.center), to_direction(-end.direction));
  if (end.slope == 0) return BRepPrimAPI_MakeCylinder(frame, end.radius, end.radius).Shape();
  return BRepPrimAPI_MakeCone(frame, end.radius, end.radius * (1 - end.slope), end.radius).Shape();
}

TEST(SingleBlend, WorksInOcctsModellingOperations) {
  Random random(4);
  for (int i = 0; i < 12; ++i) {
    SCOPED_TRACE(i);
    const Placement place = random.placement(random.uniform(20, 60));
    const double bend = random.uniform(0.3, 1.4);
    const auto end = [&](const Vec3& inward, double slope) {
      const double radius = random.uniform(0.3, 0.55);
      return PipeEnd{place.point(-std::sqrt(1 - radius * radius) * inward), place.direction(inward),
                     place.scale * radius, slope};
    };
    const PipeEnd from = end({1, 0, 0}, 0);
    const PipeEnd to = end({-std::cos(bend), -std::sin(bend), 0}, i % 3 == 0 ? 0 : random.uniform(-0.2, 0.2));
    const TopoDS_Shape solid = step_round_trip(occt::make_solid(blend(from, to, {.pieces = 1})));
    const double whole = occt_volume(solid);

    const TopoDS_Shape fused =
        BRepAlgoAPI_Fuse(BRepAlgoAPI_Fuse(solid, pipe_behind(from)).Shape(), pipe_behind(to));
    EXPECT_TRUE(is_valid(fused));
    EXPECT_EQ(count_of(fused, TopAbs_SOLID), 1);
    EXPECT_NEAR(occt_volume(fused) / (whole + occt_volume(pipe_behind(from)) + occt_volume(pipe_behind(to))),
                1, 1e-5);

    const TopoDS_Shape cut =
        BRepAlgoAPI_Cut(solid, BRepPrimAPI_MakeBox(to_point(place.origin), 200, 200, 200).Shape());
    EXPECT_TRUE(is_valid(cut));
    EXPECT_LT(occt_volume(cut), 0.9999 * whole);
    EXPECT_GT(occt_volume(cut), 0.3 * whole);

    BRepOffsetAPI_MakeOffsetShape offset;
    offset.PerformByJoin(BRepBuilderAPI_Copy(solid), 0.5, 1e-6);
    ASSERT_TRUE(offset.IsDone());
    EXPECT_TRUE(is_valid(offset.Shape()));
    EXPECT_GT(occt_volume(offset.Shape()), whole);

    EXPECT_EQ(BRepMesh_IncrementalMesh(solid, 0.02).GetStatusFlags(), 0);
    GProp_GProps meshed;
    BRepGProp::VolumeProperties(solid, meshed, false, false, true);
    EXPECT_NEAR(meshed.Mass() / whole, 1, 0.01);
  }
}

}  // namespace
}  // namespace cubica::test
