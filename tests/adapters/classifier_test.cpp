#include <gmock/gmock.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <GProp_GProps.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <TopoDS_Shell.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <gp_Circ.hxx>
#include <gp_Lin.hxx>
#include <gp_Quaternion.hxx>
#include <iomanip>
#include <numeric>
#include <thread>

#include "support/referee.hpp"
#include "support/thorough.hpp"

namespace cubica::test {
namespace {

using namespace occt;
using std::numbers::pi;

std::string text(const gp_Pnt& p) {
  return (std::ostringstream() << std::setprecision(17) << '{' << p.X() << ", " << p.Y() << ", " << p.Z()
                               << '}')
      .str();
}

std::string text(const gp_Ax1& ray) { return text(ray.Location()) + " along " + text(ray.Direction().XYZ()); }

std::vector<TopAbs_State> batch(const Classifier& classifier, const std::vector<double>& xyz,
                                const BatchOptions& options = {}) {
  std::vector<Side> sides(xyz.size() / 3);
  classifier.classify(xyz, sides, options);
  std::vector<TopAbs_State> states;
  states.reserve(sides.size());
  for (const Side side : sides)
    states.push_back(side == Side::inside ? TopAbs_IN : side == Side::on ? TopAbs_ON : TopAbs_OUT);
  return states;
}

TopoDS_Solid solid_of(const std::vector<TopoDS_Shape>& faces) {
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (const TopoDS_Shape& face : faces) builder.Add(shell, face);
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, shell);
  return solid;
}

TopoDS_Shape cube(double half) {
  return BRepPrimAPI_MakeBox({-half, -half, -half}, gp_Pnt(half, half, half));
}

TopoDS_Shape ball(double radius) { return BRepPrimAPI_MakeSphere(radius); }

TopoDS_Shape shifted(const TopoDS_Shape& shape, double x) {
  gp_Trsf shift;
  shift.SetTranslation({x, 0, 0});
  return shape.Moved(shift);
}

TopoDS_Shape part_named(const std::string& name) {
  for (const Part& part : parts())
    if (part.name == name) return part.make();
  throw std::invalid_argument(name);
}

/// A closed spline, swept straight or about an axis.
TopoDS_Shape swept_spline(bool turned) {
  const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, 7);
  for (int i = 1; i <= 7; ++i) {
    const double radius = 4 + i % 3;
    points->SetValue(i, {10 + radius * std::cos(2 * pi * i / 7), 0, radius * std::sin(2 * pi * i / 7)});
  }
  GeomAPI_Interpolate spline(points, true, 1e-7);
  spline.Perform();
  const TopoDS_Shape face =
      BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(spline.Curve())).Wire());
  return turned ? BRepPrimAPI_MakeRevol(face, gp::OZ(), 5.0).Shape()
                : BRepPrimAPI_MakePrism(face, gp_Vec(1, 9, 2)).Shape();
}

/// With the kinds of surface and of trimming that the files lack.
std::vector<Part> all_parts() {
  auto all = parts();
  all.push_back({"extruded_spline", [] { return swept_spline(false); }});
  all.push_back({"turned_spline", [] { return swept_spline(true); }});
  all.push_back({"sphere_sector", [] { return BRepPrimAPI_MakeSphere(3, -0.4, pi / 2, 4).Shape(); }});
  all.push_back({"drilled_ball", [] {
                   const gp_Ax2 across_seam({-5, 0.2, 1}, gp::DX());
                   return BRepAlgoAPI_Cut(ball(3), BRepPrimAPI_MakeCylinder(across_seam, 1, 10)).Shape();
                 }});
  all.push_back({"thin_shell", [] { return BRepAlgoAPI_Cut(ball(10), ball(9.999)).Shape(); }});
  return all;
}

// Real parts, against OCCT.

class ClassifierOnPart : public testing::TestWithParam<std::size_t> {
 protected:
  void SetUp() override {
    shape = all_parts()[GetParam()].make();
    if (shape.IsNull()) GTEST_SKIP() << "the part's file is absent";
    solids = sub_shapes(shape, TopAbs_SOLID);
    std::erase_if(solids, [](const TopoDS_Shape& solid) { return sub_shapes(solid, TopAbs_FACE).empty(); });
    ASSERT_FALSE(solids.empty());
  }

  /// The points for each solid.
  [[nodiscard]] int share(int total) const { return 3 + total / static_cast<int>(solids.size()); }

  void check_points(const TopoDS_Shape& solid) const;
  void check_rays(const TopoDS_Shape& solid) const;

  TopoDS_Shape shape;
  std::vector<TopoDS_Shape> solids;
};

