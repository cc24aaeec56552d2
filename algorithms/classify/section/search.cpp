#include "classify/section/search.hpp"

#include <algorithm>

#include "bezier/vector4.hpp"
#include "classify/section/open_cells.hpp"

namespace cubica::sections {
namespace {

constexpr std::size_t max_coefficients = 100'000'000;
constexpr double narrowest = 1e-14;

/// The bounds are loose by about the second differences, so the cut goes across the larger ones.
int axis_to_cut(const Cell& cell) {
  if (cell.width(0) < 1e-4 * cell.width(1)) return 1;
  if (cell.width(1) < 1e-4 * cell.width(0)) return 0;
  const auto bend = [&](int axis) {
    return range_of(derivative(derivative(cell.values, axis), axis)).most() + cell.noise * cell.width(axis);
  };
  return bend(0) >= bend(1) ? 0 : 1;
}

}  // namespace

bool reaches(const Cell& patch, double sign, double level, const std::function<bool(const Place&)>& counts) {
  OpenCells open(patch, max_coefficients,
                 "the shape stays too near the form for a proof; give a larger tolerance");
  while (!open.empty()) {
    const Cell cell = open.pop();
    if (stays_below(cell, sign, level)) continue;
    const Vec4& corner = cell.values.points[0];
    const double margin = level > 0 ? cell.noise : -cell.noise;
    if (sign * corner[3] >= level * norm(spatial(corner)) + margin && counts(cell.low)) return true;
    // All of such a cell is on one side of the trimming loops.
    if (stays_below(cell, -sign, -level)) {
      if (counts(cell.place(0.5, 0.5))) return true;
      continue;
    }
    if (std::max(cell.width(0), cell.width(1)) < narrowest) {
      if (level < 0 && counts(cell.low)) return true;
      continue;
    }
    bool monotone = false;
    for (int axis = 0; axis < 2 && !monotone; ++axis) {
      const Range slope = range_of(derivative(cell.values, axis));
      monotone = slope.least() > 64 * cell.noise;
      const bool rises = sign * slope.low > 0;
      if (monotone && (rises ? cell.high[axis] == patch.high[axis] : cell.low[axis] == patch.low[axis]))
        open.push(side(cell, axis, rises));
    }
    if (monotone) continue;
    for (Cell& part : split(cell, axis_to_cut(cell), 0.5)) open.push(std::move(part));
  }
  return false;
}

std::vector<Root> crossings(std::span<const Cell> curves, double tolerance, bool closed) {
  struct Stretch {
    Root start;
    double sign = 0;
    bool clear = false;
  };
  std::vector<Stretch> stretches;
  for (std::size_t span = 0; span < curves.size(); ++span) {
    std::vector<double> ends = sign_changes(curves[span]);
    ends.push_back(1);
    double from = 0;
    double sign = curves[span].values.points[0][3] > 0 ? 1 : -1;
    for (const double to : ends) {
      if (to > from) {
        const Cell part = split(split(curves[span], 0, to)[0], 0, from / to)[1];
        stretches.push_back(
            {{span, from}, sign, reaches(part, sign, tolerance, [](const Place&) { return true; })});
      }
      from = to;
      sign = -sign;
    }
  }
  std::vector<Root> roots;
  const std::size_t count = stretches.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (!stretches[i].clear) continue;
    std::size_t next = i + 1;
    while (!stretches[next % count].clear) ++next;
    if ((next >= count && !closed) || stretches[next % count].sign == stretches[i].sign) continue;
    std::size_t change = i + 1;
    while (stretches[change % count].sign == stretches[i].sign) ++change;
    roots.push_back(stretches[change % count].start);
  }
  return roots;
}

}  // namespace cubica::sections
