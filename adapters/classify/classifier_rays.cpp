#include <cstring>
#include <cubica/occt/convert.hpp>
#include <map>
#include <utility>

#include "classify/batch.hpp"
#include "classify/solid/ray_stream.hpp"
#include "prepared.hpp"

namespace cubica::occt {
namespace {

using solid::UnitRay;
using Hits = std::vector<BatchHit>;

UnitRay unit_ray(const gp_Ax1& axis) {
  const gp_XYZ& origin = axis.Location().XYZ();
  const gp_XYZ& direction = axis.Direction().XYZ();
  return {{origin.X(), origin.Y(), origin.Z()}, {direction.X(), direction.Y(), direction.Z()}};
}

void require_length(double length) {
  if (!(length >= 0)) throw InputError("the ray's length must not be negative");
}

UnitRay checked_ray(const gp_Ax1& axis, double length) {
  const UnitRay ray = unit_ray(axis);
  if (!is_finite(ray.origin) || !is_finite(ray.direction)) throw InputError("the ray is not finite");
  require_length(length);
  return ray;
}

/// Fills `run` with the rays from `first` on.
void take_rays(std::span<const gp_Ax1> rays, std::size_t first, std::span<UnitRay> run) {
  static_assert(sizeof(gp_Ax1) == sizeof(UnitRay) && std::is_trivially_copyable_v<gp_Ax1>);
  std::memcpy(static_cast<void*>(run.data()), &rays[first], run.size_bytes());
  if (all_finite(std::as_bytes(run))) return;
  const auto bad = std::ranges::find_if(
      run, [](const UnitRay& ray) { return !is_finite(ray.origin) || !is_finite(ray.direction); });
  throw InputError("the ray of index " + std::to_string(first + (bad - run.begin())) + " is not finite");
}

RayHit ray_hit(const gp_Ax1& ray, const solid::Hit& hit, const TopoDS_Face& face) {
  const double distance = std::max(hit.t, 0.0);
  return {distance, ray.Location().XYZ() + distance * ray.Direction().XYZ(),
          face,     hit.u,
          hit.v,    to_direction(hit.normal)};
}

template <class Hit>
BatchHit batch_hit(std::size_t ray, const Hit& hit) {
  return {ray, hit.face, std::max(hit.t, 0.0), hit.u, hit.v, hit.normal};
}

/// Where solids touch, the lower face comes first.
std::pair<double, int> rank_of(const solid::Hit& hit) { return {hit.t, hit.face}; }

/// The solids of a classifier, for one ray at a time.
struct Targets {
  const std::deque<solid::Solid>& bodies;
  const solid::BoxTree& tree;

  [[nodiscard]] solid::Hit first_hit(const UnitRay& ray, double length) const {
    solid::Probe probe(ray.origin, ray.direction, {0, length});
    tree.search([&](const solid::Box& box) { return probe.rank(box); },
                [&](int index) {
                  const solid::Hit hit = bodies[index].first_hit(ray.origin, ray.direction, length);
                  if (hit.face < 0 || rank_of(probe.nearest) < rank_of(hit)) return;
                  probe.nearest = hit;
                  probe.range.high = std::min(length, std::abs(hit.t));
                });
    return probe.nearest;
  }

  /// They last until this thread's next call.
  [[nodiscard]] std::span<const solid::Hit> all_hits(const UnitRay& ray, double length) const {
    thread_local std::vector<solid::Hit> scratch;
    std::vector<solid::Hit>& hits = scratch;
    hits.clear();
    if (bodies.size() == 1) {
      bodies.front().all_hits(ray.origin, ray.direction, length, hits);
      return hits;
    }
    const solid::Probe probe(ray.origin, ray.direction, {0, length});
    tree.search([&](const solid::Box& box) { return probe.rank(box); },
                [&](int index) { bodies[index].all_hits(ray.origin, ray.direction, length, hits); });
    std::ranges::sort(hits, {}, rank_of);
    return hits;
  }
};

/// Joins the hits of ranges of rays, which threads finish in any order.
class HitList {
 public:
  explicit HitList(std::size_t rays) : rays_(rays) {}

