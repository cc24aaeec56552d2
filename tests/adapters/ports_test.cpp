#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Builder.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/ports.hpp>
#include <numbers>

#include "support/blend_checks.hpp"
#include "support/random.hpp"

namespace cubica::test {
namespace {

using occt::find_ports;
using occt::Port;
using occt::to_direction;
using occt::to_point;
constexpr double pi = std::numbers::pi;

/// A corner of a profile. One that is `on_arc` lies on an arc between its neighbours instead.
struct Corner {
  double r;
  double z;
  bool on_arc = false;
};

TopoDS_Shape turned(std::vector<Corner> profile) {
  profile.push_back(profile[0]);
  const auto at = [&](std::size_t i) { return gp_Pnt(profile[i].r, 0, profile[i].z); };
  BRepBuilderAPI_MakeWire wire;
  for (std::size_t i = 1; i < profile.size(); ++i) {
    if (profile[i].on_arc) {
      wire.Add(BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(at(i - 1), at(i), at(i + 1)).Value()));
      ++i;
    } else {
      wire.Add(BRepBuilderAPI_MakeEdge(at(i - 1), at(i)));
    }
  }
  return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(wire.Wire()).Face(), gp::OZ());
}

TopoDS_Shape tube() { return turned({{8, -30}, {10, -30}, {10, 0}, {8, 0}}); }

gp_Trsf motion(const Vec3& origin, const Vec3& z) {
  gp_Trsf result;
  result.SetDisplacement(gp_Ax3(), gp_Ax3(to_point(origin), to_direction(z)));
  return result;
}

TopoDS_Shape assembly_of(const std::vector<TopoDS_Shape>& parts) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& part : parts) BRep_Builder().Add(all, part);
  return all;
}

TopoDS_Shape drilled(TopoDS_Shape part, double pitch_radius) {
  for (const double angle : {0.5, 2.5, 4.5}) {
    const gp_Ax2 axis(gp_Pnt(pitch_radius * std::cos(angle), pitch_radius * std::sin(angle), -6), gp::DZ());
    part = BRepAlgoAPI_Cut(part, BRepPrimAPI_MakeCylinder(axis, 1, 7)).Shape();
  }
  return part;
}

/// A part with a port at the origin, facing +z.
struct Style {
  std::string name;
  TopoDS_Shape part;
  double radius;
  double inner_radius;
  double slope = 0;
  double inner_slope = 0;
  /// The volume that squares the rim, by Pappus's theorem.
  double filling = 0;
};

std::vector<Style> styles() {
  const double c = 0.5 - std::sqrt(0.125);
  const double fillet = 2 * pi * 18 * (1 - pi / 4);
  const TopoDS_Shape chamfered_flange =
      turned({{8, -30}, {10, -30}, {10, -4}, {20, -4}, {20, -1}, {19, 0}, {8, 0}});
  return {{"square", tube(), 10, 8},
          {"rod", turned({{0, -30}, {10, -30}, {10, -1}, {9, 0}, {0, 0}}), 10, 0, 0, 0, pi * (10 - 1.0 / 3)},
          {"conical", turned({{5, -30}, {13, -30}, {10, 0}, {8, 0}}), 10, 8, -0.1, 0.1},
          {"chamfered", turned({{8, -30}, {10, -30}, {10, -0.5}, {9.5, 0}, {8.5, 0}, {8, -0.5}}), 10, 8, 0, 0,
           2 * pi * 18 / 8},
          {"bevelled", turned({{8, -30}, {10, -30}, {10, -2}, {8, 0}}), 10, 8, 0, 0, 4 * pi * (10 - 2.0 / 3)},
          {"filleted",
           turned({{8, -30},
                   {10, -30},
                   {10, -0.5},
                   {10 - c, -c, true},
                   {9.5, 0},
                   {8.5, 0},
                   {8 + c, -c, true},
                   {8, -0.5}}),
           10, 8, 0, 0, fillet / 4},
          {"rounded", turned({{8, -30}, {10, -30}, {10, -1}, {9, 0, true}, {8, -1}}), 10, 8, 0, 0, fillet},
          {"flange", drilled(chamfered_flange, 15), 20, 8, 0, 0, pi * (20 - 1.0 / 3)}};
}

Port port_at(const std::vector<Port>& ports, const Vec3& center, double slack) {
  for (const Port& port : ports)
    if (port.open && norm(port.center - center) <= slack) return port;
  throw std::runtime_error("no open port is there");
}

double fine_volume(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-7);
  return properties.Mass();
}

