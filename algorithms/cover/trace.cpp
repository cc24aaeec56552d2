#include "cover/trace.hpp"

#include <algorithm>
#include <numbers>

namespace cubica::cover {
namespace {

Vec3 tangent_at(const Field& f, const Field& wall, const Vec3& p) {
  return normalized(cross(f.gradient(p), wall.gradient(p)));
}

/// Of the wall: zero for a plane, and negative for a sphere whose gradient points inward.
double curvature_of(const Field& wall) { return wall.second[0].x; }

Vec3 onto(const Field& wall, const Vec3& p) {
  if (wall.degree == 1) return p - wall.value(p) * wall.linear;
  return p + (normalized(wall.gradient(p)) - wall.gradient(p)) / curvature_of(wall);
}

/// f along the wall to second order, in a frame whose second axis is the gradient.
struct Local {
  Vec3 normal, along, across;
  double slope, aa, ab, bb;

  Local(const Field& f, const Field& wall, const Vec3& p) : normal(normalized(wall.gradient(p))) {
    const Vec3 gradient = f.gradient(p);
    const Vec3 turned = cross(gradient, normal);
    slope = norm(turned);
    along = slope > 1e-14 * norm(gradient) ? normalized(turned - dot(turned, normal) * normal)
                                           : perpendicular(normal);
    across = cross(normal, along);
    const double pull = dot(gradient, normal) * curvature_of(wall);
    const Vec3 bent = f.bend(p, along);
    aa = dot(bent, along) - pull;
    ab = dot(bent, across);
    bb = dot(f.bend(p, across), across) - pull;
  }