  /// `find` appends the hits of the rays from `first` to before `last`.
  void add(std::size_t first, std::size_t last, const std::function<void(Hits&)>& find) {
    std::unique_lock lock(mutex_);
    // Nobody else touches the list until these rays are done, so their hits need no copying.
    const bool in_turn = first == done_;
    lock.unlock();
    thread_local Hits aside;
    aside.clear();
    find(in_turn ? hits_ : aside);
    lock.lock();
    if (first != done_) {
      early_[first] = {last, aside};
      return;
    }
    append(last, aside);
    while (const auto next = early_.extract(done_)) append(next.mapped().first, next.mapped().second);
  }
  Hits take() { return std::move(hits_); }

 private:
  void append(std::size_t last, std::span<const BatchHit> hits) {
    const std::size_t size = hits_.size() + hits.size();
    const std::size_t next = std::min(last - done_, rays_ - last);
    done_ = last;
    // The next range may write straight into the list, so it gets room for twice its likely hits.
    if (size + 2 * size * next / done_ > hits_.capacity()) {
      // Moving the list costs as much as finding its hits, so its length is foretold, within reason.
      const std::size_t likely = size * (rays_ / done_ + 1) * 3 / 2;
      hits_.reserve(std::max(size, std::min(likely, 2 * size + 4 * (rays_ - done_))));
    }
    hits_.insert(hits_.end(), hits.begin(), hits.end());
  }

