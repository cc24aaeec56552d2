#include "blend/chain.hpp"

#include <cubica/error.hpp>

#include "blend/clearance.hpp"
#include "blend/spheres.hpp"
#include "polynomial/number_text.hpp"

namespace cubica {
namespace {

constexpr int ordinary_pieces = 16;
constexpr double least_wall = 0.95;

void check_end(const PipeEnd& end, const std::string& name) {
  const double bore_slope = end.bore_slope.value_or(0);
  if (!is_finite(end.center) || !is_finite(end.direction) ||
      !is_finite({end.radius, end.slope, end.wall + bore_slope})) {
    throw InputError(name + " has an infinite or NaN number; give finite numbers");
  }
  if (!(norm(end.direction) > 1e-100 && norm(end.direction) < 1e100)) {
    throw InputError(name + "'s direction is zero or too long; give one of a length near 1");
  }
  if (!(end.radius > 0)) throw InputError(name + "'s radius must be more than zero");
  if (!(end.radius > 1e-30 && std::max(end.radius, norm(end.center)) < 1e30)) {
    throw InputError(name + "'s size and position must lie between 1e-30 and 1e30; change the unit");
  }
  if (std::max(std::abs(end.slope), std::abs(bore_slope)) > 1e3) {
    throw InputError(name + "'s slope must lie between -1000 and 1000");
  }
  if (!(end.wall >= 0 && end.wall < end.radius)) {
    throw InputError(name + "'s wall, " + number_text(end.wall) +
                     ", must be positive and less than its radius, " + number_text(end.radius));
  }
}

std::vector<BlendPatch> tube_through(const std::vector<Ring>& rings, const Vec3& origin) {
  std::vector<PatchData> patches;
  patches.reserve(rings.size());
  for (std::size_t i = 1; i < rings.size(); ++i) {
    auto patch = patch_between(rings[i - 1], rings[i], origin);
    if (!patch) return {};
    patches.push_back(std::move(*patch));
  }
  return link_patches(std::move(patches));
}

/// The wall at an end, at right angles to the steeper of its two cones.
double nominal_wall(const ChainEnds& ends, int end) {
  const Ring& outer = ends.outer[end];
  const Ring& bore = (*ends.bore)[end];
  return (outer.radius - bore.radius) / std::hypot(1, std::max(std::abs(outer.slope), std::abs(bore.slope)));
}

/// The outer joints, moved inward along their normals by a wall that changes smoothly from end to end.
std::vector<Ring> bore_targets(const ChainEnds& ends, std::vector<Ring> rings) {
  std::vector<double> length{0};
  for (std::size_t i = 1; i < rings.size(); ++i) {
    length.push_back(length.back() + norm(rings[i].center - rings[i - 1].center));
  }
  const auto& bore = *ends.bore;
  const auto wall_at = [&](int end) {
    return (ends.outer[end].radius - bore[end].radius) / std::hypot(1, ends.outer[end].slope);
  };
  const RadiusLaw wall{wall_at(0), wall_at(1), 0, 0, length.back()};
  for (std::size_t i = 1; i + 1 < rings.size(); ++i) {
    Ring& ring = rings[i];
    const double t = length[i] / length.back();
    const double inward = wall.at(t) / std::hypot(1, ring.slope);
    ring.center = ring.center + inward * ring.slope * ring.normal;
    ring.radius -= inward;
    ring.slope -= wall.slope(t) * (1 + ring.slope * ring.slope);
    if (!(ring.radius > 0)) return {};
  }
  rings.front() = bore[0];
  rings.back() = bore[1];
  return cospherical(rings);
}

std::variant<Blend, Refusal> try_chain(const ChainEnds& ends, const std::vector<Ring>& rings,
                                       const BlendOptions& options) {
  Blend blend{tube_through(rings, ends.origin)};
  const int pieces = static_cast<int>(blend.pieces.size());
  if (pieces == 0) return Refusal{};
  if (options.pieces == 0) {
    const double swell = bulge(blend);
    if (!(swell <= options.max_bulge)) return Refusal{Flaw::bulges, swell, pieces};
  }
  if (runs_into_itself(blend.pieces)) return Refusal{Flaw::collides, 0, pieces};
  if (!ends.bore) return blend;
  blend.bore = tube_through(bore_targets(ends, rings), ends.origin);
  if (blend.bore.empty()) return Refusal{Flaw::thin_wall, 0, pieces};
  const double nominal = std::min(nominal_wall(ends, 0), nominal_wall(ends, 1));
  // With the count of pieces given there is no refining, and any wall that is surely there will do.
  const double needed = (options.pieces == 0 ? least_wall : 0.1) * nominal;
  const double wall = wall_of(blend, needed);
  if (!(wall >= needed)) return Refusal{Flaw::thin_wall, wall / nominal, pieces};
  return blend;
}

bool is_nearer(const Refusal& a, const Refusal& b) {
  if (a.flaw != b.flaw) return a.flaw > b.flaw;
  return a.flaw == Flaw::bulges ? a.best < b.best : a.best > b.best;
}

}  // namespace

ChainEnds::ChainEnds(const PipeEnd& from, const PipeEnd& to)
    : origin(from.center),
      outer{Ring{{}, normalized(from.direction), from.radius, from.slope},
            Ring{to.center - from.center, -normalized(to.direction), to.radius, -to.slope}} {
  if (from.wall == 0) return;
  bore = {
      Ring{outer[0].center, outer[0].normal, from.radius - from.wall, from.bore_slope.value_or(from.slope)},
      Ring{outer[1].center, outer[1].normal, to.radius - to.wall, -to.bore_slope.value_or(to.slope)}};
}

void check_input(const PipeEnd& from, const PipeEnd& to, const BlendOptions& options) {
  check_end(from, "the first end");
  check_end(to, "the second end");
  if ((from.wall == 0) != (to.wall == 0))
    throw InputError("one end is hollow and one is not; give both a wall, or neither");
  if (options.pieces < 0 || options.pieces > max_pieces) {
    throw InputError("the number of pieces must be from 1 to " + std::to_string(max_pieces));
  }
  if (!(options.max_bulge >= 0))
    throw InputError("the largest bulge must be zero or more, as in 0.02 for 2%");
  if (!(options.tension >= 0.1 && options.tension <= 10))
    throw InputError("the tension must be from 0.1 to 10");
}

std::variant<Blend, Refusal> find_chain(const ChainEnds& ends, const Course& course,
                                        const BlendOptions& options) {
  Refusal nearest;
  const int most = options.pieces > 0 ? options.pieces : max_pieces;
  for (int pieces = std::max(options.pieces, 1); pieces <= most; ++pieces) {
    for (const bool flat : {true, false}) {
      auto outcome = try_chain(
          ends, flat ? flat_sided(course.from(), course.to(), pieces) : cospherical(course.rings(pieces)),
          options);
      const auto* refusal = std::get_if<Refusal>(&outcome);
      if (refusal == nullptr) return outcome;
      if (is_nearer(*refusal, nearest)) nearest = *refusal;
    }
    // Only a slender tube may need many pieces before any chain exists.
    const bool stalled = pieces >= nearest.pieces + ordinary_pieces && !(course.tightest().tightness() < 0.3);
    if (stalled || (pieces >= ordinary_pieces && nearest.flaw == Flaw::collides)) break;
  }
  return nearest;
}

bool needs_room(const Refusal& refusal, const Course& course) {
  return refusal.flaw == Flaw::collides || !(course.tightest().tightness() < 0.8);
}

std::string explain(const Refusal& refusal, const Course& course, const BlendOptions& options) {
  const int pieces = options.pieces > 0 ? options.pieces : refusal.pieces;
  const std::string with = " with " + (pieces == 1 ? "one piece" : std::to_string(pieces) + " pieces");
  if (needs_room(refusal, course)) {
    const Bend& bend = course.tightest();
    const double radius = bend.tightness() < 1e6 ? bend.spine_radius : 0;
    return std::string(refusal.flaw == Flaw::thin_wall ? "the bend leaves no room for the wall"
                                                       : "the tube would run into itself") +
           ": its tightest bend has a radius of " + number_text(radius, 3) + " where its own is " +
           number_text(std::isfinite(bend.tube_radius) ? bend.tube_radius : course.from().radius, 3);
  }
  if (options.pieces > 0) {
    return (refusal.flaw == Flaw::thin_wall ? "the bore does not fit inside the tube"
                                            : "no tube joins these ends") +
           with + "; ask for more, or leave the number open";
  }
  if (refusal.flaw == Flaw::bulges) {
    return "the least bulge is " + number_text(refusal.best, 2) + "," + with + "; allow that much";
  }
  if (refusal.flaw == Flaw::thin_wall) {
    return "the wall would fall under 95% of its size with any number of pieces; move the ends apart, or "
           "make the wall thinner";
  }
  return "no chain of up to " + std::to_string(max_pieces) +
         " cubics joins these ends; change their distance, or join a long thin tube in several parts";
}

Blend with_straight_ends(const Blend& blend, const ChainEnds& ends, const std::array<double, 2>& lengths) {
  const auto extended = [&](const std::vector<BlendPatch>& pieces, const std::array<Ring, 2>& rings) {
    std::vector<PatchData> patches;
    const auto add_straight = [&](int end) {
      if (lengths[end] == 0) return;
      Ring far = rings[end];
      far.center = far.center + (end == 0 ? -1 : 1) * lengths[end] * far.normal;
      const auto patch =
          end == 0 ? patch_between(far, rings[0], ends.origin) : patch_between(rings[1], far, ends.origin);
      if (!patch) throw InputError("a straight end is too short or too long beside the diameter");
      patches.push_back(*patch);
    };
    add_straight(0);
    for (const BlendPatch& piece : pieces) patches.push_back(piece.data());
    add_straight(1);
    return link_patches(std::move(patches));
  };
  return {extended(blend.pieces, ends.outer), ends.bore ? extended(blend.bore, *ends.bore) : blend.bore};
}

}  // namespace cubica
