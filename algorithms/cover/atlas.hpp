// What is known of a surface that gives it charts, and the search for one that covers a loop.
#pragma once
#include <cubica/lines.hpp>
#include <limits>
#include <utility>

#include "cover/blow_up.hpp"
#include "cover/graph.hpp"
#include "cover/neck.hpp"

namespace cubica::cover {

using ProjectiveLine = std::array<Vec4, 2>;

struct Atlas {
  /// The field has no linear factor, and must outlive this. `cubic` is empty for a quadric.
  Atlas(const Field& field, const CubicLines& cubic);

  /// A random chart around a regular point.
  [[nodiscard]] Anchored chart_at(const Vec3& point, const std::vector<Vec3>& others, const Vec3* pinch,
                                  int attempt, Dice& dice) const;
  [[nodiscard]] bool is_approximate() const { return f.degree == 3 && vertex && !double_line; }

  /// The double line, from its point nearest to the origin, if it passes the domain or comes near it.
  [[nodiscard]] std::optional<Path> near_double_line() const;

  /// Blows up the singular points at which exact charts do not suffice, or else all of them.
  void blow_up(const CubicLines& cubic, bool all);
  /// An approximate face can hold a pole anywhere.
  void forget_poles() {
    if (std::exchange(has_poles, false)) singular.clear();
  }
  /// That of a singular point, if it has one.
  [[nodiscard]] const BlowUp* blow_up_at(const Vec3& point) const;

  [[nodiscard]] Singularities singularities() const { return {singular, blow_ups}; }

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
  std::vector<BlowUp> blow_ups;
  std::optional<Neck> neck;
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
  /// From approximate_loop. If it is pinched, its chart is a sector of a blow-up.
  bool approximate = false;
  /// The largest distance found from the surface.
  double deviation = 0;
  /// Of the points of the loop, where they are known without inverting the chart.
  std::vector<Uv> uvs;
};

struct Search {
  static constexpr int never = std::numeric_limits<int>::max();

  const Graph& graph;
  const Atlas& atlas;
  const Precision& precision;
  Dice& dice;
  /// How many more loops dividing may try. Only dividing needs it.
  int* loops_left = nullptr;
  /// The surface before rounding, if pieces of it may be stretched.
  const ExactPolynomial* exact = nullptr;
  /// How often this one has been.
  int stretches = 0;
  /// After this many cuts a piece that has no exact chart is approximated.
  int depth_to_approximate = never;
  /// How far such a face may be from the surface.
  double accuracy = 0;
};

/// The disc that `loop` bounds as one face, if a fair chart is found and the disc keeps inside the bounds.
/// `lenience`, from 1 up, lowers the demands on fairness.
std::optional<Face> cover_loop(const Search& search, Loop loop, const Bounds& bounds, double lenience);

/// The same on a spline near the surface, if the loop comes to a blown-up point or may be `anywhere`.
std::optional<Face> approximate_loop(const Search& search, Loop loop, const Bounds& bounds, bool anywhere);

std::vector<Face> plane_faces(const Graph& graph, const Field& plane, const Loop& uses);

}  // namespace cubica::cover
