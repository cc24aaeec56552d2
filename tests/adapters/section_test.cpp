#include <gtest/gtest.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepLib_MakeVertex.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/section.hpp>
#include <numbers>

#include "support/files.hpp"
#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::occt {
namespace {

constexpr double pi = std::numbers::pi;

ExactPolynomial eq(std::string_view text) { return parse_equation(text).polynomial; }
int rounds() { return test::sized(4, 40); }
double length(const TopoDS_Edge& edge) { return GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge), 1e-9); }

/// In the section of a solid, an even number of ends meet at each vertex.
bool is_closed(const std::vector<TopoDS_Edge>& edges) {
  TopTools_MapOfShape odd;
  for (const TopoDS_Edge& edge : edges) {
    for (const TopoDS_Vertex& end : {TopExp::FirstVertex(edge), TopExp::LastVertex(edge)}) {
      if (!odd.Add(end)) odd.Remove(end);
    }
  }
  return odd.IsEmpty();
}

/// The length of a section, after checking that its edges are valid, on the form, and leave no loose end.
double checked_length(const Section& cut, const ImplicitForm& form) {
  double sum = 0;
  for (const TopoDS_Edge& edge : cut.edges) {
    EXPECT_TRUE(BRepCheck_Analyzer(edge).IsValid());
    const BRepAdaptor_Curve curve(edge);
    double worst = 0;
    for (int i = 0; i < 200; ++i) {
      const Vec3 p =
          to_vec3(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), (i + 0.5) / 200)));
      worst = std::max(worst, std::abs(value_at(form, p)) / norm(gradient_at(form, p)));
    }
    EXPECT_LE(worst, curve.Tolerance());
    sum += length(edge);
  }
  EXPECT_TRUE(is_closed(cut.edges));
  return sum;
}

/// Checks the shape as it is, then moved and scaled with the equation, and as B-splines. -1 is any count.
void check(const TopoDS_Shape& shape, std::string_view equation, Verdict verdict, double expected = 0,
           int edges = -1) {
  test::Random random(6);
  test::Random random_place(8);
  for (int round = 0; round < rounds(); ++round) {
    SCOPED_TRACE(std::string(equation) + ", round " + std::to_string(round));
    const test::Placement at =
        round == 0 ? test::Placement{} : random.placement(random.log_uniform(1e-2, 1e4));
    std::array<RealPolynomial, 4> local;
    for (int i = 0; i < 3; ++i) {
      for (int k = 0; k < 3; ++k) local[i] = local[i] + at.axes[i][k] * RealPolynomial::variable(k);
    }
    const ImplicitForm form{SurfaceKind::other, to_real(eq(equation)).substitute(local), at.origin, at.scale};
    gp_Trsf move;
    move.SetDisplacement(gp::XOY(),
                         {to_point(at.origin), to_direction(at.axes[2]), to_direction(at.axes[0])});
    gp_Trsf grow;
    grow.SetScale(gp::Origin(), at.scale);
    TopoDS_Shape placed = BRepBuilderAPI_Transform(shape, move * grow, true).Shape();
    if (round % 4 == 3) placed = BRepBuilderAPI_NurbsConvert(placed).Shape();
    Section cut;
    ASSERT_NO_THROW(cut = section(placed, form));
    EXPECT_EQ(to_string(cut.verdict), to_string(verdict));
    EXPECT_NEAR(checked_length(cut, form) / at.scale, expected, 1e-5 + 2e-6 / at.scale) << at.scale;
    for (const TopoDS_Edge& edge : cut.edges) {
      const BRepAdaptor_Curve curve(edge);
      const gp_Pnt p = curve.Value(random_place.uniform(curve.FirstParameter(), curve.LastParameter()));
      const gp_Pnt back = p.Transformed((move * grow).Inverted());
      const TopoDS_Shape skin = TopExp_Explorer(shape, TopAbs_SHELL).Current();
      EXPECT_LE(BRepExtrema_DistShapeShape(BRepLib_MakeVertex(back), skin).Value() * at.scale,
                curve.Tolerance());
    }
    EXPECT_TRUE(edges < 0 || std::ssize(cut.edges) == edges) << cut.edges.size();
  }
}

TEST(Section, VerdictsAndCirclesOfABall) {
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(2).Shape();
  check(ball, "z = 3", Verdict::inside);
  check(ball, "x^2 + y^2 + z^2 = 1", Verdict::outside);
  check(ball, "x^2 + y^2 + z^2 = 4", Verdict::on);
  check(ball, "3x + 4y = 10", Verdict::touching_inside);
  check(ball, "4 = x^2 + y^2", Verdict::touching_outside);
  check(ball, "z = 0", Verdict::crossing, 4 * pi, 1);
  check(ball, "y = 0", Verdict::crossing, 4 * pi);
  check(ball, "3x + 4y = 0", Verdict::crossing, 4 * pi);
  check(ball, "x + 2y + 2z = 5.997", Verdict::crossing, 2 * pi * std::sqrt(4 - 1.999 * 1.999), 1);
}

