#include <cubica/error.hpp>

#include "blend/quadric_end.hpp"
#include "blend/ring.hpp"
#include "blend/single_cubic.hpp"

namespace cubica {
namespace {

void check_end(const PipeEnd& end, const std::string& name) {
  if (!is_finite(end.center) || !is_finite(end.direction) || !std::isfinite(end.radius + end.slope)) {
    throw InputError("the " + name + " end has an infinite or NaN number; give finite numbers");
  }
  if (!(norm(end.direction) > 0))
    throw InputError("the " + name + " end's direction is zero; give a direction");
  if (!(end.radius > 0)) throw InputError("the " + name + " end's radius must be more than zero");
}

}  // namespace

Blend blend(const PipeEnd& from, const PipeEnd& to, const BlendOptions& options) {
  check_end(from, "first");
  check_end(to, "second");
  auto patch =
      patch_between({{}, normalized(from.direction), from.radius, from.slope},
                    {to.center - from.center, -normalized(to.direction), to.radius, -to.slope}, from.center);
  if (!patch) patch = single_cubic(clipped_quadric(from), clipped_quadric(to), options.tolerance, true);
  return {link_patches({*patch})};
}

}  // namespace cubica
