#include "cover/chart.hpp"

#include <algorithm>
#include <numbers>

#include "cover/fit.hpp"

namespace cubica::cover {
namespace {

using Kind = Elementary::Kind;

class ElementaryChart : public Chart {
 public:
  explicit ElementaryChart(const Elementary& shape) : shape_(shape) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    const Elementary& s = shape_;
    const Vec3 y = cross(s.z, s.x);
    if (s.kind == Kind::plane) return {s.origin + uv.x * s.x + uv.y * y, s.x, y};
    const Vec3 out = std::cos(uv.x) * s.x + std::sin(uv.x) * y;
    const Vec3 around = cross(s.z, out);
    if (s.kind == Kind::sphere) {
      const double c = s.radius * std::cos(uv.y);
      const double h = s.radius * std::sin(uv.y);
      return {s.origin + c * out + h * s.z, c * around, c * s.z - h * out};
    }
    const Vec3 ruling = std::sin(s.angle) * out + std::cos(s.angle) * s.z;
    return {s.origin + s.radius * out + uv.y * ruling, (s.radius + uv.y * std::sin(s.angle)) * around,
            ruling};
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool /*affine*/) const override {
    if (rect.high.x - rect.low.x > 5.5) return nullptr;
    if (shape_.kind == Kind::sphere && std::max(-rect.low.y, rect.high.y) > 1.4) return nullptr;
    // Turn the seam away from the face.
    const Uv turn{(rect.low.x + rect.high.x) / 2 - std::numbers::pi, 0, 0};
    Elementary turned = shape_;
    turned.x = std::cos(turn.x) * shape_.x + std::sin(turn.x) * cross(shape_.z, shape_.x);
    for (Uv& uv : uvs) uv = uv - turn;
    rect = {rect.low - turn, rect.high - turn};
    return std::make_shared<ElementaryChart>(turned);
  }

  [[nodiscard]] std::optional<Surface> surface(double /*tolerance*/) const override { return shape_; }

 private:
  Elementary shape_;
};

/// The base curve is a graph over its tangent at `point`.
class ConeChart : public Chart {
 public:
  ConeChart(const Field& f, const Vec4& vertex, const Vec3& point)
      : f_(f),
        vertex_(vertex),
        point_(point),
        normal_(normalized(f.gradient(point))),
        tangent_(normalized(cross(normal_, ruling(point)))) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    const Uv own = rect_.at(uv.x, uv.y);
    const Uv size = rect_.high - rect_.low;
    const auto [base, velocity] = base_at(own.y);
    return {base + own.x * ruling(base), size.x * ruling(base), size.y * (1 - own.x * vertex_[3]) * velocity};
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool /*affine*/) const override {
    auto chart = std::make_shared<ConeChart>(*this);
    chart->rect_ = {rect_.at(rect.low.x, rect.low.y), rect_.at(rect.high.x, rect.high.y)};
    to_unit_square(rect, uvs);
    return chart;
  }

