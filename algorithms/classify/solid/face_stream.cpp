// Each stage is a loop without branches over columns, and packs what is left for the next one.
// The loops are short, as the processor then overlaps their divisions and square roots.
#include "face_stream.hpp"

#include <memory>

#include "choose.hpp"

namespace cubica::solid {
namespace {

using Kind = Quadric::Kind;

/// Doubles in the widest register.
constexpr int step = 8;
/// Rays that go through the stages together: few enough that their columns stay in the first cache.
constexpr std::size_t group = 128;
/// Roots of a torus that are not apart after this many halvings are nearly a tangency.
constexpr int max_halvings = 9;
constexpr int max_newton_steps = 12;

/// As wide as a double, so that a loop has one width of lanes.
using Flag = std::int64_t;

double value_at(const Quartic& f, double s) { return f[0] + s * (f[1] + s * (f[2] + s * (f[3] + s * f[4]))); }
double slope_at(const Quartic& f, double s) { return f[1] + s * (2 * f[2] + s * (3 * f[3] + s * 4 * f[4])); }

Quartic bernstein_on(const Quartic& f, double low, double width) {
  const double square = width * width;
  return bernstein_form({value_at(f, low), width * slope_at(f, low),
                         square * (f[2] + low * (3 * f[3] + low * 6 * f[4])),
                         square * width * (f[3] + 4 * low * f[4]), square * square * f[4]});
}

/// Whether a root is on the rays' range, and near enough to the face's box to count.
struct Reach {
  Reach(const Face& face, const RayRun& run)
      : box(face.box()), slack(margin_of(face.data().gap, 0)), range(run.range) {
    range.high = std::min(range.high, std::numeric_limits<double>::max());
  }
  [[nodiscard]] Flag holds(const Vec3& origin, const Vec3& direction, double t) const {
    return Flag{t >= range.low} & Flag{t <= range.high} &
           Flag{box.separation(origin + t * direction) <= slack};
  }

  Box box;
  double slack;
  Interval range;
};

class Stages {
 public:
  template <Kind kind>
  void cast(const Face& face, const RayRun& run, std::span<const RayIndex> rays, Findings& findings) {
    const int count = static_cast<int>(rays.size());
    load(run, rays.data(), count);
    if constexpr (kind == Kind::plane) return cast_on_plane(face, run, rays, findings);
    int roots = 0;
    if constexpr (kind == Kind::torus) {
      roots = torus_roots(face, run, rays, findings);
    } else {
      roots = closed_roots<kind>(face, run, rays);
    }
    load(run, ray_.data(), roots);
    place<kind>(face, roots);
    report(
        face, std::span(ray_).first(roots), [this](int i) { return gradient_[i]; }, findings);
  }

 private:
  /// A ray has four roots at most.
  template <class T>
  using ByRoot = Column<T, 4 * group>;

  struct Quartics {
    std::array<ByRoot<double>, 5> terms;

    Quartic operator[](int i) const {
      return {terms[0][i], terms[1][i], terms[2][i], terms[3][i], terms[4][i]};
    }
    void set(int i, const Quartic& f) {
      terms[0][i] = f[0];
      terms[1][i] = f[1];
      terms[2][i] = f[2];
      terms[3][i] = f[3];
      terms[4][i] = f[4];
    }
  };
  /// Stretches of rays, in shares of their ranges.
  struct Stretches {
    /// A place in the face's list of rays.
    ByRoot<int> owner;
    ByRoot<double> low;
  };

  void load(int i, const UnitRay& ray) {
    origin_.set(i, ray.origin);
    direction_.set(i, ray.direction);
  }

  void load(const RayRun& run, const RayIndex* rays, int count) {
    spread(
        count, [all = run.rays.data(), rays](int i) { return all + rays[i]; }, origin_, direction_);
  }

  [[nodiscard]] Quadric::Rectangle rectangle(int i) const { return {u_[i], v_[i], du_[i], dv_[i]}; }
  void set_rectangle(int i, const Quadric::Rectangle& at) {
    u_[i] = at.u;
    v_[i] = at.v;
    du_[i] = at.du;
    dv_[i] = at.dv;
  }

