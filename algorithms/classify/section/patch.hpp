// Newton's method on one patch: onto the zero set, and to the foot of a point.
#pragma once
#include "classify/section/trace.hpp"

namespace cubica::sections {

struct Node {
  Place place{};
  Vec3 point;
  /// A unit vector along the zero set, in either sense, or zero where there is none.
  Vec3 tangent;
  double blur = 0;
};

class Patch {
 public:
  Patch(const Problem& problem, std::size_t span);

  [[nodiscard]] Vec3 point(const Place& place) const;
  [[nodiscard]] Node settle(Place place) const;
  [[nodiscard]] Place foot(const Vec3& target, Place place) const;
  /// Appends arcs from one node to the other, halving until they are near enough to both surfaces.
  /// A node without a tangent is a singular point.
  void fit(const Node& from, const Node& to, std::vector<Arc>& arcs, int depth = 0) const;

 private:
  struct Frame {
    Vec3 point, du, dv;
  };

  [[nodiscard]] Frame frame(const Place& place) const;
  /// The change of parameters that best moves the point by `step`.
  [[nodiscard]] static Place pull_back(const Frame& at, const Vec3& step);

  const Problem* problem_;
  std::size_t span_;
  BezierNet du_;
  BezierNet dv_;
};

}  // namespace cubica::sections
