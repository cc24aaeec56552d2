#include "cover/fan.hpp"

#include <algorithm>
#include <boost/math/tools/polynomial.hpp>
#include <functional>

namespace cubica::cover {
namespace {

using Polynomial = boost::math::tools::polynomial<double>;
using Noise = std::function<double(double t)>;

/// Events are sought a little past the fan's sides, to keep clear of them.
constexpr double reach = 1.2;
constexpr double rounding = 4e-15;

template <class Value>
Value evaluate(const std::vector<Value>& powers, double t) {
  Value sum{};
  for (std::size_t i = powers.size(); i-- > 0;) sum = t * sum + powers[i];
  return sum;
}

template <class Vector>
Polynomial along(const std::vector<Vector>& powers, const Vector& form) {
  std::vector<double> result(powers.size());
  std::ranges::transform(powers, result.begin(), [&](const Vector& each) { return dot(each, form); });
  return {result.begin(), result.end()};
}

Polynomial component(const std::vector<Vec4>& curve, int k) {
  Vec4 axis{};
  axis[k] = 1;
  return along(curve, axis);
}

Polynomial squared(const std::vector<Vec3>& powers) {
  Polynomial sum;
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}})
    sum += along(powers, axis) * along(powers, axis);
  return sum;
}

/// A turning point within the noise of zero is one root, so a multiple root is as accurate as a simple one.
std::vector<double> roots_of(const Polynomial& p, const Noise& noise) {
  if (p.size() < 2) return {};
  std::vector<double> marks = roots_of(p.prime(), noise);
  marks.push_back(reach);
  const auto value = [&](double t) { return std::abs(p(t)) <= noise(t) ? 0 : p(t); };
  std::vector<double> roots;
  double before = -reach;
  for (const double mark : marks) {
    if (value(before) * value(mark) < 0)
      roots.push_back(bisect(before, mark, [&](double t) { return p(t) * p(mark) > 0; }));
    if (value(mark) == 0 && mark < reach) roots.push_back(mark);
    before = mark;
  }
  return roots;
}

double size_of(const std::vector<Vec4>& curve) {
  double sum = 0;
  for (const Vec4& each : curve) sum += dot(each, each);
  return std::sqrt(sum);
}

}  // namespace

// At the height z along the line and r times out + t·side from it, f is r²·(q0 + z·q1 + r·c).
Fan::Fan(const Field& f, const Path& line, const std::vector<Wall>& walls, const Precision& precision,
         double angle)
    : line_(line), walls_(walls), precision_(precision), angle_(angle), way_(4), moment_(4) {
  const Vec3 zero = perpendicular(line.a);
  out_ = std::cos(angle) * zero + std::sin(angle) * cross(line.a, zero);
  side_ = cross(line.a, out_);
  const std::array e{out_, side_};
  Curve on_line(3);
  for (int bits = 0; bits < 8; ++bits) {
    const int i = bits & 1;
    const int j = bits >> 1 & 1;
    const int k = bits >> 2;
    const double q0 = dot(e[i], f.bend(line.origin, e[j])) / 2;
    const double q1 = dot(line.a, f.third_of(e[i], e[j])) / 2;
    const Vec3 way = dot(e[k], f.third_of(e[i], e[j])) / 6 * line.a - q1 * e[k];
    way_[i + j + k] = way_[i + j + k] + way;
    moment_[i + j + k] = moment_[i + j + k] + cross(line.origin, way) + q0 * cross(line.a, e[k]);
    if (k == 0) on_line[i + j] = on_line[i + j] + lifted(q1 * line.origin - q0 * line.a, q1);
  }
  for (const Wall& wall : walls)
    sections_.push_back(wall.field.degree == 1 ? reduced(section(wall.field.linear, wall.field.constant))
                                               : Curve{});
  sections_.push_back(reduced(on_line));
  for (std::size_t i = 0; i < sections_.size(); ++i) {
    for (std::size_t j = 0; j < std::min(i, walls.size()); ++j) add_crossings(sections_[i], walls[j].field);
  }
  if (walls[0].field.degree == 2) add_tangents();

  const Polynomial height = along(sections_.back(), lifted(line.a, 0));
  const Polynomial weight = component(sections_.back(), 3);
  const double noise = 1e3 * rounding * std::pow(size_of(sections_.back()), 2);
  if (sections_.back().size() == 3)
    pinches_ = roots_of(height.prime() * weight - height * weight.prime(), [&](double) { return noise; });
  for (const double t : pinches_) events_.push_back({t, false});
  std::ranges::sort(events_, {}, &Event::t);
}

Fan::Curve Fan::section(const Vec3& normal, double constant) const {
  Curve curve;
  for (std::size_t i = 0; i < way_.size(); ++i)
    curve.push_back(lifted(cross(normal, moment_[i]) - constant * way_[i], dot(normal, way_[i])));
  return curve;
}

/// Without the factors at which a whole ruling lies in the wall, or is the double line.
Fan::Curve Fan::reduced(Curve curve) {
  const double floor = rounding * size_of(curve);
  const Noise noise = [&](double t) { return precision_.snap * norm(evaluate(way_, t)) + floor; };
  const auto common_root = [&]() -> std::optional<double> {
    std::optional<double> best;
    double least = 3;
    for (int k = 0; k < 4; ++k) {
      for (const double t : roots_of(component(curve, k), noise)) {
        const Vec4 value = evaluate(curve, t);
        const double miss = std::sqrt(dot(value, value)) / noise(t);
        if (miss < least) std::tie(least, best) = std::pair(miss, t);
      }
    }
    return best;
  };
  while (const auto root = common_root()) {
    for (std::size_t i = curve.size() - 1; i > 0; --i) curve[i - 1] = curve[i - 1] + *root * curve[i];
    curve.erase(curve.begin());
    events_.push_back({*root, true});
  }
  return curve;
}