  [[nodiscard]] double bending() const { return std::sqrt(aa * aa + 2 * ab * ab + bb * bb); }
};

/// A step that turns little, and that cannot reach another branch.
double safe_step(const Field& f, const Field& wall, const Vec3& p) {
  const Local at(f, wall, p);
  const Vec3 third = f.third_of(at.along, at.along);
  const double twist = std::abs(dot(third, at.along));
  const double room = at.slope * at.slope / at.bending();
  double step = 0.1;
  for (const double limit : {0.1 / std::abs(curvature_of(wall)), 0.1 * at.slope / std::abs(at.aa),
                             0.3 * at.slope / std::abs(at.ab), std::sqrt(0.2 * room / std::abs(at.aa)),
                             std::sqrt(0.1 * at.slope / (twist + std::abs(dot(third, at.across)))),
                             std::cbrt(0.5 * room / twist)}) {
    if (limit < step) step = limit;
  }
  return step;
}

/// The fraction of the step from a to b at which it passes `point`, or more than one.
double passing(const Field& f, const Field& wall, const Vec3& a, const Vec3& b, const Vec3& point) {
  const Vec3 chord = b - a;
  const double t = dot(point - a, chord) / dot(chord, chord);
  if (t < -1e-3 || norm(point - a - t * chord) > 0.03 * norm(chord)) return 2;
  return dot(tangent_at(f, wall, point), chord) > 0 ? t : 2;
}

/// Where the curve crosses a small circle on the wall.
std::vector<Vec3> ports_around(const Field& f, const Field& wall, const Vec3& point, double radius) {
  const Vec3 foot = onto(wall, point);
  const Vec3 normal = normalized(wall.gradient(foot));
  const double sag = radius * radius * curvature_of(wall) / 2;
  radius = std::sqrt(radius * radius - sag * sag);
  const Vec3 a = radius * perpendicular(normal);
  return sign_changes(f, {foot - sag * normal, a, cross(normal, a), 0.4321, 0.4321 + 2 * std::numbers::pi});
}

std::optional<Vec3> stationary_point(const Field& f, const Field& wall, Vec3 p) {
  for (int iteration = 0; iteration < 70 && norm(p) < 50; ++iteration) {
    const Local at(f, wall, p);
    const double det = at.aa * at.bb - at.ab * at.ab;
    const double size = at.bending() * at.bending();
    // The least-squares step, which stays finite where the stationary points form a line.
    const double damping = 1e-22 * size;
    const Vec3 step = at.slope / (det * det + damping * size) *
                      ((damping - det) * at.ab * at.along + (det * at.aa + damping * at.bb) * at.across);
    if (at.slope < 1e-15 || norm(step) < 1e-13) return at.slope < 1e-9 ? std::optional(p) : std::nullopt;
    p = onto(wall, p - (wall.degree == 1 ? 1 : std::min(1.0, 0.4 / norm(step))) * step);
  }
  return norm(p) < 50 && Local(f, wall, p).slope < 1e-11 ? std::optional(p) : std::nullopt;
}

/// Where the Hessian along a plane is least: a triple point, if the curve has one.
Vec3 flattest_point(const Field& f, const Field& plane) {
  const Vec3 base = onto(plane, {});
  const Vec3 a = perpendicular(plane.linear);
  const Vec3 b = cross(plane.linear, a);
  const auto entries = [&](const Vec3& ha, const Vec3& hb) {
    return Vec3{dot(ha, a), dot(ha, b), dot(hb, b)};
  };
  const Vec3 h = entries(f.bend(base, a), f.bend(base, b));
  const Vec3 ha = entries(f.third_of(a, a), f.third_of(a, b));
  const Vec3 hb = entries(f.third_of(b, a), f.third_of(b, b));
  const Vec3 both = cross(ha, hb);
  return base - (dot(cross(h, hb), both) * a + dot(cross(ha, h), both) * b) / dot(both, both);
}

std::vector<Vec3> seeds_on(const Field& f, const Field& wall) {
  std::vector<Vec3> seeds;
  const int count = wall.degree == 2 ? 300 : f.degree == 3 ? 40 : 1;
  const Vec3 a = wall.degree == 2 ? Vec3{1, 0, 0} : perpendicular(wall.linear);
  const Vec3 b = wall.degree == 2 ? Vec3{0, 1, 0} : cross(wall.linear, a);
  for (int i = 0; i < count; ++i) {
    const double t = (i + 0.5) / count;
    const Vec3 spoke = std::cos(2.39996 * i) * a + std::sin(2.39996 * i) * b;
    seeds.push_back(onto(wall, wall.degree == 2 ? 2 * std::sqrt(t * (1 - t)) * spoke + Vec3{0, 0, 2 * t - 1}
                                                : 2.5 * t * spoke));
  }
  return seeds;
}

bool has_near(const std::vector<Vec3>& points, const Vec3& p, double distance) {
  return std::ranges::any_of(points, [&](const Vec3& other) { return norm(other - p) < distance; });
}

/// How far from a vertex its branches are told apart.
double reach_at(const Vec3& point, std::span<const BlowUp> blow_ups, const Precision& precision) {
  const auto here = std::ranges::find_if(blow_ups, [&](const BlowUp& each) { return each.is_at(point); });
  return std::max(precision.reach(), here == blow_ups.end() ? 0 : here->blur());
}

class Tracer {
 public:
  Tracer(Graph& graph, Slice slice, const Precision& precision)
      : graph_(graph), slice_(std::move(slice)), precision_(precision) {}

  Loop trace() {
    for (const Vec3& point : slice_.special.singular) {
      const auto same = [&](int node) { return norm(graph_.vertices[node] - point) < precision_.blur(); };
      if (std::ranges::none_of(slice_.nodes, same) && is_inside(slice_.bounds, point, -1e-12))
        slice_.nodes.push_back(graph_.add_vertex(point));
    }
    for (const int node : slice_.nodes) add_ports(node);
    if (exits_.size() != entries_.size()) throw Failure("the curves on a wall do not pair up");
    std::vector<bool> reached(entries_.size());
    for (std::size_t i = 0; i < exits_.size(); ++i) {
      Trace curve = follow(slice_.f, slice_.wall, exits_[i], entries_);
      if (reached[curve.target]) throw Failure("two curves on a wall run together");
      reached[curve.target] = true;
      curve.points.insert(curve.points.begin(), graph_.vertices[exit_nodes_[i]]);
      curve.points.push_back(graph_.vertices[entry_nodes_[curve.target]]);
      add_curve(exit_nodes_[i], entry_nodes_[curve.target], curve.points);
    }
    for (const Vec3& extreme : slice_.special.extreme) add_closed_curves(extreme);
    return uses_;
  }

