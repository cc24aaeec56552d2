#include "blend/ring.hpp"

#include "blend/fit.hpp"

namespace cubica {
namespace {

/// Uses the sphere that touches the ring's cone, as only the tangent planes along the ring matter.
EllipticEnd<double> end_of(const Ring& ring, const Vec3& base) {
  const Vec3 center = ring.center - base;
  const Vec3 pull = (ring.radius * ring.slope) * ring.normal;
  const Vec3 m = center + pull;
  const double constant = dot(center, center + 2 * pull) - ring.radius * ring.radius;
  const Vec3 side = perpendicular(ring.normal);
  return {{Vec4{1, 0, 0, -m.x}, Vec4{0, 1, 0, -m.y}, Vec4{0, 0, 1, -m.z}, lifted(-m, constant)},
          lifted(ring.normal, -dot(ring.normal, center)),
          lifted(center),
          {lifted(side, 0), lifted(cross(ring.normal, side), 0)}};
}

}  // namespace

std::optional<PatchData> patch_between(const Ring& from, const Ring& to, const Vec3& origin) {
  const Vec3 chord = to.center - from.center;
  if (!(dot(chord, from.normal) > 0 && dot(chord, to.normal) > 0)) return std::nullopt;
  const auto pencil = make_pencil(end_of(from, from.center), end_of(to, from.center));
  if (!pencil) return std::nullopt;
  const double size = norm(chord) + from.radius + to.radius;
  const Fit fit = fit_cubic(*pencil, 2e-9 * size);
  if (!(fit.kink <= 2e-9 && fit.gap <= std::max(2e-8, 2e-14 * size))) return std::nullopt;
  auto made = make_patch(fit.form, origin + from.center, fit.ruled ? 1 : 0);
  if (auto* patch = std::get_if<PatchData>(&made)) return std::move(*patch);
  return std::nullopt;
}

}  // namespace cubica
