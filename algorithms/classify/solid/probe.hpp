// A stretch of a line, and what it has met so far.
#pragma once
#include <cubica/blend.hpp>

#include "box.hpp"

namespace cubica::solid {

/// Hits on one solid that are within this many times its noise may be one crossing.
inline constexpr double same_place = 1e5;

struct Hit {
  double t = infinity;
  /// The face's number, as it was given; negative for no hit.
  int face = -1;
  double u = 0;
  double v = 0;
  /// Of length one, out of the solid.
  Vec3 normal;
  /// If positive, the hit is by an edge or a tangency, and others within this distance may be the same.
  double blur = 0;
  /// Past the face's border, though within its tolerance.
  bool in_gap = false;
};

struct Probe {
  Probe(const Vec3& origin, const Vec3& unit_direction, const Interval& range)
      : origin(origin), direction(unit_direction), inverse(reciprocal(direction)), range(range) {}

  [[nodiscard]] bool covers(double t, double margin = 0) const {
    return t >= range.low - margin && t <= range.high + margin;
  }
  /// No doubt arose before the nearest hit.
  [[nodiscard]] bool sure() const { return doubt == infinity || doubt > std::abs(nearest.t); }
  /// By the nearest hit, which there must be.
  [[nodiscard]] Side side_of_origin() const {
    const bool leaves = dot(nearest.normal, direction) > 0;
    return leaves == (nearest.t > 0) ? Side::inside : Side::outside;
  }
  /// For BoxTree::search.
  [[nodiscard]] double rank(const Box& box) const {
    const Interval inside = box.clip(origin, inverse, range);
    return inside.empty() ? infinity : inside.low;
  }

  void add_doubt(double t) { doubt = std::min(doubt, std::abs(t)); }
  void add(const Hit& hit) {
    if (all != nullptr) return all->push_back(hit);
    nearest = hit;
    range = {std::max(range.low, -std::abs(hit.t)), std::min(range.high, std::abs(hit.t))};
  }

  Vec3 origin;
  Vec3 direction;
  Vec3 inverse;
  /// It may reach to both sides of the origin, and shrinks to the nearest hit.
  Interval range;
  Hit nearest;
  double doubt = infinity;
  /// If set, gets every hit, the doubtful ones too, and the range stays.
  std::vector<Hit>* all = nullptr;
};

}  // namespace cubica::solid
