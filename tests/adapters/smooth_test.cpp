#include <gtest/gtest.h>

#include <BRepAdaptor_Curve2d.hxx>
#include <TopoDS_Vertex.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/smooth.hpp>

#include "support/implicit_checks.hpp"
#include "support/meshes.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

const bool thorough = is_thorough();

/// Also requires two faces on each edge but for `rim` of them.
double largest_kink(const TopoDS_Shape& shape, int rim = 0) {
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
  double kink = 0;
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (faces(i).Extent() != 2) {
      --rim;
      continue;
    }
    for (const double share : {0.0, 0.13, 0.37, 0.5, 0.71, 0.96, 1.0}) {
      const auto normal = [&](const TopoDS_Shape& face) {
        const BRepAdaptor_Curve2d curve(TopoDS::Edge(faces.FindKey(i)), TopoDS::Face(face));
        return sample_at(TopoDS::Face(face),
                         curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share)))
            .normal;
      };
      kink = std::max(kink, angle_between(normal(faces(i).First()), normal(faces(i).Last())));
    }
  }
  EXPECT_EQ(rim, 0) << "edges without two faces";
  return kink;
}

/// The classifier must agree with the patches' signs, which an extra or a missing sheet would upset.
void expect_same_sides(const TopoDS_Shape& shape, const std::vector<TetraPatch>& patches) {
  const occt::Classifier classifier(shape);
  Random random(1);
  for (const TetraPatch& patch : patches) {
    const auto& corners = patch.corners();
    Vec3 p = corners[0];
    for (int k = 1; k < 4; ++k) p = p + random.uniform(0.05, 1.5 / (k + 1)) * (corners[k] - p);
    const double distance = patch.value(p) / norm(patch.gradient(p));
    const double size = norm(corners[0] - corners[1]);
    // Farther off, a tetrahedron may reach into another part of the solid.
    if (std::abs(distance) < 1e-3 * size || std::abs(distance) > 0.05 * size) continue;
    ASSERT_EQ(classifier.classify(occt::to_point(p), 1e-5 * size), distance < 0 ? TopAbs_IN : TopAbs_OUT);
  }
}

occt::SmoothShape checked(const TriangleMesh& mesh, int solids = 1) {
  occt::SmoothShape made = occt::smooth(mesh);
  const TopoDS_Shape shape = step_round_trip(made.shape);
  EXPECT_TRUE(is_valid(shape));
  EXPECT_EQ(count_of(shape, TopAbs_SOLID), solids);
  EXPECT_EQ(count_of(shape, TopAbs_FACE), count_of(made.shape, TopAbs_FACE));
  EXPECT_LT(largest_kink(shape), 1e-6);
  EXPECT_NEAR(occt_volume(shape) / made.volume, 1, 1e-6);
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
    expect_plain_patch(TopoDS::Face(face.Current()));
  TopTools_IndexedMapOfShape corners;
  TopExp::MapShapes(shape, TopAbs_VERTEX, corners);
  for (const Vec3& vertex : mesh.vertices) {
    double nearest = INFINITY;
    for (int i = 1; i <= corners.Extent(); ++i)
      nearest = std::min(nearest, norm(occt::to_vec3(BRep_Tool::Pnt(TopoDS::Vertex(corners(i)))) - vertex));
    EXPECT_LT(nearest, 1e-10 * (std::cbrt(made.volume) + norm(vertex)));
  }
  expect_same_sides(shape, made.patches);
  return made;
}

std::string refusal_of(const TriangleMesh& mesh) try {
  std::ignore = occt::smooth(mesh);
  return "no refusal";
} catch (const GeometryError& error) {
  return error.what();
}

TriangleMesh joined(TriangleMesh mesh, const TriangleMesh& other, const Vec3& shift) {
  const int first = static_cast<int>(mesh.vertices.size());
  for (const Vec3& p : other.vertices) mesh.vertices.push_back(p + shift);
  for (const auto& [a, b, c] : other.triangles) mesh.triangles.push_back({first + a, first + b, first + c});
  return mesh;
}

/// Each side has four squares, so some edges are tangent to the surface at one end only.
TriangleMesh tiled_cube() {
  TriangleMesh mesh;
  for (int tile = 0; tile < 24; ++tile) {
    const int axis = tile % 3;
    for (const auto& [u, v] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
      Vec3& p = mesh.vertices.emplace_back();
      p[axis] = tile / 3 % 2 == 0 ? 1 : -1;
      p[(axis + 1) % 3] = u - tile / 6 % 2;
      p[(axis + 2) % 3] = v - (tile < 12 ? 0 : 1);
    }
    add_quad(mesh, 4 * tile, 4 * tile + 1, 4 * tile + 2, 4 * tile + 3);
  }
  return mesh;
}

TEST(Smooth, AnOctahedronGivesTheSphere) {
  EXPECT_NEAR(checked(octahedron({5, 5, 5})).volume, 500 * M_PI / 3, 1e-4);
}

TEST(Smooth, AStretchedOctahedronIsNearlyTheEllipsoid) {
  EXPECT_NEAR(checked(octahedron({2, 1, 1})).volume / (8 * M_PI / 3), 1, 0.05);
  EXPECT_NEAR(checked(octahedron({3, 1.5, 1})).volume / (6 * M_PI), 1, 0.1);
}

