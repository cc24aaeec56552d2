#include "quadric.hpp"

namespace cubica::solid {
namespace {

/// Newton's method, kept inside a bracket. `rises` tells the sign at the upper end.
double bracketed_root(const Quartic& f, Interval bracket, double s, bool rises) {
  for (int step = 0; step < 50; ++step) {
    const double value = f[0] + s * (f[1] + s * (f[2] + s * (f[3] + s * f[4])));
    const double change = value / (f[1] + s * (2 * f[2] + s * (3 * f[3] + s * 4 * f[4])));
    if (std::abs(change) < 1e-9) return s - change;
    ((value > 0) == rises ? bracket.high : bracket.low) = s;
    s -= change;
    if (!(s > bracket.low && s < bracket.high)) s = (bracket.low + bracket.high) / 2;
  }
  return s;
}

/// Halves the range until the Bernstein coefficients change sign once at most.
void isolate(const Quartic& f, Quartic b, const Interval& range, Quadric::Roots& found) {
  int changes = 0;
  for (int i = 0; i < 4; ++i) changes += static_cast<int>((b[i] > 0) != (b[i + 1] > 0));
  const double width = range.high - range.low;
  if (changes <= 1 || width < 1e-9) {
    if (changes % 2 == 0 || found.count == 4) return;
    int i = 0;
    while ((b[i] > 0) == (b[i + 1] > 0)) ++i;
    const double start = range.low + width * (i + b[i] / (b[i] - b[i + 1])) / 4;
    found.t[found.count++] = bracketed_root(f, range, start, b[4] > 0);
    return;
  }
  Quartic left = b;
  for (int level = 1; level <= 4; ++level) {
    for (int i = 0; i + level <= 4; ++i) b[i] = (b[i] + b[i + 1]) / 2;
    left[level] = b[0];
  }
  isolate(f, left, {range.low, range.low + width / 2}, found);
  isolate(f, b, {range.low + width / 2, range.high}, found);
}

}  // namespace

Interval Quadric::bending(const Vec3& p, double reach) const {
  if (kind == Kind::plane) return {0, 0};
  const auto sag = [&](double clearance) {
    return clearance > reach / 4 ? reach * reach / (2 * clearance) : 2 * reach;
  };
  const Vec3 d = p - origin;
  if (kind == Kind::sphere) return {0, sag(norm(d))};
  const double across = from_axis(d);
  if (kind == Kind::cone) return {0, cosine * sag(across)};
  // The sag around the axis enters the distance from the core circle with either sign.
  return {across < radius ? -sag(across) : 0, sag(from_core(d)) + sag(across)};
}

Quadric::Roots Quadric::roots(const Vec3& from, const Vec3& unit_direction, const Interval& range) const {
  Roots found;
  const auto add = [&](double t) {
    found.t[found.count] = t;
    found.count += static_cast<int>(std::isfinite(t));
  };
  if (kind != Kind::torus) {
    const auto [first, second] = closed_roots(from, unit_direction);
    add(first);
    add(second);
    return found;
  }
  const Quartic f = torus_quartic(from, unit_direction, range);
  Roots shares;
  isolate(f, bernstein_form(f), {0, 1}, shares);
  for (const double s : std::span(shares.t.data(), shares.count))
    add(torus_root(from, unit_direction, range, s));
  return found;
}

}  // namespace cubica::solid
