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
      : origin(origin),
        direction(unit_direction),
        inverse(reciprocal(direction)),
        range(range),
        whole_(range) {}

  [[nodiscard]] bool covers(double t, double margin = 0) const {
    return t >= range.low - margin && t <= range.high + margin;
  }
  /// No doubt arose before the nearest hit, or within its overlap.
  [[nodiscard]] bool sure() const {
    return doubt == infinity || doubt > std::abs(nearest.t) + nearest_overlap_;
  }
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
  /// At a sharp edge, faces may have passed through each other by their gaps. `overlap` is that length along
  /// the line, within which the order of a way in and a way out is not to be trusted.
  void add(const Hit& hit, double overlap = 0) {
    if (all != nullptr) return all->push_back(hit);
    const double distance = std::abs(hit.t);
    const bool opposed = dot(hit.normal, direction) * dot(nearest.normal, direction) < 0;
    if (opposed && std::abs(hit.t - nearest.t) < std::min(overlap, nearest_overlap_))
      add_doubt(std::min(distance, std::abs(nearest.t)));
    if (distance > std::abs(nearest.t)) return;
    // The other hit would be out of sight.
    if (distance + overlap > (hit.t < 0 ? -whole_.low : whole_.high)) add_doubt(distance);
    nearest = hit;
    nearest_overlap_ = overlap;
    range = {std::max(whole_.low, -distance - overlap), std::min(whole_.high, distance + overlap)};
  }

  Vec3 origin;
  Vec3 direction;
  Vec3 inverse;
  /// It may reach to both sides of the origin, and shrinks to just past the nearest hit.
  Interval range;
  Hit nearest;
  double doubt = infinity;
  /// If set, gets every hit, the doubtful ones too, and the range stays.
  std::vector<Hit>* all = nullptr;

 private:
  Interval whole_;
  double nearest_overlap_ = 0;
};

}  // namespace cubica::solid
