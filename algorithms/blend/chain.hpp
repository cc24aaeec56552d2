// The search for the shortest chain of cubics between two round ends.
#pragma once
#include "blend/spine.hpp"

namespace cubica {

/// Two ends as rings along the tube, relative to the first one's centre.
struct ChainEnds {
  ChainEnds(const PipeEnd& from, const PipeEnd& to);

  Vec3 origin;
  std::array<Ring, 2> outer;
  std::optional<std::array<Ring, 2>> bore;
};

/// Why no chain will do, in the order in which they are checked.
enum class Flaw { no_tube, bulges, collides, thin_wall };

struct Refusal {
  Flaw flaw = Flaw::no_tube;
  /// The least bulge, or the best wall as a fraction of the nominal one, and how many pieces gave it.
  double best = 0;
  int pieces = 0;
};

/// Throws InputError for bad ends or options.
void check_input(const PipeEnd& from, const PipeEnd& to, const BlendOptions& options);

std::variant<Blend, Refusal> find_chain(const ChainEnds& ends, const Course& course,
                                        const BlendOptions& options);

/// The cause, without advice on how much room would do.
std::string explain(const Refusal& refusal, const Course& course, const BlendOptions& options);

/// Whether more room between the ends is the remedy.
bool needs_room(const Refusal& refusal, const Course& course);

/// Adds a cylinder of the given length, if that is more than zero, before and after.
Blend with_straight_ends(const Blend& blend, const ChainEnds& ends, const std::array<double, 2>& lengths);

}  // namespace cubica
