#include <BRepAdaptor_Curve2d.hxx>
#include <boost/math/quadrature/gauss.hpp>
#include <cubica/error.hpp>
#include <cubica/macro_patch.hpp>
#include <cubica/occt/tetra_patch.hpp>

#include "support/implicit_checks.hpp"
#include "support/meshes.hpp"
#include "support/patches.hpp"

namespace cubica::test {
namespace {

using Corners = TetraPatch::Corners;
using occt::PatchMethod;
constexpr Corners unit{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// By Green's theorem, as OCCT's own integral over trimmed faces can be off in the fifth digit.
double area_of(const TopoDS_Shape& shape) {
  using Gauss = boost::math::quadrature::gauss<double, 20>;
  double area = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face face = TopoDS::Face(faces.Current().Oriented(TopAbs_FORWARD));
    const BRepAdaptor_Surface surface(face);
    const auto strip = [&](const gp_Pnt2d& end) {
      const auto element = [&](double u) {
        gp_Pnt point;
        gp_Vec du;
        gp_Vec dv;
        surface.D1(u, end.Y(), point, du, dv);
        return du.CrossMagnitude(dv);
      };
      return Gauss::integrate(element, surface.FirstUParameter(),
                              std::max(end.X(), surface.FirstUParameter()));
    };
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const BRepAdaptor_Curve2d curve(TopoDS::Edge(edges.Current()), face);
      const auto along = [&](double t) { return strip(curve.Value(t)) * curve.DN(t, 1).Y(); };
      const double step = (curve.LastParameter() - curve.FirstParameter()) / 16;
      for (int i = 0; i < 16; ++i) {
        const double start = curve.FirstParameter() + i * step;
        const double part = Gauss::integrate(along, start, start + step);
        area += edges.Current().Orientation() == TopAbs_FORWARD ? part : -part;
      }
    }
  }
  return area;
}

/// After STEP, one valid shell that lies on the patch and follows its gradient.
void expect_sheet_of(const TetraPatch& patch, const TopoDS_Shape& made) {
  const TopoDS_Shape shape = step_round_trip(made);
  EXPECT_TRUE(is_valid(shape));
  EXPECT_EQ(count_of(shape, TopAbs_SHELL), 1);
  const double size = size_of(TetrahedronDomain{patch.corners()});
  for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) {
    for (const Sample& sample : inner_samples(TopoDS::Face(each.Current()))) {
      const Vec3 gradient = patch.gradient(sample.point);
      ASSERT_LT(std::abs(patch.value(sample.point)), 1e-9 * size * norm(gradient));
      ASSERT_GT(dot(sample.normal, gradient), 0);
    }
  }
}

/// Zero on the edge from corner 0 to `partner` and on the opposite one, and of one sign beside each.
TetraPatch through_opposite_edges(Random& random, double size, int partner, double sign) {
  TetraPatch patch(random_corners(random, size), 3);
  for (const auto& index : TetraPatch::indices(3)) {
    const int near = index[0] + index[partner];
    if (near % 3 != 0) patch[index] = (near == 1 ? sign : -sign) * random.uniform(0.2, 2);
  }
  return patch;
}

TEST(PatchShape, OppositeEdgesGiveOneBiquadraticFace) {
  Random random(1);
  for (int round = 0; round < patch_rounds(6); ++round) {
    SCOPED_TRACE(round);
    TetraPatch patch =
        through_opposite_edges(random, random.log_uniform(1e-3, 1e5), 1 + round % 3, round % 2 == 0 ? 1 : -1);
    if (round % 3 == 0) patch[{1, 1, 1, 0}] *= -0.09;
    const std::array given{patch.elevated(3 + round % 2)};
    const occt::PatchShape sheet = occt::convert(given);
    ASSERT_EQ(sheet.methods[0], PatchMethod::biquadratic);
    EXPECT_EQ(count_of(sheet.shape, TopAbs_FACE), 1);
    expect_sheet_of(patch, sheet.shape);

    const occt::PatchShape solid = occt::convert(given, {.solid = true});
    ASSERT_EQ(solid.methods[0], PatchMethod::biquadratic);
    const TopoDS_Shape read = step_round_trip(solid.shape);
    EXPECT_TRUE(is_valid(read));
    EXPECT_NEAR(tight_volume(read) / implicit_volume(patch.polynomial(), TetrahedronDomain{patch.corners()}),
                1, 1e-5);
  }
}

