#include <BRepBuilderAPI_MakeFace.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/implicitize.hpp>
#include <numbers>
#include <set>

#include "support/blend_checks.hpp"
#include "support/random.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using occt::FaceForm;
using Surface = Handle(Geom_Surface);
constexpr double pi = std::numbers::pi;

int trials(int quick) { return sized(quick, 20 * quick); }

Surface trimmed(const Surface& surface, double u0, double u1, double v0, double v1) {
  return new Geom_RectangularTrimmedSurface(surface, u0, u1, v0, v1);
}

TopoDS_Face face_of(const Surface& surface) { return BRepBuilderAPI_MakeFace(surface, 1e-7); }

double rounded(double value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.12g", value);
  return std::strtod(text.data(), nullptr);
}

Surface with_12_digits(const Handle(Geom_BSplineSurface) & spline) {
  for (int i = 1; i <= spline->NbUPoles(); ++i) {
    for (int j = 1; j <= spline->NbVPoles(); ++j) {
      const gp_Pnt p = spline->Pole(i, j);
      spline->SetPole(i, j, {rounded(p.X()), rounded(p.Y()), rounded(p.Z())}, rounded(spline->Weight(i, j)));
    }
  }
  return spline.get();
}

/// Checks the deviation, the sign and the spans' parameters against OCCT's own evaluation.
FaceForm checked(const TopoDS_Face& face, double tolerance = 1e-7) {
  const FaceForm result = occt::implicitize(face, tolerance);
  const BRepAdaptor_Surface surface(face);
  const auto check = [&](const ImplicitForm& form, double u, double v) {
    gp_Pnt point;
    gp_Vec du;
    gp_Vec dv;
    surface.D1(u, v, point, du, dv);
    const gp_Vec normal = du.Crossed(dv) * (face.Orientation() == TopAbs_REVERSED ? -1 : 1);
    const Vec3 p = occt::to_vec3(point);
    const Vec3 gradient = gradient_at(form, p);
    EXPECT_LE(form.deviation, tolerance);
    EXPECT_LE(std::abs(value_at(form, p)) / norm(gradient), form.deviation + 1e-14 * (norm(p) + form.scale));
    EXPECT_LT(angle_between(gradient, {normal.X(), normal.Y(), normal.Z()}),
              std::min(0.5, 10 * std::sqrt(tolerance / form.scale)));
  };
  EXPECT_NE(result.whole.has_value(), !result.spans.empty());
  for (const auto& [s, t] : {std::pair{0.03, 0.4}, {0.6, 0.97}, {0.9, 0.1}}) {
    if (result.whole) {
      check(*result.whole, std::lerp(surface.FirstUParameter(), surface.LastUParameter(), s),
            std::lerp(surface.FirstVParameter(), surface.LastVParameter(), t));
    }
    for (const occt::SpanForm& part : result.spans) {
      const double u = surface_parameter(part.span.u, s);
      const double v = surface_parameter(part.span.v, t);
      const Vec3 p = occt::to_vec3(surface.Value(u, v));
      EXPECT_LE(norm(point_at(part.span.net, s, t) - p), result.approximation + 1e-11);
      if (const auto* form = std::get_if<ImplicitForm>(&part.form)) {
        check(*form, u, v);
      } else if (s == 0.6) {
        EXPECT_TRUE(std::get<MatrixForm>(part.form).contains(p, tolerance));
      }
    }
  }
  return result;
}

void expect_whole(const FaceForm& form, SurfaceKind kind, int degree) {
  ASSERT_TRUE(form.whole);
  EXPECT_EQ(form.whole->kind, kind);
  EXPECT_EQ(form.whole->local.degree(), degree);
}

TEST(FaceForms, NamesAnalyticSurfacesAndTheirNurbs) {
  Random random(1);
  for (int trial = 0; trial < trials(20) && !HasFailure(); ++trial) {
    const double r = random.log_uniform(1e-3, 1e5);
    gp_Ax3 frame(occt::to_point(random.point(10 * r)), occt::to_direction(random.direction()));
    if (trial % 2 == 1) frame.YReverse();
    const double turn = trial % 3 == 0 ? 2 * pi : random.uniform(0.7, 6);
    const double angle = random.uniform(0.1, 1.3);
    const std::vector<std::tuple<Surface, SurfaceKind, int>> cases{
        {trimmed(new Geom_Plane(frame), 0, r, 0, r), SurfaceKind::plane, 1},
        {trimmed(new Geom_CylindricalSurface(frame, r), 0, turn, 0, r), SurfaceKind::cylinder, 2},
        {trimmed(new Geom_ConicalSurface(frame, angle, r), 0, turn, 0, r), SurfaceKind::cone, 2},
        {trimmed(new Geom_ConicalSurface(frame, angle, 0), 0, turn, 0, r), SurfaceKind::cone, 2},
        {trimmed(new Geom_SphericalSurface(frame, r), 0, turn, -pi / 2, pi / 2), SurfaceKind::sphere, 2},
        {trimmed(new Geom_ToroidalSurface(frame, r, r * angle / 2), 0, turn, 0, turn), SurfaceKind::torus,
         4}};
    for (const auto& [surface, kind, degree] : cases) {
      SCOPED_TRACE(testing::Message()
                   << "trial " << trial << ", size " << r << ", kind " << static_cast<int>(kind));
      for (const Surface& stored : {surface, with_12_digits(GeomConvert::SurfaceToBSplineSurface(surface))}) {
        TopoDS_Face face = face_of(stored);
        if (trial % 4 > 1) face.Reverse();
        gp_Trsf motion;
        motion.SetRotation(gp::OX(), trial);
        face.Move(motion);
        expect_whole(checked(face, 1e-9 * r), kind, degree);
      }
    }
  }
}

