#include "cover/divide.hpp"

#include <algorithm>

#include "cover/stretch.hpp"
#include "cover/trace.hpp"

namespace cubica::cover {
namespace {

constexpr int max_depth = 45;
constexpr int max_cuts = 1500;
/// A piece that is still uncovered at this depth has a feature much finer than the rest.
constexpr int depth_to_stretch = 9;
constexpr int max_stretches = 6;

struct Crossing {
  int edge;
  std::size_t segment;
  int vertex;
};

/// One attempt to cut a piece by a plane. It changes no edge unless it succeeds.
class Cut {
 public:
  Cut(Graph& graph, const Search& search, const Piece& piece, const Field& plane, double caution)
      : graph_(graph),
        search_(search),
        piece_(piece),
        plane_(graph.fields.emplace_back(plane)),
        caution_(caution) {}

  std::array<Piece, 2> make() {
    for (const Use use : piece_.uses) find_crossings(use.edge);
    const Atlas& atlas = search_.atlas;
    const WallPoints special = wall_points(atlas.f, plane_, atlas.singularities(), search_.precision);
    const Loop curves =
        trace_slice(graph_, {atlas.f, plane_, piece_.bounds, special, nodes_}, search_.precision);
    require_balance(curves);
    cut_edges();

    std::array<Piece, 2> halves{Piece{piece_.bounds}, Piece{piece_.bounds}};
    halves[0].bounds.push_back(&plane_);
    halves[1].bounds.push_back(
        &graph_.fields.emplace_back(Field::plane(-plane_.linear, -plane_.constant * plane_.linear)));
    for (const Use use : graph_.current(piece_.uses)) {
      const auto& points = graph_.edges[use.edge].points;
      halves[plane_.value(points[points.size() / 2]) > 0 ? 1 : 0].uses.push_back(use);
    }
    for (const Use use : curves) {
      halves[0].uses.push_back(use);
      halves[1].uses.push_back(use.reversed());
    }
    for (const Vec3& mark : piece_.marks) {
      if (std::abs(plane_.value(mark)) > 1e-12) halves[plane_.value(mark) > 0 ? 1 : 0].marks.push_back(mark);
    }
    return halves;
  }

 private:
  void find_crossings(int index) {
    const Edge& edge = graph_.edges[index];
    const auto& p = edge.points;
    std::vector<double> heights;
    for (const Vec3& point : p) heights.push_back(plane_.value(point));
    for (const bool first : {true, false}) {
      const std::size_t end = first ? 0 : p.size() - 1;
      const std::size_t next = first ? 1 : end - 1;
      if (std::abs(heights[end]) > search_.precision.tolerance) {
        if (std::abs(heights[end]) < 4 * caution_ * norm(p[next] - p[end]))
          throw Failure("a cut passes a vertex");
        continue;
      }
      const int vertex = first ? edge.from : edge.to;
      if (std::ranges::count(nodes_, vertex) == 0) nodes_.push_back(vertex);
      heights[end] = heights[next];
    }
    for (std::size_t i = 0; i + 1 < p.size(); ++i) {
      const double gap = norm(p[i + 1] - p[i]);
      const bool shallow = std::abs(heights[i + 1] - heights[i]) < 2 * caution_ * gap;
      if (i > 0 && i + 2 < p.size() && shallow &&
          std::min(std::abs(heights[i]), std::abs(heights[i + 1])) < caution_ * gap) {
        throw Failure("a cut grazes an edge");
      }
      if ((heights[i] > 0) == (heights[i + 1] > 0)) continue;
      const double t = bisect(
          0, 1, [&](double s) { return (plane_.value(edge.between(i, s)) > 0) == (heights[i + 1] > 0); });
      nodes_.push_back(graph_.add_vertex(edge.between(i, t)));
      crossings_.push_back({index, i, nodes_.back()});
    }
  }

  void require_balance(const Loop& curves) const {
    for (const Crossing& crossing : crossings_) {
      const auto ends_here = [&](Use use) {
        return graph_.start(use) == crossing.vertex || graph_.end(use) == crossing.vertex;
      };
      if (std::ranges::count_if(curves, ends_here) != 1) throw Failure("a cut has a loose end");
    }
  }

  void cut_edges() {
    for (std::size_t k = 0; k < crossings_.size();) {
      Edge& edge = graph_.edges[crossings_[k].edge];
      Edge part{edge.from, 0, {}, edge.supports, {}, edge.frame};
      const int index = crossings_[k].edge;
      for (std::size_t i = 0; i < edge.points.size(); ++i) {
        part.points.push_back(edge.points[i]);
        if (k == crossings_.size() || crossings_[k].edge != index || crossings_[k].segment != i) continue;
        part.to = crossings_[k++].vertex;
        part.points.push_back(graph_.vertices[part.to]);
        edge.parts.push_back(graph_.add_edge(part).edge);
        part = {part.to, 0, {part.points.back()}, edge.supports, {}, edge.frame};
      }
      part.to = edge.to;
      edge.parts.push_back(graph_.add_edge(part).edge);
    }
  }