TEST(Smooth, UnevenIcosahedraAtAnyPlaceAndScale) {
  Random random(1);
  for (int i = 0; i < (thorough ? 60 : 3); ++i) {
    SCOPED_TRACE(i);
    TriangleMesh mesh = uneven_icosahedron(i, 0.25);
    const Placement place = random.placement(i == 0 ? 1e-3 : i == 1 ? 1e5 : random.log_uniform(1e-3, 1e5));
    for (Vec3& p : mesh.vertices) p = place.point(p);
    checked(mesh);
  }
}

TEST(Smooth, ATorusWithItsOwnNormals) {
  TriangleMesh mesh = torus(10, 10, 2, 0.8);
  for (const Vec3& p : mesh.vertices) mesh.normals.push_back(p - 2 * normalized({p.x, p.y, 0}));
  EXPECT_NEAR(checked(mesh).volume / (2 * M_PI * M_PI * 2 * 0.64), 1, 0.02);
}

TEST(Smooth, ADentIsDividedUntilItIsOneSheet) { EXPECT_GT(checked(dented_icosahedron()).triangles, 20); }

TEST(Smooth, EdgesThatTouchTheSurface) { checked(tiled_cube()); }

TEST(Smooth, OtherShapes) {
  if (!thorough) GTEST_SKIP() << "set CUBICA_THOROUGH";
  for (const TriangleMesh& mesh : {star(), l_block(), peanut(8, 9), torus(14, 7, 3, 1), torus(6, 4, 3, 1),
                                   octahedron({1, 1, 6}), octahedron({1, 1, 0.2})})
    checked(mesh);
}

TEST(Smooth, CavitiesAndSeparateParts) {
  EXPECT_NEAR(checked(joined(octahedron({3, 3, 3}), octahedron(), {0.2, 0, 0})).volume, 26 * 4 * M_PI / 3,
              1e-4);
  EXPECT_NEAR(checked(joined(octahedron(), octahedron(), {3, 0, 0}), 2).volume, 8 * M_PI / 3, 1e-5);
}

TEST(Smooth, RefusalsNameThePlace) {
  using testing::IsSubstring;
  EXPECT_PRED_FORMAT2(IsSubstring, "folded too sharply at (0, 0, 50)", refusal_of(octahedron({1, 1, 50})));
  EXPECT_PRED_FORMAT2(IsSubstring, "would cross itself at",
                      refusal_of(joined(octahedron(), octahedron(), {0.9, 0.9, 0.8})));
  TriangleMesh open = octahedron();
  open.triangles.pop_back();
  EXPECT_PRED_FORMAT2(IsSubstring, "open", refusal_of(open));
}

TEST(Smooth, ThreadsChangeNothingAndProgressEnds) {
  std::pair<std::size_t, std::size_t> last;
  const TriangleMesh mesh = uneven_icosahedron(7, 0.2);
  const auto watch = [&](std::size_t done, std::size_t total) { last = {done, total}; };
  EXPECT_EQ(occt::smooth(mesh, {.threads = 1}).volume,
            occt::smooth(mesh, {.threads = 3, .progress = watch}).volume);
  EXPECT_GT(last.second, 0);
  EXPECT_EQ(last.first, last.second);
}

TEST(MacroShell, NeighboursJoinSmoothlyAndAFlatTriangleIsPlanar) {
  const TriangleMesh pair{{{0, 0, 0}, {10, 0, 0}, {0, 10, 0}, {10, 10, 2}},
                          {{0, 1, 2}, {2, 1, 3}},
                          {{-1, -1, 3}, {1, 0, 2}, {0, 1, 2}, {0, 0, 1}}};
  const TopoDS_Shape shell = step_round_trip(occt::macro_shell(pair, {{.lean = {0.1, 0, 0}}}).shape);
  EXPECT_TRUE(is_valid(shell));
  EXPECT_EQ(count_of(shell, TopAbs_SHELL), 1);
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndAncestors(shell, TopAbs_EDGE, TopAbs_FACE, faces);
  int rim = 0;
  for (int i = 1; i <= faces.Extent(); ++i) rim += 2 - faces(i).Extent();
  EXPECT_LT(largest_kink(shell, rim), 1e-6);

  // Seen from above, a lone triangle is filled up to its sides.
  const TopoDS_Shape dome = occt::macro_shell({pair.vertices, {pair.triangles[0]}, pair.normals}).shape;
  int on_sides = 0;
  for (TopExp_Explorer edge(dome, TopAbs_EDGE); edge.More(); edge.Next()) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
    const gp_Pnt p = curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2);
    on_sides += std::abs(std::min({p.X(), p.Y(), 10 - p.X() - p.Y()})) < 1e-7 && p.Z() > 0.3 ? 1 : 0;
  }
  EXPECT_GE(on_sides, 3);

  const TopoDS_Shape flat = occt::macro_shell({{{0, 0, 0}, {4, 0, 0}, {0, 3, 0}}, {{0, 1, 2}}}).shape;
  GProp_GProps area;
  BRepGProp::SurfaceProperties(flat, area);
  EXPECT_NEAR(area.Mass(), 6, 1e-9);
  EXPECT_EQ(BRepAdaptor_Surface(TopoDS::Face(TopExp_Explorer(flat, TopAbs_FACE).Current())).GetType(),
            GeomAbs_Plane);
}

}  // namespace
}  // namespace cubica::test
