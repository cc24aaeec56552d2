#include "gap.hpp"

#include <algorithm>

#include "bezier/vector4.hpp"

namespace cubica::matrix {
namespace {

struct Basis {
  std::array<double, MatrixForm::max_degree + 1> value{1};
  std::array<double, MatrixForm::max_degree + 1> slope{};

  Basis(int degree, double t) {
    for (int level = 1; level <= degree; ++level) {
      for (int i = level; i >= 0; --i) {
        const double before = i > 0 ? value[i - 1] : 0;
        slope[i] = level * (before - value[i]);
        value[i] = t * before + (1 - t) * value[i];
      }
    }
  }
};

/// A derivative shorter than this is rounding, on a patch of size 1.
constexpr double negligible = 1e-13;

double step_along(const Vec3& slope, const Vec3& gap) {
  return norm(slope) > negligible ? -dot(slope, gap) / dot(slope, slope) : 0;
}

/// Least squares by orthogonalization, as the normal equations lose the touching cases.
std::array<double, 2> newton_step(const Jet& jet) {
  const bool u_first = norm(jet.du) >= norm(jet.dv);
  const Vec3& first = u_first ? jet.du : jet.dv;
  const Vec3& second = u_first ? jet.dv : jet.du;
  const double b = step_along(second + step_along(first, second) * first,
                              jet.point + step_along(first, jet.point) * first);
  const double a = step_along(first, jet.point + b * second);
  return u_first ? std::array{a, b} : std::array{b, a};
}

bool leaves(double at, double step) { return (at == 0 && step < 0) || (at == 1 && step > 0); }

}  // namespace

Jet jet_at(const BezierNet& net, double u, double v) {
  const Basis in_u(net.degree_u, u);
  const Basis in_v(net.degree_v, v);
  Vec4 point{};
  Vec4 du{};
  Vec4 dv{};
  for (int i = 0; i <= net.degree_u; ++i) {
    Vec4 row{};
    Vec4 slope{};
    for (int j = 0; j <= net.degree_v; ++j) {
      row = row + in_v.value[j] * net.at(i, j);
      slope = slope + in_v.slope[j] * net.at(i, j);
    }
    point = point + in_u.value[i] * row;
    du = du + in_u.slope[i] * row;
    dv = dv + in_u.value[i] * slope;
  }
  return {projected(point), projected_derivative(point, du), projected_derivative(point, dv)};
}

BezierNet gap_net(const BezierNet& net, const Vec3& point, const Vec3& axis) {
  BezierNet gap = net;
  for (Vec4& p : gap.points) {
    const Vec3 offset = spatial(p) - p[3] * point;
    p = lifted(offset - dot(offset, axis) * axis, p[3]);
  }
  return gap;
}

PatchPoint polish(const BezierNet& gap, double u, double v, Free free) {
  Jet jet = jet_at(gap, u, v);
  PatchPoint best{u, v, norm(jet.point)};
  const auto advance = [&](double du, double dv) {
    const double length = std::max(std::abs(du), std::abs(dv));
    if (!(length > 1e-15)) return false;
    double share = std::min(1.0, 0.5 / length);
    for (int attempt = 0; attempt < 12 && share * length > 1e-15; ++attempt, share /= 4) {
      const double next_u = std::clamp(best.u + share * du, 0.0, 1.0);
      const double next_v = std::clamp(best.v + share * dv, 0.0, 1.0);
      const Jet next = jet_at(gap, next_u, next_v);
      if (!(norm(next.point) < best.distance)) continue;
      jet = next;
      best = {next_u, next_v, norm(next.point)};
      return true;
    }
    return false;
  };
  for (int round = 0; round < 60 && best.distance > 2e-16; ++round) {
    if (free == Free::both) {
      const auto step = newton_step(jet);
      if (!leaves(best.u, step[0]) && !leaves(best.v, step[1]) && advance(step[0], step[1])) continue;
    }
    const double du = free == Free::v ? 0 : step_along(jet.du, jet.point);
    const bool moved = !leaves(best.u, du) && advance(du, 0);
    const double dv = free == Free::u ? 0 : step_along(jet.dv, jet.point);
    if (!(!leaves(best.v, dv) && advance(0, dv)) && !moved) break;
  }
  return best;
}

}  // namespace cubica::matrix
