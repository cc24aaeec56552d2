// Convex solids of planes and quadrics, others that nearly are, and the classifier's own form of a solid.
#pragma once
#include <gtest/gtest.h>

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeWedge.hxx>

#include "classify/faces.hpp"
#include "classify/solid/solid.hpp"
#include "support/parts.hpp"

namespace cubica::test {

inline TopoDS_Shape block(const gp_Pnt& low, const gp_Pnt& high) { return BRepPrimAPI_MakeBox(low, high); }
inline TopoDS_Shape rod(const gp_Pnt& base, const gp_Dir& axis, double radius, double length) {
  return BRepPrimAPI_MakeCylinder(gp_Ax2(base, axis), radius, length);
}

inline std::vector<Part> convex_shapes() {
  const auto cube = [] { return block({-1, -1, -1}, {1, 1, 1}); };
  const auto upright = [] { return rod({0, 0, -3}, gp::DZ(), 1, 6); };
  return {{"cube", cube},
          {"sheet",
           [] {
             return block({0, 0, 0}, {2, 1, 1e-3});
           }},
          {"pyramid", [] { return BRepPrimAPI_MakeWedge(2, 1, 2, 1, 1, 1, 1).Shape(); }},
          {"cylinder", upright},
          {"cylinder_sector", [] { return BRepPrimAPI_MakeCylinder(1, 2, 2.5).Shape(); }},
          {"cone", [] { return BRepPrimAPI_MakeCone(1, 0, 2).Shape(); }},
          {"flat_frustum", [] { return BRepPrimAPI_MakeCone(1, 2, 0.02).Shape(); }},
          {"ball", [] { return BRepPrimAPI_MakeSphere(1).Shape(); }},
          {"dome", [] { return BRepPrimAPI_MakeSphere(1, 0.3, M_PI_2).Shape(); }},
          {"slanted_rod",
           [=] {
             return BRepAlgoAPI_Common(cube(), rod({-1, 0, -3}, {1, 0, 3}, 0.5, 7)).Shape();
           }},
          {"die", [=] { return BRepAlgoAPI_Common(cube(), BRepPrimAPI_MakeSphere(1.3).Shape()).Shape(); }},
          {"crossed_rods",
           [=] {
             return BRepAlgoAPI_Common(upright(), rod({-3, 0, 0}, gp::DX(), 1.2, 6)).Shape();
           }},
          {"split_cylinder", [=] {
             return BRepAlgoAPI_Fuse(upright(), rod({0, 0, 3}, gp::DZ(), 1, 1)).Shape();
           }}};
}

/// Some miss being convex by less than the test for it can see.
inline std::vector<Part> other_shapes() {
  const auto cube = [] { return block({-1, -1, -1}, {1, 1, 1}); };
  const auto upright = [] { return rod({0, 0, -1}, gp::DZ(), 1, 2); };
  const auto ball = [](double z, double radius) { return BRepPrimAPI_MakeSphere({0, 0, z}, radius).Shape(); };
  std::vector<Part> all{{"reversed", [=] { return cube().Reversed(); }},
                        {"cavity",
                         [=] {
                           return BRepAlgoAPI_Cut(cube(), block({0, 0, 0}, {0.5, 0.5, 0.5})).Shape();
                         }},
                        {"tube",
                         [=] {
                           return BRepAlgoAPI_Cut(upright(), rod({0, 0, -2}, gp::DZ(), 0.5, 4)).Shape();
                         }},
                        {"wide_sector", [] { return BRepPrimAPI_MakeCylinder(1, 2, 3.2).Shape(); }},
                        {"two_balls", [=] { return BRepAlgoAPI_Fuse(ball(0, 1), ball(0.1, 1)).Shape(); }}};
  for (const int digits : {2, 4, 5}) {
    const double by = std::pow(10.0, -digits);
    const auto add = [&](const std::string& name, const std::function<TopoDS_Shape()>& make) {
      all.push_back({name + std::to_string(digits), make});
    };
    add("blister", [=] { return BRepAlgoAPI_Fuse(cube(), ball(0.5 + by, 0.5)).Shape(); });
    add("ledge", [=] { return BRepAlgoAPI_Cut(cube(), block({0, -2, 1 - by}, {2, 2, 2})).Shape(); });
    add("step", [=] { return BRepAlgoAPI_Fuse(upright(), rod({0, 0, 1}, gp::DZ(), 1 + by, 1)).Shape(); });
    add("rib", [=] { return BRepAlgoAPI_Fuse(cube(), rod({0.5 + by, 0, -1}, gp::DZ(), 0.5, 2)).Shape(); });
    add("flare", [=] {
      return BRepAlgoAPI_Fuse(upright(),
                              BRepPrimAPI_MakeCone({{0, 0, 1}, gp::DZ()}, 1, 1 + by * 2, 0.1).Shape())
          .Shape();
    });
  }
  return all;
}

/// Turned and moved at random. A negative scale mirrors it.
inline TopoDS_Shape placed_at_random(const TopoDS_Shape& shape, double scale, Random& random) {
  gp_Trsf turn;
  turn.SetRotation({occt::to_point(random.point(30)), occt::to_direction(random.direction())},
                   random.uniform(0, 6));
  gp_Trsf scaling;
  scaling.SetScale({}, scale);
  return shape.Moved(scaling * turn, false);
}

/// Each as it is made, and then tiny, mirrored and huge.
inline void for_convex_and_other_shapes(Random& random,
                                        const std::function<void(const TopoDS_Shape&)>& check) {
  for (const auto& shapes : {convex_shapes(), other_shapes()}) {
    for (const Part& part : shapes) {
      SCOPED_TRACE(part.name);
      const TopoDS_Shape shape = part.make();
      check(shape);
      for (const double scale : {1e-3, -1.0, 1e5}) check(placed_at_random(shape, scale, random));
    }
  }
}

inline std::deque<solid::Solid> prepared_solids(const TopoDS_Shape& shape, solid::Budget& budget) {
  std::deque<solid::Solid> solids;
  int number = 0;
  for (const TopoDS_Shape& each : sub_shapes(shape, TopAbs_SOLID)) {
    std::vector<solid::FaceData> faces;
    for (const TopoDS_Shape& face : sub_shapes(each, TopAbs_FACE))
      faces.emplace_back(occt::face_data(TopoDS::Face(face)).value()).number = number++;
    solids.emplace_back(std::move(faces), budget);
  }
  return solids;
}

}  // namespace cubica::test
