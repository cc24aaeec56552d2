// Classifying a point against a blend by the implicit forms of its pieces.
#include <cubica/error.hpp>

#include "blend/projection.hpp"

namespace cubica {
namespace {

/// f / (a·h1 + b·h2) is |z − centre|² − radius² in each section. Unlike f, it does not vanish on the
/// pencil's axis. Returns |z − centre| − radius, for h1, h2 ≥ 0.
double level(const NormalForm<double>& form, const Vec4& x) {
  const double h1 = std::max(x[2], 0.0);
  const double h2 = std::max(x[3], 0.0);
  const double scale = form.a * h1 + form.b * h2;
  if (scale == 0) return std::hypot(x[0], x[1]);
  const auto r = form.quartic();
  const double quartic =
      ((r[0] * h2 + r[1] * h1) * h2 + r[2] * h1 * h1) * h2 * h2 + (r[3] * h2 + r[4] * h1) * h1 * h1 * h1;
  const double p = scale * x[0] + form.c[0] * h1 * h2;
  const double q = scale * x[1] + form.c[1] * h1 * h2;
  return (std::sqrt(p * p + q * q) - std::sqrt(quartic)) / scale;
}

struct Verdict {
  bool inside = false;
  bool on_skin = false;
  bool on_cap = false;
};

Verdict judge(const PatchData& patch, const Vec3& point, double tolerance,
              const std::array<bool, 2>& capped) {
  const auto& forms = patch.form.pencil.forms;
  const Vec3 local = point - patch.origin;
  const Vec4 x = forms * lifted(local);
  const std::array<double, 2> steepness{norm(spatial(forms[2])), norm(spatial(forms[3]))};
  // A point on a joint must not fall between its two pieces by rounding.
  const double slack = 1e-12 * (norm(local) + 1 / steepness[0]);
  const std::array<double, 2> height{x[2] / steepness[0], x[3] / steepness[1]};
  if (std::min(height[0], height[1]) < -(tolerance + slack)) return {};

  const double value = level(patch.form, x);
  Verdict verdict{value < 0 && height[0] >= (capped[0] ? 0 : -slack) &&
                  height[1] >= (capped[1] ? 0 : -slack)};
  for (int end = 0; end < 2; ++end) {
    if (!capped[end] || std::abs(height[end]) > tolerance) continue;
    const Vec3 foot = local - (height[end] / steepness[end]) * spatial(forms[2 + end]);
    verdict.on_cap = verdict.on_cap || level(patch.form, forms * lifted(foot)) <= 0;
  }
  // The surface can be within the tolerance only where the level changes enough over that distance.
  double change = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec4 step = tolerance * Vec4{forms[0][axis], forms[1][axis], forms[2][axis], forms[3][axis]};
    change += std::abs(level(patch.form, x + step) - value) + std::abs(level(patch.form, x - step) - value);
  }
  verdict.on_skin = std::abs(value) <= 4 * change && foot_on(patch, local).distance <= tolerance;
  return verdict;
}

Verdict judge(const std::vector<BlendPatch>& pieces, const Vec3& point, double tolerance) {
  Verdict all;
  for (const BlendPatch& piece : pieces) {
    const Verdict one =
        judge(piece.data(), point, tolerance, {&piece == &pieces.front(), &piece == &pieces.back()});
    all = {all.inside || one.inside, all.on_skin || one.on_skin, all.on_cap || one.on_cap};
  }
  return all;
}

}  // namespace

Side side_of(const Blend& blend, const Vec3& point, double tolerance) {
  if (!is_finite(point) || !(tolerance >= 0)) {
    throw InputError("the point must be finite, and the tolerance zero or more");
  }
  const Verdict outer = judge(blend.pieces, point, tolerance);
  if (outer.on_skin) return Side::on;
  if (!outer.inside && !outer.on_cap) return Side::outside;
  const Verdict bore = judge(blend.bore, point, tolerance);
  if (bore.on_skin) return Side::on;
  if (bore.inside || bore.on_cap) return Side::outside;
  return outer.on_cap ? Side::on : Side::inside;
}

}  // namespace cubica