/// Joins the port to a pipe ahead and aside, and returns the volume without the pipe's and the blend's.
double fuse_to_pipe(const Port& port, bool through_step) {
  const double r = port.outer.radius;
  const Vec3 there = port.center + 4 * r * port.direction + 0.5 * r * perpendicular(port.direction);
  const TopoDS_Shape pipe = turned({{0.7 * r, -2 * r}, {0.9 * r, -2 * r}, {0.9 * r, 0}, {0.7 * r, 0}})
                                .Moved(motion(there, -port.direction));
  const Port other = port_at(find_ports(pipe), there, 1e-6 * r);
  const auto [from, to] = occt::pipe_ends(port, other);
  EXPECT_EQ(from.wall > 0, port.inner.radius > 0);
  const Blend between = blend(from, to);
  const occt::Fused fused = occt::fuse(port, occt::make_solid(between), other);
  EXPECT_FALSE(fused.overlapping);
  const TopoDS_Shape read = through_step ? step_round_trip(fused.solid) : fused.solid;
  EXPECT_TRUE(is_valid(read));
  EXPECT_EQ(count_of(read, TopAbs_SOLID), 1);
  for (const Port& left : find_ports(fused.solid))
    EXPECT_FALSE(left.open &&
                 std::min(norm(left.center - port.center), norm(left.center - there)) < 0.01 * r);
  return fine_volume(fused.solid) - fine_volume(pipe) - volume(between);
}

TEST(Ports, AreFoundBehindEveryRimAnywhere) {
  Random random(3);
  for (const Style& style : styles()) {
    for (int variant = 0; variant < 6; ++variant) {
      SCOPED_TRACE(style.name + " " + std::to_string(variant));
      TopoDS_Shape part = style.part;
      if (variant % 3 == 1) {
        ShapeUpgrade_ShapeDivideClosed halves(part);
        halves.Perform();
        part = halves.Result();
      }
      const double scale = random.log_uniform(1e-3, 1e4);
      gp_Trsf scaling;
      scaling.SetScale(gp_Pnt(), scale);
      if (variant % 3 == 2) part = BRepBuilderAPI_NurbsConvert(part).Shape();
      const Vec3 center = random.point(100 * scale);
      const Vec3 direction = random.direction();
      part = BRepBuilderAPI_Transform(part, scaling, true).Shape().Moved(motion(center, direction));
      const std::vector<Port> ports = find_ports(part);
      ASSERT_EQ(std::ranges::count_if(ports, &Port::open), 2);
      const Port port = port_at(ports, center, 1e-8 * scale);
      EXPECT_LT(angle_between(port.direction, direction), 1e-9);
      EXPECT_NEAR(port.outer.radius / scale, style.radius, 1e-8);
      EXPECT_NEAR(port.inner.radius / scale, style.inner_radius, 1e-8);
      EXPECT_NEAR(port.outer.slope, style.slope, 1e-8 * std::abs(style.slope));
      EXPECT_NEAR(port.inner.slope, style.inner_slope, 1e-8 * std::abs(style.inner_slope));
    }
  }
}

TEST(Ports, FuseWithEveryRimFilled) {
  Random random(4);
  for (const Style& style : styles()) {
    SCOPED_TRACE(style.name);
    const Vec3 center = random.point(100);
    const TopoDS_Shape part = style.part.Moved(motion(center, random.direction()));
    const int edges = count_of(part, TopAbs_EDGE);
    EXPECT_NEAR(fuse_to_pipe(port_at(find_ports(part), center, 1e-7), style.name == "flange"),
                fine_volume(part) + style.filling, 0.05);
    EXPECT_EQ(count_of(part, TopAbs_EDGE), edges);
    expect_sound_solid(part);
  }
}

TEST(Ports, OfABlendAreItsEnds) {
  for (const double wall : {0.0, 1.0}) {
    const PipeEnd from{{0, 0, 0}, {1, 0, 0}, 5, 0, wall};
    const PipeEnd to{{30, 20, 8}, {0, -1, 0}, 4, 0.05, wall};
    const std::vector<Port> ports = find_ports(step_round_trip(occt::make_solid(blend(from, to))));
    ASSERT_EQ(ports.size(), 2);
    for (const PipeEnd& end : {from, to}) {
      const Port port = port_at(ports, end.center, 1e-7);
      EXPECT_LT(angle_between(port.direction, -end.direction), 1e-9);
      EXPECT_NEAR(port.outer.radius, end.radius, 1e-7);
      EXPECT_NEAR(port.inner.radius, wall > 0 ? end.radius - wall : 0, 1e-7);
      EXPECT_NEAR(port.outer.slope, -end.slope, 1e-6 * end.slope);
    }
  }
}

TEST(Ports, ThatMeetInAnAssemblyAreNotOpen) {
  const TopoDS_Shape part = tube();
  const auto ports = find_ports(step_round_trip(assembly_of({part, part.Moved(motion({}, {0, 0, -1}))})));
  ASSERT_EQ(ports.size(), 4);
  EXPECT_TRUE(ports[0].open && ports[1].open && !ports[2].open && !ports[3].open);
  EXPECT_NEAR(ports[0].center.z, -30, 1e-9);
  EXPECT_NEAR(ports[1].center.z, 30, 1e-9);
  EXPECT_TRUE(find_ports(BRepPrimAPI_MakeBox(1, 2, 3).Shape()).empty());
}

