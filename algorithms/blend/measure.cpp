#include "blend/measure.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "bezier/bernstein.hpp"
#include "blend/patch_data.hpp"

namespace cubica {
namespace {

/// A section and its rates of change in u, from the dual conic C·Cᵀ − U·Uᵀ − V·Vᵀ.
struct Slice {
  Vec3 area;  // The normal times the product of the semi-axes.
  Vec3 velocity;
  double growth;  // The logarithmic derivative of the radius.
};

Vec3 area_of(const Conic& c, double size) {
  const Vec3 x = spatial(c[0]);
  const Vec3 u = spatial(c[1]);
  const Vec3 v = spatial(c[2]);
  return -(c[0][3] * cross(u, v) + c[1][3] * cross(v, x) + c[2][3] * cross(x, u)) / (size * std::sqrt(size));
}

Vec4 center_of(const Conic& a, const Conic& b) { return a[0][3] * b[0] - a[1][3] * b[1] - a[2][3] * b[2]; }

double radius_at(const PatchData& patch, double u) {
  const Conic conic = patch.conic(u);
  return std::sqrt(norm(area_of(conic, center_of(conic, conic)[3])));
}

Slice slice_at(const PatchData& patch, double u) {
  const Conic conic = patch.conic(u);
  const Conic slope = patch.conic_slope(u);
  const Vec4 center = center_of(conic, conic);
  const Vec4 center_slope = center_of(conic, slope) + center_of(slope, conic);
  const Vec3 area = area_of(conic, center[3]);
  Vec3 area_slope = (-1.5 * center_slope[3] / center[3]) * area;
  for (int i = 0; i < 3; ++i) {
    Conic varied = conic;
    varied[i] = slope[i];
    area_slope = area_slope + area_of(varied, center[3]);
  }
  return {area, projected_derivative(center, center_slope), dot(area, area_slope) / (2 * dot(area, area))};
}

template <class Function>
double integral(const Function& function, double tolerance) {
  return boost::math::quadrature::gauss_kronrod<double, 21>::integrate(function, 0.0, 1.0, 12, tolerance);
}

double slope_at(const PatchData& patch, double u) {
  const Slice slice = slice_at(patch, u);
  return slice.growth * radius_at(patch, u) / dot(slice.velocity, normalized(slice.area));
}

/// slope·t·(1 − t)^p. The cubic has p = 2; more keeps the effect of a long tube's end under 30% of its
/// radius.
ValueAndSlope<double> flare(double radius, double slope, double length, double t) {
  if (slope == 0) return {0, 0};
  const double p = std::max(2.0, 1.25 * std::abs(slope) * length / radius);
  const double decay = slope * std::pow(std::max(1 - t, 0.0), p - 1);
  return {decay * t * (1 - t), decay * (1 - t - p * t)};
}

double volume_of(const std::vector<BlendPatch>& pieces) {
  double sum = 0;
  for (const BlendPatch& piece : pieces) {
    // Pappus: a moving plane figure sweeps its area times the advance of its centre.
    sum += integral(
        [&](double u) {
          const Slice slice = slice_at(piece.data(), u);
          return std::numbers::pi * dot(slice.area, slice.velocity);
        },
        1e-11);
  }
  return sum;
}

}  // namespace

Range range_of(const std::function<double(double)>& function) {
  constexpr int steps = 12;
  std::array<double, steps + 1> values{};
  for (int i = 0; i <= steps; ++i) values[i] = function(static_cast<double>(i) / steps);
  const auto lowest = [&](double sign) {
    const auto best = std::ranges::min_element(values, {}, [&](double value) { return sign * value; });
    const auto i = static_cast<double>(best - values.begin());
    const auto refined = boost::math::tools::brent_find_minima([&](double t) { return sign * function(t); },
                                                               std::max(0.0, i - 1) / steps,
                                                               std::min<double>(steps, i + 1) / steps, 14);
    return sign * std::min(refined.second, sign * *best);
  };
  return {lowest(1), lowest(-1)};
}

double RadiusLaw::at(double t) const {
  return std::lerp(from, to, t * t * (3 - 2 * t)) +
         length * (flare(from, from_slope, length, t).value - flare(to, to_slope, length, 1 - t).value);
}

double RadiusLaw::slope(double t) const {
  return 6 * t * (1 - t) * (to - from) / length + flare(from, from_slope, length, t).slope +
         flare(to, to_slope, length, 1 - t).slope;
}

Range RadiusLaw::range() const {
  if (length == 0) return {std::min(from, to), std::max(from, to)};
  return range_of([this](double t) { return at(t); });
}

Range radius_range(const PatchData& patch) {
  return range_of([&](double u) { return radius_at(patch, u); });
}

double excess(const Range& range, const Range& allowed) {
  const double fraction =
      std::max(range.high / allowed.high - 1, allowed.low > 0 ? 1 - range.low / allowed.low : 0);
  return fraction < 1e-12 ? 0 : fraction;  // What is left is rounding.
}

double volume(const Blend& blend) { return volume_of(blend.pieces) - volume_of(blend.bore); }

double bulge(const Blend& blend) {
  if (blend.pieces.empty()) return 0;
  const PatchData& first = blend.pieces.front().data();
  const PatchData& last = blend.pieces.back().data();
  RadiusLaw law{radius_at(first, 0), radius_at(last, 1), slope_at(first, 0), slope_at(last, 1), 0};
  const bool cones = std::abs(law.from_slope) + std::abs(law.to_slope) > 1e-8;
  Range range{law.from, law.from};
  for (const BlendPatch& piece : blend.pieces) {
    if (cones)
      law.length += integral([&](double u) { return norm(slice_at(piece.data(), u).velocity); }, 1e-4);
    const Range part = radius_range(piece.data());
    range = {std::min(range.low, part.low), std::max(range.high, part.high)};
  }
  return excess(range, law.range());
}

}  // namespace cubica
