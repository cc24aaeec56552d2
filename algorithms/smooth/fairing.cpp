#include "smooth/fairing.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>
#include <span>

namespace cubica::smooth {
namespace {

// Weights, against that of a jump in a second derivative.
constexpr double third_weight = 0.15;
constexpr double length_weight = 1;
constexpr double tilt_weight = 0.5;
constexpr double side_weight = 0.3;
constexpr double height_weight = 0.02;

/// Of one triangle: three for each corner, two for each side, and four of its own.
constexpr int unknown_count = 19;
using Row = Eigen::Matrix<double, 1, unknown_count>;

/// The unknowns are changes to a first guess, which is exact for a sphere but for the squared heights.
class Unknowns {
 public:
  Unknowns(const Scaffold& mesh, const std::vector<Frame>& frames) : mesh_(mesh), frames_(frames) {}

  [[nodiscard]] int of_vertex(int vertex) const { return 3 * vertex; }
  [[nodiscard]] int of_edge(int edge) const { return 3 * static_cast<int>(mesh_.vertices.size()) + 2 * edge; }
  [[nodiscard]] int of_triangle(int triangle) const {
    return of_edge(static_cast<int>(mesh_.edges.size())) + 4 * triangle;
  }
  [[nodiscard]] int size() const { return of_triangle(static_cast<int>(mesh_.triangles.size())); }

  [[nodiscard]] std::array<int, unknown_count> indices(int triangle) const {
    std::array<int, unknown_count> all{};
    for (int i = 0; i < 9; ++i) all[i] = of_vertex(mesh_.triangles[triangle][i / 3]) + i % 3;
    for (int i = 0; i < 6; ++i) all[9 + i] = of_edge(mesh_.edges_of[triangle][i / 2]) + i % 2;
    for (int i = 0; i < 4; ++i) all[15 + i] = of_triangle(triangle) + i;
    return all;
  }

  /// With a `guess` of one for the coefficients, or zero for their change alone.
  [[nodiscard]] Coefficients coefficients(int triangle, const Row& x, double guess) const {
    Coefficients result;
    for (int k = 0; k < 3; ++k) {
      const int vertex = mesh_.triangles[triangle][k];
      const Vec3& normal = mesh_.normals[vertex];
      const Vec3 side = perpendicular(normal);
      const Vec3 tilt = x[3 * k + 1] * side + x[3 * k + 2] * cross(normal, side);
      result.corner_gradients[k] = (guess + x[3 * k]) * normal + (mesh_.estimated[vertex] ? tilt : Vec3{});
    }
    double bend = 0;
    for (int k = 0; k < 3; ++k) {
      const Scaffold::Edge& edge = mesh_.edges[mesh_.edges_of[triangle][k]];
      const Vec3 chord = mesh_.chord(edge);
      const Vec3 right = normalized(cross(chord, mesh_.normals[edge.from] + mesh_.normals[edge.to]));
      result.side_gradients[k] = 0.5 * (result.corner_gradients[k] + result.corner_gradients[(k + 1) % 3]) +
                                 x[9 + 2 * k] * right + x[10 + 2 * k] * normalized(cross(right, chord));
      bend += dot(mesh_.normals[edge.to] - mesh_.normals[edge.from], chord) / dot(chord, chord) / 3;
    }
    for (int k = 0; k < 3; ++k) result.squared[k] = guess * bend * frames_[triangle].scale / 2 + x[15 + k];
    result.cubed = x[18];
    return result;
  }

 private:
  const Scaffold& mesh_;
  const std::vector<Frame>& frames_;
};

/// A triangle's cubics for each unknown alone, and last for the first guess.
using Responses = std::array<std::array<Field, 3>, unknown_count + 1>;

Responses responses_of(const Unknowns& unknowns, const Frame& frame, int triangle) {
  Responses all;
  for (int i = 0; i < unknown_count; ++i)
    all[i] = cubics_over(frame, unknowns.coefficients(triangle, Row::Unit(i), 0));
  all.back() = cubics_over(frame, unknowns.coefficients(triangle, Row::Zero(), 1));
  return all;
}

/// Rows of weighted residuals, whose last column belongs to the first guess.
using Residuals = Eigen::MatrixXd;

template <class Measure>
Residuals residuals_of(const Responses& responses, int rows, const Measure& measure) {
  Residuals residuals(rows, unknown_count + 1);
  for (int column = 0; column <= unknown_count; ++column) {
    int row = 0;
    measure(responses[column], [&](const cover::Mat3& matrix, double weight) {
      for (int i = 0; i < 9; ++i) residuals(row++, column) = weight * matrix[i / 3][i % 3];
    });
  }
  return residuals;
}

Residuals inner_residuals(const Responses& responses, const Frame& frame) {
  // Across a narrow triangle all derivatives are large, and matter less.
  const double width = std::min(1.0, 3.5 * frame.inradius);
  return residuals_of(responses, 3 * 45, [&](const std::array<Field, 3>& cubics, const auto& put) {
    for (int k = 0; k < 3; ++k) {
      for (const cover::Mat3& third : cubics[k].third) put(third, third_weight * width * width);
      for (const Vec3& p : {frame.corners[k], Vec3{}}) {
        cover::Mat3 jump = cubics[k].hessian(p);
        for (int i = 0; i < 3; ++i) jump[i] = jump[i] - cubics[(k + 2) % 3].hessian(p)[i];
        put(jump, width);
      }
    }
  });
}

class NormalEquations {
 public:
  explicit NormalEquations(int size) : right_(Eigen::VectorXd::Zero(size)) {}

