#include "cover/cut.hpp"

#include <algorithm>

#include "cover/trace.hpp"

namespace cubica::cover {
namespace {

struct Crossing {
  int edge;
  std::size_t segment;
  int vertex;
};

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
    const auto is_parallel = [&](const Field* support) {
      return support->degree == 1 && norm(cross(support->linear, plane_.linear)) < 1e-14 &&
             std::abs(plane_.value(edge.points[1])) > search_.precision.tolerance;
    };
    if (std::ranges::any_of(edge.supports, is_parallel)) return;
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
      Edge part{edge.from, 0, {}, edge.supports, {}, edge.frame, edge.formula};
      const int index = crossings_[k].edge;
      for (std::size_t i = 0; i < edge.points.size(); ++i) {
        part.points.push_back(edge.points[i]);
        if (k == crossings_.size() || crossings_[k].edge != index || crossings_[k].segment != i) continue;
        part.to = crossings_[k++].vertex;
        part.points.push_back(graph_.vertices[part.to]);
        edge.parts.push_back(graph_.add_edge(part).edge);
        part.from = part.to;
        part.points = {part.points.back()};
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

}  // namespace

std::array<Piece, 2> cut_piece(Graph& graph, const Search& search, const Piece& piece, const Field& plane,
                               double caution) {
  return Cut(graph, search, piece, plane, caution).make();
}

}  // namespace cubica::cover
