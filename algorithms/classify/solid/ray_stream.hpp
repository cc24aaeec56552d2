// All hits of a run of rays on some solids, found face by face and not ray by ray.
#pragma once
#include "convex.hpp"

namespace cubica::solid {

class RayStream {
 public:
  struct Traced : Findings {
    /// Places in `hits`, by ray and then by distance and face. Those of doubtful rays mean nothing.
    std::vector<int> order;
  };

  /// The solids must stay where they are. Their faces must be numbered from zero, one solid after another.
  explicit RayStream(const std::deque<Solid>& solids);

  /// For RayRun::capacity rays at most. A ray that is not doubtful has the hits that Solid::all_hits gives.
  void trace(std::span<const UnitRay> rays, double length, Traced& traced,
             Instructions instructions = best_instructions()) const;
  /// Whether all hits come quicker this way than the first one does for a ray alone, which stops there.
  [[nodiscard]] bool suits_first_hits() const;
  [[nodiscard]] std::size_t memory() const { return tree_.memory() + members_.capacity() * sizeof(Member); }

 private:
  struct Member {
    const Face* face;
    int solid;
    /// Of the solid.
    double noise;
  };
  void sort(int count, Instructions instructions, Traced& traced) const;

  std::vector<Member> members_;
  RayTree tree_;
  /// Stands in for the tree and the faces.
  std::optional<Convex> convex_;
  double noise_ = 0;
};

}  // namespace cubica::solid