void ClassifierOnPart::check_points(const TopoDS_Shape& solid) const {
  const Classifier classifier(solid);
  OcctClassifier peer(solid);
  Sampler sampler(solid, 1);
  Referee referee(solid, sampler.size());
  const auto settle = [&](const gp_Pnt& point, TopAbs_State expected, const char* source) {
    const TopAbs_State state = classifier.classify(point);
    if (state == expected || referee.in_gap(point)) return;
    std::cout << text(point) << " is " << state << ", and " << expected << " by " << source << '\n';
    ASSERT_TRUE(referee.accepts(point, state)) << text(point) << " is " << state << ", but " << expected
                                               << " by " << source << "; " << referee.describe(point);
  };
  for (int i = 0; i < share(sized(12, 100)) && !HasFailure(); ++i)
    for (const gp_Pnt& point : {sampler.uniform(), sampler.near_boundary()})
      settle(point, peer.classify(point), "OCCT");

  // These states are known without OCCT, so there can be many more.
  for (int i = 0; i < share(sized(200, 3000)) && !HasFailure(); ++i) {
    const gp_Ax1 foot = sampler.on_face();
    const gp_Vec step = std::max(1e-7 * sampler.size(), 5 * default_tolerance) * gp_Vec(foot.Direction());
    settle(foot.Location(), TopAbs_ON, "construction");
    settle(foot.Location().Translated(step), TopAbs_OUT, "construction");
    settle(foot.Location().Translated(-step), TopAbs_IN, "construction");
  }

  // A large batch refines the cells, which must change no answer.
  const auto xyz = coordinates(share(sized(5000, 100'000)), [&] { return sampler.uniform(); });
  const auto states = batch(Classifier(solid), xyz);
  const Classifier unrefined(solid, {.memory_cap = 0});
  for (std::size_t i = 0; i < states.size() && !HasFailure(); i += 100) {
    const gp_Pnt point = point_at(xyz, i);
    EXPECT_TRUE(states[i] == unrefined.classify(point) || referee.in_gap(point))
        << text(point) << " is " << states[i] << " in a batch; " << referee.describe(point);
  }
}

void ClassifierOnPart::check_rays(const TopoDS_Shape& solid) const {
  const Classifier classifier(solid);
  Sampler sampler(solid, 2);
  const Referee referee(solid, sampler.size());
  IntCurvesFace_ShapeIntersector peer;
  peer.Load(solid, default_tolerance);
  const double close = 1e-6 * sampler.size();
  for (int i = 0; i < share(sized(6, 40)); ++i) {
    const gp_Ax1 ray = sampler.ray();
    SCOPED_TRACE(text(ray));
    const auto hits = classifier.all_hits(ray);
    // OCCT misses some hits, so ours are checked on the faces, and its own must be among them.
    peer.Perform(gp_Lin(ray), 0, 2 * sampler.size());
    for (int k = 1; k <= peer.NbPnt(); ++k) {
      // On a face's border, by the tolerance of its edges, OCCT also reports hits that are past the face.
      if (peer.State(k) == TopAbs_ON) continue;
      const auto same = [&](const RayHit& hit) { return hit.point.Distance(peer.Pnt(k)) < close; };
      ASSERT_TRUE(std::any_of(hits.begin(), hits.end(), same) || referee.in_gap(peer.Pnt(k)))
          << "no hit at " << peer.WParameter(k);
    }
    int exits = 0;
    double last = 0;
    for (const RayHit& hit : hits) {
      const BRepAdaptor_Surface surface(hit.face);
      ASSERT_LE(std::exchange(last, hit.distance), hit.distance);
      ASSERT_LT(hit.point.Distance(ray.Location().Translated(hit.distance * gp_Vec(ray.Direction()))), close);
      ASSERT_LT(hit.point.Distance(surface.Value(hit.u, hit.v)), close);
      ASSERT_TRUE(BRepTopAdaptor_FClass2d(hit.face, 1e-9).Perform({hit.u, hit.v}, false) != TopAbs_OUT ||
                  referee.in_gap(hit.point));
      ASSERT_LT(hit.normal.Angle(outward_normal(surface, hit.u, hit.v).value_or(hit.normal)), 1e-4);
      exits += hit.normal.Dot(ray.Direction()) > 0 ? 1 : -1;
    }
    ASSERT_EQ(exits, classifier.classify(ray.Location()) == TopAbs_IN ? 1 : 0);
    const auto first = classifier.first_hit(ray);
    ASSERT_NEAR(first ? first->distance : -1, hits.empty() ? -1 : hits[0].distance, close);
  }
}

TEST_P(ClassifierOnPart, AgreesWithOcctOrTheReferee) {
  for (std::size_t i = 0; i < solids.size() && !HasFailure(); ++i) {
    SCOPED_TRACE("solid " + std::to_string(i));
    check_points(solids[i]);
    check_rays(solids[i]);
  }
  if (solids.size() == 1 || HasFailure()) return;
  const Classifier whole(shape);
  const std::vector<Classifier> each(whole.solids().begin(), whole.solids().end());
  Sampler sampler(shape, 3);
  const auto xyz = coordinates(sized(3000, 20'000), [&] { return sampler.uniform(); });
  std::vector<Side> sides(xyz.size() / 3);
  std::vector<int> holders(sides.size());
  whole.classify(xyz, sides, {}, holders);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const gp_Pnt point = point_at(xyz, i);
    std::optional<int> holder;
    for (int k = 0; k < std::ssize(each) && !holder; ++k)
      if (each[k].classify(point) == TopAbs_IN) holder = k;
    ASSERT_EQ(whole.solid_at(point), holder) << text(point);
    ASSERT_EQ(holders[i], holder.value_or(-1)) << text(point);
    ASSERT_EQ(sides[i], holder ? Side::inside : Side::outside) << text(point);
  }
}

// This many points get a voxel map. A classifier without memory casts rays from each point instead.
TEST_P(ClassifierOnPart, ALargeBatchAgreesWithPlainRays) {
  Sampler sampler(shape, 4);
  int turn = 0;
  const auto xyz = coordinates(sized(100'000, 1'000'000), [&] {
    return ++turn % 500 == 0 ? sampler.near_boundary() : sampler.uniform();
  });
  std::vector<Side> sides(xyz.size() / 3);
  std::vector<int> holders(sides.size());
  const Classifier classifier(shape);
  classifier.classify(xyz, sides, {}, holders);
  const auto states = batch(classifier, xyz);
  const Classifier unrefined(shape, {.memory_cap = 0});
  const Referee referee(shape, sampler.size());
  for (std::size_t i = 49; i < sides.size(); i += 50) {
    const gp_Pnt point = point_at(xyz, i);
    const bool same =
        states[i] == unrefined.classify(point) && holders[i] == unrefined.solid_at(point).value_or(-1);
    ASSERT_TRUE(same || referee.in_gap(point)) << text(point) << " is " << states[i] << " in " << holders[i];
    ASSERT_EQ(sides[i] == Side::outside, holders[i] < 0) << text(point);
  }
}

INSTANTIATE_TEST_SUITE_P(, ClassifierOnPart, testing::Range<std::size_t>(0, all_parts().size()),
                         [](const auto& info) { return all_parts()[info.param].name; });

struct Dispute {
  std::string part;
  int solid = 0;
  gp_Pnt point;
  TopAbs_State state = TopAbs_UNKNOWN;
};

// Points at which OCCT or this classifier has been wrong.
TEST(Classifier, SettledDisputes) {
  const Dispute disputes[] = {
      {"blend_elbow", 0, {47.249339465002926, 58.398832580025285, -0.072879456746254498}, TopAbs_IN},
      {"oxygen_mixer", 0, {8.6992127567964825, 3.5955854569532035, 21.217295499072151}, TopAbs_IN},
      {"MODERN_Cooker_1", 1, {93.999912882105875, 265.46537063015739, 78.000496785491762}, TopAbs_ON},
      {"CrankArm", 1, {153.46450421345583, 10.114204426321438, -113.41150372147753}, TopAbs_IN},
  };
  for (const Dispute& dispute : disputes) {
    SCOPED_TRACE(dispute.part + " " + text(dispute.point));
    const TopoDS_Shape shape = part_named(dispute.part);
    if (shape.IsNull()) GTEST_SKIP() << "the part's file is absent";
    const TopoDS_Shape solid = sub_shapes(shape, TopAbs_SOLID).at(dispute.solid);
    EXPECT_TRUE(Referee(solid, Sampler(solid, 0).size()).accepts(dispute.point, dispute.state));
    // Asking again divides the cells, so each size of cell gets its turn.
    const Classifier classifier(solid);
    for (int i = 0; i < 500; ++i) ASSERT_EQ(classifier.classify(dispute.point), dispute.state);
  }
}

// Shapes whose signed distance has a closed form.

struct Known {
  std::string name;
  std::function<TopoDS_Shape()> make;
  std::function<double(const Vec3&)> distance;
};

/// Of a rectangle or a box, from how far the point is beyond each pair of sides.
double box_distance(double x, double y, double z = -1e9) {
  return std::min(std::max({x, y, z}), 0.0) +
         std::hypot(std::max(x, 0.0), std::max(y, 0.0), std::max(z, 0.0));
}

double cube_distance(const Vec3& p) {
  return box_distance(std::abs(p.x) - 2, std::abs(p.y) - 2, std::abs(p.z) - 2);
}

/// Of a cone with a base of radius 2 at z = 0, and its apex at z = 2.
double cone_distance(const Vec3& p) {
  const double r = std::hypot(p.x, p.y);
  const double foot = std::clamp((r - p.z + 2) / 2, 0.0, 2.0);
  const double distance =
      std::min(std::hypot(r - foot, p.z - 2 + foot), std::hypot(std::max(r - 2, 0.0), p.z));
  return p.z > 0 && r + p.z < 2 ? -distance : distance;
}

/// Of the turned part, at r >= 0, of a circle about r = major.
double torus_distance(const Vec3& p, double major, double minor) {
  const double r = std::hypot(p.x, p.y);
  const double reach = std::hypot(r - major, p.z);
  if (minor * (r - major) >= -major * reach) return reach - minor;
  return std::copysign(std::hypot(r, std::abs(p.z) - std::sqrt(minor * minor - major * major)),
                       reach - minor);
}

/// The outer or the inner part of a torus that crosses its axis.
TopoDS_Shape spindle(bool outer) {
  const double apex = std::acos(-0.75 / 1.25);
  const Handle(Geom_Surface) torus = new Geom_ToroidalSurface(gp::XOY(), 0.75, 1.25);
  const TopoDS_Shape face =
      BRepBuilderAPI_MakeFace(torus, 0, 2 * pi, outer ? -apex : apex, outer ? apex : 2 * pi - apex, 1e-7);
  GProp_GProps properties;
  BRepGProp::VolumeProperties(solid_of({face}), properties);
  return solid_of({properties.Mass() > 0 ? face : face.Reversed()});
}

/// A wall about the z axis, closed by discs of one radius at the heights given. Its edges are exact circles.
TopoDS_Shape capped(const TopoDS_Shape& wall, double radius, const std::vector<double>& heights) {
  BRepBuilderAPI_Sewing sewing;
  sewing.Add(wall);
  for (const double z : heights) {
    const gp_Circ rim(gp_Ax2({0, 0, z}, gp::DZ(), -gp::DX()), radius);
    sewing.Add(BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(rim)).Wire()));
  }
  sewing.Perform();
  const TopoDS_Shape solid = solid_of(sub_shapes(sewing.SewedShape(), TopAbs_FACE));
  GProp_GProps properties;
  BRepGProp::VolumeProperties(solid, properties);
  return properties.Mass() > 0 ? solid : solid.Reversed();
}

/// The same cone as `cone_distance` has, on the half of its surface where the radii are negative.
TopoDS_Shape cone_past_its_apex() {
  const Handle(Geom_Surface) cone = new Geom_ConicalSurface(gp_Ax3({0, 0, 3}, gp::DZ()), pi / 4, 1);
  const double slant = std::numbers::sqrt2;
  return capped(BRepBuilderAPI_MakeFace(cone, 0, 2 * pi, -3 * slant, -slant, 1e-7), 2, {0});
}

/// The lemon between z = -0.75 and 0.75, which is clear of the axis and so has a closed form.
TopoDS_Shape barrel() {
  const Handle(Geom_Surface) torus = new Geom_ToroidalSurface(gp::XOY(), 0.75, 1.25);
  const double end = std::asin(0.75 / 1.25);
  return capped(BRepBuilderAPI_MakeFace(torus, 0, 2 * pi, pi - end, pi + end, 1e-7), 0.25, {-0.75, 0.75});
}

double barrel_distance(const Vec3& p) {
  const double r = std::hypot(p.x, p.y);
  const double z = std::abs(p.z);
  const double to_wall = std::hypot(r + 0.75, z) - 1.25;
  if (to_wall < 0 && z < 0.75) return std::max(to_wall, z - 0.75);
  const double to_lid = std::hypot(std::max(r - 0.25, 0.0), z - 0.75);
  return z < 0.75 * (r + 0.75) ? std::min(to_wall, to_lid) : to_lid;
}

std::vector<Known> known_shapes() {
  const auto tube = [] {
    return BRepAlgoAPI_Cut(BRepPrimAPI_MakeCylinder(2, 2), BRepPrimAPI_MakeCylinder(1, 2)).Shape();
  };
  std::vector<Known> all{{"cube", [] { return cube(2); }, cube_distance},
                         {"ball", [] { return ball(2); }, [](const Vec3& p) { return norm(p) - 2; }},
                         {"cone", [] { return BRepPrimAPI_MakeCone(2, 0, 2).Shape(); }, cone_distance},
                         {"tube", tube,
                          [](const Vec3& p) {
                            return box_distance(std::abs(std::hypot(p.x, p.y) - 1.5) - 0.5,
                                                std::abs(p.z - 1) - 1);
                          }},
                         {"torus", [] { return BRepPrimAPI_MakeTorus(1.5, 0.5).Shape(); },
                          [](const Vec3& p) { return torus_distance(p, 1.5, 0.5); }},
                         {"cavity", [] { return BRepAlgoAPI_Cut(cube(2), ball(1)).Shape(); },
                          [](const Vec3& p) { return std::max(cube_distance(p), 1 - norm(p)); }}};
  for (const Known& plain : std::vector(all))
    all.push_back({plain.name + "_as_bsplines",
                   [plain] { return BRepBuilderAPI_NurbsConvert(plain.make()).Shape(); }, plain.distance});
  all.push_back(
      {"apple", [] { return spindle(true); }, [](const Vec3& p) { return torus_distance(p, 0.75, 1.25); }});
  all.push_back(
      {"lemon", [] { return spindle(false); }, [](const Vec3& p) { return torus_distance(p, -0.75, 1.25); }});
  all.push_back({"cone_past_its_apex", cone_past_its_apex, cone_distance});
  all.push_back({"barrel", barrel, barrel_distance});
  all.push_back(
      {"reversed_cube", [] { return cube(2).Reversed(); }, [](const Vec3& p) { return -cube_distance(p); }});
  all.push_back(
      {"reversed_ball", [] { return ball(2).Reversed(); }, [](const Vec3& p) { return 2 - norm(p); }});
  return all;
}

class ClassifierOnKnownShape : public testing::TestWithParam<std::size_t> {
 protected:
  /// Checks points, given before the placement, one by one and as a batch.
  void check(const std::vector<gp_Pnt>& points, double tolerance, const gp_Trsf& placement = {}) const {
    const TopoDS_Shape placed = BRepBuilderAPI_Transform(shape, placement).Shape();
    std::size_t next = 0;
    const auto xyz = coordinates(points.size(), [&] { return points[next++].Transformed(placement); });
    const auto states = batch(Classifier(placed), xyz, {.tolerance = tolerance});
    const Classifier classifier(placed);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double distance = std::abs(placement.ScaleFactor()) * known.distance(to_vec3(points[i]));
      if (std::abs(std::abs(distance) - tolerance) < 0.02 * tolerance) continue;
      const auto expected = std::abs(distance) < tolerance ? TopAbs_ON
                            : distance < 0                 ? TopAbs_IN
                                                           : TopAbs_OUT;
      const auto where = [&] { return testing::Message() << text(points[i]) << " at " << distance; };
      ASSERT_EQ(classifier.classify(point_at(xyz, i), tolerance), expected) << where() << " of " << tolerance;
      ASSERT_EQ(states[i], expected) << where() << " of " << tolerance << ", in a batch";
    }
  }

  /// Points within `reach` of faces, edges and vertices, and some anywhere.
  [[nodiscard]] std::vector<gp_Pnt> around(double reach, int count) {
    Sampler sampler(shape, random.integer(0, 1000));
    std::vector<gp_Pnt> points;
    for (int i = 0; i < count; ++i) {
      for (const gp_Pnt& base : {sampler.on_face().Location(), sampler.on_edge(), sampler.on_vertex()})
        points.push_back(to_point(to_vec3(base) + random.point(reach)));
      points.push_back(to_point(random.point(2.5)));
    }
    return points;
  }

  Known known = known_shapes()[GetParam()];
  TopoDS_Shape shape = known.make();
  Random random{4};
};

// Lines between these points run along edges and seams, through poles and apexes, and tangent to faces.
TEST_P(ClassifierOnKnownShape, Lattice) {
  std::vector<gp_Pnt> points;
  for (int i = -10; i <= 10; ++i)
    for (int j = -10; j <= 10; ++j)
      for (int k = -10; k <= 10; ++k) points.emplace_back(i / 4.0, j / 4.0, k / 4.0);
  check(points, default_tolerance);
}

TEST_P(ClassifierOnKnownShape, OnIsADistance) {
  for (const double tolerance : {1e-7, 1e-5, 1e-3, 0.3})
    check(around(3 * tolerance, sized(100, 3000)), tolerance);
}

TEST_P(ClassifierOnKnownShape, ScaledMirroredAndFarAway) {
  for (const double scale : {1e-3, -0.1, 1.0, -1.0, 100.0, 1e5}) {
    SCOPED_TRACE(scale);
    const double size = std::abs(scale);
    gp_Trsf placement;
    placement.SetRotation({gp::Origin(), to_direction(random.direction())}, random.uniform(0, pi));
    placement.SetScaleFactor(scale);
    placement.SetTranslationPart(to_point(random.point(size == 1 ? 1e6 : 10 * size)).XYZ());
    const double tolerance = default_tolerance * std::max(size, 1.0);
    for (const double reach : {10 * tolerance / size, 1e-2})
      check(around(reach, sized(50, 2000)), tolerance, placement);
  }
}

TEST_P(ClassifierOnKnownShape, LargeBatches) {
  const bool turned = GetParam() % 2 == 0;
  const double scale = std::pow(10, static_cast<int>(GetParam() % 9) - 3);
  gp_Trsf placement;
  if (turned) placement.SetRotation({gp::Origin(), to_direction(random.direction())}, random.uniform(0, pi));
  placement.SetScaleFactor(scale);
  placement.SetTranslationPart(to_point(random.point(100 * scale)).XYZ());
  std::vector<Vec3> points(sized(100'000, 800'000));
  for (Vec3& point : points) point = random.point(random.log_uniform(2, 4));
  std::size_t next = 0;
  const auto xyz =
      coordinates(points.size(), [&] { return to_point(points[next++]).Transformed(placement); });
  // The first tolerance makes the voxel map, which must not answer for a larger one.
  const Classifier classifier(BRepBuilderAPI_Transform(shape, placement).Shape());
  for (const double tolerance : {1e-3, 1e-4, 0.02}) {
    const auto states = batch(classifier, xyz, {.tolerance = tolerance * scale});
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double distance = known.distance(points[i]);
      if (std::abs(std::abs(distance) - tolerance) < 0.02 * tolerance) continue;
      ASSERT_EQ(states[i], std::abs(distance) < tolerance ? TopAbs_ON
                           : distance < 0                 ? TopAbs_IN
                                                          : TopAbs_OUT)
          << text(to_point(points[i])) << " at " << distance << " of " << tolerance;
    }
  }
}