  [[nodiscard]] std::optional<Surface> surface(double tolerance) const override {
    for (int spans = 8; spans <= 256; spans *= 2) {
      SplineNet net{{0, 1}, {}, {}};
      for (int i = 0; i <= spans; ++i) net.knots_v.push_back(static_cast<double>(i) / spans);
      const QuasiInterpolant fit(net.knots_v, 4);
      bool good = true;
      for (const double u : {0.0, 1.0}) {
        std::vector<Vec3> points;
        for (const double v : net.knots_v) points.push_back(at({u, v, 0}).point);
        const std::vector<Vec3> poles = fit.poles(points);
        for (int i = 0; i < spans; ++i)
          good = good && norm(fit.at(poles, i, 0.5) - at({u, (i + 0.5) / spans, 0}).point) < tolerance;
        auto& row = net.poles.emplace_back();
        for (const Vec3& pole : poles) row.push_back(lifted(pole));
      }
      if (good) return net;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Vec3 ruling(const Vec3& p) const { return spatial(vertex_) - vertex_[3] * p; }

  /// Not finite where the curve is too steep.
  [[nodiscard]] std::pair<Vec3, Vec3> base_at(double v) const {
    constexpr int steps = 4;
    Vec3 p = point_;
    Vec3 velocity = tangent_;
    for (int i = 0; i < steps; ++i) {
      p = p + v / steps * velocity;
      double change = 1;
      for (int k = 0; k < 8 && std::abs(change) > 1e-13; ++k) {
        const Vec3 gradient = f_.gradient(p);
        change = f_.value(p) / dot(gradient, normal_);
        p = p - change * normal_;
        velocity = tangent_ - dot(gradient, tangent_) / dot(gradient, normal_) * normal_;
      }
      if (!(std::abs(change) < 1e-11 && norm(velocity) < 1.5)) return {NAN * p, velocity};
    }
    return {p, velocity};
  }

  const Field& f_;
  Vec4 vertex_;
  Vec3 point_, normal_, tangent_;
  Rect rect_;
};

}  // namespace

Anchored elementary_chart(Elementary shape, const Vec3& point, const Vec3& turn) {
  Uv uv;
  if (shape.kind == Kind::plane) {
    shape.origin = point;
    shape.x = perpendicular(shape.z);
  } else if (shape.kind == Kind::sphere) {
    shape.z = normalized(turn);
    shape.x = normalized(cross(cross(shape.z, point - shape.origin), shape.z));
    uv.y = std::atan2(dot(point - shape.origin, shape.z), dot(point - shape.origin, shape.x));
  } else {
    const double height = dot(point - shape.origin, shape.z);
    shape.origin = shape.origin + height * shape.z;
    shape.x = normalized(point - shape.origin);
    if (height < 0) shape.z = -shape.z;
    if (shape.kind == Kind::cone) shape.radius = std::abs(height) * std::tan(shape.angle);
  }
  return {std::make_shared<ElementaryChart>(shape), point, uv};
}

Anchored cone_chart(const Field& f, const Vec4& vertex, const Vec3& point) {
  return {std::make_shared<ConeChart>(f, vertex, point), point, {}};
}

std::optional<Uv> Chart::invert(const Vec3& point, Uv guess, double slack, double damping) const {
  double before = HUGE_VAL;
  Uv best = guess;
  for (int iteration = 0; iteration < 50; ++iteration) {
    const Jet jet = at(guess);
    const Vec3 miss = point - jet.point;
    const double distance = norm(miss);
    if (!(distance < 0.7 * before)) break;
    before = distance;
    best = guess;
    if (distance < 1e-13) break;
    const double floor = damping * (dot(jet.du, jet.du) + dot(jet.dv, jet.dv));
    const double e = dot(jet.du, jet.du) + floor;
    const double f = dot(jet.du, jet.dv);
    const double g = dot(jet.dv, jet.dv) + floor;
    const double a = dot(miss, jet.du);
    const double b = dot(miss, jet.dv);
    guess = guess + Uv{g * a - f * b, e * b - f * a, 0} / (e * g - f * f);
  }
  return before <= slack ? std::optional(best) : std::nullopt;
}

void to_unit_square(Rect& rect, std::vector<Uv>& uvs) {
  const Uv size = rect.high - rect.low;
  for (Uv& uv : uvs) uv = {(uv.x - rect.low.x) / size.x, (uv.y - rect.low.y) / size.y, 0};
  rect = {};
}

Rect rect_around(const std::vector<Uv>& uvs, bool pinched) {
  Rect rect{uvs[0], uvs[0]};
  for (int axis = 0; axis < 2; ++axis) {
    double& low = rect.low[axis];
    double& high = rect.high[axis];
    double sag = 0;
    for (std::size_t i = 1; i < uvs.size(); ++i) {
      low = std::min(low, uvs[i][axis]);
      high = std::max(high, uvs[i][axis]);
      sag = std::max(sag, std::abs(uvs[i][axis] - uvs[i - 1][axis]) / 8);
    }
    const double size = high - low;
    const auto is_pinch = [&](double side) {
      return pinched &&
             std::abs(uvs.front()[axis] - side) + std::abs(uvs.back()[axis] - side) < 1e-9 * size &&
             norm(uvs.front() - uvs.back()) > 1e-4 * size;
    };
    low -= is_pinch(low) ? 0 : 0.01 * size + sag;
    high += is_pinch(high) ? 0 : 0.01 * size + sag;
  }
  return rect;
}

std::vector<Uv> pull_back(const Anchored& anchored, const std::vector<Vec3>& points, bool pinched,
                          double slack, int substeps) {
  const auto last = static_cast<std::ptrdiff_t>(points.size()) - 1;
  const auto nearest = std::min_element(
      points.begin() + 1, points.end() - 1,
      [&](const Vec3& a, const Vec3& b) { return norm(a - anchored.point) < norm(b - anchored.point); });
  const std::ptrdiff_t start = nearest - points.begin();
  std::vector<Uv> uvs(points.size());
  const auto settle = [&](std::ptrdiff_t i, const Uv& guess, double damping) {
    const auto found = anchored.chart->invert(points[i], guess, slack, damping);
    if (found) uvs[i] = *found;
    return found.has_value();
  };
  const auto step = [&](std::ptrdiff_t i, const Vec3& from, Uv uv) {
    if (settle(i, uv, least_damping)) return true;
    for (int k = 1; k < substeps; ++k) {
      uv = anchored.chart
               ->invert(from + static_cast<double>(k) / substeps * (points[i] - from), uv, HUGE_VAL,
                        least_damping)
               .value_or(uv);
    }
    return substeps > 1 && settle(i, uv, least_damping);
  };
  if (!step(start, anchored.point, anchored.uv)) return {};
  const std::ptrdiff_t spare = pinched ? 1 : 0;
  for (std::ptrdiff_t i = start + 1; i <= last - spare; ++i) {
    if (!step(i, points[i - 1], uvs[i - 1])) return {};
  }
  for (std::ptrdiff_t i = start - 1; i >= spare; --i) {
    if (!step(i, points[i + 1], uvs[i + 1])) return {};
  }
  for (const auto& [i, way] : {std::pair<std::ptrdiff_t, int>(0, 1), std::pair(last, -1)}) {
    if (!pinched) break;
    const double ratio = norm(points[i] - points[i + way]) / norm(points[i + way] - points[i + 2 * way]);
    const Uv guess = uvs[i + way] + ratio * (uvs[i + way] - uvs[i + 2 * way]);
    // Damping keeps the guess's place along the segment. At a pinch point there is none.
    const bool found = settle(i, guess, 1e-5) && norm(anchored.chart->at(uvs[i]).point - points[i]) < 1e-12;
    if (!found && !settle(i, guess, least_damping)) return {};
  }
  return uvs;
}

}  // namespace cubica::cover
