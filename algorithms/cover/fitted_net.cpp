#include "cover/fitted_net.hpp"

#include <algorithm>
#include <numeric>

#include "bezier/vector4.hpp"
#include "cover/fit.hpp"

namespace cubica::cover {
namespace {

constexpr int degree = 4;
constexpr std::size_t max_spans = 200;
/// The error is largest this far from either end of a span.
constexpr double peak = 0.24;

using Curve = std::function<Vec3(double)>;
using Tolerance = std::function<double(const Vec3&)>;
using Map = std::function<Vec3(double, double)>;

/// Splines through points at the averages of the knots. That system is banded, and needs no pivoting.
class Interpolant {
 public:
  explicit Interpolant(const std::vector<double>& knots) : spline_(knots, degree), knots_(knots) {
    const int spans = static_cast<int>(knots.size()) - 1;
    std::vector<Vec3> unit(spans + degree);
    for (int pole = 0; pole < spans + degree; ++pole) {
      double site = 0;
      for (int k = 0; k < degree; ++k) site += knots[std::clamp(pole - k, 0, spans)] / degree;
      sites_.push_back(site);
      const int span =
          static_cast<int>(std::upper_bound(knots.begin(), knots.end() - 1, site) - knots.begin()) - 1;
      Row& row = rows_.emplace_back();
      for (int other = span; other <= span + degree; ++other) {
        unit[other].x = 1;
        row[degree + other - pole] =
            spline_.at(unit, span, (site - knots[span]) / (knots[span + 1] - knots[span])).x;
        unit[other].x = 0;
      }
      // Gauss's factors take the places that they clear.
      for (int k = std::max(0, degree - pole); k < degree; ++k) {
        const Row& above = rows_[pole - degree + k];
        row[k] /= above[degree];
        for (int j = 1; j <= degree; ++j) row[k + j] -= row[k] * above[degree + j];
      }
    }
  }

  [[nodiscard]] const std::vector<double>& sites() const { return sites_; }
  [[nodiscard]] int spans() const { return static_cast<int>(knots_.size()) - 1; }
  [[nodiscard]] double place(int span, double share) const {
    return std::lerp(knots_[span], knots_[span + 1], share);
  }
  [[nodiscard]] Vec3 at(const std::vector<Vec3>& poles, int span, double share) const {
    return spline_.at(poles, span, share);
  }

  /// From the points at the sites.
  [[nodiscard]] std::vector<Vec3> poles(std::vector<Vec3> points) const {
    const int count = static_cast<int>(points.size());
    // Taken from the first point, a side that is all one point stays so to the last digit.
    const Vec3 base = points[0];
    for (int i = 0; i < count; ++i) {
      points[i] = points[i] - base;
      for (int j = 1; j <= std::min(i, degree); ++j)
        points[i] = points[i] - rows_[i][degree - j] * points[i - j];
    }
    for (int i = count - 1; i >= 0; --i) {
      for (int j = 1; j <= degree && i + j < count; ++j)
        points[i] = points[i] - rows_[i][degree + j] * points[i + j];
      points[i] = points[i] / rows_[i][degree];
    }
    for (Vec3& point : points) point = point + base;
    return points;
  }

  [[nodiscard]] std::vector<Vec3> poles(const Curve& curve) const {
    std::vector<Vec3> points(sites_.size());
    std::ranges::transform(sites_, points.begin(), curve);
    return poles(points);
  }

  /// Raises each span's error to that on this curve. Each direction gets half of the tolerance, which is the
  /// unit.
  void measure(const Curve& curve, const Tolerance& tolerance, std::vector<double>& errors) const {
    const std::vector<Vec3> own = poles(curve);
    for (int i = 0; i < std::ssize(errors); ++i) {
      for (const double share : {peak, 1 - peak}) {
        const Vec3 point = curve(place(i, share));
        const double miss = 2 * norm(spline_.at(own, i, share) - point) / tolerance(point);
        errors[i] = std::isnan(miss) ? HUGE_VAL : std::max(errors[i], miss);
      }
    }
  }

 private:
  /// The diagonal is in the middle.
  using Row = std::array<double, 2 * degree + 1>;