  void hold(int index, double weight) { entries_.emplace_back(index, index, weight * weight); }
  /// `indices` name all columns but the last.
  void add(const Residuals& residuals, std::span<const int> indices) {
    const Eigen::MatrixXd products = residuals.transpose() * residuals;
    const auto count = std::ssize(indices);
    for (Eigen::Index i = 0; i < count; ++i) {
      right_[indices[i]] -= products(i, count);
      for (Eigen::Index j = 0; j < count; ++j) {
        if (indices[i] >= indices[j] && products(i, j) != 0)
          entries_.emplace_back(indices[i], indices[j], products(i, j));
      }
    }
  }

  /// Every unknown is held, so the number of steps does not grow with the mesh.
  [[nodiscard]] Eigen::VectorXd solve() const {
    Eigen::SparseMatrix<double> matrix(right_.size(), right_.size());
    matrix.setFromTriplets(entries_.begin(), entries_.end());
    Eigen::ConjugateGradient<Eigen::SparseMatrix<double>> solver(matrix);
    solver.setTolerance(1e-12).setMaxIterations(600);
    return solver.solve(right_);
  }

 private:
  std::vector<Eigen::Triplet<double>> entries_;
  Eigen::VectorXd right_;
};

void add_edge_jumps(NormalEquations& equations, const Scaffold& mesh, const std::vector<Frame>& frames,
                    const Unknowns& unknowns, const Scaffold::Edge& edge) {
  Residuals jumps = Residuals::Zero(18, 2 * unknown_count + 1);
  std::vector<int> indices;
  const auto width = [&](int i) {
    return frames[edge.sides[i].triangle].inradius * frames[edge.sides[i].triangle].scale;
  };
  const double length = std::min(norm(mesh.chord(edge)), 3.5 * std::min(width(0), width(1)));
  for (int i = 0; i < 2; ++i) {
    const Side& side = edge.sides[i];
    const Frame& frame = frames[side.triangle];
    const Residuals own = residuals_of(responses_of(unknowns, frame, side.triangle), 18,
                                       [&](const std::array<Field, 3>& cubics, const auto& put) {
                                         for (const int end : {edge.from, edge.to})
                                           put(cubics[side.k].hessian(frame.local(mesh.vertices[end])),
                                               (1 - 2 * i) * length / frame.scale);
                                       });
    jumps.middleCols(i * unknown_count, unknown_count) = own.leftCols(unknown_count);
    jumps.rightCols(1) += own.rightCols(1);
    std::ranges::copy(unknowns.indices(side.triangle), std::back_inserter(indices));
  }
  equations.add(jumps, indices);
}

}  // namespace

std::vector<Coefficients> fair_coefficients(const Scaffold& mesh, const std::vector<Frame>& frames,
                                            const std::vector<double>& stiffness,
                                            const std::vector<MacroControls>& controls,
                                            const Progress& progress) {
  const Unknowns unknowns(mesh, frames);
  NormalEquations equations(unknowns.size());
  for (int vertex = 0; vertex < std::ssize(mesh.vertices); ++vertex) {
    for (int i = 0; i < 3; ++i)
      equations.hold(unknowns.of_vertex(vertex) + i,
                     stiffness[vertex] * (i == 0 ? length_weight : tilt_weight));
  }
  for (int index = 0; index < std::ssize(mesh.edges); ++index) {
    const Scaffold::Edge& edge = mesh.edges[index];
    for (int i = 0; i < 2; ++i)
      equations.hold(unknowns.of_edge(index) + i,
                     side_weight * std::min(stiffness[edge.from], stiffness[edge.to]));
    if (progress && index % 256 == 0) progress(index / static_cast<double>(mesh.edges.size()));
    if (edge.sides[1].triangle >= 0) add_edge_jumps(equations, mesh, frames, unknowns, edge);
  }
  for (int triangle = 0; triangle < std::ssize(mesh.triangles); ++triangle) {
    for (int i = 0; i < 4; ++i) equations.hold(unknowns.of_triangle(triangle) + i, height_weight);
    equations.add(inner_residuals(responses_of(unknowns, frames[triangle], triangle), frames[triangle]),
                  unknowns.indices(triangle));
  }
  Eigen::VectorXd x = equations.solve();

  for (int triangle = 0; triangle < std::ssize(controls); ++triangle) {
    const MacroControls& own = controls[triangle];
    for (int k = 0; k < 3; ++k) {
      const int edge = mesh.edges_of[triangle][k];
      x[unknowns.of_edge(edge)] +=
          mesh.edges[edge].sides[0].triangle == triangle ? own.lean[k] : -own.lean[k];
      x[unknowns.of_edge(edge) + 1] += own.flatten[k];
      x[unknowns.of_triangle(triangle) + k] += own.sink[k];
    }
    x[unknowns.of_triangle(triangle) + 3] += own.press;
  }
  std::vector<Coefficients> all;
  for (int triangle = 0; triangle < std::ssize(mesh.triangles); ++triangle) {
    Row own;
    std::ranges::transform(unknowns.indices(triangle), own.data(), [&](int index) { return x[index]; });
    all.push_back(unknowns.coefficients(triangle, own, 1));
  }
  return all;
}

}  // namespace cubica::smooth
