#include "cover/spoke.hpp"

#include <algorithm>

#include "bezier/bernstein.hpp"

namespace cubica::cover {
namespace {

/// The next of evenly spaced values, by the polynomial through the last few.
Uv continued(const std::vector<Uv>& row, int most) {
  const int count = std::min(static_cast<int>(row.size()), most);
  Uv next;
  for (int k = 1; k <= count; ++k)
    next = next + (k % 2 == 1 ? 1 : -1) * binomial(count, k) * row[row.size() - k];
  return next;
}

/// A curve that starts at rest gets a little speed, as modelers sort the edges at a vertex by their tangents.
void set_going(std::vector<Vec3>& poles, const Vec3& step) {
  for (int i = 1; i < std::ssize(poles) - 1; ++i) {
    const Vec3 offset = poles[i] - poles[0];
    const double progress = dot(offset, step) / dot(step, step);
    if (progress > 4 * i && norm(cross(offset, step)) < 0.1 * dot(offset, step)) return;
    poles[i] = poles[0] + std::max<double>(i, progress) * step;
  }
}

class Spoke {
 public:
  Spoke(const Edge& edge, const Track& sector, double tolerance)
      : edge_(edge),
        inward_(sector.uvs.back().x < sector.uvs.front().x),
        center_(inward_ ? edge.points.back() : edge.points.front()),
        tolerance_(tolerance) {
    const Vec3 way = normalized(outer(edge.points) - center_);
    const auto on_line = [&](const Vec3& p) { return norm(cross(p - center_, way)) < tolerance / 100; };
    if (std::ranges::all_of(edge.points, on_line)) {
      // A wall may touch the surface all along a line.
      walls_ = {Field::plane(perpendicular(way), center_),
                Field::plane(cross(way, perpendicular(way)), center_)};
      return;
    }
    for (const Field* support : edge.supports) {
      if (support->degree < 3) walls_.push_back(*support);
    }
  }

  /// With the radius as that power of the parameter. The error is infinite if the edge is lost on the way.
  ModelEdge fit(std::vector<Track>& tracks, int spans, int power) const {
    ModelEdge result{.from = edge_.from, .to = edge_.to, .error = HUGE_VAL};
    std::vector<Vec3> points;
    std::vector<std::vector<Uv>> uvs(tracks.size());
    for (std::size_t k = 0; k < tracks.size(); ++k) {
      if (!tracks[k].in_sector) continue;
      uvs[k] = along_sector(tracks[k], spans, power);
      points.clear();
      for (const Uv& uv : uvs[k]) points.push_back(tracks[k].chart->at(uv).point);
    }
    points.front() = outer(edge_.points);
    points.back() = center_;
    for (std::size_t k = 0; k < tracks.size(); ++k) {
      while (uvs[k].size() < points.size()) {
        const Uv guess = uvs[k].empty() ? outer(tracks[k].uvs) : uvs[k].back();
        const auto uv = tracks[k].chart->invert(points[uvs[k].size()], guess, tolerance_, least_damping);
        if (!uv) return result;
        uvs[k].push_back(*uv);
      }
    }

    const double length = norm(points.front() - center_);
    for (int i = 0; i <= spans; ++i) result.knots.push_back(length * i / spans);
    const QuasiInterpolant spline(result.knots, curve_degree);
    const auto is_clear = [&](const Vec3& p) { return norm(p - center_) > 1e-4 * length; };
    const std::size_t near = std::ranges::count_if(points, is_clear) - 1;
    const double share = tolerance_ / 50 / norm(points[near] - center_);
    const auto poles_for = [&](const std::vector<Vec3>& row, bool stalls) {
      std::vector<Vec3> poles = spline.poles({row.rbegin(), row.rend()});
      if (stalls) set_going(poles, share * (row[near] - row.back()));
      if (inward_) std::ranges::reverse(poles);
      return poles;
    };
    result.poles = poles_for(points, true);
    for (std::size_t k = 0; k < tracks.size(); ++k)
      tracks[k].coedge->poles = poles_for(uvs[k], !tracks[k].in_sector);
    result.error = 0;
    for (int i = 0; i < spans; ++i)
      result.error = std::max(result.error, span_error(spline, result, tracks, i));
    return result;
  }

 private:
  [[nodiscard]] const Vec3& outer(const std::vector<Vec3>& row) const {
    return inward_ ? row.front() : row.back();
  }

  /// From the outer end on.
  [[nodiscard]] std::vector<Uv> along_sector(const Track& track, int spans, int power) const {
    std::vector<Uv> uvs{outer(track.uvs)};
    for (int i = spans - 1; i >= 0; --i) {
      const Uv guess{uvs[0].x * std::pow(static_cast<double>(i) / spans, power),
                     continued(uvs, i > 0 ? 2 : 5).y, 0};
      uvs.push_back(onto_walls(*track.chart, guess));
    }
    return uvs;
  }

  /// Along v, as far as rounding lets the walls tell. They are taken to pass through the centre.
  [[nodiscard]] Uv onto_walls(const Chart& chart, Uv uv) const {
    for (int iteration = 0; iteration < 20; ++iteration) {
      const Jet jet = chart.at(uv);
      double pull = 0;
      double stiffness = 0;
      for (const Field& wall : walls_) {
        const double slope = dot(wall.gradient(jet.point), jet.dv);
        pull += slope * dot(wall.gradient(0.5 * (jet.point + center_)), jet.point - center_);
        stiffness += slope * slope;
      }
      if (!(stiffness > 1e-22) || pull * pull < 1e-30 * stiffness) break;
      uv.y -= std::clamp(pull / stiffness, -0.05, 0.05);
    }
    return uv;
  }

  const Edge& edge_;
  bool inward_;
  Vec3 center_;
  double tolerance_;
  std::vector<Field> walls_;
};

}  // namespace

ModelEdge fit_spoke(const Edge& edge, std::vector<Track>& tracks, const Precision& precision) {
  const Spoke spoke(edge, *std::ranges::find_if(tracks, &Track::in_sector), precision.tolerance);
  // A wall that touches a curve at radius zero gives an edge that is smooth only in the radius's square root.
  for (const int power : {1, 2}) {
    for (int spans = 8; spans <= 200; spans += spans / 2) {
      ModelEdge result = spoke.fit(tracks, spans, power);
      if (result.error < precision.tolerance / 2) return result;
    }
  }
  throw Failure("a curve into a singular point does not reach the tolerance");
}

}  // namespace cubica::cover
