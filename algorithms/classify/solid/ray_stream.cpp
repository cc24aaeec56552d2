#include "ray_stream.hpp"

#include <memory>
#include <utility>

namespace cubica::solid {
namespace {

/// Ranking compares each two hits of a ray, so a ray with more is cast alone.
constexpr int max_hits = 64;

/// Hits that are grouped by ray, with room to look max_hits past them.
struct Keys {
  std::vector<int> hit, ray, solid, shift, twins;
  std::vector<double> t;

  void reset(int count) {
    const std::size_t size = padded(count) + max_hits;
    for (std::vector<int>* column : {&hit, &solid}) column->resize(size);
    for (std::vector<int>* column : {&shift, &twins}) column->assign(size, 0);
    ray.assign(size, -1);
    t.resize(size);
  }
};

/// Compares each hit with the one `apart` places on. `swapped` tells if they are out of order.
void compare(int count, int apart, double close, const int* __restrict ray, const int* __restrict solid,
             const double* __restrict t, int* __restrict swapped, int* __restrict twins) {
  for (int i = 0; i < padded(count); ++i) {
    const int j = i + apart;
    const int same_ray = static_cast<int>(ray[i] == ray[j]);
    const int tie = static_cast<int>(t[j] == t[i]) & static_cast<int>(solid[j] < solid[i]);
    swapped[i] = same_ray & (static_cast<int>(t[j] < t[i]) | tie);
    twins[i] |=
        same_ray & static_cast<int>(solid[i] == solid[j]) & static_cast<int>(std::abs(t[j] - t[i]) <= close);
  }
}

}  // namespace

RayStream::RayStream(const std::deque<Solid>& solids) {
  std::vector<Box> boxes;
  for (std::size_t index = 0; index < solids.size(); ++index) {
    double noise = 0;
    for (const Face& face : solids[index].faces()) noise = std::max(noise, face.noise());
    for (const Face& face : solids[index].faces()) {
      members_.push_back({&face, static_cast<int>(index), noise});
      boxes.push_back(face.box());
    }
    noise_ = std::max(noise_, noise);
  }
  tree_ = RayTree(boxes);
  if (solids.size() == 1) convex_ = Convex::of(solids.front());
  if (convex_ && !convex_->takes_rays()) convex_.reset();
}

bool RayStream::suits_first_hits() const {
  // The most boxes of faces that a line may meet on average, where that of a spline counts for many.
  constexpr double most_boxes = 16;
  constexpr double weight_of_spline = 12;
  Box whole;
  double sum = 0;
  for (const Member& member : members_) {
    whole.join(member.face->box());
    sum += area(member.face->box()) * (member.face->quadric() ? 1 : weight_of_spline);
  }
  return sum <= most_boxes * area(whole);
}

void RayStream::trace(std::span<const UnitRay> rays, double length, Traced& traced,
                      Instructions instructions) const {
  instructions = std::min(instructions, best_instructions());
  traced.hits.clear();
  traced.doubtful.fill(false);
  const auto run_with = [&](double noise) { return RayRun{rays, {-noise, length + noise}, instructions}; };
  if (convex_) return convex_->trace(run_with(noise_), traced, traced.order);
  tree_.search(run_with(noise_), [&](int index, std::span<const RayIndex> some) {
    cast_together(*members_[index].face, run_with(members_[index].noise), some, traced);
  });
  sort(static_cast<int>(rays.size()), instructions, traced);
}

void RayStream::sort(int count, Instructions instructions, Traced& traced) const {
  std::array<int, RayRun::capacity> places{};
  const std::span hits = traced.hits.items();
  for (const ClearHit& hit : hits) ++places[hit.ray];
  int total = 0;
  int most = 0;
  for (int ray = 0; ray < count; ++ray) {
    const int own = std::exchange(places[ray], total);
    total += own;
    most = std::max(most, own);
  }
  for (int ray = 0; ray < count && most > max_hits; ++ray)
    traced.doubtful[ray] |= (ray + 1 < count ? places[ray + 1] : total) - places[ray] > max_hits;

  thread_local const auto owned = std::make_unique<Keys>();
  Keys& keys = *owned;
  keys.reset(total);
  for (int index = 0; index < total; ++index) {
    const ClearHit& hit = hits[index];
    const int place = places[hit.ray]++;
    keys.hit[place] = index;
    keys.ray[place] = hit.ray;
    keys.solid[place] = members_[hit.face].solid;
    keys.t[place] = hit.t;
  }

  // A hit moves on by the nearer hits after it, and back by the farther ones before it.
  traced.order.resize(padded(total));
  run_on(instructions, [&keys, total, most, swapped = traced.order.data(), close = same_place * noise_] {
    int* const shift = keys.shift.data();
    const int size = padded(total);
    for (int apart = 1; apart < std::min(most, max_hits); ++apart) {
      compare(total, apart, close, keys.ray.data(), keys.solid.data(), keys.t.data(), swapped,
              keys.twins.data());
      for (int i = 0; i < size; ++i) shift[i] += swapped[i];
      for (int i = 0; i < size; ++i) shift[i + apart] -= swapped[i];
    }
  });
  traced.order.resize(total);
  // Two hits may get one place only on a ray with too many, whose places must still name that ray.
  if (most > max_hits) std::copy_n(keys.hit.begin(), total, traced.order.begin());
  for (int i = 0; i < total; ++i) {
    traced.order[i + keys.shift[i]] = keys.hit[i];
    if (keys.twins[i] != 0) traced.doubtful[keys.ray[i]] = true;
  }
}

}  // namespace cubica::solid
