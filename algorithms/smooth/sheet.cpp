#include "smooth/sheet.hpp"

#include <algorithm>
#include <tuple>

namespace cubica::smooth {
namespace {

constexpr double rounding = 1e-11;
constexpr int max_halvings = 400;

struct Ranges {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  double least_slope = HUGE_VAL;
};

Ranges ranges_of(const cover::Field& f, const Vec3& direction, const Simplex& p) {
  Ranges ranges;
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = i; j < p.size(); ++j) {
      const Vec4 gradient = f.polar(lifted(p[i]), lifted(p[j]));
      ranges.least_slope = std::min(dot(spatial(gradient), direction), ranges.least_slope);
      for (std::size_t k = j; k < p.size(); ++k) {
        const double value = dot(gradient, lifted(p[k])) / 3;
        if (!std::isfinite(value)) return {-HUGE_VAL, HUGE_VAL, -HUGE_VAL};
        ranges.least = std::min(ranges.least, value);
        ranges.most = std::max(ranges.most, value);
      }
    }
  }
  return ranges;
}

/// Halves the longest edge until each part passes.
template <class Test>
bool holds_in_parts(const Simplex& whole, const Test& passes) {
  std::vector<Simplex> pending{whole};
  for (int halvings = 0; !pending.empty();) {
    Simplex p = std::move(pending.back());
    pending.pop_back();
    if (passes(p)) continue;
    if (++halvings > max_halvings) return false;
    std::size_t a = 0;
    std::size_t b = 1;
    for (std::size_t i = 0; i < p.size(); ++i) {
      for (std::size_t j = i + 1; j < p.size(); ++j) {
        if (norm(p[i] - p[j]) > norm(p[a] - p[b])) std::tie(a, b) = std::pair(i, j);
      }
    }
    for (const std::size_t moved : {a, b}) pending.emplace_back(p)[moved] = 0.5 * (p[a] + p[b]);
  }
  return true;
}

}  // namespace

bool keeps_sign(const cover::Field& f, double sign, const Simplex& simplex) {
  bool refuted = false;
  return holds_in_parts(simplex,
                        [&](const Simplex& part) {
                          refuted = refuted || std::ranges::any_of(part, [&](const Vec3& p) {
                                      return sign * f.value(p) < -rounding;
                                    });
                          const Ranges ranges = ranges_of(f, {}, part);
                          return refuted || (sign > 0 ? ranges.least : -ranges.most) >= -rounding;
                        }) &&
         !refuted;
}

bool rises(const cover::Field& f, const Vec3& direction, const Simplex& simplex) {
  return holds_in_parts(simplex, [&](const Simplex& part) {
    const Ranges ranges = ranges_of(f, direction, part);
    return ranges.least_slope > rounding || ranges.least > rounding || ranges.most < -rounding;
  });
}

}  // namespace cubica::smooth