  std::size_t rays_;
  std::size_t done_ = 0;
  Hits hits_;
  std::map<std::size_t, std::pair<std::size_t, Hits>> early_;
  std::mutex mutex_;
};

/// Calls `cast` on runs of rays, from many threads, and joins the hits that it appends.
std::vector<BatchHit> in_runs(
    std::span<const gp_Ax1> rays, const BatchOptions& options,
    const std::function<void(std::span<const UnitRay>, std::size_t first, Hits&)>& cast) {
  check_threads(options.threads);
  // Threads share out bundles, as a block of single rays would often be too short a run.
  constexpr std::size_t bundle = 16;
  const auto ray_at = [&](std::size_t bundles) { return std::min(bundle * bundles, rays.size()); };
  BatchOptions by_bundle{.threads = options.threads};
  if (options.progress)
    by_bundle.progress = [&](std::size_t done, std::size_t) { options.progress(ray_at(done), rays.size()); };
  HitList list(rays.size());
  in_blocks((rays.size() + bundle - 1) / bundle, by_bundle, [&](std::size_t from, std::size_t to) {
    thread_local std::vector<UnitRay> room(solid::RayRun::capacity);
    const std::size_t count = ray_at(to) - ray_at(from);
    const std::size_t runs = (count + solid::RayRun::capacity - 1) / solid::RayRun::capacity;
    for (std::size_t part = 0; part < runs; ++part) {
      const std::size_t first = ray_at(from) + count * part / runs;
      const auto run = std::span(room).first(ray_at(from) + count * (part + 1) / runs - first);
      take_rays(rays, first, run);
      list.add(first, first + run.size(), [&](Hits& hits) { cast(run, first, hits); });
    }
  });
  return list.take();
}

void append(std::span<const solid::ClearHit> found, std::span<const int> order, std::size_t first,
            Hits& hits) {
  for (const int index : order) hits.push_back(batch_hit(first + found[index].ray, found[index]));
}

/// Goes through the rays in order. `alone` gets each doubtful one. For each stretch of the others, `together`
/// gets a list of hits and the places of theirs.
template <class Together, class Alone>
void trace(const solid::RayStream& stream, std::span<const UnitRay> run, double length,
           const Together& together, const Alone& alone) {
  thread_local const auto traced = std::make_unique<solid::RayStream::Traced>();
  stream.trace(run, length, *traced);
  const std::span doubtful = std::span(traced->doubtful).first(run.size());
  const std::span found = traced->hits.items();
  std::span<const int> rest = traced->order;
  const auto take_before = [&](std::ptrdiff_t ray) {
    const auto end = std::ranges::partition_point(rest, [&](int index) { return found[index].ray < ray; });
    const std::span taken(rest.begin(), end);
    rest = rest.subspan(taken.size());
    return taken;
  };
  for (std::ptrdiff_t ray = 0;; ++ray) {
    ray = std::find(doubtful.begin() + ray, doubtful.end(), true) - doubtful.begin();
    together(found, take_before(ray));
    if (ray == std::ssize(run)) return;
    take_before(ray + 1);
    alone(ray);
  }
}

}  // namespace

const std::vector<TopoDS_Face>& Classifier::faces() const { return Prepared::of(*this).faces; }

std::optional<RayHit> Classifier::first_hit(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  const solid::Hit hit = Targets{prepared.bodies, prepared.tree}.first_hit(checked_ray(ray, length), length);
  if (hit.face < 0) return std::nullopt;
  return ray_hit(ray, hit, prepared.faces[hit.face]);
}

std::vector<RayHit> Classifier::all_hits(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  const auto hits = Targets{prepared.bodies, prepared.tree}.all_hits(checked_ray(ray, length), length);
  std::vector<RayHit> result;
  result.reserve(hits.size());
  for (const solid::Hit& hit : hits) result.push_back(ray_hit(ray, hit, prepared.faces[hit.face]));
  return result;
}

const solid::RayStream& Classifier::Prepared::stream() const {
  std::call_once(ray_stream_made, [&] {
    ray_stream = std::make_shared<solid::RayStream>(bodies);
    budget.charge(ray_stream->memory());
  });
  return *ray_stream;
}

std::vector<BatchHit> Classifier::first_hits_of(std::span<const gp_Ax1> rays, double length,
                                                const BatchOptions& options) const {
  const Prepared& prepared = Prepared::of(*this);
  require_length(length);
  const Targets targets{prepared.bodies, prepared.tree};
  const solid::RayStream& stream = prepared.stream();
  const bool in_stream = stream.suits_first_hits();
  return in_runs(rays, options, [&](std::span<const UnitRay> run, std::size_t first, Hits& hits) {
    const auto alone = [&](std::size_t ray) {
      if (const solid::Hit hit = targets.first_hit(run[ray], length); hit.face >= 0)
        hits.push_back(batch_hit(first + ray, hit));
    };
    if (!in_stream) {
      for (std::size_t ray = 0; ray < run.size(); ++ray) alone(ray);
      return;
    }
    const auto together = [&](std::span<const solid::ClearHit> found, std::span<const int> order) {
      // A branch on whether a hit is its ray's first would often be mispredicted.
      std::array<int, solid::RayRun::capacity + 1> firsts;
      std::size_t count = 0;
      int last = -1;
      for (const int index : order) {
        firsts[count] = index;
        count += static_cast<std::size_t>(std::exchange(last, found[index].ray) != found[index].ray);
      }
      append(found, std::span(firsts).first(count), first, hits);
    };
    trace(stream, run, length, together, alone);
  });
}

std::vector<BatchHit> Classifier::all_hits_of(std::span<const gp_Ax1> rays, double length,
                                              const BatchOptions& options) const {
  const Prepared& prepared = Prepared::of(*this);
  require_length(length);
  const Targets targets{prepared.bodies, prepared.tree};
  const solid::RayStream& stream = prepared.stream();
  return in_runs(rays, options, [&](std::span<const UnitRay> run, std::size_t first, Hits& hits) {
    const auto together = [&](auto found, auto order) { append(found, order, first, hits); };
    trace(stream, run, length, together, [&](std::size_t ray) {
      for (const solid::Hit& hit : targets.all_hits(run[ray], length))
        hits.push_back(batch_hit(first + ray, hit));
    });
  });
}

}  // namespace cubica::occt