TEST(Section, SingularCrossingsEndInVertices) {
  const TopoDS_Shape torus = BRepPrimAPI_MakeTorus(5, 3).Shape();
  check(torus, "4z = 3x", Verdict::crossing, 20 * pi, 4);
  check(torus, "z = 0", Verdict::crossing, 20 * pi, 2);
  check(torus, "z = 3", Verdict::touching_inside);
  const TopoDS_Shape rod = BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, -2}, gp::DZ()), 1, 4).Shape();
  const double ellipse = 7.640395578055424;  // With the half axes 1 and sqrt(2).
  check(rod, "x^2 + z^2 = 1", Verdict::crossing, 2 * ellipse, 4);
  check(rod, "y^2 + z^2 = 1", Verdict::crossing, 2 * ellipse, 4);
  check(BRepPrimAPI_MakeCone(3, 0, 4).Shape(), "x = 0", Verdict::crossing, 16, 3);
}

TEST(Section, RespectsTrimming) {
  const TopoDS_Shape plate = BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox({-3, -3, 0}, 6, 6, 1).Shape(),
                                             BRepPrimAPI_MakeCylinder(2, 1).Shape())
                                 .Shape();
  check(plate, "x^2 + y^2 + z^2 = 2", Verdict::outside);
  check(plate, "x^2 + y^2 = 4", Verdict::touching_outside);
  check(plate, "x = 0", Verdict::crossing, 8, 8);
  check(plate, "x = y", Verdict::crossing, 4 + 4 * (3 * std::sqrt(2) - 2), 8);
  check(plate, "(x - 2.4)^2 + (y - 2.4)^2 + z^2 = 0.01", Verdict::crossing, 0.2 * pi, 1);
}

TEST(Section, CurvesAndBareSurfaces) {
  const Handle(Geom_Curve) circle = new Geom_Circle(gp::XOY(), 2);
  const auto crossings = section(circle, eq("x y = 0")).parts[0].crossings;
  ASSERT_EQ(crossings.size(), 4);
  for (const Crossing& c : crossings) EXPECT_NEAR(std::sin(2 * c.parameter), 0, 1e-12);
  EXPECT_EQ(section(circle, eq("z")).verdict, Verdict::on);
  EXPECT_EQ(section(circle, eq("3x + 4y = 9.9999999")).verdict, Verdict::touching_inside);
  EXPECT_EQ(section(circle, eq("3x + 4y = 9.999999")).parts[0].crossings.size(), 2);
  EXPECT_EQ(section(circle, eq("3x + 4y = 10.000001")).verdict, Verdict::inside);
  EXPECT_EQ(
      section(Handle(Geom_Surface)(new Geom_SphericalSurface(gp::XOY(), 2)), eq("z^2 = 1")).edges.size(), 2);
  EXPECT_THROW((void)section(Handle(Geom_Surface)(new Geom_Plane(gp::XOY())), eq("x")), InputError);
  EXPECT_THROW((void)section(circle, eq("1")), InputError);
  EXPECT_THROW((void)section(circle, eq("x^13")), InputError);
}

TEST(Section, AgreesWithOcctOnRealParts) {
  test::Random random(7);
  int compared = 0;
  for (const std::string name :
       {"pvc_elbow_32", "pvc_tee_32", "tee_valve_body", "oxygen_mixer", "inline_filter"}) {
    const auto file = test::shared_file("real/step/" + name + ".step");
    if (!file) GTEST_SKIP() << "the public parts are absent";
    const TopoDS_Shape part = read_shape(*file);
    TopTools_IndexedMapOfShape edges;
    TopExp::MapShapes(part, TopAbs_EDGE, edges);
    for (int round = 0; round < std::max(1, rounds() / 8); ++round) {
      const BRepAdaptor_Curve edge(TopoDS::Edge(edges(random.integer(1, edges.Extent()))));
      const gp_Pln plane(to_point(to_vec3(edge.Value(edge.FirstParameter())) + random.point(1)),
                         to_direction(random.direction()));
      BRepAlgoAPI_Section peer(part, plane);
      std::vector<TopoDS_Edge> theirs;
      double expected = 0;
      double gaps = 0;
      for (TopExp_Explorer e(peer.Shape(), TopAbs_EDGE); e.More(); e.Next()) {
        theirs.push_back(TopoDS::Edge(e.Current()));
        expected += length(theirs.back());
        gaps += 2 * BRep_Tool::Tolerance(TopExp::FirstVertex(theirs.back()));
      }
      SCOPED_TRACE(name + ", round " + std::to_string(round));
      const ExactPolynomial f = equation_of(plane);
      const double sum = checked_length(section(part, f), {.local = to_real(f)});
      // On the valve body, OCCT can add a branch that runs across a hole.
      if (!is_closed(theirs)) continue;
      EXPECT_NEAR(sum, expected, 1e-6 * expected + gaps);
      ++compared;
    }
  }
  EXPECT_GE(compared, 4);
}

}  // namespace
}  // namespace cubica::occt
