#include "tetra/biquadratic.hpp"

#include <algorithm>

#include "tetra/bernstein.hpp"

namespace cubica::tetra {
namespace {

/// Weights of degree two along one edge, for each end of the opposite edge.
using Rows = std::array<std::array<double, 3>, 2>;

std::optional<Rows> rows_beside(const TetraPatch& patch, int from, int to, std::array<int, 2> opposite,
                                double factor) {
  for (int i = 0; i <= 3; ++i) {
    if (patch[raised(raised({}, from, 3 - i), to, i)] != 0) return std::nullopt;
  }
  Rows rows{};
  for (int end = 0; end < 2; ++end) {
    auto& row = rows[end];
    for (int i = 0; i < 3; ++i)
      row[i] = factor * patch[raised(raised(raised({}, opposite[end]), from, 2 - i), to, i)];
    // The quadratic must be positive on [0, 1], with a margin that keeps the face's sides from vanishing.
    const bool dips = row[1] < 0 && row[1] * row[1] > (1 - 1e-4) * row[0] * row[2];
    if (std::min(row[0], row[2]) < 1e-4 || dips) return std::nullopt;
  }
  return rows;
}

}  // namespace

std::optional<Biquadratic> biquadratic(const TetraPatch& patch) {
  const double largest = largest_weight(patch);
  if (patch.degree() != 3 || largest == 0) return std::nullopt;
  const TetraPatch::Corners& corners = patch.corners();
  std::array order{0, 1, 2, 3};
  do {
    const auto [a, b, c, d] = order;
    if (dot(cross(corners[b] - corners[a], corners[d] - corners[c]), corners[c] - corners[a]) < 0) continue;
    const auto inner = rows_beside(patch, a, b, {c, d}, -1 / largest);
    const auto outer = rows_beside(patch, c, d, {a, b}, 1 / largest);
    if (!inner || !outer) continue;

    // On the line λ·P(s) + μ·Q(t), f is 3λμ·(μ·outer − λ·inner). So the point is outer·P + inner·Q, and each
    // linear factor times a linear one raises the degree to two.
    Biquadratic result{{2, 2, std::vector<WeightedPoint>(9), corners[a]}, {corners[a], corners[b]}};
    const auto add = [&](WeightedPoint& point, double weight, int corner) {
      for (int axis = 0; axis < 3; ++axis)
        point[axis] += weight * (corners[corner] - result.net.origin)[axis];
      point[3] += weight;
    };
    for (int row = 0; row < 2; ++row) {
      for (int end = 0; end < 2; ++end) {
        const double share = row == end ? 1 : 0.5;
        for (int i = 0; i < 3; ++i) {
          add(result.net.at(row + end, i), share * (*outer)[row][i], order[end]);
          add(result.net.at(i, row + end), share * (*inner)[row][i], order[2 + end]);
        }
      }
    }
    return result;
  } while (std::ranges::next_permutation(order).found);
  return std::nullopt;
}

}  // namespace cubica::tetra
