#include "classify/section/branches.hpp"

#include <algorithm>

#include "bezier/vector4.hpp"
#include "classify/section/open_cells.hpp"

namespace cubica::sections {
namespace {

constexpr std::size_t max_coefficients = 30'000'000;
/// Off centre, as symmetric shapes have zeros along their middles.
constexpr double cut = 0.4871;
constexpr double shifted = 1.0 / 32;
constexpr double steepest = 3;
constexpr int steps_in_piece = 2;

/// f is monotone along `axis`, so each line in that direction has at most one zero.
void add_graph(const Cell& cell, int axis, Branches& found) {
  std::vector<double> ends{0, 1};
  for (const bool highest : {false, true}) {
    for (const double root : sign_changes(side(cell, axis, highest))) ends.push_back(root);
  }
  std::ranges::sort(ends);
  const auto line_at = [&](double t) { return side(split(cell, 1 - axis, t)[0], 1 - axis, true); };
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (sign_changes(line_at((ends[i - 1] + ends[i]) / 2)).empty()) continue;
    std::vector<Place>& piece = found.pieces.emplace_back();
    for (int step = 0; step <= steps_in_piece; ++step) {
      const double t = std::lerp(ends[i - 1], ends[i], static_cast<double>(step) / steps_in_piece);
      const Cell line = line_at(t);
      const std::vector<double> roots = sign_changes(line);
      const bool at_start = std::abs(line.values.points.front()[3]) < std::abs(line.values.points.back()[3]);
      const double s = !roots.empty() ? roots[0] : at_start ? 0 : 1;
      piece.push_back(axis == 0 ? cell.place(s, t) : cell.place(t, s));
    }
  }
}

/// `shift` is the change of f that the shift makes. A cell without a zero only matters if it has a saddle.
void add_tangency(const Cell& cell, double shift, bool has_zero, Branches& found) {
  const BezierNet du = derivative(cell.values, 0);
  const BezierNet dv = derivative(cell.values, 1);
  const auto at = [&](const BezierNet& net) { return weighted_at(net, {0.5, 0.5})[3]; };
  const double uu = at(derivative(du, 0));
  const double uv = at(derivative(du, 1));
  const double vv = at(derivative(dv, 1));
  const double determinant = uu * vv - uv * uv;
  const double u = (at(du) * vv - at(dv) * uv) / determinant;
  const double v = (at(dv) * uu - at(du) * uv) / determinant;
  const double strongest = std::abs(uu + vv) / 2 + std::hypot((uu - vv) / 2, uv);
  const bool isolated = std::abs(u) + std::abs(v) < 4 && std::abs(determinant) > 1e-4 * strongest * strongest;
  if (!isolated) {
    if (has_zero) found.tangencies.push_back({cell.low, cell.high, cell.place(0.5, 0.5)});
    return;
  }
  if (!has_zero && determinant > 0) return;
  // The shift opens a crossing into a hyperbola, whose neck the rectangle must hold.
  const double neck = std::sqrt(4 * shift * strongest / std::abs(determinant));
  const double half = std::max(neck, 0.5 + std::max(std::abs(u), std::abs(v)));
  found.tangencies.push_back({cell.place(0.5 - u - half, 0.5 - v - half),
                              cell.place(0.5 - u + half, 0.5 - v + half), cell.place(0.5 - u, 0.5 - v),
                              true});
}

}  // namespace

Branches find_branches(Cell patch, double tolerance) {
  // The shift gives a branch that runs along the border of two patches to just one of them.
  for (Vec4& c : patch.values.points) c[3] -= shifted * tolerance * norm(spatial(c));
  Branches found;
  OpenCells open(std::move(patch), max_coefficients,
                 "the surfaces are nearly tangent along a curve; give a larger tolerance");
  while (!open.empty()) {
    const Cell cell = open.pop();
    const double clearance = range_of(cell.values).least();
    const double shift = shifted * tolerance * norm(spatial(cell.values.points[0]));
    if (clearance > 2 * shift) continue;
    const Range du = range_of(derivative(cell.values, 0));
    const Range dv = range_of(derivative(cell.values, 1));
    if (clearance > 0 && std::max(du.least(), dv.least()) > 16 * cell.noise) continue;
    const bool flat = stays_below(cell, 1, tolerance / 8) && stays_below(cell, -1, tolerance / 8);
    const int axis = du.least() >= dv.least() ? 0 : 1;
    const Range& across = axis == 0 ? du : dv;
    if (steepest * across.least() > std::max(du.most(), dv.most()) && across.least() > 16 * cell.noise) {
      add_graph(cell, axis, found);
    } else if (flat || cell.width(0) < 1e-13) {
      add_tangency(cell, shift, clearance == 0, found);
    } else {
      for (const Cell& half : split(cell, 0, cut)) {
        for (Cell& quarter : split(half, 1, cut)) open.push(std::move(quarter));
      }
    }
  }
  return found;
}

}  // namespace cubica::sections
