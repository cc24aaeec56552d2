#include "implicitize/fit/named.hpp"

#include "implicitize/fit/substitution.hpp"

namespace cubica::fit {
namespace {

RealPolynomial coordinate(int axis) { return RealPolynomial::variable(axis); }

RealPolynomial height(const Vec3& a) {
  return a.x * coordinate(0) + a.y * coordinate(1) + a.z * coordinate(2);
}

RealPolynomial squared_norm() {
  return coordinate(0).power(2) + coordinate(1).power(2) + coordinate(2).power(2);
}

/// f(p + shift).
RealPolynomial shifted(const RealPolynomial& f, const Vec3& shift) {
  return f.substitute({coordinate(0) + shift.x, coordinate(1) + shift.y, coordinate(2) + shift.z, 1.0});
}

/// The quadratic form round·|p|² + axial·(axis·p)².
struct Revolution {
  double round = 0;
  double axial = 0;
  Vec3 axis;
};

/// Reads f's terms of degree 2 as such a form. Their matrix less its mean is axial·(axis·axisᵀ - I/3).
std::optional<Revolution> revolution_of(const RealPolynomial& f) {
  std::array<Vec3, 3> m;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) m[i][j] = f.derivative(i).derivative(j).coefficient({}) / 2;
  }
  const double mean = (m[0].x + m[1].y + m[2].z) / 3;
  for (int i = 0; i < 3; ++i) m[i][i] -= mean;
  const double axial =
      9 * dot(m[0], cross(m[1], m[2])) / (dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]));
  Vec3 axis;
  for (int i = 0; i < 3; ++i) {
    m[i][i] += axial / 3;
    if (norm(m[i]) > norm(axis)) axis = m[i];
  }
  if (!std::isfinite(axial) || axial == 0 || !(norm(axis) > 0)) return std::nullopt;
  return Revolution{mean - axial / 3, axial, normalized(axis)};
}

/// A power of two near `size`, so that scaling rounds nothing.
double unit_for(double size) { return size > 0 ? std::exp2(std::round(std::log2(size))) : 1; }

struct Torus {
  Vec3 center;
  Vec3 axis;
  double major_squared = 0;
  double minor_squared = 0;
};

/// One Gauss-Newton step: a small patch fixes a torus better than it does a cyclide.
Torus improved(const Torus& t, const LeastSquares& problem) {
  const RealPolynomial h = height(t.axis);
  const RealPolynomial sum = squared_norm() + (t.major_squared - t.minor_squared);
  const RealPolynomial across = squared_norm() - h * h;
  const RealPolynomial f = sum * sum - 4 * t.major_squared * across;
  const Vec3 side = perpendicular(t.axis);
  const Vec3 other = cross(t.axis, side);
  const RealPolynomial tilt = 8 * t.major_squared * h;
  std::vector<RealPolynomial> basis{f,
                                    -f.derivative(0),
                                    -f.derivative(1),
                                    -f.derivative(2),
                                    tilt * height(side),
                                    tilt * height(other),
                                    2.0 * sum - 4.0 * across,
                                    -2.0 * sum};
  for (RealPolynomial& member : basis) member = shifted(member, -t.center);
  const std::vector<double> c = problem.weights(basis);
  return {t.center + Vec3{c[1], c[2], c[3]} / c[0], normalized(t.axis + (c[4] * side + c[5] * other) / c[0]),
          t.major_squared + c[6] / c[0], t.minor_squared + c[7] / c[0]};
}

}  // namespace

ImplicitForm plane_form(const Vec3& point, const Vec3& normal) {
  return {SurfaceKind::plane, height(normal), point};
}

ImplicitForm sphere_form(const Vec3& center, double radius) {
  const double unit = unit_for(radius);
  return {SurfaceKind::sphere, squared_norm() - std::pow(radius / unit, 2), center, unit};
}

ImplicitForm cylinder_form(const Vec3& point, const Vec3& axis, double radius) {
  ImplicitForm form = cone_form(point, axis, radius, 0);
  form.kind = SurfaceKind::cylinder;
  return form;
}

ImplicitForm cone_form(const Vec3& point, const Vec3& axis, double radius, double slope) {
  const double unit = unit_for(radius);
  const RealPolynomial h = height(axis);
  return {SurfaceKind::cone, squared_norm() - h.power(2) - (slope * h + radius / unit).power(2), point, unit};
}

