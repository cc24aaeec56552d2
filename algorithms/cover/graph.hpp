// The vertices and traced edges that faces share.
#pragma once
#include <deque>
#include <functional>
#include <random>
#include <span>

#include "cover/blow_up.hpp"

namespace cubica::cover {

/// The distances at which things count as coinciding.
struct Precision {
  double tolerance;
  /// A surface this near to a wall or an edge touches it.
  double snap;

  [[nodiscard]] double corner() const { return std::min(20 * snap, tolerance / 3); }
  /// Around a touching point the curves are blurred over the square root of `snap`.
  [[nodiscard]] double blur() const { return 3 * std::sqrt(snap); }
  /// How far from a vertex its branches are told apart.
  [[nodiscard]] double reach() const { return std::max(1e-3, 10 * blur()); }
};

/// Where a surface is singular and has a sheet that comes up to it.
struct Singularities {
  std::vector<Vec3> points;
  std::span<const BlowUp> blow_ups;
};

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  Vec3 vector() { return {uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)}; }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

struct Edge {
  int from = 0;
  int to = 0;
  /// On both supports, but for the two ends, which may be snapped.
  std::vector<Vec3> points;
  std::array<const Field*, 2> supports{};
  /// Once the edge is cut, these stand for it.
  std::vector<int> parts;
  /// From the coordinates in which the edge is round, if it was traced in others.
  std::optional<Affine> frame;
  /// As `between`, from the two points, for a curve that has a formula. Projecting can reach another sheet.
  std::function<Vec3(const Vec3&, const Vec3&, double)> formula;

  /// The point of the curve over that fraction of the chord from point `i` to the next.
  [[nodiscard]] Vec3 between(std::size_t i, double fraction) const;
  /// The edge in those coordinates. `fields` gets its supports.
  [[nodiscard]] Edge in_frame(std::array<Field, 2>& fields) const;
};

struct Use {
  int edge = 0;
  bool forward = true;

  [[nodiscard]] Use reversed() const { return {edge, !forward}; }
  friend bool operator==(const Use&, const Use&) = default;
};

/// The face is to the left, seen from where its gradient points.
using Loop = std::vector<Use>;

/// Fields that are negative inside a cell.
using Bounds = std::vector<const Field*>;

bool is_inside(const Bounds& bounds, const Vec3& point, double margin = 0);

struct Graph {
  std::vector<Vec3> vertices;
  std::deque<Edge> edges;
  std::deque<Field> fields;

  int add_vertex(const Vec3& point);
  /// Evens out the points near the ends, and adds some if they are few.
  Use add_edge(Edge edge);
  [[nodiscard]] int start(Use use) const { return use.forward ? edges[use.edge].from : edges[use.edge].to; }
  [[nodiscard]] int end(Use use) const { return start(use.reversed()); }
  [[nodiscard]] std::vector<Vec3> points(Use use) const;
  /// The first point is repeated at the end.
  [[nodiscard]] std::vector<Vec3> points(const Loop& loop) const;
  /// With each cut edge replaced by its parts.
  [[nodiscard]] Loop current(const Loop& uses) const;
};

/// Chains edges on the surface into loops.
std::vector<Loop> loops_of(const Graph& graph, const Field& surface, const Loop& uses,
                           std::span<const BlowUp> blow_ups = {});

}  // namespace cubica::cover
