// Checks of a blend's solid that use only OCCT and the blend's equations.
#pragma once
#include <gtest/gtest.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/occt/blend.hpp>

#include "support/files.hpp"

namespace cubica::test {

inline int count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  int count = 0;
  for (TopExp_Explorer it(shape, type); it.More(); it.Next()) ++count;
  return count;
}

inline double occt_volume(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  return properties.Mass();
}

inline bool is_valid(const TopoDS_Shape& shape) {
  return !shape.IsNull() && BRepCheck_Analyzer(shape).IsValid();
}

inline void expect_sound_solid(const TopoDS_Shape& shape) {
  EXPECT_TRUE(is_valid(shape));
  EXPECT_EQ(count_of(shape, TopAbs_SOLID), 1);
  for (const auto type : {TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE})
    EXPECT_LE(BRep_Tool::MaxTolerance(shape, type), 1e-6);
  for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(it.Current()));
    if (surface.GetType() != GeomAbs_BSplineSurface) continue;
    const auto spline = surface.BSpline();
    EXPECT_NE(spline->Continuity(), GeomAbs_C0);
    for (int i = 1; i <= spline->NbUPoles(); ++i) {
      for (int j = 1; j <= spline->NbVPoles(); ++j) EXPECT_GT(spline->Weight(i, j), 0);
    }
  }
}

/// An equation moved, exactly, to a point near where it is evaluated.
class LocalEquation {
 public:
  LocalEquation(const ExactPolynomial& f, const Vec3& origin) : origin_(origin) {
    const auto moved = [&](int i) { return ExactPolynomial::variable(i) + Rational::from_double(origin[i]); };
    f_ = to_real(f.substitute({moved(0), moved(1), moved(2), {}}));
  }
  [[nodiscard]] double value(const Vec3& p) const { return value_at(f_, p - origin_); }
  [[nodiscard]] Vec3 gradient(const Vec3& p) const { return gradient_at(f_, p - origin_); }
  [[nodiscard]] double distance(const Vec3& p) const { return std::abs(value(p)) / norm(gradient(p)); }

 private:
  Vec3 origin_;
  RealPolynomial f_;
};

struct Sample {
  Vec3 point;
  Vec3 normal;
};

inline Sample sample_at(const TopoDS_Face& face, const gp_Pnt2d& uv) {
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  BRep_Tool::Surface(face)->D1(uv.X(), uv.Y(), point, du, dv);
  const gp_Vec normal =
      du.Normalized().Crossed(dv.Normalized()) * (face.Orientation() == TopAbs_REVERSED ? -1 : 1);
  return {occt::to_vec3(point), occt::to_vec3(gp_Dir(normal))};
}

/// A grid of 5 × 5 samples on each curved face, boundary included.
inline std::vector<Sample> curved_samples(const TopoDS_Shape& shape) {
  std::vector<Sample> samples;
  for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) {
    const TopoDS_Face& face = TopoDS::Face(it.Current());
    const BRepAdaptor_Surface surface(face);
    if (surface.GetType() == GeomAbs_Plane) continue;
    for (const double s : {0.0, 0.2, 0.5, 0.9, 1.0}) {
      for (const double t : {0.0, 0.3, 0.5, 0.8, 1.0}) {
        samples.push_back(
            sample_at(face, {std::lerp(surface.FirstUParameter(), surface.LastUParameter(), s),
                             std::lerp(surface.FirstVParameter(), surface.LastVParameter(), t)}));
      }
    }
  }
  return samples;
}

inline double line_angle(const Vec3& a, const Vec3& b) {
  return std::min(angle_between(a, b), angle_between(a, -b));
}

}  // namespace cubica::test
