#include <cubica/error.hpp>
#include <cubica/fittings.hpp>
#include <numbers>

#include "blend/chain.hpp"
#include "blend/clearance.hpp"
#include "polynomial/number_text.hpp"

namespace cubica {
namespace {

/// A fitting's transition, with the one size that gives it more room.
struct Layout {
  Vec3 end;
  Vec3 direction;
  Spine spine;  // Empty for the natural one.
};

Blend fitting(const FittingEnd& from, const FittingEnd& to, double size, const std::string& size_name,
              const std::function<Layout(double)>& lay_out, const BlendOptions& options) {
  if (!(size > 0 && size < 1e30)) throw InputError("the " + size_name + " must be more than zero");
  if (!(from.straight >= 0 && to.straight >= 0 && from.straight + to.straight < 1e30)) {
    throw InputError("the length of a straight end must be zero or more");
  }
  const auto attempt = [&](double tried, std::string* cause) -> std::optional<Blend> {
    const Layout layout = lay_out(tried);
    const PipeEnd first{{from.straight, 0, 0}, {1, 0, 0}, from.diameter / 2, 0, from.wall};
    const PipeEnd second{first.center + layout.end, -layout.direction, to.diameter / 2, 0, to.wall};
    check_input(first, second, options);
    const ChainEnds ends(first, second);
    const auto& rings = ends.outer;
    const Course course(rings[0], rings[1],
                        layout.spine ? layout.spine : natural_spine(rings[0], rings[1], options.tension));
    auto outcome = find_chain(ends, course, options);
    if (const auto* found = std::get_if<Blend>(&outcome)) {
      Blend whole = with_straight_ends(*found, ends, {from.straight, to.straight});
      if (!runs_into_itself(whole.pieces)) return whole;
      outcome = Refusal{Flaw::collides};
    }
    if (cause == nullptr) return std::nullopt;
    const Refusal& refusal = std::get<Refusal>(outcome);
    *cause = explain(refusal, course, options);
    if (!needs_room(refusal, course)) throw GeometryError(*cause);
    return std::nullopt;
  };
  std::string cause;
  if (auto made = attempt(size, &cause)) return std::move(*made);
  const double radius = std::max(from.diameter, to.diameter) / 2;
  for (double more = std::max(1.25 * size, 0.625 * radius); more < 100 * (radius + size); more *= 2) {
    const std::string text = number_text(more, 4);
    if (attempt(more, nullptr))
      throw GeometryError(cause + ". A " + size_name + " of " + text + " would do.");
  }
  throw GeometryError(cause + ". Give it a smaller angle, shorter straight ends or more pieces.");
}

}  // namespace

Blend elbow(const FittingEnd& from, const FittingEnd& to, double degrees, double bend_radius,
            const BlendOptions& options) {
  if (!(degrees > 0 && degrees < 360))
    throw InputError("the angle must be more than 0 and less than 360 degrees");
  const double angle = degrees * std::numbers::pi / 180;
  const auto lay_out = [&](double radius) {
    const Spine arc = [=](double t) {
      const double half = std::sin(angle * t / 2);
      const double c = std::cos(angle * t);
      const double s = std::sin(angle * t);
      return SpinePoint{radius * Vec3{s, 2 * half * half, 0}, radius * angle * Vec3{c, s, 0},
                        radius * angle * angle * Vec3{-s, c, 0}};
    };
    // Right angles give ends that lie exactly along the axes.
    const auto snapped = [&](double x) { return std::fmod(degrees, 90) == 0 ? std::round(x) + 0.0 : x; };
    const Vec3 end = arc(1).point / radius;
    return Layout{radius * Vec3{snapped(end.x), snapped(end.y), 0},
                  {snapped(std::cos(angle)), snapped(std::sin(angle)), 0},
                  arc};
  };
  return fitting(from, to, bend_radius, "bend radius", lay_out, options);
}

Blend reducer(const FittingEnd& from, const FittingEnd& to, double length, ReducerKind kind,
              const BlendOptions& options) {
  const double offset = kind == ReducerKind::eccentric ? (to.diameter - from.diameter) / 2 : 0;
  return fitting(
      from, to, length, "length",
      [&](double size) {
        return Layout{{size, offset, 0}, {1, 0, 0}};
      },
      options);
}

}  // namespace cubica
