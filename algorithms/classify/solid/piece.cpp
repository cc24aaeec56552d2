#include "piece.hpp"

#include "bezier/vector4.hpp"

namespace cubica::solid {
namespace {

using Basis = std::array<double, max_degree + 1>;

void bernstein(int degree, double t, Basis& value, Basis& slope) {
  value[0] = 1;
  for (int n = 1; n <= degree; ++n) {
    double before = 0;
    for (int i = 0; i < n; ++i) {
      const double here = value[i];
      slope[i] = degree * (before - here);
      value[i] = (1 - t) * here + t * before;
      before = here;
    }
    slope[n] = degree * before;
    value[n] = t * before;
  }
}

/// The directions of the legs of a net in one of its two senses.
struct Fan {
  Vec3 mean;
  double cosine = 1;
  double rise = 0;
  /// Of the longest row of legs.
  double length = 0;

  [[nodiscard]] double sine() const { return std::sqrt(std::max(0.0, 1 - cosine * cosine)); }
};

struct Rows {
  int count, stride, legs, step;
};

Fan fan_of(const Vec3* points, const Rows& rows, const Vec3& mean, const Vec3& normal, double negligible) {
  Fan fan{norm(mean) > 0 ? normalized(mean) : Vec3{}};
  for (int row = 0; row < rows.count; ++row) {
    double length = 0;
    for (int i = 0; i < rows.legs; ++i) {
      const Vec3* from = points + row * rows.stride + i * rows.step;
      const Vec3 leg = from[rows.step] - from[0];
      const double size = norm(leg);
      if (size <= negligible) continue;
      length += size;
      const double inverse = 1 / size;
      fan.cosine = std::min(fan.cosine, dot(leg, fan.mean) * inverse);
      fan.rise = std::max(fan.rise, std::abs(dot(leg, normal)) * inverse);
    }
    fan.length = std::max(fan.length, length);
  }
  return fan;
}

std::size_t memory_of_pair(std::size_t points) {
  return 2 * (sizeof(Piece) + points * sizeof(WeightedPoint)) + 3 * block_overhead;
}

}  // namespace

void Piece::set_frame(const Vec3& along, const Vec3& normal) {
  axes[2] = norm(normal) > 1e-150 ? normalized(normal) : Vec3{0, 0, 1};
  const Vec3 across = cross(axes[2], along);
  axes[1] = norm(across) > 1e-3 * norm(along) ? normalized(across) : perpendicular(axes[2]);
  axes[0] = cross(axes[1], axes[2]);
}

void Piece::measure(const Trim& trim, double gap) {
  const int m = patch->net.degree_u;
  const int n = patch->net.degree_v;
  thread_local std::vector<Vec3> net;
  net.resize(points.size());
  std::ranges::transform(points, net.begin(), projected);
  const Vec3 a = net[0], b = net[m * (n + 1)], c = net[n], d = net.back();
  const Vec3 along_s = 0.5 * (b - a + d - c);
  const Vec3 along_t = 0.5 * (c - a + d - b);
  set_frame(norm(along_s) > norm(along_t) ? along_s : along_t, cross(along_s, along_t));
  for (const Vec3& p : net) {
    bounds.add(in_frame(p));
    box.add(origin + p);
  }
  size = norm(bounds.extent());

  const double negligible = 1e-7 * size + 1e-13 * norm(a);
  const Fan s = fan_of(net.data(), {n + 1, 1, m, n + 1}, along_s, axes[2], negligible);
  const Fan t = fan_of(net.data(), {m + 1, n + 1, n, 1}, along_t, axes[2], negligible);
  const auto need = [](const Fan& fan) { return fan.length * (0.5 + (fan.cosine > 0 ? fan.sine() : 1)); };
  split_s = need(s) > need(t);
  const auto sag = [](const Fan& fan) { return fan.length * fan.rise; };
  split_is_straight = 8 * sag(split_s ? s : t) < sag(split_s ? t : s);
  // The sine of the least angle between a leg of one fan and a leg of the other.
  const double both_cosine = s.cosine * t.cosine - s.sine() * t.sine();
  const double opening = norm(cross(s.mean, t.mean)) * both_cosine -
                         std::abs(dot(s.mean, t.mean)) * (s.sine() * t.cosine + s.cosine * t.sine());
  const double area = dot(cross(along_s, along_t), axes[2]);
  if (s.cosine > 0.7 && t.cosine > 0.7 && opening > 0) slope = 1.2 * (s.rise + t.rise) / opening;
  if (area > 0) {
    middle_ = in_frame(0.25 * (a + b + c + d));
    to_s_ = in_frame(cross(along_t, axes[2])) / area;
    to_t_ = in_frame(cross(axes[2], along_s)) / area;
  }

  if (where == Where::border) {
    const double u0 = patch->u(s_range.low), u1 = patch->u(s_range.high);
    const double v0 = patch->v(t_range.low), v1 = patch->v(t_range.high);
    const auto share = [&](const Fan& fan) { return 0.501 + (gap < fan.length ? gap / fan.length : 1); };
    where = trim.locate((u0 + u1) / 2, (v0 + v1) / 2, share(s) * (u1 - u0), share(t) * (v1 - v0));
  }
}

void Piece::gather(std::span<const Patch*> patches, const Trim& trim, double gap, Budget& budget) {
  origin = patches[0]->net.origin;
  if (patches.size() == 1) {
    patch = patches[0];
    points = patch->net.points;
    budget.charge(sizeof(Patch) + 2 * points.size() * sizeof(WeightedPoint) + 6 * block_overhead);
    return measure(trim, gap);
  }
  const std::size_t half = halve(patches, [](const Patch* p) {
    return p->net.origin + 0.5 * (projected(p->net.points.front()) + projected(p->net.points.back()));
  });
  Piece* const parts = new Piece[2];
  halves = parts;
  budget.charge(memory_of_pair(0));
  parts[0].gather(patches.first(half), trim, gap, budget);
  parts[1].gather(patches.subspan(half), trim, gap, budget);
  where = parts[0].where == parts[1].where ? parts[0].where : Where::border;
  set_frame(parts[0].axes[0], parts[0].size * parts[0].axes[2] + parts[1].size * parts[1].axes[2]);
  for (const Piece& part : std::span(parts, 2)) {
    if (part.where != Where::outside || where == Where::outside) box.join(part.box);
  }
  for (const Patch* p : patches) {
    for (const Vec4& point : p->net.points) bounds.add(in_frame(p->net.origin - origin + projected(point)));
  }
  size = norm(bounds.extent());
}

std::unique_ptr<Piece[]> Piece::halved(bool in_s, const Trim& trim, double gap) const {
  auto pair = std::make_unique<Piece[]>(2);
  for (int i = 0; i < 2; ++i) {
    Piece& half = pair[i];
    half.origin = origin;
    half.patch = patch;
    half.where = where;
    half.depth = depth + 1;
    half.points = points;
    half.s_range = s_range;
    half.t_range = t_range;
    Interval& range = in_s ? half.s_range : half.t_range;
    (i == 0 ? range.high : range.low) = (range.low + range.high) / 2;
  }
  const int m = patch->net.degree_u;
  const int n = patch->net.degree_v;
  const Rows rows = in_s ? Rows{n + 1, 1, m, n + 1} : Rows{m + 1, n + 1, n, 1};
  for (int row = 0; row < rows.count; ++row) {
    Vec4* const left = pair[0].points.data() + row * rows.stride;
    Vec4* const right = pair[1].points.data() + row * rows.stride;
    for (int level = 1; level <= rows.legs; ++level) {
      for (int i = 0; i + level <= rows.legs; ++i) {
        right[i * rows.step] = 0.5 * (right[i * rows.step] + right[(i + 1) * rows.step]);
      }
      left[level * rows.step] = right[0];
    }
  }
  pair[0].measure(trim, gap);
  pair[1].measure(trim, gap);
  return pair;
}

std::unique_ptr<Piece[]> Piece::strips_along(const Vec3& unit_direction, const Trim& trim, double gap) const {
  if (!split_is_straight || !(slope < 0.1)) return nullptr;
  const int n = patch->net.degree_v;
  const Vec3 side = projected(points[split_s ? patch->net.degree_u * (n + 1) : n]) - projected(points[0]);
  return norm(cross(side, unit_direction)) < 0.02 * norm(side) ? halved(!split_s, trim, gap) : nullptr;
}

const Piece* Piece::split(const Trim& trim, double gap, Budget& budget,
                          std::unique_ptr<Piece[]>& spare) const {
  if (const Piece* known = halves.load(std::memory_order_acquire)) return known;
  spare = halved(split_s, trim, gap);
  const Piece* const kept = budget.publish(halves, spare, memory_of_pair(points.size()));
  if (kept == nullptr) return spare.get();
  spare.reset();
  return kept;
}

Interval Piece::extent_along(const Vec3& direction, const Vec3& from) const {
  const double offset = dot(direction, origin - from);
  if (patch == nullptr) {
    const Vec3 local = in_frame(direction);
    const double middle = offset + dot(local, bounds.center());
    const double reach = cube_reach(times(local, bounds.extent())) / 2;
    return {middle - reach, middle + reach};
  }
  Interval extent;
  for (const Vec4& p : points) extent.add(offset + dot(direction, spatial(p)) / p[3]);
  return extent;
}

Vec3 Piece::guess(const Vec3& local) const {
  return {std::clamp(0.5 + dot(to_s_, local - middle_), 0.0, 1.0),
          std::clamp(0.5 + dot(to_t_, local - middle_), 0.0, 1.0), 0};
}

Jet Piece::jet(double s, double t) const {
  const int m = patch->net.degree_u;
  const int n = patch->net.degree_v;
  Basis in_s, slope_s, in_t, slope_t;
  bernstein(m, s, in_s, slope_s);
  bernstein(n, t, in_t, slope_t);
  Vec4 value{}, by_s{}, by_t{};
  const Vec4* p = points.data();
  for (int i = 0; i <= m; ++i) {
    Vec4 row{}, row_slope{};
    for (int j = 0; j <= n; ++j, ++p) {
      row = row + in_t[j] * *p;
      row_slope = row_slope + slope_t[j] * *p;
    }
    value = value + in_s[i] * row;
    by_s = by_s + slope_s[i] * row;
    by_t = by_t + in_s[i] * row_slope;
  }
  const double inverse = 1 / value[3];
  const Vec3 point = inverse * spatial(value);
  return {point, inverse * (spatial(by_s) - by_s[3] * point), inverse * (spatial(by_t) - by_t[3] * point)};
}

}  // namespace cubica::solid
