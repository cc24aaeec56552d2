// Checks of a converted equation that use only the equation, the domain and the shape.
#pragma once
#include <BRepAdaptor_Curve.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <TopExp.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/classifier.hpp>
#include <cubica/occt/implicit_shape.hpp>
#include <iomanip>

#include "support/blend_checks.hpp"
#include "support/implicit_volume.hpp"
#include "support/random.hpp"

namespace cubica::test {

/// The diameter.
inline double size_of(const Domain& domain) {
  const std::vector<Vec3> corners = corners_of(domain);
  double size = corners.empty() ? 2 * ball_around(domain).radius : 0;
  for (const Vec3& p : corners)
    for (const Vec3& q : corners) size = std::max(size, norm(p - q));
  return size;
}

/// The distance to the boundary for a point inside, and negative outside.
inline double depth_in(const Domain& domain, const Vec3& p) {
  if (const auto* ball = std::get_if<BallDomain>(&domain)) return ball->radius - norm(p - ball->center);
  double depth = INFINITY;
  if (const auto* box = std::get_if<BoxDomain>(&domain)) {
    for (int k = 0; k < 3; ++k) depth = std::min({depth, p[k] - box->low[k], box->high[k] - p[k]});
    return depth;
  }
  const auto& c = std::get<TetrahedronDomain>(domain).corners;
  for (int k = 0; k < 4; ++k) {
    const Vec3& base = c[(k + 1) % 4];
    const Vec3 normal = normalized(cross(c[(k + 2) % 4] - base, c[(k + 3) % 4] - base));
    depth = std::min(depth, dot(p - base, dot(c[k] - base, normal) > 0 ? normal : -normal));
  }
  return depth;
}

/// The command that repeats a conversion.
inline std::string command_for(const ExactPolynomial& f, const Domain& domain, bool solid) {
  std::ostringstream text;
  text << std::setprecision(17) << "cubica convert '" << to_string(f) << (solid ? "' --solid" : "'");
  const auto put = [&](const char* before, const Vec3& p) {
    text << before << p.x << ',' << p.y << ',' << p.z;
  };
  const std::vector<Vec3> corners = corners_of(domain);
  if (const auto* ball = std::get_if<BallDomain>(&domain)) {
    put(" --ball ", ball->center);
    text << ',' << ball->radius;
  } else if (corners.size() == 8) {
    put(" --box ", corners.front());
    put(",", corners.back());
  } else {
    for (int k = 0; k < 4; ++k) put(k == 0 ? " --tetrahedron " : ",", corners[k]);
  }
  return text.str();
}

inline double tight_volume(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-8);
  return properties.Mass();
}

/// Those points of a grid that are inside the face. A thin face gets a finer grid.
inline std::vector<Sample> inner_samples(const TopoDS_Face& face) {
  const BRepAdaptor_Surface surface(face);
  const BRepTopAdaptor_FClass2d trim(face, 1e-12);
  std::vector<Sample> samples;
  for (int n = 5; n <= 45 && samples.empty(); n *= 3) {
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        const gp_Pnt2d uv(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), (i + 0.43) / n),
                          std::lerp(surface.FirstVParameter(), surface.LastVParameter(), (j + 0.61) / n));
        if (trim.Perform(uv) == TopAbs_IN) samples.push_back(sample_at(face, uv));
      }
    }
  }
  return samples;
}

inline void expect_plain_patch(const TopoDS_Face& face) {
  const BRepAdaptor_Surface surface(face);
  if (surface.GetType() != GeomAbs_BSplineSurface) {
    EXPECT_LE(surface.GetType(), GeomAbs_Sphere) << "neither a B-spline nor one of OCCT's quadrics";
    return;
  }
  const auto spline = surface.BSpline();
  EXPECT_LE(std::max(spline->UDegree(), spline->VDegree()), 4);
  EXPECT_NE(spline->Continuity(), GeomAbs_C0);
  double least = 1;
  for (int i = 1; i <= spline->NbUPoles(); ++i)
    for (int j = 1; j <= spline->NbVPoles(); ++j) least = std::min(least, spline->Weight(i, j));
  EXPECT_GT(least, 0);
}

/// A conversion, and its result after a STEP round trip.
class Converted {
 public:
  Converted(const ExactPolynomial& f, const Domain& domain, const occt::ConvertOptions& options)
      : made(occt::convert(f, domain, options)),
        shape(step_round_trip(made.shape)),
        f_(f),
        domain_(domain),
        solid_(options.solid),
        size_(size_of(domain)),
        tolerance_(options.tolerance > 0 ? options.tolerance : 1e-7 * size_),
        local_(f, ball_around(domain).center) {}