TEST(FaceForms, KeepsDigitsFarAway) {
  const gp_Ax3 frame({1e6, -2e6, 3e6}, {1, 2, 3});
  const Surface torus = new Geom_ToroidalSurface(frame, 2, 0.5);
  const FaceForm form = checked(face_of(GeomConvert::SurfaceToBSplineSurface(torus)));
  expect_whole(form, SurfaceKind::torus, 4);
  const Vec3 p = occt::to_vec3(torus->Value(1, 2));
  EXPECT_LT(LocalEquation(world_equation(form.whole.value()), p).distance(p), 1e-8);
}

/// The fit must be the blend's own cubic away from the face too.
void expect_cubics_back(const Blend& tube, const TopoDS_Shape& stored, double tolerance) {
  int curved = 0;
  for (TopExp_Explorer it(stored, TopAbs_FACE); it.More(); it.Next()) {
    const FaceForm form = checked(TopoDS::Face(it.Current()), tolerance);
    ASSERT_TRUE(form.whole);
    if (form.whole->kind == SurfaceKind::plane) continue;
    ++curved;
    double nearest = 1;
    for (const BlendPatch& piece : tube.pieces) {
      if (piece.equation().polynomial.degree() != form.whole->local.degree()) continue;
      double worst = 0;
      for (const double v : {0.3, 1.4, 2.5, 3.6}) {
        const Vec3 p = piece.point(v / 4, v);
        worst = std::max(worst, std::abs(value_at(*form.whole, p)) / norm(gradient_at(*form.whole, p)));
      }
      nearest = std::min(nearest, worst / form.whole->scale);
    }
    EXPECT_LT(nearest, 1e-4);
  }
  EXPECT_EQ(curved, 4 * tube.pieces.size());
}

TEST(FaceForms, BlendsGiveTheirCubicsBackFromStep) {
  Random random(2);
  for (int trial = 0; trial < trials(4) && !HasFailure(); ++trial) {
    const Placement at = random.placement(random.log_uniform(1e-3, 1e5));
    SCOPED_TRACE(at.scale);
    const Blend chain = blend(PipeEnd{at.point({}), at.direction({0, 0, 1}), at.scale},
                              PipeEnd{at.point({5, 1.5, 6}), at.direction({-1, 0, 0}), 0.7 * at.scale});
    expect_cubics_back(chain, step_round_trip(occt::make_solid(chain)), 1e-9 * at.scale);
  }
  // Ends g + a·h + b·h² on the planes h = x - 3 and h = y - 3 share a cubic, whatever the quadric g.
  std::set<BlendType> types;
  for (int tried = 0; types.size() < 3; ++tried) {
    ASSERT_LT(tried, 3000);
    const auto number = [&](int low, int high) {
      return "(" + std::to_string(random.integer(low, high)) + "/4)";
    };
    const std::string g = number(2, 6) + "x^2+" + number(2, 6) + "y^2+z^2-14+";
    const std::string from = g + number(-40, 40) + "(x-3)+" + number(-12, 12) + "(x-3)^2";
    const std::string to = g + number(-40, 40) + "(y-3)+" + number(-12, 12) + "(y-3)^2";
    Blend tube;
    try {
      tube =
          blend({parse_equation(from), parse_equation("x-3")}, {parse_equation(to), parse_equation("y-3")});
    } catch (const GeometryError&) {
      continue;
    }
    if (const auto type = tube.pieces[0].type(); type && types.insert(*type).second) {
      expect_cubics_back(tube, step_round_trip(occt::make_solid(tube)), 1e-7);
    }
  }
}

