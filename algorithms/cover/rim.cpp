#include "cover/rim.hpp"

#include <algorithm>

#include "cover/trace.hpp"

namespace cubica::cover {
namespace {

struct SignedRib : Rib {
  bool on_surface = false;
  /// For a straight rib on the surface, what has the sign of f just inside each wall.
  std::array<std::optional<Field>, 2> beside;
};

bool lies_on(const Field& f, const Path& path, double distance) {
  for (int i = 0; i <= 6; ++i) {
    if (!f.is_near(path.at(std::lerp(path.first, path.last, i / 6.0)), distance)) return false;
  }
  return f.degree > 0;
}

Field derivative(const Field& f, const Vec3& way) {
  Field result;
  result.degree = f.degree - 1;
  result.constant = dot(f.linear, way);
  result.linear = times(f.second, way);
  result.second = {f.third_of({1, 0, 0}, way), f.third_of({0, 1, 0}, way), f.third_of({0, 0, 1}, way)};
  return result;
}

/// The first derivative of f along `inward` that does not vanish on a segment of the surface. It has the sign
/// of f just beside the segment, and is zero where another branch meets it.
std::optional<Field> leading_term(const Field& f, const Path& segment, const Vec3& inward, double noise) {
  for (Field term = f; term.degree > 0;) {
    term = derivative(term, inward);
    const auto counts = [&](double t) { return std::abs(term.value(segment.at(t))) > noise; };
    if (std::ranges::any_of(turning_points(term, segment), counts)) return term;
  }
  return std::nullopt;
}

class RimTracer {
 public:
  RimTracer(Graph& graph, const Field& f, const std::vector<Wall>& walls, const Singularities& singular,
            const Precision& precision)
      : graph_(graph),
        f_(f),
        precision_(precision),
        first_vertex_(graph.vertices.size()),
        sides_(walls.size()) {
    for (std::size_t i = 0; i < walls.size(); ++i) {
      rim_.caps.push_back({&graph.fields.emplace_back(walls[i].field), walls[i].on_surface, {}});
      sides_[i].special = wall_points(f, walls[i].field, singular, precision);
    }
    std::vector<SignedRib> ribs;
    for (const Rib& plain : ribs_of(walls)) {
      SignedRib& rib = ribs.emplace_back(SignedRib{plain});
      rib.on_surface = lies_on(f, rib.path, precision.snap);
      for (int k = 0; k < 2 && rib.on_surface && !rib.path.b; ++k) add_branch_points(rib, k, singular);
    }
    for (const SignedRib& rib : ribs) add_rib(rib);
  }

  Rim trace() {
    for (std::size_t i = 0; i < sides_.size() && f_.degree > 0; ++i) {
      Cap& cap = rim_.caps[i];
      Bounds others;
      for (const Cap& other : rim_.caps) {
        if (&other != &cap) others.push_back(other.wall);
      }
      const Side& side = sides_[i];
      if (!side.has_curves) continue;
      for (const Use use : trace_slice(
               graph_, {f_, *cap.wall, others, side.special, side.nodes, side.rim_on_surface}, precision_)) {
        rim_.surface.push_back(use);
        cap.uses.push_back(use.reversed());
      }
    }
    return std::move(rim_);
  }

 private:
  struct Side {
    WallPoints special;
    std::vector<int> nodes;
    bool rim_on_surface = false;
    /// False if f is a power of one rib's line.
    bool has_curves = true;
  };
  /// A higher rank wins among neighbouring places on the surface.
  struct Place {
    double t;
    int rank;
    int sign = 0;
  };

  int vertex_at(const Vec3& point) {
    for (std::size_t i = first_vertex_; i < graph_.vertices.size(); ++i) {
      if (norm(graph_.vertices[i] - point) < 100 * Rib::negligible) return static_cast<int>(i);
    }
    return graph_.add_vertex(point);
  }

  [[nodiscard]] Vec3 inward(const SignedRib& rib, int k, double t) const {
    const Vec3 normal = rim_.caps[rib.walls[k]].wall->gradient(rib.path.at(t));
    return normalized(cross(normal, (k == 0 ? 1 : -1) * rib.path.velocity(t)));
  }

  /// Where other curves of a wall meet a rib that is on the surface. A search of the wall can miss these.
  void add_branch_points(SignedRib& rib, int k, const Singularities& known) {
    const Path& path = rib.path;
    rib.beside[k] = leading_term(f_, path, inward(rib, k, 0), precision_.snap);
    if (!rib.beside[k]) return;
    const Field& term = *rib.beside[k];
    std::vector<Vec3> points;
    double before = 0;
    double value_before = 0;
    for (const double t : turning_points(term, path)) {
      const double value = std::abs(term.value(path.at(t))) < 1e-13 ? 0 : term.value(path.at(t));
      if (value == 0) points.push_back(path.at(t));
      if (value * value_before < 0) points.push_back(path.at(root_between(term, path, before, t)));
      before = t;
      value_before = value;
    }
    Side& side = sides_[rib.walls[k]];
    side.has_curves = side.has_curves && term.degree > 0;
    std::vector<Vec3>& singular = side.special.singular;
    // Along a multiple line f is stationary everywhere, so what a search finds there is chance.
    std::erase_if(singular, [&](const Vec3& p) {
      return term.degree + 1 < f_.degree && norm(cross(p - path.origin, path.a)) < precision_.blur() &&
             std::ranges::count(known.points, p) == 0;
    });
    for (const Vec3& point : points) {
      const auto same = [&](const Vec3& other) { return norm(other - point) < precision_.blur(); };
      const auto exact = std::ranges::find_if(known.points, same);
      std::erase_if(singular, same);
      singular.push_back(exact == known.points.end() ? point : *exact);
    }
  }

