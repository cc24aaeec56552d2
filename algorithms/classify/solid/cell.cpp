#include "cell.hpp"

namespace cubica::solid {

void Cell::take_form(const Face& face) {
  form = &*face.quadric();
  const Side above = face.data().reversed ? Side::inside : Side::outside;
  const Side below = face.data().reversed ? Side::outside : Side::inside;
  // The one slab is across the gradient.
  for (const int zone : {0, int{above_form}}) sides[zone].store(above, std::memory_order_relaxed);
  for (const int zone : {1, int{below_form}}) sides[zone].store(below, std::memory_order_relaxed);
}

Cell::Exit Cell::exit_from_slab(const Vec3& point, double tolerance) const {
  Slabs::Lanes heights{};
  int slab = 0;
  int around = 0;
  for (int i = 0; i < Slabs::capacity; ++i) {
    heights[i] = slabs.height(i, point);
    const int in = static_cast<int>(std::abs(heights[i]) - slabs.half_width[i] <= tolerance);
    slab += i * in;
    around += in;
  }
  if (around != 1) return {};
  // The way along the normal on which all of the slab's surfaces get farther.
  double way = 0;
  for (const Part& part : parts) {
    if (part.slab != slab) continue;
    if (part.piece != nullptr) return {};
    const Quadric& quadric = *part.face->quadric();
    const double distance = quadric.distance(point);
    double away = part.rise * distance;
    // A convex distance goes on growing once it has begun to.
    if (away == 0 && distance > 0 && quadric.kind != Quadric::Kind::torus)
      away = dot(quadric.gradient(point), slabs.normal(slab));
    if (std::abs(distance) <= tolerance + part.face->data().gap || away == 0 || away * way < 0) return {};
    way = std::copysign(1.0, away);
  }
  const Vec3 exit =
      point + (way * 1.001 * (slabs.half_width[slab] + tolerance) - heights[slab]) * slabs.normal(slab);
  const int zone = slabs.zone(exit, tolerance);
  int before = 0;
  for (int i = 0; i < Slabs::capacity; ++i) before |= static_cast<int>(heights[i] < 0) << i;
  const Cube known = with_halo();
  if (((zone ^ before) & ~(1 << slab)) != 0 || Box{known.center, known.center}.separation(exit) > known.half)
    return {};
  return {zone, exit};
}

}  // namespace cubica::solid
