#include <cubica/occt/convert.hpp>

#include "prepared.hpp"

namespace cubica::occt {
namespace {

void require_ray(const gp_Ax1& ray, double length) {
  if (!is_finite(to_vec3(ray.Location())) || !is_finite(to_vec3(ray.Direction())))
    throw InputError("the ray is not finite");
  if (!(length >= 0)) throw InputError("the ray's length must not be negative");
}

RayHit ray_hit(const gp_Ax1& ray, const solid::Hit& hit, const TopoDS_Face& face) {
  const double distance = std::max(hit.t, 0.0);
  return {distance, ray.Location().XYZ() + distance * ray.Direction().XYZ(),
          face,     hit.u,
          hit.v,    to_direction(hit.normal)};
}

}  // namespace

std::optional<RayHit> Classifier::first_hit(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  require_ray(ray, length);
  solid::Probe probe(to_vec3(ray.Location()), to_vec3(ray.Direction()), {0, length});
  prepared.tree.search([&](const solid::Box& box) { return probe.rank(box); },
                       [&](int index) {
                         const solid::Hit hit = prepared.bodies[index].first_hit(
                             probe.origin, probe.direction, probe.range.high);
                         if (hit.t < probe.nearest.t) probe.add(hit);
                       });
  if (probe.nearest.face < 0) return std::nullopt;
  return ray_hit(ray, probe.nearest, prepared.faces[probe.nearest.face]);
}

std::vector<RayHit> Classifier::all_hits(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  require_ray(ray, length);
  const Vec3 origin = to_vec3(ray.Location());
  const Vec3 direction = to_vec3(ray.Direction());
  thread_local std::vector<solid::Hit> scratch;
  std::vector<solid::Hit>& hits = scratch;
  hits.clear();
  if (prepared.solids.size() == 1) {
    prepared.bodies.front().all_hits(origin, direction, length, hits);
  } else {
    const solid::Probe probe(origin, direction, {0, length});
    prepared.tree.search(
        [&](const solid::Box& box) { return probe.rank(box); },
        [&](int index) { prepared.bodies[index].all_hits(origin, direction, length, hits); });
    std::ranges::sort(hits, {}, &solid::Hit::t);
  }
  std::vector<RayHit> result;
  result.reserve(hits.size());
  for (const solid::Hit& hit : hits) result.push_back(ray_hit(ray, hit, prepared.faces[hit.face]));
  return result;
}

}  // namespace cubica::occt
