// What a Solid does with whole rays, which need none of its cells.
#include "solid.hpp"

namespace cubica::solid {
namespace {

constexpr int max_rays = 15;
constexpr int full_vote = 8;

}  // namespace

void Solid::cast(Probe& probe) const {
  ray_tree_.search(probe, [&](int face) { wholes_[face].face->cast(wholes_[face], probe); });
}

Side Solid::find_far_side() const {
  const double far = 2 * norm(box().extent());
  int votes = 0;
  for (int i = 0; i < 2000 && std::abs(votes) < 5; ++i) {
    const Box& target = faces_[static_cast<std::size_t>(i) * 7919 % faces_.size()].box();
    const Vec3 direction = normalized(scattered(i));
    Probe probe(target.center() + 0.5 * times(scattered(i * i + 7), target.extent()) - far * direction,
                direction, {0, infinity});
    cast(probe);
    if (probe.sure() && probe.nearest.face >= 0) votes += static_cast<int>(probe.side_of_origin());
  }
  return votes < 0 ? Side::inside : Side::outside;
}

Solid::Verdict Solid::side_by_rays(const Vec3& point) const {
  int sure_votes = 0;
  int votes = 0;
  std::vector<Hit> hits;
  for (int i = 0; i < max_rays; ++i) {
    Probe probe(point, normalized(scattered(i)), {0, infinity});
    cast(probe);
    if (!probe.sure() || probe.nearest.t < noise_) continue;
    sure_votes += static_cast<int>(probe.nearest.face < 0 ? far_side_ : probe.side_of_origin());
    if (std::abs(sure_votes) == 2) return {sure_votes < 0 ? Side::inside : Side::outside, true};
  }
  // The point is in a gap, or the gaps are as wide as the faces: take the faces as they are.
  for (int i = 0; i < max_rays; ++i) {
    Probe probe(point, normalized(scattered(i)), {0, infinity});
    probe.all = &hits;
    hits.clear();
    cast(probe);
    for (const Hit& hit : hits) {
      if (!hit.in_gap && hit.t < probe.nearest.t) probe.nearest = hit;
    }
    // A doubt well before the first hit may be a crossing that was lost.
    const int weight = probe.doubt >= probe.nearest.t / 2 ? full_vote : 1;
    votes += weight * static_cast<int>(probe.nearest.face < 0 ? far_side_ : probe.side_of_origin());
  }
  return {votes < 0 ? Side::inside : Side::outside, std::abs(votes) == full_vote * max_rays};
}

void Solid::all_hits(const Vec3& origin, const Vec3& unit_direction, double length,
                     std::vector<Hit>& hits) const {
  const std::size_t first = hits.size();
  Probe probe(origin, unit_direction, {-noise_, length + noise_});
  probe.all = &hits;
  cast(probe);
  if (hits.size() < first + 2) return;
  std::sort(hits.begin() + static_cast<std::ptrdiff_t>(first), hits.end(),
            [](const Hit& a, const Hit& b) { return a.t < b.t; });
  const auto same = [&](const Hit& a, const Hit& b) {
    const double in_a = dot(a.normal, unit_direction);
    const double in_b = dot(b.normal, unit_direction);
    const bool touch = std::abs(in_a) < 1e-6 && std::abs(in_b) < 1e-6;
    return (touch || (in_a > 0) == (in_b > 0)) &&
           b.t - a.t <= std::max({a.blur, b.blur, same_place * noise_});
  };
  std::size_t kept = first;
  for (std::size_t i = first; i < hits.size(); ++i) {
    std::size_t twin = kept;
    for (std::size_t back = 1; back <= 2 && first + back <= kept && twin == kept; ++back) {
      // Past a hit of the other sense, only the very same place is the same crossing.
      const Hit& other = hits[kept - back];
      if (same(other, hits[i]) && (back == 1 || hits[i].t - other.t <= same_place * noise_))
        twin = kept - back;
    }
    if (twin == kept) {
      hits[kept++] = hits[i];
    } else if (hits[twin].in_gap && !hits[i].in_gap && twin + 1 == kept) {
      hits[twin] = hits[i];
    }
  }
  hits.resize(kept);
}

Hit Solid::first_hit(const Vec3& origin, const Vec3& unit_direction, double length) const {
  Probe probe(origin, unit_direction, {-noise_, length + noise_});
  cast(probe);
  if (probe.sure()) return probe.nearest;
  // The hit that shrank the range may be a touch, which a second cast need not find again.
  std::vector<Hit> hits;
  all_hits(origin, unit_direction, length, hits);
  return hits.empty() ? Hit{} : hits.front();
}

}  // namespace cubica::solid
