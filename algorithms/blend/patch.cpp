// Evaluating, inverting and linking blend patches.
#include <cubica/error.hpp>
#include <numbers>

#include "bezier/bernstein.hpp"
#include "blend/patch_data.hpp"

namespace cubica {
namespace {

constexpr double half_root2 = std::numbers::sqrt2 / 2;

/// The control points of a quarter of the unit circle, as (w, w·cos θ, w·sin θ).
std::array<Vec3, 3> quarter_circle(int index) {
  std::array<Vec3, 3> arc{Vec3{1, 1, 0}, Vec3{half_root2, half_root2, half_root2}, Vec3{1, 0, 1}};
  for (int turn = 0; turn < (index & 3); ++turn) {
    for (Vec3& p : arc) p = {p.x, -p.z, p.y};
  }
  return arc;
}

ValueAndSlope<Vec3> circle_at(double v) {
  if (!std::isfinite(v)) throw InputError("a parameter is infinite or NaN; give finite numbers");
  const double wrapped = std::fmod(v, 4.0);
  const double index = std::floor(wrapped);
  return bernstein_at(quarter_circle(static_cast<int>(index)), 2, wrapped - index);
}

double v_of(Vec3 circle) {
  int index = 0;
  for (; index < 3 && !(circle.y > 0 && circle.z >= 0); ++index) circle = {circle.x, circle.z, -circle.y};
  // The tangent of half the angle from the quarter's middle is linear in v.
  const double tangent = (circle.z - circle.y) / (std::numbers::sqrt2 + circle.y + circle.z);
  return index + (1 + tangent * (std::numbers::sqrt2 + 1)) / 2;
}

/// The k for which combined(conic, k) is the point with the given (p, q, h1, h2), in the conic's plane.
Vec3 in_basis(const Conic& conic, const Matrix4<double>& forms, const Vec4& coordinates) {
  const auto planar = [](const Vec4& x) { return Vec3{x[2] + x[3], x[0], x[1]}; };
  const Vec3 c = planar(forms * conic[0]);
  const Vec3 u = planar(forms * conic[1]);
  const Vec3 v = planar(forms * conic[2]);
  const Vec3 x = planar(coordinates);
  return Vec3{dot(x, cross(u, v)), dot(x, cross(v, c)), dot(x, cross(c, u))} / dot(c, cross(u, v));
}

}  // namespace

Conic PatchData::conic(double u) const {
  return {bernstein_at(curves[0], degree, u).value, bernstein_at(curves[1], degree, u).value,
          bernstein_at(curves[2], degree, u).value};
}

Conic PatchData::conic_slope(double u) const {
  return {bernstein_at(curves[0], degree, u).slope, bernstein_at(curves[1], degree, u).slope,
          bernstein_at(curves[2], degree, u).slope};
}

std::pair<double, Vec3> PatchData::invert(const Vec4& coordinates) const {
  const double h1 = std::max(coordinates[2], 0.0);
  const double h2 = std::max(coordinates[3], 0.0);
  // The positive root of h2·sweep[0]·x² + 2·middle·x − h1 = 0 is x = u/(1 − u).
  const double middle = (h2 * sweep[1] - h1 * sweep[2]) / 2;
  const double root = std::sqrt(middle * middle + h1 * h2 * sweep[0]);
  const double u = h1 == 0       ? 0
                   : middle >= 0 ? h1 / (h1 + middle + root)
                                 : (root - middle) / (root - middle + h2 * sweep[0]);
  const Vec3 k = in_basis(conic(u), form.pencil.forms, {coordinates[0], coordinates[1], h1, h2});
  const double length = std::hypot(k.y, k.z);
  return {u, length > 0 ? Vec3{1, k.y / length, k.z / length} : Vec3{1, 1, 0}};
}

void PatchData::change_angle(const Lorentz& change) {
  for (int i = 0; i <= degree; ++i) {
    const Conic changed = transformed({curves[0][i], curves[1][i], curves[2][i]}, change);
    for (int k = 0; k < 3; ++k) curves[k][i] = changed[k];
  }
}

std::vector<BlendPatch> link_patches(std::vector<PatchData> patches) {
  for (std::size_t i = 1; i < patches.size(); ++i) {
    Conic joint = patches[i - 1].conic(1);
    const Conic start = patches[i].conic(0);
    // Far from the world's origin this is more accurate than the difference of the patches' origins.
    const Vec4 shift = lifted(section_of(start).center - section_of(joint).center, 0);
    for (Vec4& vector : joint) vector = vector + vector[3] * shift;
    const auto& forms = patches[i].form.pencil.forms;
    const auto row = [&](int k) { return in_basis(start, forms, forms * joint[k]); };
    patches[i].change_angle({row(0), row(1), row(2)});
  }
  for (int round = 0; round < 3 && !patches.empty(); ++round) {
    Vec3 sum;
    for (const PatchData& patch : patches) {
      for (const double u : {0.0, 0.5, 1.0}) {
        const Conic c = patch.conic(u);
        sum = sum + Vec3{c[0][3], c[1][3], c[2][3]} /
                        std::sqrt(c[0][3] * c[0][3] - c[1][3] * c[1][3] - c[2][3] * c[2][3]);
      }
    }
    for (PatchData& patch : patches) patch.change_angle(boost(sum.y / sum.x, sum.z / sum.x));
  }
  std::vector<BlendPatch> result;
  result.reserve(patches.size());
  for (PatchData& patch : patches) result.emplace_back(std::make_shared<const PatchData>(std::move(patch)));
  return result;
}

std::array<int, 2> BlendPatch::degree() const { return {data_->degree, 2}; }

Vec3 BlendPatch::point(double u, double v) const {
  return data_->origin + projected(combined(data_->conic(u), circle_at(v).value));
}

Vec3 BlendPatch::normal(double u, double v) const {
  const auto circle = circle_at(v);
  const Conic conic = data_->conic(u);
  const Vec4 point = combined(conic, circle.value);
  return normalized(cross(projected_derivative(point, combined(data_->conic_slope(u), circle.value)),
                          projected_derivative(point, combined(conic, circle.slope))));
}

std::array<double, 2> BlendPatch::parameters(const Vec3& point) const {
  const auto [u, circle] = data_->invert(data_->form.pencil.forms * lifted(point - data_->origin));
  return {u, v_of(circle)};
}

Section BlendPatch::section(double u) const {
  Section section = section_of(data_->conic(u));
  section.center = section.center + data_->origin;
  return section;
}

BezierNet BlendPatch::quarter(int index) const {
  BezierNet net{data_->degree, 2, {}, data_->origin};
  const auto& curves = data_->curves;
  net.points.reserve(3 * (net.degree_u + 1));
  for (int i = 0; i <= net.degree_u; ++i) {
    for (const Vec3& k : quarter_circle(index)) {
      net.points.push_back(combined({curves[0][i], curves[1][i], curves[2][i]}, k));
    }
  }
  return net;
}

}  // namespace cubica
