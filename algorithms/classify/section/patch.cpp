#include "classify/section/patch.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "bezier/bernstein.hpp"

namespace cubica::sections {
namespace {

constexpr int newton_steps = 8;
/// Of f, whose coefficients are at most 1.
constexpr double rounding = 1e-14;
constexpr double max_blur = 1e-7;
constexpr int max_halvings = 18;

Vec3 unit_or_zero(const Vec3& a) { return norm(a) > 0 ? normalized(a) : a; }

/// The cubic that follows a circle best, if the nodes are on one.
std::array<Vec3, 4> hermite(const Node& from, const Node& to) {
  const Vec3 chord = to.point - from.point;
  const Vec3 along = unit_or_zero(chord);
  const auto forward = [&](const Vec3& own, const Vec3& other) {
    const Vec3 mirrored = other == Vec3{} ? along : 2 * dot(other, along) * along - other;
    const Vec3 tangent = own == Vec3{} ? mirrored : own;
    return dot(tangent, along) < 0 ? -tangent : tangent;
  };
  const Vec3 start = forward(from.tangent, to.tangent);
  const Vec3 end = forward(to.tangent, from.tangent);
  const double handle = norm(chord) / (3 * std::pow(std::cos(angle_between(start, end) / 4), 2));
  return {from.point, from.point + handle * start, to.point - handle * end, to.point};
}

}  // namespace

Vec3 point_at(const Arc& arc, double t) { return bernstein_at(arc.poles, 3, t).value; }

Patch::Patch(const Problem& problem, std::size_t span)
    : problem_(&problem),
      span_(span),
      du_(derivative(problem.nets[span], 0)),
      dv_(derivative(problem.nets[span], 1)) {}

Vec3 Patch::point(const Place& place) const { return projected(weighted_at(problem_->nets[span_], place)); }

Patch::Frame Patch::frame(const Place& place) const {
  const Vec4 p = weighted_at(problem_->nets[span_], place);
  return {projected(p), projected_derivative(p, weighted_at(du_, place)),
          projected_derivative(p, weighted_at(dv_, place))};
}

Place Patch::pull_back(const Frame& at, const Vec3& step) {
  const Vec3 normal = cross(at.du, at.dv);
  const double area = dot(normal, normal);
  const Place change{dot(cross(step, at.dv), normal) / area, dot(cross(at.du, step), normal) / area};
  // Beside a pole of the surface, a step can be huge or have no value.
  return std::abs(change[0]) + std::abs(change[1]) < 1 ? change : Place{0, 0};
}

Node Patch::settle(Place place) const {
  for (int step = 0;; ++step) {
    const Frame at = frame(place);
    const Vec3 normal = unit_or_zero(cross(at.du, at.dv));
    const Vec3 along = cross(normal, problem_->gradient(at.point));
    const Vec3 move = (value_at(problem_->f, at.point) / dot(along, along)) * cross(normal, along);
    if (step == newton_steps || !(norm(move) > 1e-4 * problem_->tolerance))
      return {place, at.point, unit_or_zero(along), std::min(rounding / norm(along), max_blur)};
    const Place change = pull_back(at, move);
    place = {place[0] + change[0], place[1] + change[1]};
  }
}

Place Patch::foot(const Vec3& target, Place place) const {
  for (int step = 0; step < newton_steps; ++step) {
    const Frame at = frame(place);
    const Place change = pull_back(at, target - at.point);
    place = {place[0] + change[0], place[1] + change[1]};
    if (std::abs(change[0]) + std::abs(change[1]) < 1e-9) break;
  }
  return place;
}

void Patch::fit(const Node& from, const Node& to, std::vector<Arc>& arcs, int depth) const {
  const auto between = [&](double t) {
    return Place{std::lerp(from.place[0], to.place[0], t), std::lerp(from.place[1], to.place[1], t)};
  };
  const Arc arc{hermite(from, to), span_, between(0.5), std::max(from.blur, to.blur)};
  const double allowed = problem_->tolerance / 2;
  const auto near_both = [&](double t) {
    const Vec3 p = point_at(arc, t);
    return std::abs(value_at(problem_->f, p)) <= allowed * norm(problem_->gradient(p)) &&
           norm(point(foot(p, between(t))) - p) <= allowed;
  };
  if (norm(to.point - from.point) <= allowed || std::ranges::all_of(std::array{0.5, 0.25, 0.75}, near_both)) {
    arcs.push_back(arc);
    return;
  }
  if (depth == max_halvings)
    throw GeometryError("a section curve cannot be followed within the tolerance; give a larger one");
  const Node middle = settle(foot(point_at(arc, 0.5), arc.place));
  fit(from, middle, arcs, depth + 1);
  fit(middle, to, arcs, depth + 1);
}

}  // namespace cubica::sections