TEST(FaceForms, SweptSurfaces) {
  const auto revolved = [](const Handle(Geom_Curve) & curve, double first, double last) {
    return face_of(trimmed(new Geom_SurfaceOfRevolution(curve, gp::OZ()), 1, 5, first, last));
  };
  const auto extruded = [](const Handle(Geom_Curve) & curve) {
    return face_of(trimmed(new Geom_SurfaceOfLinearExtrusion(curve, gp::DY()), -1, 2, 3, 5));
  };
  const gp_Ax2 side({5, 0, 0}, gp::DY());
  expect_whole(checked(revolved(new Geom_Circle(side, 1), 0, 4)), SurfaceKind::torus, 4);
  expect_whole(checked(revolved(new Geom_Ellipse(side, 2, 1), 0, 4)), SurfaceKind::other, 4);
  expect_whole(checked(revolved(new Geom_Line({2, 0, 0}, {0, 1, 1}), 0, 4)), SurfaceKind::other, 2);
  expect_whole(checked(extruded(new Geom_Circle(side, 1))), SurfaceKind::cylinder, 2);
  expect_whole(checked(extruded(new Geom_Parabola(side, 1))), SurfaceKind::other, 2);
  expect_whole(checked(extruded(new Geom_Hyperbola(side, 2, 1))), SurfaceKind::other, 2);

  TColgp_Array1OfPnt poles(1, 5);
  TColStd_Array1OfReal knots(1, 6);
  TColStd_Array1OfInteger multiplicities(1, 6);
  multiplicities.Init(1);
  for (int i = 1; i <= 6; ++i) knots(i) = i;
  for (int i = 1; i <= 5; ++i) poles(i) = {6 + 2 * std::cos(1.2 * i), 0, std::sin(1.3 * i)};
  const Handle(Geom_Curve) loop = new Geom_BSplineCurve(poles, knots, multiplicities, 3, true);
  EXPECT_EQ(checked(revolved(loop, 4.5, 7.5)).spans.size(), 3 * 4);
  EXPECT_EQ(checked(extruded(loop)).spans.size(), 3);
}

TEST(FaceForms, FreeFormsAndOffsets) {
  Random random(3);
  TColgp_Array2OfPnt poles(1, 4, 1, 4);
  for (int i = 1; i <= 4; ++i) {
    for (int j = 1; j <= 4; ++j) poles(i, j) = occt::to_point(Vec3{1.0 * i, 1.0 * j, 0} + random.point(0.4));
  }
  const Surface patch = new Geom_BezierSurface(poles);
  const FaceForm tight = checked(face_of(patch));
  ASSERT_EQ(tight.spans.size(), 1);
  EXPECT_TRUE(std::holds_alternative<MatrixForm>(tight.spans[0].form));
  EXPECT_TRUE(checked(face_of(patch), 0.1).whole);
  EXPECT_TRUE(checked(face_of(trimmed(patch, 0.4, 0.45, 0.5, 0.55))).whole);
  EXPECT_GT(checked(face_of(new Geom_OffsetSurface(patch, 0.1)), 1e-5).approximation, 0);

  const Surface ball = new Geom_OffsetSurface(new Geom_SphericalSurface(gp::XOY(), 2), 1);
  EXPECT_EQ(world_equation(occt::implicitize(ball).whole.value()),
            parse_equation("x^2+y^2+z^2-9").polynomial);
}

TEST(FaceForms, TwoCloseSheetsAreNotOneForm) {
  std::vector<BezierNet> sheets{
      {1, 1, {{0, 0, 0, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}}, {}},
      {1, 1, {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 0, 1}}, {0, 0, 0.1}}};
  EXPECT_EQ(fit_implicit(sheets, 1e-4).value().local.degree(), 2);
  sheets[1].origin.z = 3e-4;
  EXPECT_FALSE(fit_implicit(sheets, 1e-4));
}

TEST(FaceForms, RefusesBadInput) {
  const Surface endless = new Geom_SurfaceOfLinearExtrusion(new Geom_Ellipse(gp::XOY(), 2, 1), gp::DZ());
  EXPECT_THROW((void)occt::implicitize(endless), InputError);
  EXPECT_THROW((void)occt::implicitize(TopoDS_Face()), InputError);
  EXPECT_THROW((void)occt::implicitize(new Geom_Plane(gp::XOY()), 0), InputError);
  const std::vector<BezierNet> weightless{{1, 1, std::vector<WeightedPoint>(4), {}}};
  EXPECT_THROW((void)fit_implicit(weightless, 1e-7), InputError);
}

TEST(FaceForms, EveryRealFaceGetsAForm) {
  const auto folder = shared_file("real/step");
  if (!folder) GTEST_SKIP() << "the public STEP files are absent";
  for (const auto& file : std::filesystem::directory_iterator(*folder)) {
    SCOPED_TRACE(file.path());
    const TopoDS_Shape part = occt::read_shape(file);
    for (TopExp_Explorer it(part, TopAbs_FACE); it.More() && !HasFailure(); it.Next()) {
      checked(TopoDS::Face(it.Current()));
    }
  }
}

}  // namespace
}  // namespace cubica::test
