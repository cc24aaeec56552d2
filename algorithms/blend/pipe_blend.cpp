// Joining two round ends, or saying how much room that would take.

#include <cubica/error.hpp>

#include "blend/chain.hpp"
#include "blend/quadric_end.hpp"
#include "blend/single_cubic.hpp"
#include "polynomial/number_text.hpp"

namespace cubica {
namespace {

Course course_between(const ChainEnds& ends, const BlendOptions& options) {
  return {ends.outer[0], ends.outer[1], natural_spine(ends.outer[0], ends.outer[1], options.tension)};
}

std::string as_typed(const Vec3& p) {
  return number_text(p.x, 9) + "," + number_text(p.y, 9) + "," + number_text(p.z, 9);
}

/// A place for the second end that has been tried: farther along the same line, or else to the side.
std::string room_advice(const PipeEnd& from, PipeEnd to, const Course& course, const BlendOptions& options) {
  const Vec3 chord = to.center - from.center;
  const Vec3 forward = normalized(from.direction);
  const double radius = std::max(from.radius, to.radius);
  const auto works = [&](const Vec3& offset) {
    to.center = from.center + offset;
    const ChainEnds ends(from, to);
    const Course moved = course_between(ends, options);
    return moved.tightest().tightness() < 0.8 &&
           std::holds_alternative<Blend>(find_chain(ends, moved, options));
  };
  const double least = std::max(1.1, course.tightest().tightness() / 0.8);
  for (double scale = least; scale < 4 * least && scale * norm(chord) < 50 * radius + 2 * norm(chord);
       scale *= 1.2) {
    if (!works(scale * chord)) continue;
    return "Ends " + number_text(scale * norm(chord), 3) + " apart instead of " +
           number_text(norm(chord), 3) + " would do, with the second at " + as_typed(to.center) + ".";
  }
  const Vec3 aside = chord - dot(chord, forward) * forward;
  const Vec3 side = norm(aside) > 1e-6 * radius ? normalized(aside) : perpendicular(forward);
  for (double distance = radius; distance < 300 * radius; distance *= 1.5) {
    for (const Vec3& way : {forward, side, cross(forward, side)}) {
      if (!works(chord + distance * way)) continue;
      return "Moving the second end by " + number_text(distance, 3) + ", to " + as_typed(to.center) +
             ", would do.";
    }
  }
  return "A bend needs 1.25 times the tube's radius. Check that each direction points out of its pipe, into "
         "the blend.";
}

}  // namespace

Blend blend(const PipeEnd& from, const PipeEnd& to, const BlendOptions& options) {
  check_input(from, to, options);
  const ChainEnds ends(from, to);
  const Course course = course_between(ends, options);
  auto outcome = find_chain(ends, course, options);
  auto* found = std::get_if<Blend>(&outcome);
  // One cubic may have an exact equation, may exist within the tolerance, and has its own advice if not.
  const auto single = [&] {
    return link_patches({single_cubic(clipped_quadric(from), clipped_quadric(to), options.tolerance, true)});
  };
  if (found != nullptr) {
    if (found->pieces.size() == 1) {
      if (auto exact = exact_cubic(from, to)) found->pieces = link_patches({std::move(*exact)});
    }
    return std::move(*found);
  }
  const Refusal& refusal = std::get<Refusal>(outcome);
  if (options.pieces == 1 && refusal.flaw == Flaw::no_tube) {
    Blend result{single()};
    if (!ends.bore) return result;
  }
  const std::string cause = explain(refusal, course, options);
  throw GeometryError(needs_room(refusal, course) ? cause + ". " + room_advice(from, to, course, options)
                                                  : cause);
}

}  // namespace cubica