  QuasiInterpolant spline_;
  std::vector<double> knots_, sites_;
  std::vector<Row> rows_;
};

/// Knots that share out the spans' needs evenly. None if they are too many.
std::vector<double> knots_by(const std::vector<double>& knots, const std::vector<double>& needs,
                             std::size_t least) {
  const double total = std::reduce(needs.begin(), needs.end());
  if (!(total < 2 * max_spans) || least > max_spans) return {};
  const std::size_t spans = std::clamp(static_cast<std::size_t>(total) + 1, least, max_spans);
  std::vector<double> result{0};
  double before = 0;
  for (std::size_t i = 0; i < needs.size(); before += needs[i++]) {
    const auto next = [&] {
      return total * static_cast<double>(result.size()) / static_cast<double>(spans) - before;
    };
    while (result.size() < spans && next() < needs[i])
      result.push_back(std::lerp(knots[i], knots[i + 1], next() / needs[i]));
  }
  result.push_back(1);
  return result;
}

/// For the first parameter, as judged along the lines at these values of the second.
std::vector<double> knots_for(const Map& map, const std::vector<double>& lines, const Tolerance& tolerance) {
  std::vector<double> knots{0, 0.25, 0.5, 0.75, 1};
  for (int round = 0; round < 12 && !knots.empty(); ++round) {
    const Interpolant fit(knots);
    std::vector<double> errors(knots.size() - 1);
    for (const double line : lines) fit.measure([&](double t) { return map(t, line); }, tolerance, errors);
    if (std::ranges::max(errors) < 1) return knots;
    // An error goes with the fifth power of its span. Where it changes its sign it only seems small.
    std::vector<double> needs(errors.size());
    for (std::size_t i = 0; i < errors.size(); ++i) {
      const double around = std::max(errors[i - (i > 0 ? 1 : 0)], errors[std::min(i + 1, errors.size() - 1)]);
      needs[i] = std::max(std::pow(2 * std::max(errors[i], around / 2), 0.2), 0.7);
    }
    knots = knots_by(knots, needs, errors.size() + (round < 3 ? 0 : 1 + errors.size() / 16));
  }
  return {};
}

/// By place in v, the poles along u.
using Columns = std::vector<std::vector<Vec3>>;

Columns poles_for(const Map& map, const Interpolant& in_u, const Interpolant& in_v) {
  Columns columns(in_v.sites().size());
  for (const double u : in_u.sites()) {
    const std::vector<Vec3> poles = in_v.poles([&](double v) { return map(u, v); });
    for (std::size_t j = 0; j < poles.size(); ++j) columns[j].push_back(poles[j]);
  }
  for (std::vector<Vec3>& column : columns) column = in_u.poles(column);
  return columns;
}

struct Miss {
  /// In tolerances.
  double error = 0;
  double u = 0;
  double v = 0;
};

/// From a point in each cell of the net, as the lines may have passed a sharp feature by.
Miss worst_miss(const Map& map, const Tolerance& tolerance, const Columns& columns, const Interpolant& in_u,
                const Interpolant& in_v) {
  Miss worst;
  std::vector<Vec3> row(columns.size());
  for (int i = 0; i < in_u.spans(); ++i) {
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = in_u.at(columns[j], i, peak);
    for (int j = 0; j < in_v.spans(); ++j) {
      Miss miss{0, in_u.place(i, peak), in_v.place(j, peak)};
      const Vec3 point = map(miss.u, miss.v);
      miss.error = norm(in_v.at(row, j, peak) - point) / tolerance(point);
      if (std::isnan(miss.error)) return {HUGE_VAL};
      if (miss.error > worst.error) worst = miss;
    }
  }
  return worst;
}

}  // namespace

std::optional<SplineNet> fitted_net(const Map& map, const Tolerance& tolerance) {
  std::vector<double> us{0, 0.17, 0.33, 0.5, 0.67, 0.83, 1};
  std::vector<double> vs = us;
  for (int round = 0; round < 3; ++round) {
    SplineNet net{knots_for(map, vs, tolerance), {}, {}};
    if (net.knots_u.empty()) break;
    net.knots_v = knots_for([&](double v, double u) { return map(u, v); }, us, tolerance);
    if (net.knots_v.empty()) break;
    const Interpolant in_u(net.knots_u);
    const Interpolant in_v(net.knots_v);
    const Columns columns = poles_for(map, in_u, in_v);
    const Miss worst = worst_miss(map, tolerance, columns, in_u, in_v);
    if (worst.error <= 1) {
      net.poles.resize(in_u.sites().size());
      for (const std::vector<Vec3>& column : columns) {
        for (std::size_t i = 0; i < column.size(); ++i) net.poles[i].push_back(lifted(column[i]));
      }
      return net;
    }
    if (worst.error > 1e3) break;
    us.push_back(worst.u);
    vs.push_back(worst.v);
  }
  return std::nullopt;
}

}  // namespace cubica::cover