TEST(PatchShape, MixedSignsBetweenOppositeEdgesGoToTheConverter) {
  Random random(2);
  for (int round = 0; round < patch_rounds(2); ++round) {
    SCOPED_TRACE(round);
    std::array patch{through_opposite_edges(random, 10, 1, 1)};
    patch[0][{2, 0, 1, 0}] *= -1;
    const occt::PatchShape sheet = occt::convert(patch);
    EXPECT_EQ(sheet.methods[0], PatchMethod::converter);
    expect_sheet_of(patch[0], sheet.shape);
  }
}

TEST(PatchShape, PiecesAreSewnIntoTheWholeSheet) {
  Random random(3);
  for (int round = 0; round < patch_rounds(6); ++round) {
    SCOPED_TRACE(round);
    const int degree = round % 4 == 3 ? 2 : 3;
    TetraPatch patch = random_patch(random, random_corners(random, random.log_uniform(1e-3, 1e5)), degree);
    for (const auto& index : TetraPatch::indices(degree)) patch[index] += 2 * index[0] - degree;
    const Vec3 point = random_point(random, patch.corners(), 2 + round % 3);
    const TopoDS_Shape pieces = occt::convert(patch.elevated(3).split(point)).shape;
    expect_sheet_of(patch, pieces);
    EXPECT_LE(BRep_Tool::MaxTolerance(pieces, TopAbs_EDGE),
              std::max(1e-7, 1e-6 * size_of(TetrahedronDomain{patch.corners()})));
    EXPECT_NEAR(area_of(pieces) / area_of(occt::convert(std::array{patch}).shape), 1, 1e-5);
  }
}

/// The weights are in the order of `TetraPatch::indices`.
TetraPatch cubic_with(const std::array<double, 20>& weights) {
  TetraPatch patch(unit, 3);
  for (std::size_t i = 0; i < weights.size(); ++i) patch[TetraPatch::indices(3)[i]] = weights[i];
  return patch;
}

void expect_solid_of(const TetraPatch& patch) {
  const TopoDS_Shape solid = occt::convert(std::array{patch}, {.solid = true}).shape;
  EXPECT_TRUE(is_valid(solid));
  EXPECT_NEAR(tight_volume(solid) / implicit_volume(patch.polynomial(), TetrahedronDomain{patch.corners()}),
              1, 1e-5);
}

TEST(PatchShape, ACurveMayMeetTwoEdgesOfTheSurfaceInAThinTriangle) {
  expect_solid_of(cubic_with({0, 0,    0,    -0.92, 0,     -0.01, -0.18, 0,     -0.01, 0.83,
                              0, 0.88, 0.49, 0.03,  -0.77, -0.73, 0,     -0.41, 0.2,   -0.85}));
}

TEST(PatchShape, ACurveMayRunCloseBesideAnEdgeOfTheSurface) {
  expect_solid_of(cubic_with({0,     -0.98, 0.78,  0,    -0.11, -0.35, 0.01,  0.46, -0.08, 0,
                              -0.51, -0.89, -0.48, 0.41, 0.87,  0,     -0.87, 0.89, 0.45,  0}));
}

TEST(PatchShape, ASideMayMeetTheSurfaceInOneEdgeThreeTimes) {
  expect_solid_of(cubic_with({0, -2, 0, 0, -2, -2, -1, 0, 0, 0, 0, 0, 0, 1, -2, 1, -1, 0, 0, 0}));
}