  /// Most rays that meet the box of a plane face have their root in it, so nothing is packed in between.
  void cast_on_plane(const Face& face, const RayRun& run, std::span<const RayIndex> rays,
                     Findings& findings) {
    const Quadric plane = quadric_of<Kind::plane>(face);
    const Reach reach(face, run);
    const Box domain = face.data().trim.box();
    const Box core = face.data().trim.core();
    const Rings rings = face.data().trim.rings();
    const double gap = face.data().gap;
    const int count = static_cast<int>(rays.size());
    for (int i = 0; i < padded(count, step); ++i) {
      t_[i] = plane.closed_roots(origin_[i], direction_[i]).first;
      cosine_[i] = std::abs(dot(plane.z, direction_[i]));
    }
    for (int i = 0; i < padded(count, step); ++i)
      set_rectangle(i, plane.parameters(origin_[i] + t_[i] * direction_[i], margin_of(gap, cosine_[i])));
    for (int i = 0; i < padded(count, step); ++i) first_[i] = rings.distance(u_[i], v_[i]);
    for (int i = 0; i < padded(count, step); ++i) {
      const auto [u, v, du, dv] = rectangle(i);
      const double distance = first_[i];
      const double off =
          std::max(Trim::excess(domain, u, v, -du, -dv), Rings::excess(rings.hull, distance, -du - dv));
      const double in =
          std::min(Trim::excess(core, u, v, du, dv), Rings::excess(rings.core, distance, du + dv));
      flag_[i] = Flag{t_[i] >= reach.range.low} & Flag{t_[i] <= reach.range.high} & Flag{off <= 0};
      other_flag_[i] = Flag{std::max(in, least_cosine - cosine_[i]) < 0};
    }
    report(
        face, rays, [&](int) { return plane.z; }, findings);
  }

  /// Fills ray_ and t_, and returns their length. So does torus_roots.
  template <Kind kind>
  int closed_roots(const Face& face, const RayRun& run, std::span<const RayIndex> rays) {
    const Quadric quadric = quadric_of<kind>(face);
    const Reach reach(face, run);
    const int count = static_cast<int>(rays.size());
    for (int i = 0; i < padded(count, step); ++i) {
      const auto [first, second] = quadric.closed_roots(origin_[i], direction_[i]);
      first_[i] = first;
      second_[i] = second;
    }
    for (int i = 0; i < padded(count, step); ++i) {
      flag_[i] = reach.holds(origin_[i], direction_[i], first_[i]);
      other_flag_[i] = reach.holds(origin_[i], direction_[i], second_[i]);
    }
    for (int i = 0; i < padded(count); ++i)
      masks_[i] = static_cast<std::uint8_t>(flag_[i] + 2 * other_flag_[i]);
    int roots = 0;
    for (const int bit : {0, 1}) {
      const ByRoot<double>& t = bit == 0 ? first_ : second_;
      for (const int i : choose(masks_, count, bit, chosen_)) {
        ray_[roots] = rays[i];
        t_[roots++] = t[i];
      }
    }
    return roots;
  }

  int torus_roots(const Face& face, const RayRun& run, std::span<const RayIndex> rays, Findings& findings) {
    const Quadric torus = quadric_of<Kind::torus>(face);
    const Reach reach(face, run);
    const Box box = reach.box.grown(reach.slack);
    const Interval range{reach.range.low - reach.slack, reach.range.high + reach.slack};
    const int count = static_cast<int>(rays.size());
    for (int i = 0; i < padded(count, step); ++i) {
      const Interval inside = box.clip(origin_[i], reciprocal(direction_[i]), range);
      ray_quartic_.set(i, torus.torus_quartic(origin_[i], direction_[i], inside));
      enter_[i] = inside.low;
      leave_[i] = inside.high;
    }
    const int found = isolate(rays, findings);
    refine(found);
    for (int i = 0; i < found; ++i) {
      const int owner = brackets_.owner[i];
      findings.doubtful[rays[owner]] |= flag_[i] == 0;
      load(i, run.rays[rays[owner]]);
      first_[i] = enter_[owner];
      second_[i] = leave_[owner];
    }
    for (int i = 0; i < padded(found, step); ++i) {
      t_[i] = torus.torus_root(origin_[i], direction_[i], {first_[i], second_[i]}, share_[i]);
      flag_[i] = reach.holds(origin_[i], direction_[i], t_[i]);
    }
    Flag roots = 0;
    for (int i = 0; i < found; ++i) {
      ray_[roots] = rays[brackets_.owner[i]];
      t_[roots] = t_[i];
      roots += flag_[i];
    }
    return static_cast<int>(roots);
  }