  /// The ends of the rib, and its points on the surface.
  [[nodiscard]] std::vector<Place> places_on(const SignedRib& rib) const {
    const bool on_surface = rib.on_surface;
    const Path& path = rib.path;
    std::vector<Place> marks;
    for (const double t : turning_points(f_, path)) {
      const bool end = t == path.first || t == path.last;
      const bool zero = on_surface || f_.is_near(path.at(t), end ? precision_.corner() : precision_.snap);
      if (end || !on_surface) marks.push_back({t, end ? 2 : 0, zero ? 0 : f_.value(path.at(t)) > 0 ? 1 : -1});
    }
    for (const std::size_t wall : rib.walls) {
      for (const Vec3& point : sides_[wall].special.singular) {
        const double t = bisect(path.first, path.last,
                                [&](double s) { return dot(path.at(s) - point, path.velocity(s)) > 0; });
        const auto beside = [&](const Place& mark) {
          return mark.rank > 0 && std::abs(mark.t - t) < precision_.blur();
        };
        if (norm(path.at(t) - point) < precision_.blur() && f_.is_near(path.at(t), precision_.snap) &&
            std::ranges::none_of(marks, beside)) {
          marks.push_back({t, 1});
        }
      }
    }
    std::ranges::sort(marks, {}, &Place::t);
    if (on_surface) return marks;
    std::vector<Place> places{marks[0]};
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const Place& mark = marks[i];
      if (mark.sign * marks[i - 1].sign < 0)
        places.push_back({root_between(f_, path, marks[i - 1].t, mark.t), 0});
      if (mark.sign == 0 && marks[i - 1].sign == 0 && places.back().rank + mark.rank < 4) {
        if (mark.rank > places.back().rank) places.back() = mark;
      } else if (mark.sign == 0 || mark.rank == 2) {
        places.push_back(mark);
      }
    }
    return places;
  }

  void add_rib(const SignedRib& rib) {
    const Path& path = rib.path;
    const std::vector<Place> places = places_on(rib);
    for (const std::size_t wall : rib.walls) {
      Side& side = sides_[wall];
      side.rim_on_surface = side.rim_on_surface || rib.on_surface;
      for (const Place& place : places) {
        const int vertex = vertex_at(path.at(place.t));
        if (place.sign == 0 && std::ranges::count(side.nodes, vertex) == 0) side.nodes.push_back(vertex);
      }
    }
    for (std::size_t i = 1; i < places.size(); ++i) add_stretch(rib, places[i - 1].t, places[i].t);
  }

  void add_stretch(const SignedRib& rib, double first, double last) {
    const Path& path = rib.path;
    const std::array<Cap*, 2> caps{&rim_.caps[rib.walls[0]], &rim_.caps[rib.walls[1]]};
    Edge edge{vertex_at(path.at(first)), vertex_at(path.at(last)), {}, {caps[0]->wall, caps[1]->wall}};
    if (edge.from == edge.to) return;
    const int steps = 1 + static_cast<int>((last - first) / 0.1);
    for (int i = 0; i <= steps; ++i)
      edge.points.push_back(path.at(std::lerp(first, last, static_cast<double>(i) / steps)));
    const Use use = graph_.add_edge(std::move(edge));
    // On the surface, the sign is that just inside each wall.
    const double t = std::lerp(first, last, 0.4871);
    const double depth = rib.on_surface ? std::min(precision_.reach(), 0.05 * (last - first)) : 0;
    std::array<bool, 2> negative{};
    for (int k = 0; k < 2; ++k) {
      negative[k] = (rib.beside[k] ? rib.beside[k]->value(path.at(t))
                                   : f_.value(path.at(t) + depth * inward(rib, k, t))) < 0;
      if (negative[k]) caps[k]->uses.push_back(k == 0 ? use : use.reversed());
    }
    if (negative[0] != negative[1]) rim_.surface.push_back(negative[0] ? use.reversed() : use);
  }

  Graph& graph_;
  const Field& f_;
  const Precision& precision_;
  std::size_t first_vertex_;
  std::vector<Side> sides_;
  Rim rim_;
};

}  // namespace

Rim trace_rim(Graph& graph, const Field& f, const std::vector<Wall>& walls, const Singularities& singular,
              const Precision& precision) {
  return RimTracer(graph, f, essential(walls), singular, precision).trace();
}

}  // namespace cubica::cover