TEST(PatchShape, CornersEdgesAndTangentsMayBeInterpolatedTogether) {
  Random random(4);
  for (int round = 0; round < patch_rounds(4); ++round) {
    SCOPED_TRACE(round);
    TetraPatch patch = random_patch(random, random_corners(random, random.log_uniform(1e-3, 1e5)), 3);
    // Four zeros hold an edge, and two touch it at a corner.
    for (const int zeros : {4, random.integer(1, 4), random.integer(1, 2)}) {
      const int from = random.integer(0, 3);
      const int to = (from + random.integer(1, 3)) % 4;
      for (int step = 0; step < zeros; ++step) {
        std::array<int, 4> index{};
        index[from] = 3 - step;
        index[to] = step;
        patch[index] = 0;
      }
    }
    if (implicit_volume(patch.polynomial(), TetrahedronDomain{patch.corners()}) > 0) {
      expect_solid_of(patch);
    } else {
      EXPECT_THROW(std::ignore = occt::convert(std::array{patch}, {.solid = true}), GeometryError);
    }
  }
}

TEST(PatchShape, MacroPatchesOfAClosedMeshSewIntoAClosedShell) {
  for (int round = 0; round < std::min(patch_rounds(2), 10); ++round) {
    SCOPED_TRACE(round);
    const double size = round % 2 == 0 ? 1e-3 : 1e5;
    TriangleMesh mesh = round < 2 ? octahedron({1, 1.2, 1.4}) : uneven_icosahedron(round, 0.15);
    for (Vec3& vertex : mesh.vertices) {
      mesh.normals.push_back(normalized(vertex));
      vertex = size * vertex;
    }
    const TopoDS_Shape shell = occt::convert(macro_patches(mesh)).shape;
    ASSERT_EQ(shell.ShapeType(), TopAbs_SHELL);
    EXPECT_TRUE(BRep_Tool::IsClosed(shell));
    EXPECT_LE(BRep_Tool::MaxTolerance(shell, TopAbs_EDGE), std::max(2e-7, 1e-6 * size));
  }
}

TEST(PatchShape, AFaceThatTwoPatchesHoldIsMadeOnce) {
  const TetraPatch plane(unit, 2, parse_equation("x = y").polynomial);
  const occt::PatchShape made = occt::convert(plane.split({0.5, 0.5, 0}));
  EXPECT_NEAR(area_of(made.shape), std::sqrt(0.125), 1e-9);
}

TEST(PatchShape, AConeKeepsItsApex) {
  const ExactPolynomial f = parse_equation("(x - 0.2)^2 + (y - 0.2)^2 = (z - 0.2)^2/9").polynomial;
  const occt::PatchShape made = occt::convert(std::array{TetraPatch(unit, 3, f)}, {.solid = true});
  EXPECT_EQ(count_of(made.shape, TopAbs_SOLID), 2);
  EXPECT_NEAR(tight_volume(made.shape) / implicit_volume(f, TetrahedronDomain{unit}), 1, 1e-5);
}

TEST(PatchShape, RefusesWhatHasNoFaces) {
  const auto of = [](const char* text) {
    return std::array{TetraPatch(unit, 4, parse_equation(text).polynomial)};
  };
  EXPECT_THROW(std::ignore = occt::convert(of("x^4 = y")), InputError);
  EXPECT_THROW(std::ignore = occt::convert(std::array{TetraPatch(unit, 3)}), InputError);
  EXPECT_THROW(std::ignore = occt::convert(of("x = 2")), GeometryError);
  EXPECT_THROW(std::ignore = occt::convert(of("(x - 0.5)^2 + 0.001")), GeometryError);
  EXPECT_THROW(std::ignore = occt::convert(of("x = y")[0].split({0.5, 0, 0}), {.solid = true}), InputError);
  EXPECT_NEAR(tight_volume(occt::convert(of("x = 2"), {.solid = true}).shape), 1.0 / 6, 1e-12);
}

}  // namespace
}  // namespace cubica::test