  /// Halves stretches until each has one root at most. Fills brackets_ and high_, and returns their length.
  int isolate(std::span<const RayIndex> rays, Findings& findings) {
    int count = 0;
    for (int i = 0; i < static_cast<int>(rays.size()); ++i) {
      stretches_[0].owner[count] = i;
      stretches_[0].low[count] = 0;
      count += static_cast<int>(enter_[i] <= leave_[i]);
    }
    int found = 0;
    double width = 1;
    for (int level = 0; count > 0; ++level, width /= 2) {
      const Stretches& now = stretches_[level % 2];
      Stretches& next = stretches_[1 - level % 2];
      for (int i = 0; i < count; ++i) quartic_.set(i, ray_quartic_[now.owner[i]]);
      count_sign_changes(now, count, width, level < max_halvings ? 4 : 1);
      int halves = 0;
      for (int i = 0; i < count; ++i) {
        const int owner = now.owner[i];
        const double low = now.low[i];
        const Flag changes = flag_[i];
        if (changes < 0) findings.doubtful[rays[owner]] = true;
        brackets_.owner[found] = next.owner[halves] = next.owner[halves + 1] = owner;
        brackets_.low[found] = next.low[halves] = low;
        high_[found] = low + width;
        next.low[halves + 1] = low + width / 2;
        found += static_cast<int>(changes == 1);
        halves += 2 * static_cast<int>(changes > 1);
      }
      count = halves;
    }
    return found;
  }

  /// Into flag_, and -1 if there are more than `most` or a sign is lost in rounding. As all other signs are
  /// true, the changes on a ray add up to four at most.
  void count_sign_changes(const Stretches& stretches, int count, double width, Flag most) {
    for (int i = 0; i < padded(count, step); ++i) {
      const Quartic f = quartic_[i];
      const Quartic b = bernstein_on(f, stretches.low[i], width);
      const auto change = [](double x, double y) { return Flag{x > 0} ^ Flag { y > 0 }; };
      const Flag changes = change(b[0], b[1]) + change(b[1], b[2]) + change(b[2], b[3]) + change(b[3], b[4]);
      const double noise =
          1e-13 * (std::abs(f[0]) + std::abs(f[1]) + std::abs(f[2]) + std::abs(f[3]) + std::abs(f[4]));
      const auto least = [](double x, double y) { return std::min(std::abs(x), std::abs(y)); };
      const Flag clear =
          Flag{least(least(least(b[0], b[1]), least(b[2], b[3])), b[4]) > noise} & Flag{changes <= most};
      flag_[i] = changes | (clear - 1);
    }
  }

  /// Newton's method, kept inside the brackets. Fills share_, and flag_ with whether it has settled.
  void refine(int count) {
    for (int i = 0; i < count; ++i) quartic_.set(i, ray_quartic_[brackets_.owner[i]]);
    for (int i = 0; i < padded(count, step); ++i) {
      const double low = brackets_.low[i];
      const double at_low = value_at(quartic_[i], low);
      first_[i] = value_at(quartic_[i], high_[i]);
      // Halfway from the middle to the chord's root.
      share_[i] = low + (high_[i] - low) * (0.25 + 0.5 * at_low / (at_low - first_[i]));
    }
    for (int pass = 0; pass < max_newton_steps; ++pass) {
      for (int i = 0; i < padded(count, step); ++i) {
        const double s = share_[i];
        const double value = value_at(quartic_[i], s);
        const double change = value / slope_at(quartic_[i], s);
        const bool above = value * first_[i] > 0;
        const double low = above ? brackets_.low[i] : s;
        const double high = above ? s : high_[i];
        const double next = s - change;
        flag_[i] = Flag{std::abs(change) < 1e-9};
        share_[i] = std::min(next - low, high - next) > -1e-9 ? next : (low + high) / 2;
        brackets_.low[i] = low;
        high_[i] = high;
      }
      if (pass > 3 && std::all_of(flag_.begin(), flag_.begin() + count, std::identity())) return;
    }
  }

  /// Sets flag_ for the roots that may be on the face, and other_flag_ for those that plainly are.
  template <Kind kind>
  void place(const Face& face, int count) {
    const Quadric quadric = quadric_of<kind>(face);
    const Box box = face.box();
    const Box domain = face.data().trim.box();
    const Box core = face.data().trim.core();
    const double gap = face.data().gap;
    for (int i = 0; i < padded(count, step); ++i) {
      point_.set(i, origin_[i] + t_[i] * direction_[i]);
      gradient_.set(i, quadric.gradient(point_[i]));
    }
    ByRoot<double>& margin = first_;
    for (int i = 0; i < padded(count, step); ++i) {
      cosine_[i] = std::abs(dot(gradient_[i], direction_[i]));
      margin[i] = margin_of(gap, cosine_[i]);
    }
    for (int i = 0; i < padded(count, step); ++i) set_rectangle(i, quadric.parameters(point_[i], margin[i]));
    for (int i = 0; i < padded(count, step); ++i) {
      u_[i] = turned_toward(u_[i], domain.center().x);
      if constexpr (kind == Kind::torus) v_[i] = turned_toward(v_[i], domain.center().y);
      const auto [u, v, du, dv] = rectangle(i);
      flag_[i] =
          Flag{std::max(box.separation(point_[i]) - margin[i], Trim::excess(domain, u, v, -du, -dv)) <= 0};
      other_flag_[i] = Flag{std::max(Trim::excess(core, u, v, du, dv), least_cosine - cosine_[i]) < 0};
    }
  }

