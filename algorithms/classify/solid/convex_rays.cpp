// A root of one wall is a hit if it is below all others. As in face_stream.cpp, the loops have no branches.
#include <memory>

#include "choose.hpp"
#include "convex.hpp"

namespace cubica::solid {

class Convex::Tracer {
 public:
  static constexpr int group = Heights::capacity;
  /// For each ray, the hits by which it enters and leaves, or -1.
  using Ends = std::array<int, 2 * RayRun::capacity>;

  struct Job {
    const Convex& convex;
    const RayRun& run;
    Findings& findings;
    Ends& ends;
    int first;
    int count;
  };

  void trace(const Job& job) {
    spread(
        job.count, [rays = &job.run.rays[job.first]](int i) { return rays + i; }, origin_, direction_);
    for (const Wall& wall : job.convex.walls_) {
      const Kind kind = wall.face().quadric()->kind;
      if (kind == Kind::plane) cast<Kind::plane>(job, wall);
      if (kind == Kind::cone) cast<Kind::cone>(job, wall);
      if (kind == Kind::sphere) cast<Kind::sphere>(job, wall);
    }
  }

 private:
  using Kind = Quadric::Kind;
  static constexpr int hit_bit = 0;
  static constexpr int doubt_bit = 1;

  template <Kind kind>
  void cast(const Job& job, const Wall& wall) {
    const Quadric quadric = quadric_of<kind>(wall.face());
    for (int i = 0; i < padded(job.count); ++i) {
      const auto [first, second] = quadric.closed_roots(origin_[i], direction_[i]);
      roots_[0][i] = first;
      if constexpr (kind != Kind::plane) roots_[1][i] = second;
    }
    int count = 0;
    for (int root = 0; root < (kind == Kind::plane ? 1 : 2); ++root) {
      for (const int i : below_others(job, wall, roots_[root])) {
        ray_[count] = i;
        t_[count++] = roots_[root][i];
      }
    }
    report<kind>(job, wall, count);
  }

  /// The rays whose roots are hits. Those with a root by another wall are marked as doubtful.
  std::span<const RayIndex> below_others(const Job& job, const Wall& wall, const Column<double, group>& t) {
    const LocalFrame frame = job.convex.frame_;
    const Interval range{job.run.range.low, std::min(job.run.range.high, std::numeric_limits<double>::max())};
    for (int i = 0; i < padded(job.count); ++i) {
      const Vec3 point = frame(origin_[i] + t[i] * direction_[i]);
      // A root that does not count goes where it is plainly outside.
      const bool counts = std::max(range.low - t[i], t[i] - range.high) <= 0;
      heights_.points.set(i, {counts ? point.x : 2, counts ? point.y : 2, counts ? point.z : 2});
    }
    heights_.start(job.count);
    for (const Wall& other : job.convex.walls_) {
      if (&other != &wall) other.raise(heights_, job.count);
    }
    // Then no other wall is met on the way from inside the solid through the root to outside.
    const auto margin = static_cast<float>(2 * job.convex.margin_);
    std::uint8_t any = 0;
    for (int i = 0; i < padded(job.count); ++i) {
      const int below = static_cast<int>(heights_.top[i] < -margin);
      const int above = static_cast<int>(heights_.top[i] > margin);
      masks_[i] = (below << hit_bit) | ((1 - below - above) << doubt_bit);
      any |= masks_[i];
    }
    if ((any >> doubt_bit) != 0) {
      for (const int i : choose(masks_, job.count, doubt_bit, chosen_))
        job.findings.doubtful[job.first + i] = true;
    }
    return choose(masks_, job.count, hit_bit, chosen_);
  }

  template <Kind kind>
  void report(const Job& job, const Wall& wall, int count) {
    const Quadric quadric = quadric_of<kind>(wall.face());
    const double middle = wall.face().data().trim.box().center().x;
    const double outward = wall.outward();
    const double margin = job.convex.margin_ / job.convex.frame_.scale;
    spread(
        count, [rays = &job.run.rays[job.first], this](int i) { return rays + ray_[i]; }, point_, along_);
    for (int i = 0; i < padded(count, 8); ++i) {
      point_.set(i, point_[i] + t_[i] * along_[i]);
      normal_.set(i, outward * quadric.gradient(point_[i]));
      cosine_[i] = dot(normal_[i], along_[i]);
    }
    for (int i = 0; i < padded(count, 8); ++i) {
      const Quadric::Rectangle at = quadric.parameters(point_[i], 0);
      u_[i] = kind == Kind::plane ? at.u : turned_toward(at.u, middle);
      v_[i] = at.v;
      if constexpr (kind != Kind::plane) {
        // By the seam or the axis, rounding decides u. A cosine of zero puts the hit in doubt.
        const double off_axis = quadric.from_axis(point_[i] - quadric.origin);
        cosine_[i] = (turn / 2 - std::abs(u_[i] - middle)) * off_axis > margin ? cosine_[i] : 0;
      }
    }
    const int number = wall.face().data().number;
    const int start = static_cast<int>(job.findings.hits.items().size());
    ClearHit* const hits = job.findings.hits.extend(count);
    for (int i = 0; i < count; ++i) {
      const int ray = job.first + ray_[i];
      hits[i] = {ray, number, t_[i], u_[i], v_[i], normal_[i]};
      job.ends[2 * ray + static_cast<int>(cosine_[i] > 0)] = start + i;
      if (!(std::abs(cosine_[i]) > least_cosine)) job.findings.doubtful[ray] = true;
    }
  }

  Columns3<double, group> origin_, direction_;
  std::array<Column<double, group>, 2> roots_;
  Heights heights_;
  Column<std::uint8_t, group> masks_;
  Column<RayIndex, group> chosen_;
  // By hit.
  Column<RayIndex, 2 * group> ray_;
  Columns3<double, 2 * group> point_, along_, normal_;
  Column<double, 2 * group> t_, cosine_, u_, v_;
};

bool Convex::takes_rays() const {
  for (const Wall& wall : walls_) {
    if (wall.face().quadric()->kind != Quadric::Kind::plane &&
        wall.face().data().trim.box().extent().x > turn + 1e-9)
      return false;
    for (const Wall& other : std::span(&walls_.front(), &wall)) {
      double apart = 0;
      for (int i = 0; i < 4; ++i) {
        const Vec3 point = frame_.center + scattered(i) / frame_.scale;
        apart = std::max(apart, frame_.scale * std::abs(wall.height(point) - other.height(point)));
      }
      if (apart < 100 * margin_) return false;
    }
  }
  return true;
}

void Convex::trace(const RayRun& run, Findings& findings, std::vector<int>& order) const {
  thread_local const auto owned = std::make_unique<Tracer>();
  Tracer& tracer = *owned;
  const int count = static_cast<int>(run.rays.size());
  Tracer::Ends ends;
  ends.fill(-1);
  for (int first = 0; first < count; first += Tracer::group) {
    run_on(run.instructions, [&] {
      tracer.trace({*this, run, findings, ends, first, std::min(Tracer::group, count - first)});
    });
  }
  order.resize(2 * run.rays.size());
  std::size_t total = 0;
  for (const int index : std::span(ends).first(order.size())) {
    order[total] = index;
    total += static_cast<std::size_t>(index >= 0);
  }
  order.resize(total);
}

}  // namespace cubica::solid