  void check() {
    EXPECT_TRUE(is_valid(made.shape)) << "before STEP";
    EXPECT_TRUE(is_valid(shape)) << "after STEP";
    EXPECT_EQ(count_of(shape, TopAbs_SOLID), count_of(made.shape, TopAbs_SOLID));
    EXPECT_EQ(count_of(shape, TopAbs_SOLID) > 0, solid_);
    EXPECT_GT(count_of(shape, TopAbs_SHELL), 0);
    EXPECT_LE(count_of(shape, TopAbs_FACE), 300);
    check_faces();
    check_edges();
    if (!solid_) return;
    const double volume = implicit_volume(f_, domain_);
    EXPECT_NEAR(tight_volume(shape) / volume, 1, 1e-5) << "the volume should be " << volume;
    check_points();
  }

  occt::ImplicitShape made;
  TopoDS_Shape shape;
  /// The faces that are not on the domain's boundary, once checked.
  std::vector<TopoDS_Face> inner_faces;
  /// The largest distance of their samples from the surface.
  double farthest = 0;

 private:
  /// Written as a product, which holds at singular points too.
  [[nodiscard]] bool is_near_surface(const Vec3& p, double distance) const {
    return std::abs(local_.value(p)) <= distance * norm(local_.gradient(p));
  }

  void check_faces() {
    const double bound = made.exact ? 1e-9 * size_ : tolerance_;
    EXPECT_LE(made.deviation, bound);
    int reversed = 0;
    int outside = 0;
    int curved = 0;
    for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) {
      const TopoDS_Face& face = TopoDS::Face(it.Current());
      expect_plain_patch(face);
      const std::vector<Sample> samples = inner_samples(face);
      const auto on_boundary = [&](const Sample& s) {
        return std::abs(depth_in(domain_, s.point)) < 1e-9 * size_;
      };
      if (solid_ && std::all_of(samples.begin(), samples.end(), on_boundary)) continue;
      inner_faces.push_back(face);
      curved += BRepAdaptor_Surface(face).GetType() == GeomAbs_Plane ? 0 : 1;
      for (const Sample& sample : samples) {
        farthest = std::max(farthest, local_.distance(sample.point));
        reversed += dot(sample.normal, local_.gradient(sample.point)) > 0 ? 0 : 1;
        // OCCT's test of a point in a face follows a polygon, and so lets in points just outside.
        outside += depth_in(domain_, sample.point) < -1e-2 * size_ ? 1 : 0;
      }
    }
    EXPECT_LE(farthest, bound);
    EXPECT_EQ(reversed, 0) << "normals against the gradient";
    EXPECT_EQ(outside, 0) << "points of faces outside the domain";
    if (f_.degree() < 3) {
      EXPECT_LE(curved, 16);
    }
  }

  /// An edge stays in the domain, and has two faces unless it is a shell's rim on the boundary.
  void check_edges() const {
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces);
    int open = 0;
    double least_depth = 0;
    for (int i = 1; i <= faces.Extent(); ++i) {
      const TopoDS_Edge& edge = TopoDS::Edge(faces.FindKey(i));
      if (BRep_Tool::Degenerated(edge)) continue;
      const BRepAdaptor_Curve curve(edge);
      for (const double s : {0.13, 0.5, 0.81}) {
        const Vec3 p =
            occt::to_vec3(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), s)));
        const double depth = depth_in(domain_, p);
        least_depth = std::min(least_depth, depth);
        if (faces(i).Extent() == 1 && (solid_ || (depth > tolerance_ && !is_singular(p)))) ++open;
      }
    }
    EXPECT_EQ(open, 0) << "points of edges that have one face";
    EXPECT_GE(least_depth, -tolerance_);
  }

  /// Sheets that cross may end at their crossing.
  [[nodiscard]] bool is_singular(const Vec3& p) const {
    return norm(local_.gradient(p)) < 1e-4 * norm(local_.gradient(p + size_ * Vec3{0.11, 0.07, 0.05}));
  }

  void check_points() const {
    const occt::Classifier classifier(shape);
    const BallDomain ball = ball_around(domain_);
    const double margin = std::max(10 * tolerance_, 1e-6);
    Random random(1);
    for (int i = 0; i < 300; ++i) {
      const Vec3 p = ball.center + random.point(0.7 * ball.radius);
      const double depth = depth_in(domain_, p);
      if (std::abs(depth) < margin || is_near_surface(p, margin)) continue;
      ASSERT_EQ(classifier.classify(occt::to_point(p)),
                depth > 0 && local_.value(p) < 0 ? TopAbs_IN : TopAbs_OUT)
          << std::setprecision(17) << "at " << p.x << ',' << p.y << ',' << p.z;
    }
  }

  ExactPolynomial f_;
  Domain domain_;
  bool solid_;
  double size_;
  double tolerance_;
  LocalEquation local_;
};

}  // namespace cubica::test
