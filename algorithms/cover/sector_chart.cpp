#include "cover/sector_chart.hpp"

#include <algorithm>
#include <complex>
#include <numbers>

#include "cover/fitted_net.hpp"
#include "cover/trace.hpp"

namespace cubica::cover {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// A smooth closed curve on the unit sphere near a traced one: the start of its Fourier series.
class Guide {
 public:
  explicit Guide(const std::vector<Vec3>& closed) {
    std::vector<double> lengths{0};
    for (std::size_t i = 1; i < closed.size(); ++i)
      lengths.push_back(lengths.back() + norm(closed[i] - closed[i - 1]));
    for (std::size_t i = 1; i < closed.size(); ++i) {
      const double share = (lengths[i] - lengths[i - 1]) / lengths.back();
      const double angle = turn * (lengths[i] / lengths.back() - share / 2);
      for (int k = 0; k < harmonics; ++k) {
        const Vec3 part = (k == 0 ? 0.5 : 1) * share * (closed[i] + closed[i - 1]);
        cosines_[k] = cosines_[k] + std::cos(k * angle) * part;
        sines_[k] = sines_[k] + std::sin(k * angle) * part;
      }
    }
  }

  /// Its point, its tangent, and the direction across it.
  [[nodiscard]] Mat3 frame(double angle) const {
    Vec3 point;
    Vec3 velocity;
    const std::complex<double> step = std::polar(1.0, angle);
    std::complex<double> wave = 1;
    for (int k = 0; k < harmonics; ++k, wave *= step) {
      point = point + wave.real() * cosines_[k] + wave.imag() * sines_[k];
      velocity = velocity + k * (wave.real() * sines_[k] - wave.imag() * cosines_[k]);
    }
    const Vec3 across = normalized(cross(point, velocity));
    return {normalized(point), cross(across, normalized(point)), across};
  }

 private:
  static constexpr int harmonics = 5;
  std::array<Vec3, harmonics> cosines_{}, sines_{};
};

class SectorChart : public Chart {
 public:
  SectorChart(const BlowUp& blow_up, const Guide& guide, double size)
      : blow_up_(blow_up), guide_(guide), size_(size) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    constexpr double step = 1e-4;
    const auto slope = [&](const Uv& way) {
      return (point_at(uv + step * way) - point_at(uv - step * way)) / (2 * step);
    };
    return {point_at(uv), slope({1, 0, 0}), slope({0, 1, 0})};
  }

  [[nodiscard]] std::optional<Uv> invert(const Vec3& point, Uv guess, double slack,
                                         double damping) const override {
    const Uv size = rect_.high - rect_.low;
    if (blow_up_.is_at(point)) return Uv{-rect_.low.x / size.x, guess.y, 0};
    const BlowUp::Polar polar = blow_up_.polar(point);
    const auto lead = [&](double angle) { return dot(polar.direction, guide_.frame(angle)[1]); };
    double angle = rect_.at(guess.x, guess.y).y;
    for (int iteration = 0; iteration < 30; ++iteration) {
      const double step = lead(angle) / std::max(1e6 * (lead(angle) - lead(angle + 1e-6)), 0.1);
      angle += std::clamp(step, -0.2, 0.2);
      if (std::abs(step) < 1e-13) break;
    }
    const Uv uv{(polar.radius - rect_.low.x) / size.x, (angle - rect_.low.y) / size.y, 0};
    // Near the blown-up point a little noise across a sheet moves the direction far.
    return norm(point_at(uv) - point) < 1e-13 ? uv : Chart::invert(point, uv, slack, damping);
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool affine) const override {
    if (affine) {
      // Where the loop meets the point is only roughly known yet.
      rect.low = {0, rect.low.y - 0.05, 0};
      rect.high.y += 0.05;
    }
    if (rect.high.y - rect.low.y > 0.9 * turn) return nullptr;
    auto chart = std::make_shared<SectorChart>(*this);
    chart->rect_ = rect;
    to_unit_square(rect, uvs);
    return chart;
  }

  [[nodiscard]] std::optional<Surface> surface(double tolerance) const override {
    // The rectangle may go on far past the face, where errors grow with the distance and do not matter.
    const auto allowed = [&](const Vec3& p) {
      return tolerance * std::max(1.0, norm(p - blow_up_.point()) / size_);
    };
    auto net = fitted_net([&](double u, double v) { return point_at({u, v, 0}); }, allowed);
    if (!net) return std::nullopt;
    return std::move(*net);
  }

 private:
  /// Not finite where the surface has strayed far from the guide.
  [[nodiscard]] Vec3 point_at(const Uv& uv) const {
    const Uv own = rect_.at(uv.x, uv.y);
    const auto [base, along, across] = guide_.frame(own.y);
    double angle = 0;
    for (int iteration = 0; iteration < 12 && std::abs(angle) < 0.6; ++iteration) {
      const Vec3 direction = std::cos(angle) * base + std::sin(angle) * across;
      const auto [value, gradient] = blow_up_.slope(own.x, direction);
      const double step = value / dot(gradient, cross(direction, along));
      if (std::abs(step) < 1e-14) return blow_up_.at(own.x, direction);
      angle -= step;
    }
    return NAN * base;
  }

  const BlowUp& blow_up_;
  Guide guide_;
  /// How far the face reaches from the point.
  double size_;
  Rect rect_;
};

}  // namespace

Anchored sector_chart(const BlowUp& blow_up, const std::vector<Vec3>& points) try {
  const Vec3& point = points[points.size() / 2];
  double reach = 0;
  double size = 0;
  for (const Vec3& p : points) {
    reach = std::max(reach, blow_up.polar(p).radius);
    size = std::max(size, 1.1 * norm(p - blow_up.point()));
  }
  const Field middle = blow_up.field_at(0.6 * reach);
  const Field sphere = Field::sphere({}, 1);
  const auto start = project(middle, sphere, blow_up.polar(point).direction);
  if (!start) return {};
  const auto chart =
      std::make_shared<SectorChart>(blow_up, Guide(follow(middle, sphere, *start, {*start}).points), size);
  const auto uv = chart->invert(point, {}, 1e-7, least_damping);
  return uv ? Anchored{chart, point, *uv} : Anchored{};
} catch (const Failure&) {
  return {};
}

}  // namespace cubica::cover