ImplicitForm torus_form(const Vec3& center, const Vec3& axis, double major, double minor) {
  const double unit = unit_for(major + minor);
  const double big = std::pow(major / unit, 2);
  return {SurfaceKind::torus,
          (squared_norm() + (big - std::pow(minor / unit, 2))).power(2) -
              4 * big * (squared_norm() - height(axis).power(2)),
          center, unit};
}

std::vector<ImplicitForm> round_quadrics(const LeastSquares& problem, const RealPolynomial& quadric) {
  std::vector<ImplicitForm> forms{
      {SurfaceKind::sphere,
       problem.best({squared_norm(), coordinate(0), coordinate(1), coordinate(2), 1.0}),
       {}}};
  const auto revolution = revolution_of(quadric);
  if (!revolution) return forms;
  const Vec3 axis = revolution->axis;
  const Vec3 side = perpendicular(axis);
  const RealPolynomial along = height(axis).power(2);
  const RealPolynomial across = squared_norm() - along;
  forms.push_back(
      {SurfaceKind::cylinder, problem.best({across, height(side), height(cross(axis, side)), 1.0}), {}});

  const double lengthwise = revolution->round + revolution->axial;
  if (revolution->round * lengthwise < 0) {
    const Vec3 gradient = gradient_at(quadric, {});
    const Vec3 apex =
        (revolution->axial / lengthwise * dot(axis, gradient) * axis - gradient) / (2 * revolution->round);
    const std::vector<double> c = problem.weights({shifted(across, -apex), shifted(along, -apex)});
    // A narrow cone's apex is ill-conditioned in a general quadric, so one Gauss-Newton step follows.
    const RealPolynomial f = c[0] * across + c[1] * along;
    const Vec3 other = cross(axis, side);
    const RealPolynomial tilt = 2 * (c[1] - c[0]) * height(axis);
    std::vector<RealPolynomial> basis{across,
                                      along,
                                      -f.derivative(0),
                                      -f.derivative(1),
                                      -f.derivative(2),
                                      tilt * height(side),
                                      tilt * height(other)};
    for (RealPolynomial& member : basis) member = shifted(member, -apex);
    const std::vector<double> d = problem.weights(basis);
    const RealPolynomial turned = height(normalized(axis + d[5] * side + d[6] * other)).power(2);
    if (d[0] * d[1] < 0) {
      forms.push_back({SurfaceKind::cone, d[0] * (squared_norm() - turned) + d[1] * turned,
                       apex + Vec3{d[2], d[3], d[4]}});
    }
  }
  return forms;
}

std::vector<ImplicitForm> tori(const LeastSquares& problem) {
  // A torus is a cyclide, and those make a linear space of 14 dimensions in place of 35.
  const RealPolynomial square = squared_norm();
  std::vector<RealPolynomial> basis{square * square, square * coordinate(0), square * coordinate(1),
                                    square * coordinate(2)};
  for (const Exponents& e : monomials(2)) basis.emplace_back(std::vector<RealPolynomial::Term>{{e, 1.0}});
  const RealPolynomial cyclide = problem.best(basis);
  const Vec3 center = Vec3{cyclide.coefficient({3, 0, 0, 0}), cyclide.coefficient({0, 3, 0, 0}),
                           cyclide.coefficient({0, 0, 3, 0})} /
                      (-4 * cyclide.coefficient({4, 0, 0, 0}));
  if (!is_finite(center)) return {};
  const double lead = cyclide.coefficient({4, 0, 0, 0});
  const auto revolution = revolution_of((1 / lead) * shifted(cyclide, center));
  if (!revolution) return {};
  const double big = revolution->axial / 4;
  const Torus torus = improved({center, revolution->axis, big, -revolution->round / 2 - big}, problem);
  if (!(torus.major_squared > 0 && torus.minor_squared > 0)) return {};
  ImplicitForm form =
      torus_form(torus.center, torus.axis, std::sqrt(torus.major_squared), std::sqrt(torus.minor_squared));
  if (lead < 0) form.local = -form.local;
  return {form};
}

}  // namespace cubica::fit
