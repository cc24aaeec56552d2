// What is known of a surface that gives it charts, and the search for one that covers a loop.
#pragma once
#include <cubica/lines.hpp>

#include "cover/chart.hpp"
#include "cover/graph.hpp"

namespace cubica::cover {

using ProjectiveLine = std::array<Vec4, 2>;

/// From its point nearest to the origin. Not finite for a line at infinity.
Path finite_part(const ProjectiveLine& line);

struct Atlas {
  /// The field has no linear factor, and must outlive this. `cubic` is empty for a quadric.
  Atlas(const Field& field, const CubicLines& cubic);

  /// A random chart around a regular point.
  [[nodiscard]] Anchored chart_at(const Vec3& point, const std::vector<Vec3>& others, const Vec3* pinch,
                                  int attempt, Dice& dice) const;
  [[nodiscard]] bool is_approximate() const { return f.degree == 3 && vertex && !double_line; }

  [[nodiscard]] Singularities singularities() const {
    return {singular, double_line ? std::optional(finite_part(*double_line)) : std::nullopt};
  }

  const Field& f;
  std::optional<Elementary> elementary;
  std::vector<ProjectiveLine> lines;
  /// The real singular points, those at infinity too, but for the vertex of a cone.
  std::vector<Vec4> nodes;
  std::optional<Vec4> vertex;
  std::optional<ProjectiveLine> double_line;
  /// The finite singular points that the surface comes up to, the vertex too.
  std::vector<Vec3> singular;
  /// Whether those are the poles of a cubic of revolution, or of a projective image of one. With its one real
  /// line it has no chart that is regular there.
  bool has_poles = false;
  /// Every closed component goes around one of these.
  std::vector<Vec3> extreme;
};

struct Face {
  /// The outer one first. Only plane faces have more.
  std::vector<Loop> loops;
  Anchored anchored;
  Surface surface;
  /// ∂u × ∂v is against the gradient.
  bool reversed = false;
  /// The loop starts and ends at a singular point.
  bool pinched = false;
  /// The largest distance found from the surface.
  double deviation = 0;
};

struct Search {
  const Graph& graph;
  const Atlas& atlas;
  const Precision& precision;
  Dice& dice;
  /// The surface before rounding, if pieces of it may be stretched.
  const ExactPolynomial* exact = nullptr;
  /// How often this one has been.
  int stretches = 0;
};

/// The disc that `loop` bounds as one face, if a fair chart is found and the disc keeps inside the bounds.
/// `lenience`, from 1 up, lowers the demands on fairness.
std::optional<Face> cover_loop(const Search& search, Loop loop, const Bounds& bounds, double lenience);

std::vector<Face> plane_faces(const Graph& graph, const Field& plane, const Loop& uses);

}  // namespace cubica::cover
