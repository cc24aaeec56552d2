#include "classify/section/trace.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <map>
#include <numeric>

#include "bezier/bernstein.hpp"
#include "classify/section/branches.hpp"
#include "classify/section/patch.hpp"

namespace cubica::sections {
namespace {

bool contains(const Ball& ball, const Vec3& p) { return norm(p - ball.centre) <= ball.radius; }

/// One ball for each group of tangent cells, of which the first to come gives the centre.
std::vector<Ball> singular_points(const std::vector<Patch>& patches, const std::vector<Branches>& branches,
                                  double tolerance, const Trimming& holds) {
  // Surfaces that are tangent at a point stay within the tolerance for about its square root.
  const double widest = std::min(0.2, 100 * std::sqrt(tolerance));
  std::vector<std::pair<std::size_t, Tangency>> cells;
  for (std::size_t span = 0; span < patches.size(); ++span) {
    for (const Tangency& cell : branches[span].tangencies) cells.emplace_back(span, cell);
  }
  std::stable_partition(cells.begin(), cells.end(), [](const auto& entry) { return entry.second.isolated; });
  std::vector<Ball> balls;
  for (const auto& [span, cell] : cells) {
    const Vec3 peak = patches[span].point(cell.peak);
    double radius = 4 * tolerance;
    for (const Place& corner :
         {cell.low, cell.high, Place{cell.low[0], cell.high[1]}, Place{cell.high[0], cell.low[1]}})
      radius = std::max(radius, 1.5 * norm(patches[span].point(corner) - peak));
    const auto near = std::ranges::find_if(
        balls, [&](const Ball& ball) { return norm(ball.centre - peak) <= ball.radius + radius; });
    if (near != balls.end()) radius = std::max(near->radius, norm(near->centre - peak) + radius);
    if (radius > widest) {
      if (!holds(span, cell.peak)) continue;
      throw GeometryError(
          "the face crosses the form and is also tangent to it along a curve, where the "
          "section is not defined; move one of them by more than the tolerance");
    }
    if (near == balls.end()) {
      balls.push_back({peak, radius});
    } else {
      near->radius = radius;
    }
  }
  return balls;
}

void fit_piece(const Patch& patch, const std::vector<Place>& piece, const std::vector<Ball>& singular,
               std::vector<Arc>& arcs) {
  const auto node_at = [&](const Place& place) {
    const Vec3 p = patch.point(place);
    const auto ball = std::ranges::find_if(singular, [&](const Ball& b) { return contains(b, p); });
    return ball == singular.end() ? patch.settle(place) : Node{place, ball->centre, {}};
  };
  Node from = node_at(piece[0]);
  for (std::size_t i = 1; i < piece.size(); ++i) {
    const Node to = node_at(piece[i]);
    if (from.point != to.point) patch.fit(from, to, arcs);
    from = to;
  }
}

/// Cuts the arcs that pass through the ball where they are nearest to its centre, and notes those points.
void cut_at(const Ball& stop, double gap, std::vector<Arc>& arcs, std::vector<Vec3>& ends) {
  const std::size_t count = arcs.size();
  for (std::size_t i = 0; i < count; ++i) {
    Arc arc = arcs[i];
    if (norm(arc.poles[0] - stop.centre) > 2 * norm(arc.poles[3] - arc.poles[0]) + stop.radius) continue;
    double t = 0.5;
    for (int step = 0; step < 20; ++step) {
      const auto at = bernstein_at(arc.poles, 3, t);
      t += dot(stop.centre - at.value, at.slope) / dot(at.slope, at.slope);
      t = t > 0 ? std::min(t, 1.0) : 0;
    }
    const auto at = bernstein_at(arc.poles, 3, t);
    if (!contains(stop, at.value) || std::abs(dot(stop.centre - at.value, normalized(at.slope))) > gap)
      continue;
    const Vec3& end = arc.poles[t < 0.5 ? 0 : 3];
    const bool at_end = norm(end - at.value) <= 2 * gap;
    ends.push_back(at_end ? end : at.value);
    if (at_end) continue;
    arcs[i].poles = split_off(arc.poles, t);
    arcs.push_back(arc);
  }
}

/// Gives points the same number if steps within their gaps lead from one to the other.
std::vector<std::size_t> group(const std::vector<Vec3>& points, const std::vector<double>& gaps) {
  std::vector<std::size_t> parent(points.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  std::multimap<double, std::size_t> seen;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double key = dot(points[i], {0.4713, 0.5527, 0.6871});
    const double gap = gaps[i];
    for (auto other = seen.lower_bound(key - gap); other != seen.end() && other->first <= key + gap;
         ++other) {
      if (norm(points[other->second] - points[i]) <= gap) parent[root(other->second)] = root(i);
    }
    seen.emplace(key, i);
  }
  for (std::size_t i = 0; i < points.size(); ++i) parent[i] = root(i);
  return parent;
}

std::vector<Chain> join(const std::vector<Arc>& arcs, const std::vector<Vec3>& stops, double gap) {
  // The arc i has the ends 2i and 2i + 1.
  std::vector<Vec3> points;
  for (const Arc& arc : arcs) points.insert(points.end(), {arc.poles[0], arc.poles[3]});
  const std::size_t count = points.size();
  points.insert(points.end(), stops.begin(), stops.end());
  std::vector<double> gaps(points.size(), gap);
  for (std::size_t end = 0; end < count; ++end) gaps[end] += arcs[end / 2].blur;
  const std::vector<std::size_t> joint = group(points, gaps);
  std::vector<std::vector<std::size_t>> meeting(points.size());
  std::vector<bool> used(arcs.size());
  for (std::size_t end = 0; end < points.size(); ++end) {
    if (end < count && joint[end] == joint[end ^ 1U]) {
      used[end / 2] = true;
    } else {
      meeting[joint[end]].push_back(end);
    }
  }
  const auto inward = [&](std::size_t end) { return arcs[end / 2].poles[1 + end % 2] - points[end]; };
  const auto partner = [&](std::size_t end) {
    const auto& all = meeting[joint[end]];
    if (all.size() != 2 || all[1] >= count) return count;
    const Vec3 a = inward(all[0]);
    const Vec3 b = inward(all[1]);
    // A crease is a corner that cannot be smoothed within the gap.
    const double corner = angle_between(a, -b) * std::min(norm(a), norm(b));
    return corner < std::max(gaps[all[0]], gaps[all[1]]) / 2 ? all[0] + all[1] - end : count;
  };
  std::vector<Chain> chains;
  for (const bool loops : {false, true}) {
    for (std::size_t start = 0; start < count; ++start) {
      if (used[start / 2] || (!loops && partner(start) != count)) continue;
      Chain& chain = chains.emplace_back();
      for (std::size_t end = start; end != count && !used[end / 2]; end = partner(end ^ 1U)) {
        used[end / 2] = true;
        chain.push_back(arcs[end / 2]);
        if (end % 2 == 1) std::ranges::reverse(chain.back().poles);
      }
    }
  }
  return chains;
}

}  // namespace

std::vector<Chain> trace(const Problem& problem, std::span<const Cell> cells, std::span<const Ball> stops,
                         const Trimming& holds) {
  std::vector<Patch> patches;
  std::vector<Branches> branches;
  for (std::size_t span = 0; span < cells.size(); ++span) {
    patches.emplace_back(problem, span);
    branches.push_back(find_branches(cells[span], problem.tolerance));
  }
  const std::vector<Ball> singular = singular_points(patches, branches, problem.tolerance, holds);
  std::vector<Arc> arcs;
  for (std::size_t span = 0; span < cells.size(); ++span) {
    for (const auto& piece : branches[span].pieces) fit_piece(patches[span], piece, singular, arcs);
  }
  const double gap = problem.tolerance / 2;
  std::vector<Vec3> ends;
  ends.reserve(singular.size());
  for (const Ball& ball : singular) ends.push_back(ball.centre);
  for (const Ball& stop : stops) cut_at(stop, gap, arcs, ends);
  std::vector<Chain> chains = join(arcs, ends, gap);
  std::erase_if(chains, [&](const Chain& chain) {
    const Arc& arc =
        *std::ranges::max_element(chain, {}, [](const Arc& a) { return norm(a.poles[3] - a.poles[0]); });
    return !holds(arc.span, patches[arc.span].foot(point_at(arc, 0.5), arc.place));
  });
  return chains;
}

}  // namespace cubica::sections