void Fan::add_crossings(const Curve& curve, const Field& wall) {
  const Polynomial weight = component(curve, 3);
  Polynomial value = along(curve, lifted(wall.linear, wall.constant));
  if (wall.degree == 2) {
    value = -1.0 * weight * weight;
    for (int k = 0; k < 3; ++k) value += component(curve, k) * component(curve, k);
  }
  const double floor = rounding * std::pow(size_of(curve), wall.degree);
  const Noise noise = [&](double t) {
    return precision_.snap * std::pow(std::abs(weight(t)), wall.degree) + floor;
  };
  for (const double t : roots_of(value, noise)) events_.push_back({t, false});
}

/// The rulings that touch the unit sphere.
void Fan::add_tangents() {
  const Polynomial length = squared(way_);
  const Polynomial moment = squared(moment_);
  const Noise noise = [&](double t) {
    return precision_.snap * length(t) + rounding * (length(1) + length(-1));
  };
  for (const double t : roots_of(length - moment, noise)) events_.push_back({t, false});
}

double Fan::clearance() const {
  double least = reach - 1;
  for (const Event& event : events_) least = std::min(least, std::abs(std::abs(event.t) - 1));
  return least;
}

Vec3 Fan::direction(double t) const { return normalized(evaluate(way_, t)); }

/// The ruling's point nearest to the origin.
Vec3 Fan::foot(double t) const {
  const Vec3 way = evaluate(way_, t);
  return cross(way, evaluate(moment_, t)) / dot(way, way);
}

Vec3 Fan::end_point(int end, int side, double t) const {
  if (end == at_double_line) return projected(evaluate(sections_.back(), t));
  const Vec3 middle = foot(t);
  // Where the ruling is nearly in the wall, rounding must move the point only along it.
  if (walls_[end].field.degree == 1)
    return middle + dot(projected(evaluate(sections_[end], t)), direction(t)) * direction(t);
  const double square = 1 - dot(middle, middle);
  return middle +
         (square < 2 * precision_.snap ? 0 : (side == 0 ? -1 : 1) * std::sqrt(square)) * direction(t);
}

double Fan::parameter_of(const Vec3& point) const {
  return dot(point - line_.origin, side_) / dot(point - line_.origin, out_);
}

Patch Fan::patch(const Vec3& up) const {
  Patch result{3, 1};
  const Curve base = section(up, 0);
  for (std::size_t i = 0; i < way_.size(); ++i) result.c[i] = {base[i], lifted(way_[i], 0)};
  return result;
}

std::optional<std::array<int, 2>> Fan::ends_at(double t) const {
  const Vec3 middle = foot(t);
  const Vec3 way = direction(t);
  if (!(norm(middle) < 2)) return std::nullopt;
  std::array<int, 2> ends{};
  std::array<double, 2> heights{-4, 4};
  bool outside = false;
  const auto limit = [&](int end, int side, double height) {
    // The double line comes last, and wins a tie.
    const double margin = end == at_double_line ? -precision_.corner() : precision_.snap;
    if ((side == 0 ? height - heights[0] : heights[1] - height) > margin)
      std::tie(ends[side], heights[side]) = std::pair(end, height);
  };
  const auto clip = [&](int end, const Field& plane) {
    const double slope = dot(plane.linear, way);
    if (std::abs(slope) > 1e-14) return limit(end, slope < 0 ? 0 : 1, -plane.value(middle) / slope);
    outside = outside || plane.value(middle) > 0;
  };
  for (int i = 0; i < std::ssize(walls_); ++i) {
    if (walls_[i].field.degree == 1) {
      clip(i, walls_[i].field);
      continue;
    }
    const double half = std::sqrt(std::max(0.0, 1 - dot(middle, middle)));
    limit(i, 0, -half);
    limit(i, 1, half);
  }
  clip(at_double_line, Field::plane(-normalized(out_ + t * side_), line_.origin));
  return outside || heights[1] - heights[0] < precision_.corner() ? std::nullopt : std::optional(ends);
}

std::vector<Strip> Fan::strips() const {
  std::vector<Event> events{{-1, true}};
  for (const Event& event : events_) {
    if (std::abs(event.t) >= 1) continue;
    // A ruling in a wall is found most accurately as such.
    if (event.t - events.back().t > 10 * precision_.snap) {
      events.push_back(event);
    } else if (event.breaks) {
      events.back() = event;
    }
  }
  events.push_back({1, true});
  std::vector<Strip> found;
  for (std::size_t i = 1; i < events.size(); ++i) {
    const double t = events[i - 1].t;
    const auto ends = ends_at((t + events[i].t) / 2);
    if (!ends) continue;
    Strip strip{t, events[i].t, *ends, !events[i - 1].breaks && !found.empty() && found.back().last == t};
    // Past a pinch point the double line would be run along twice.
    if (std::ranges::count(*ends, at_double_line) > 0 && std::ranges::any_of(pinches_, [&](double pinch) {
          return std::abs(pinch - t) < 20 * precision_.snap;
        }))
      strip.continues = false;
    const auto at = [&](const Strip& of, int side) { return end_point(of.ends[side], side, t); };
    const auto same = [&](const Vec3& a, const Vec3& b) { return norm(a - b) < precision_.corner(); };
    strip.continues = strip.continues && same(at(strip, 0), at(found.back(), 0)) &&
                      same(at(strip, 1), at(found.back(), 1)) && !same(at(strip, 0), at(strip, 1));
    found.push_back(strip);
  }
  return found;
}

}  // namespace cubica::cover