  Graph& graph_;
  const Search& search_;
  const Piece& piece_;
  const Field& plane_;
  double caution_;
  std::vector<int> nodes_;
  std::vector<Crossing> crossings_;
};

Vec3 farthest(const std::vector<Vec3>& points, const Vec3& from) {
  return *std::ranges::max_element(points, {}, [&](const Vec3& p) { return norm(p - from); });
}

/// The direction in which the Hessian vanishes, where two planes are the tangent cone.
std::optional<Vec3> crease_at(const Field& f, const Vec3& p) {
  const Mat3 h = f.hessian(p);
  const Vec3 kernel = farthest({cross(h[0], h[1]), cross(h[1], h[2]), cross(h[2], h[0])}, {});
  if (norm(kernel) < 1e-9 || norm(times(h, normalized(kernel))) > 1e-9) return std::nullopt;
  return normalized(kernel);
}

/// Through a mark if there is one, or else across the loop that no chart covers.
Field choose_plane(const Search& search, const Piece& piece, const std::vector<Vec3>& loop, int depth,
                   int attempt) {
  Dice& dice = search.dice;
  if (!piece.marks.empty()) {
    const auto crease = crease_at(search.atlas.f, piece.marks[0]);
    return Field::plane(normalized(crease ? cross(*crease, dice.vector()) : dice.vector()), piece.marks[0]);
  }
  const Vec3 a = farthest(loop, loop[dice.below(loop.size())]);
  const Vec3 b = farthest(loop, a);
  const Vec3 normal = normalized(normalized(b - a) + (0.2 + 0.03 * attempt) * dice.vector());
  for (const Vec3& singular : search.atlas.singular) {
    const auto beside = [&](const Vec3& p) { return norm(p - singular) < search.precision.tolerance; };
    if (depth % 3 == 2 || attempt > 20 || !is_inside(piece.bounds, singular, -search.precision.tolerance))
      continue;
    if (std::ranges::none_of(loop, beside) && norm(singular - a) > norm(b - a)) continue;
    // A plane through the singular point and the face's middle narrows its angle there.
    const Vec3 near = loop[1 + dice.below(loop.size() - 2)];
    if (beside(near)) continue;
    const auto crease = crease_at(search.atlas.f, singular);
    const Vec3 way = crease && depth % 3 == 0 ? *crease : near - singular;
    return Field::plane(
        normalized(cross(way, dice.vector()) + (crease ? 0 : 0.2 * norm(way)) * dice.vector()), singular);
  }
  if (const auto& vertex = search.atlas.vertex; vertex && (*vertex)[3] == 0 && attempt < 20) {
    // A cylinder is straight along its axis, so only cuts along that make it easier.
    const Vec3 axis = normalized(spatial(*vertex));
    std::vector<Vec3> profile;
    for (const Vec3& p : loop) profile.push_back(p - dot(p, axis) * axis);
    const Vec3 c = farthest(profile, profile[dice.below(profile.size())]);
    const Vec3 d = farthest(profile, c);
    return Field::plane(normalized(d - c + dice.uniform(-0.2, 0.2) * cross(axis, d - c)),
                        c + dice.uniform(0.4, 0.6) * (d - c));
  }
  return Field::plane(normal, a + dice.uniform(0.4, 0.6) * (b - a));
}

class Divider {
 public:
  Divider(Graph& graph, const Search& search, const std::function<void()>& tick)
      : graph_(graph), search_(search), tick_(tick) {}

  void cover(Piece piece, int depth) {
    piece.uses = graph_.current(piece.uses);
    std::vector<Vec3> uncovered;
    if (piece.marks.empty()) {
      const std::size_t before = faces.size();
      for (const Loop& loop : loops_of(graph_, search_.atlas.f, piece.uses)) {
        tick_();
        auto face = cover_loop(search_, loop, piece.bounds, std::pow(1.5, std::max(0, depth - 3)));
        if (!face) {
          uncovered = graph_.points(loop);
          break;
        }
        faces.push_back(std::move(*face));
      }
      if (uncovered.empty()) return;
      faces.resize(before);
    }
    if (const auto stretch = depth >= depth_to_stretch ? stretch_of(piece) : std::nullopt) {
      std::ranges::move(cover_stretched(graph_, search_, piece, *stretch, tick_), std::back_inserter(faces));
      return;
    }
    if (depth == max_depth || ++cuts_ > max_cuts) throw Failure("no chart covers a part of the surface");
    for (Piece& half : cut(piece, uncovered, depth)) cover(std::move(half), depth + 1);
  }

  std::vector<Face> faces;

 private:
  [[nodiscard]] std::optional<Affine> stretch_of(const Piece& piece) const {
    // Around a singular point the surface looks the same at every scale.
    const auto holds = [&](const Vec3& p) {
      return is_inside(piece.bounds, p, -search_.precision.tolerance);
    };
    if (search_.exact == nullptr || search_.atlas.double_line || search_.stretches == max_stretches ||
        std::ranges::any_of(search_.atlas.singular, holds))
      return std::nullopt;
    return stretch_for(graph_, search_.atlas.f, piece);
  }

  std::array<Piece, 2> cut(const Piece& piece, const std::vector<Vec3>& loop, int depth) {
    for (int attempt = 0;; ++attempt) {
      try {
        return Cut(graph_, search_, piece, choose_plane(search_, piece, loop, depth, attempt),
                   0.05 / (1 + attempt / 5.0))
            .make();
      } catch (const Failure&) {
        if (attempt == 40) throw;
      }
    }
  }

  Graph& graph_;
  const Search& search_;
  const std::function<void()>& tick_;
  int cuts_ = 0;
};

}  // namespace

std::vector<Face> cover_piece(Graph& graph, const Search& search, Piece whole,
                              const std::function<void()>& tick) {
  Divider divider(graph, search, tick);
  divider.cover(std::move(whole), 0);
  // Where fair faces would be many, as at a thin neck, less fair ones will do.
  const std::size_t many = search.atlas.f.degree == 2 ? 12 : 200;
  for (const double lenience : {1, 4, 16, 64, 256}) {
    if (lenience == 1 || divider.faces.size() > many) merge_faces(search, divider.faces, lenience, tick);
  }
  return std::move(divider.faces);
}

}  // namespace cubica::cover