// Far from the origin, the pieces by an apex or a pole are as narrow as the rounding.
TEST_P(ClassifierOnKnownShape, ByVerticesFarAway) {
  Sampler sampler(shape, 8);
  for (int i = 0; i < sized(2, 40) && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    std::vector<gp_Pnt> points(sized(200, 1000));
    for (gp_Pnt& point : points)
      point = to_point(to_vec3(sampler.on_vertex()) + random.point(random.log_uniform(3e-7, 3e-6)));
    gp_Trsf placement;
    placement.SetRotation({gp::Origin(), to_direction(random.direction())}, random.uniform(0, pi));
    placement.SetScaleFactor(i % 2 == 0 ? 1 : -1);
    placement.SetTranslationPart(to_point(random.point(1e6)).XYZ());
    check(points, default_tolerance, placement);
  }
}

TEST_P(ClassifierOnKnownShape, RaysFindEveryCrossing) {
  const Classifier classifier(shape);
  const auto lattice = [&](int reach) {
    const auto any = [&] { return random.integer(-reach, reach) / 2.0; };
    return Vec3{any(), any(), any()};
  };
  for (int i = 0; i < sized(400, 10'000); ++i) {
    const Vec3 origin = i % 2 == 0 ? lattice(5) : random.point(2.5);
    const Vec3 along = i % 2 == 0 ? lattice(1) : random.direction();
    if (norm(along) == 0) continue;
    const gp_Ax1 ray(to_point(origin), to_direction(along));
    const auto hits = classifier.all_hits(ray);
    for (const RayHit& hit : hits) ASSERT_NEAR(known.distance(to_vec3(hit.point)), 0, 1e-6) << text(ray);
    // Between two samples on opposite sides there is a hit.
    double last_t = 0;
    double last = 0;
    for (int k = 0; k < 200; ++k) {
      const double t = 0.05 * k;
      const double distance = known.distance(origin + t * normalized(along));
      if (std::abs(distance) < 1e-6) continue;
      const auto between = [&](const RayHit& hit) { return last_t < hit.distance && hit.distance < t; };
      ASSERT_TRUE(last * distance >= 0 || std::any_of(hits.begin(), hits.end(), between))
          << text(ray) << " before " << t;
      last_t = t;
      last = distance;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, ClassifierOnKnownShape, testing::Range<std::size_t>(0, known_shapes().size()),
                         [](const auto& info) { return known_shapes()[info.param].name; });

// The way from each of these points to the surface ends between two narrow pieces, and both once disowned it.
TEST(Classifier, SettledDisputesByAFarApex) {
  const auto expect = [](TopAbs_State state, const gp_Pnt& point, double scale, const gp_Quaternion& rotation,
                         const gp_Vec& shift) {
    gp_Trsf placement;
    placement.SetRotation(rotation);
    placement.SetScaleFactor(scale);
    placement.SetTranslationPart(shift);
    const Classifier classifier(BRepBuilderAPI_Transform(spindle(false), placement).Shape());
    for (int i = 0; i < 500; ++i)
      ASSERT_EQ(classifier.classify(point.Transformed(placement)), state) << text(point);
  };
  expect(TopAbs_OUT, {5.4747986195808273e-08, -8.043640326522078e-07, -0.99999962671987619}, 1,
         {0.58406749830733073, 0.69257830947835863, 0.27726306802309303, 0.31988378166380532},
         {-127493.652698486, -315768.53206897969, -88033.140706889448});
  expect(TopAbs_IN, {5.9625215322443396e-07, 5.9024361836779369e-07, 0.99999906247905179}, -1,
         {0.44351740492131442, -0.5674908670272848, -0.097277829397272489, 0.68686494398843712},
         {398399.34910142934, -375382.84625320579, -542642.59054201096});
}

TEST(Classifier, TellsWhichSolidOfAnAssemblyHoldsAPoint) {
  // One cube placed three times: the second touches the first, and the third overlaps the second.
  const TopoDS_Shape unit = cube(1);
  const Classifier classifier(shifted(compound({unit, compound({shifted(unit, 2), shifted(unit, 3)})}), 10));
  ASSERT_EQ(classifier.solids().size(), 3U);
  const std::vector<double> xs{8, 10, 11, 11.5, 12.5, 13, 14, 15};
  std::size_t next = 0;
  const auto xyz = coordinates(xs.size(), [&] { return gp_Pnt(xs[next++], 0, 0); });
  std::vector<Side> sides(xs.size());
  std::vector<int> solids(xs.size());
  classifier.classify(xyz, sides, {}, solids);
  using enum Side;
  EXPECT_THAT(sides, testing::ElementsAre(outside, inside, on, inside, inside, inside, on, outside));
  EXPECT_THAT(solids, testing::ElementsAre(-1, 0, 0, 1, 1, 2, 2, -1));
  for (std::size_t i = 0; i < xs.size(); ++i)
    EXPECT_EQ(classifier.solid_at(point_at(xyz, i)).value_or(-1), solids[i]);
}

TEST(Classifier, GapsWithinTheShapesToleranceDoNoHarm) {
  BRepBuilderAPI_Sewing sewing(0.03);
  for (const TopoDS_Shape& face : sub_shapes(cube(2), TopAbs_FACE)) {
    const BRepAdaptor_Surface side(TopoDS::Face(face));
    gp_Trsf shrink;
    shrink.SetScale(side.Value(std::midpoint(side.FirstUParameter(), side.LastUParameter()),
                               std::midpoint(side.FirstVParameter(), side.LastVParameter())),
                    0.9975);
    sewing.Add(BRepBuilderAPI_Transform(face, shrink).Shape());
  }
  sewing.Perform();
  const TopoDS_Shape solid = solid_of(sub_shapes(sewing.SewedShape(), TopAbs_FACE));
  Sampler sampler(solid, 7);
  Random random(7);
  const auto xyz = coordinates(sized(30'000, 1'000'000), [&] {
    return to_point(to_vec3(sampler.on_edge()) + random.point(random.log_uniform(0.02, 3)));
  });
  const std::size_t full = ClassifierOptions().memory_cap;
  // A placement enlarges the gaps too.
  for (const auto& [cap, scale] : {std::pair{std::size_t{0}, 1.0}, {full, 1.0}, {full, 1e4}}) {
    gp_Trsf placement;
    placement.SetScale({}, scale);
    std::vector<double> placed = xyz;
    for (double& value : placed) value *= scale;
    const Classifier classifier(solid.Moved(placement, false), {cap});
    const auto states = batch(classifier, placed);
    for (std::size_t i = 0; i < states.size(); ++i) {
      const double distance = cube_distance(to_vec3(point_at(xyz, i)));
      if (std::abs(distance) < 0.02) continue;
      ASSERT_EQ(states[i], distance < 0 ? TopAbs_IN : TopAbs_OUT) << text(point_at(placed, i));
      ASSERT_EQ(classifier.classify(point_at(placed, i)), states[i]) << text(point_at(placed, i));
    }
  }
}

/// A blade along x, whose sides pass through each other by `overlap` before they end at x = 10.
TopoDS_Shape crossed_blade(double overlap) {
  BRepBuilderAPI_Sewing sewing(0.03);
  const auto add = [&](const std::vector<gp_Pnt>& corners) {
    BRepBuilderAPI_MakePolygon outline;
    for (const gp_Pnt& corner : corners) outline.Add(corner);
    outline.Close();
    sewing.Add(BRepBuilderAPI_MakeFace(outline.Wire(), true));
  };
  const double tip = overlap / 2;
  add({{0, 0, 0.2}, {10, 0, -tip}, {10, 5, -tip}, {0, 5, 0.2}});
  add({{0, 0, -0.2}, {0, 5, -0.2}, {10, 5, tip}, {10, 0, tip}});
  add({{0, 0, 0.2}, {0, 5, 0.2}, {0, 5, -0.2}, {0, 0, -0.2}});
  add({{0, 0, 0.2}, {0, 0, -0.2}, {10, 0, 0}});
  add({{0, 5, 0.2}, {10, 5, 0}, {0, 5, -0.2}});
  sewing.Perform();
  return solid_of(sub_shapes(sewing.SewedShape(), TopAbs_FACE));
}

TEST(Classifier, FacesThatCrossWithinTheirToleranceDoNoHarm) {
  const TopoDS_Shape blade = crossed_blade(0.01);
  for (const TopoDS_Shape& shape : {blade, BRepBuilderAPI_NurbsConvert(blade).Shape()}) {
    Random random(8);
    for (int round = 0; round < sized(50, 5000); ++round) {
      // What the first points find is remembered, so each round starts anew.
      gp_Trsf turn;
      turn.SetRotation({gp::Origin(), to_direction(random.direction())}, round);
      const Classifier classifier(shape.Moved(turn));
      for (int i = 0; i < 300; ++i) {
        const Vec3 p = Vec3{9.8, 2.5, 0} + random.point(random.log_uniform(0.03, 5));
        const double height =
            std::max({std::abs(p.z) - 0.02 * (10 - p.x), p.x - 10, std::abs(p.y - 2.5) - 2.5});
        if (std::abs(height) < 0.02) continue;
        ASSERT_EQ(classifier.classify(to_point(p).Transformed(turn)), height < 0 ? TopAbs_IN : TopAbs_OUT)
            << text(to_point(p));
      }
    }
  }
}

TEST(Classifier, RayStopsAtItsLength) {
  const Classifier classifier(ball(1));
  const gp_Ax1 ray({0, -3, 0}, gp::DY());
  EXPECT_FALSE(classifier.first_hit(ray, 1.9));
  EXPECT_EQ(classifier.all_hits(ray, 3).size(), 1U);
  EXPECT_EQ(classifier.all_hits(ray).size(), 2U);
  EXPECT_TRUE(classifier.all_hits(ray.Reversed()).empty());
}

TEST(Classifier, RefusesWhatBoundsNoVolume) {
  auto faces = sub_shapes(cube(1), TopAbs_FACE);
  faces.pop_back();
  EXPECT_THAT([&] { return Classifier(solid_of(faces)); },
              testing::ThrowsMessage<GeometryError>(testing::HasSubstr("open")));
  EXPECT_THROW(Classifier{compound({ball(1), solid_of(faces)})}, GeometryError);
  EXPECT_THROW(Classifier{faces[0]}, GeometryError);
  EXPECT_THROW(Classifier{compound({})}, GeometryError);
  EXPECT_THROW(Classifier{solid_of({})}, GeometryError);
  EXPECT_THROW(Classifier{TopoDS_Shape()}, Error);
}

TEST(Classifier, RefusesBadQueries) {
  EXPECT_THROW(Classifier().Perform({}, 1e-7), Error);
  const Classifier classifier(ball(1));
  std::vector<Side> one(1);
  EXPECT_THROW(classifier.classify(std::vector{0.0, 0.0, std::nan("")}, one), InputError);
  EXPECT_THROW(classifier.classify(std::vector<double>(6), one), InputError);
  EXPECT_THROW(std::ignore = classifier.classify({std::nan(""), 0, 0}), InputError);
  EXPECT_THROW(std::ignore = classifier.classify(gp_Pnt(), -1), InputError);
  EXPECT_EQ(classifier.classify({1e300, -1e300, 0}), TopAbs_OUT);
}

TEST(Classifier, LoadsAgainAndLeavesCopiesAlone) {
  Classifier classifier(ball(1));
  const Classifier copy = classifier;
  for (int i = 0; i < 20; ++i) {
    classifier.Load(i % 2 == 0 ? cube(1) : ball(1));
    classifier.Perform({0.9, 0.9, 0.9}, 1e-7);
    EXPECT_EQ(classifier.State(), i % 2 == 0 ? TopAbs_IN : TopAbs_OUT);
    EXPECT_EQ(copy.classify({0.9, 0.9, 0.9}), TopAbs_OUT);
  }
}

TEST(Classifier, ManyThreadsGiveTheAnswersOfTheBlendItself) {
  const Blend tube =
      blend(PipeEnd{{0, 0, 0}, {1, 0, 0}, 20}, PipeEnd{{100, 120, 50}, {0.36, -0.8, -0.48}, 15});
  const TopoDS_Shape solid = make_solid(tube);
  Sampler sampler(solid, 5);
  int turn = 0;
  const auto xyz = coordinates(
      sized(20'000, 300'000), [&] { return ++turn % 10 == 0 ? sampler.near_boundary() : sampler.uniform(); });
  const Classifier classifier(solid);
  std::vector<std::vector<TopAbs_State>> answers(6);
  std::vector<std::thread> threads;
  for (std::size_t k = 0; k < answers.size(); ++k)
    threads.emplace_back([&, k] {
      if (k % 3 == 0) answers[k] = batch(classifier, xyz, {.threads = 3});
      while (3 * answers[k].size() < xyz.size())
        answers[k].push_back(classifier.classify(point_at(xyz, answers[k].size())));
    });
  for (std::thread& thread : threads) thread.join();
  for (std::size_t i = 0; 3 * i < xyz.size(); ++i) {
    const gp_Pnt point = point_at(xyz, i);
    const TopAbs_State expected = classify(tube, point);
    for (const auto& states : answers) ASSERT_EQ(states[i], expected) << text(point);
  }
}

TEST(Classifier, StopsGrowingAtItsMemoryCap) {
  const TopoDS_Shape solid = part_named("blend_elbow");
  Sampler sampler(solid, 6);
  const auto xyz = coordinates(100'000, [&] { return sampler.uniform(); });
  const Classifier uncapped(solid);
  const std::size_t start = uncapped.memory();
  const auto expected = batch(uncapped, xyz);
  ASSERT_GT(uncapped.memory(), start);
  const std::size_t cap = (start + uncapped.memory()) / 2;
  const Classifier capped(solid, {.memory_cap = cap});
  EXPECT_TRUE(batch(capped, xyz) == expected);
  EXPECT_LE(capped.memory(), cap);
}

}  // namespace
}  // namespace cubica::test
