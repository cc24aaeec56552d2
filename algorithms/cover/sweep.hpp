// The faces of a ruled cubic, from its rulings. Near a double line no curve could be traced, and none is.
#pragma once
#include "cover/band.hpp"
#include "cover/cover.hpp"

namespace cubica::cover {

class Sweep {
 public:
  /// Adds the surface's edges to the graph, which then refers to this. Throws Failure.
  Sweep(Graph& graph, const Cell& cell, const Attempt& attempt, Dice& dice);

  /// Adds the edges on the cell's ribs.
  [[nodiscard]] std::vector<Cap> caps() const;
  /// On the graph's edges as they are cut by now.
  [[nodiscard]] std::vector<Face> faces() const;

 private:
  /// A part of a band's outline: a ruling, or the path of one end of the rulings.
  struct Side {
    const Band* band;
    std::array<double, 2> t;
    std::array<int, 2> vertices;
    /// As in Fan::end_point. Not set for a ruling.
    std::optional<std::pair<int, int>> end;
    Use use;
    bool shared = false;

    [[nodiscard]] Vec3 at(double parameter) const {
      return band->fan->end_point(end->first, end->second, parameter);
    }
    [[nodiscard]] bool is_straight() const { return !end || end->first == at_double_line; }
  };
  struct Outline {
    std::vector<Side> sides;
    /// It starts and ends at the vertex of a cone.
    bool pinched = false;
  };

  [[nodiscard]] int vertex_at(const Vec3& point) const;
  [[nodiscard]] bool is_on_line(const Vec3& point, double slack = 0) const;
  [[nodiscard]] std::vector<std::size_t> walls_at(const Vec3& point, double slack = 0) const;
  [[nodiscard]] std::vector<int> vertices_between(int from, int to) const;
  [[nodiscard]] double parameter_of(const Side& side, const Vec3& point) const;

  [[nodiscard]] std::vector<Side> path_of(const Band& band, int side) const;
  [[nodiscard]] Outline outline_of(const Band& band) const;
  void split_at_vertices(Outline& outline) const;
  [[nodiscard]] Use add_segment(int from, int to) const;
  [[nodiscard]] Use add_curve(const Side& side) const;
  /// Two sheets that come up to a double line on the boundary share an edge if f is negative between them, or
  /// with `always_joins` in any case.
  void share_edges(std::vector<Side*> coincident, bool always_joins) const;

  Graph& graph_;
  const Cell& cell_;
  Precision precision_;
  std::vector<Band> bands_;
  std::vector<Outline> outlines_;
};

}  // namespace cubica::cover