 private:
  void add_ports(int node) {
    const Vec3 point = graph_.vertices[node];
    const Local at(slice_.f, slice_.wall, point);
    const bool singular = has_near(slice_.special.singular, point, precision_.blur()) || at.slope < 1e-12 ||
                          at.slope < 0.1 * precision_.blur() * at.bending();
    double radius =
        singular ? reach_at(point, slice_.special.blow_ups, precision_)
                 : std::min({precision_.reach(), 0.2 * at.slope / at.bending(), 0.2 * std::sqrt(at.slope)});
    for (const int other : slice_.nodes) {
      if (other != node) radius = std::min(radius, 0.3 * norm(graph_.vertices[other] - point));
    }
    const double margin = slice_.rim_on_surface ? std::min(30 * precision_.snap, 0.01 * radius) : 1e-14;
    for (const Vec3& port : ports_around(slice_.f, slice_.wall, point, radius)) {
      if (!is_inside(slice_.bounds, port, margin)) continue;
      const bool leaves = dot(tangent_at(slice_.f, slice_.wall, port), port - point) > 0;
      (leaves ? exits_ : entries_).push_back(port);
      (leaves ? exit_nodes_ : entry_nodes_).push_back(node);
    }
  }

  void add_curve(int from, int to, const std::vector<Vec3>& points) {
    if (from != to) {
      uses_.push_back(graph_.add_edge({from, to, points, {&slice_.f, &slice_.wall}}));
      crowd_at_binodes(graph_.edges[uses_.back().edge]);
      return;
    }
    const auto far = std::ranges::max_element(points, {}, [&](const Vec3& p) { return norm(p - points[0]); });
    const int middle = graph_.add_vertex(*far);
    add_curve(from, middle, {points.begin(), far + 1});
    add_curve(middle, to, {far, points.end()});
  }

  /// On a chart the curve can turn very late, so that points far from the binode do not show where it ends.
  void crowd_at_binodes(Edge& edge) const {
    auto& p = edge.points;
    for (int end = 0; end < 2; ++end) {
      const Mat3 h = slice_.f.hessian(p[0]);
      const auto is_here = [&](const BlowUp& each) { return each.is_at(p[0]); };
      if (slice_.f.degree == 3 && norm(slice_.f.gradient(p[0])) < 1e-12 &&
          std::abs(dot(h[0], cross(h[1], h[2]))) < 1e-12 &&
          std::ranges::none_of(slice_.special.blow_ups, is_here)) {
        while (norm(p[1] - p[0]) > 2e-5) p.insert(p.begin() + 1, edge.between(0, 0.5));
      }
      std::ranges::reverse(p);
    }
  }

  [[nodiscard]] bool is_traced(const Vec3& point) const {
    return std::ranges::any_of(uses_, [&](Use use) {
      const auto& p = graph_.edges[use.edge].points;
      for (std::size_t i = 1; i < p.size(); ++i) {
        if (passing(slice_.f, slice_.wall, p[i - 1], p[i], point) <= 1.01) return true;
      }
      return false;
    });
  }