TEST(Ports, AreNamedByAnEdgeOrAFace) {
  const TopoDS_Shape part = styles()[3].part;
  const Port port = port_at(find_ports(part), {}, 1e-9);
  ASSERT_EQ(port.faces.size(), 3);
  for (const TopoDS_Face& face : port.faces) {
    EXPECT_EQ(occt::port_of(face, part).outer.radius, port.outer.radius);
    EXPECT_EQ(occt::port_of(TopExp_Explorer(face, TopAbs_EDGE).Current(), part).center, port.center);
    if (BRepAdaptor_Surface(face).GetType() != GeomAbs_Plane) continue;
    const Port alone = occt::port_of(face);
    EXPECT_EQ(alone.direction, port.direction);
    EXPECT_NEAR(alone.outer.radius, 9.5, 1e-12);
    EXPECT_NEAR(alone.inner.radius, 8.5, 1e-12);
    EXPECT_NEAR(occt::port_of(TopExp_Explorer(face, TopAbs_EDGE).Current()).outer.radius, 9, 0.5 + 1e-12);
    EXPECT_THROW((void)occt::port_of(face, tube()), GeometryError);
    EXPECT_THROW((void)occt::fuse(alone, part, port), GeometryError);
  }
  EXPECT_THROW((void)occt::port_of(BRepBuilderAPI_MakeEdge(gp_Pnt(), gp_Pnt(1, 0, 0)).Edge()), GeometryError);
  EXPECT_THROW((void)occt::port_of(part), InputError);
}

TEST(Ports, FuseNoticesAPartInTheWay) {
  // The second part's brim reaches back around the first part, and into it if its radius is under 10.
  for (const double brim : {9.0, 11.0}) {
    const TopoDS_Shape hood = turned({{8, 20},
                                      {10, 20},
                                      {10, 30},
                                      {20, 30},
                                      {20, -10},
                                      {brim, -10},
                                      {brim, -12},
                                      {22, -12},
                                      {22, 32},
                                      {8, 32}});
    const Port a = port_at(find_ports(tube()), {}, 1e-9);
    const Port b = port_at(find_ports(hood), {0, 0, 20}, 1e-9);
    const auto [from, to] = occt::pipe_ends(a, b);
    const occt::Fused fused = occt::fuse(a, occt::make_solid(blend(from, to)), b);
    EXPECT_EQ(fused.overlapping, brim < 10);
    expect_sound_solid(fused.solid);
    const double shared = 2 * std::max(0.0, 100 - brim * brim);
    EXPECT_NEAR(fine_volume(fused.solid), fine_volume(hood) + pi * (36 * 50 - shared), 1e-3);
  }
}

struct RealPart {
  std::string name;
  /// The centre, radius and inner radius of each open port, in order.
  std::vector<std::array<double, 5>> ports;
};

TEST(Ports, OfRealPartsAreFoundAndFuse) {
  const std::vector<RealPart> parts{
      {"pvc_tee_32", {{44, 0, 0, 19, 16}, {-38, 0, 0, 19, 16}, {0, 0, 48, 19, 16}}},
      {"pvc_elbow_32", {{-17, 33, 0, 19, 16}, {33, -17, 0, 19, 16}}},
      {"inline_filter", {{0, -37.405, 0, 11.0036, 7.7}, {0, 39.225, 0, 12.5805, 11.075}}},
      {"oxygen_mixer", {{0, 0, -44.2305, 5, 3}, {0, 0, 44.2305, 5, 3}, {28.7487, 0, 32.7487, 3, 1}}},
      {"tee_valve_body",
       {{0, -35.75, 0, 10.9775, 7.75},
        {0, 35.75, 0, 10.9775, 7.75},
        {35.75, 0, 0, 10.9775, 7.75},
        {0, 0, -13, 15.75, 3.075},
        {0, 0, 13, 15.75, 12.25}}}};
  for (const RealPart& part : parts) {
    const auto file = shared_file("real/step/" + part.name + ".step");
    if (!file) GTEST_SKIP() << "the public STEP parts are absent";
    const std::vector<Port> ports = find_ports(occt::read_shape(*file));
    ASSERT_EQ(std::ranges::count_if(ports, &Port::open), part.ports.size()) << part.name;
    const double own_volume = fine_volume(ports[0].body);
    for (std::size_t i = 0; i < part.ports.size(); ++i) {
      SCOPED_TRACE(part.name + ":" + std::to_string(i + 1));
      const auto& [x, y, z, radius, inner_radius] = part.ports[i];
      const Port& port = ports[i];
      EXPECT_LT(norm(port.center - Vec3{x, y, z}), 1e-4);
      EXPECT_NEAR(port.outer.radius, radius, 1e-4);
      EXPECT_NEAR(port.inner.radius, inner_radius, 1e-4);
      // A fillet leaves out 21% of its bounding rectangle, and a chamfer half.
      double bounds = 0;
      for (const occt::PortWall& wall : {port.outer, port.inner})
        bounds +=
            pi * wall.setback * std::abs(wall.radius * wall.radius - wall.face_radius * wall.face_radius);
      const double gained = fuse_to_pipe(port, i == 0) - own_volume;
      EXPECT_GT(gained, 0.2 * bounds - 0.05);
      EXPECT_LT(gained, 0.6 * bounds + 0.05);
    }
  }
}

}  // namespace
}  // namespace cubica::test