  template <class Gradient>
  void report(const Face& face, std::span<const RayIndex> rays, const Gradient& gradient,
              Findings& findings) {
    const int count = static_cast<int>(rays.size());
    const Trim& trim = face.data().trim;
    const bool flat = face.quadric()->kind == Kind::plane;
    constexpr int hit_bit = 0;
    constexpr int unsettled_bit = 1;
    for (int i = 0; i < padded(count); ++i)
      masks_[i] =
          static_cast<std::uint8_t>((flag_[i] << hit_bit) | ((flag_[i] & ~other_flag_[i]) << unsettled_bit));
    for (const int i : choose(masks_, count, unsettled_bit, chosen_)) {
      Quadric::Rectangle at = rectangle(i);
      // place() has turned the angles toward the loops, so a turn more cannot undo `inside`.
      Where where = trim.recall(at.u, at.v, at.du, at.dv);
      if (where == Where::border || (!flat && where == Where::outside)) where = face.locate(at);
      u_[i] = at.u;
      v_[i] = at.v;
      masks_[i] = static_cast<int>(where != Where::outside) << hit_bit;
      if (where == Where::border || !(cosine_[i] > least_cosine)) findings.doubtful[rays[i]] = true;
    }
    const std::span hits = choose(masks_, count, hit_bit, chosen_);
    const int number = face.data().number;
    const double outward = face.data().reversed ? -1 : 1;
    ClearHit* hit = findings.hits.extend(hits.size());
    for (const int i : hits) *hit++ = {rays[i], number, t_[i], u_[i], v_[i], outward * gradient(i)};
  }

  Columns3<double, 4 * group> origin_, direction_, point_, gradient_;
  ByRoot<RayIndex> ray_;
  ByRoot<double> t_, cosine_, u_, v_, du_, dv_;
  // Whatever one stage hands to the next.
  ByRoot<double> first_, second_;
  ByRoot<Flag> flag_, other_flag_;
  ByRoot<std::uint8_t> masks_;
  ByRoot<RayIndex> chosen_;
  // For a torus.
  Column<double, group> enter_, leave_;
  Quartics ray_quartic_, quartic_;
  std::array<Stretches, 2> stretches_;
  Stretches brackets_;
  ByRoot<double> high_, share_;
};

void cast_on_spline(const Face& face, const RayRun& run, std::span<const RayIndex> rays, Findings& findings) {
  std::vector<Hit> hits;
  for (const RayIndex ray : rays) {
    if (findings.doubtful[ray]) continue;
    Probe probe(run.rays[ray].origin, run.rays[ray].direction, run.range);
    probe.all = &hits;
    hits.clear();
    face.cast(face.whole(), probe);
    for (const Hit& hit : hits) {
      *findings.hits.extend(1) = {ray, hit.face, hit.t, hit.u, hit.v, hit.normal};
      findings.doubtful[ray] |= hit.blur > 0;
    }
  }
}

}  // namespace

void cast_together(const Face& face, const RayRun& run, std::span<const RayIndex> rays, Findings& findings) {
  if (!face.quadric()) return cast_on_spline(face, run, rays, findings);
  thread_local const auto owned = std::make_unique<Stages>();
  Stages& stages = *owned;
  for (std::size_t first = 0; first < rays.size(); first += group) {
    const auto some = rays.subspan(first, std::min(group, rays.size() - first));
    switch (face.quadric()->kind) {
      case Kind::plane:
        run_on(run.instructions, [&] { stages.cast<Kind::plane>(face, run, some, findings); });
        break;
      case Kind::cone:
        run_on(run.instructions, [&] { stages.cast<Kind::cone>(face, run, some, findings); });
        break;
      case Kind::sphere:
        run_on(run.instructions, [&] { stages.cast<Kind::sphere>(face, run, some, findings); });
        break;
      case Kind::torus:
        run_on(run.instructions, [&] { stages.cast<Kind::torus>(face, run, some, findings); });
    }
  }
}

}  // namespace cubica::solid