  void add_closed_curves(const Vec3& extreme) {
    const Vec3 normal = normalized(slice_.wall.gradient(extreme));
    const Vec3 side = perpendicular(normal);
    const Vec3 way = 0.8253356149096783 * side + 0.5646424733950354 * cross(normal, side);
    const double radius = 1 / curvature_of(slice_.wall);
    const Path ray = slice_.wall.degree == 1 ? Path{extreme, way, {}, 0, 4}
                                             : Path{extreme - radius * normal, radius * normal, radius * way,
                                                    0, 2 * std::numbers::pi};
    for (const Vec3& seed : sign_changes(slice_.f, ray)) {
      const auto beside = [&](int node) { return norm(graph_.vertices[node] - seed) < precision_.blur(); };
      if (!is_inside(slice_.bounds, seed, 30 * precision_.snap) ||
          std::ranges::any_of(slice_.nodes, beside) ||
          has_near(slice_.special.singular, seed, precision_.reach()) || is_traced(seed)) {
        continue;
      }
      const Trace curve = follow(slice_.f, slice_.wall, seed, {seed});
      for (const Vec3& point : curve.points) {
        if (!is_inside(slice_.bounds, point, -precision_.tolerance))
          throw Failure("a closed curve leaves its cell");
      }
      const int vertex = graph_.add_vertex(seed);
      add_curve(vertex, vertex, curve.points);
    }
  }

  Graph& graph_;
  Slice slice_;
  const Precision& precision_;
  std::vector<Vec3> exits_, entries_;
  std::vector<int> exit_nodes_, entry_nodes_;
  Loop uses_;
};

}  // namespace

Trace follow(const Field& f, const Field& wall, const Vec3& start, const std::vector<Vec3>& targets) {
  Trace trace{{start}};
  double step = 1;
  while (trace.points.size() < 5000 && norm(trace.points.back()) < 4) {
    const Vec3 here = trace.points.back();
    const Vec3 tangent = tangent_at(f, wall, here);
    std::optional<Vec3> next;
    for (step = std::min(1.5 * step, safe_step(f, wall, here)); step > 1e-11; step /= 2) {
      next = project(f, wall, here + step * tangent);
      if (next && norm(*next - here - step * tangent) < 0.08 * step &&
          dot(tangent_at(f, wall, *next), tangent) > 0.988)
        break;
    }
    if (!(step > 1e-11)) break;
    double first = 1;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const double t = passing(f, wall, here, *next, targets[i]);
      if (t > first || (trace.points.size() == 1 && t < 1e-9)) continue;
      first = t;
      trace.target = i;
    }
    trace.points.push_back(first < 1 ? targets[trace.target] : *next);
    if (first < 1) return trace;
  }
  throw Failure("a curve could not be followed to its end");
}

WallPoints wall_points(const Field& f, const Field& wall, const Singularities& known,
                       const Precision& precision) {
  WallPoints found{.blow_ups = known.blow_ups};
  if (f.degree < 2) return found;
  const auto add_singular = [&](const Vec3& p) {
    const auto hides = [&](const Vec3& other) {
      return norm(other - p) < 1.5 * reach_at(other, known.blow_ups, precision);
    };
    if (std::ranges::any_of(found.singular, hides)) return;
    if (!ports_around(f, wall, p, reach_at(p, known.blow_ups, precision)).empty())
      found.singular.push_back(p);
  };
  for (const Vec3& p : known.points) {
    if (std::abs(wall.value(p)) <= precision.corner()) add_singular(p);
  }
  if (wall.degree == 1) {
    const Vec3 p = flattest_point(f, wall);
    if (norm(p) < 4 && f.is_near(p, precision.snap) && Local(f, wall, p).slope < precision.snap)
      add_singular(p);
  }
  for (const Vec3& seed : seeds_on(f, wall)) {
    const auto p = stationary_point(f, wall, seed);
    if (!p || norm(*p) > 2) continue;
    const Local at(f, wall, *p);
    const bool touches = f.is_near(*p, precision.snap);
    if (touches) add_singular(*p);
    const bool extreme = at.aa * at.bb - at.ab * at.ab > 1e-14 * at.bending() * at.bending();
    if (extreme && !touches && !has_near(found.extreme, *p, 1e-7)) found.extreme.push_back(*p);
  }
  return found;
}

Loop trace_slice(Graph& graph, Slice slice, const Precision& precision) {
  return Tracer(graph, std::move(slice), precision).trace();
}

}  // namespace cubica::cover
