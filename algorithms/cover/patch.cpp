#include "cover/patch.hpp"

#include <algorithm>

#include "bezier/bernstein.hpp"

namespace cubica::cover {
namespace {

template <class A, class B, class Times>
auto product(const Tensor<A>& a, const Tensor<B>& b, const Times& times) {
  Tensor<decltype(times(A{}, B{}))> result{a.m + b.m, a.n + b.n};
  for (int i = 0; i <= a.m; ++i) {
    for (int j = 0; j <= a.n; ++j) {
      for (int k = 0; k <= b.m; ++k) {
        for (int l = 0; l <= b.n; ++l)
          result.c[i + k][j + l] = result.c[i + k][j + l] + times(a.c[i][j], b.c[k][l]);
      }
    }
  }
  return result;
}

Tensor<double> inner(const Patch& a, const Patch& b) {
  return product(a, b, [](const Vec4& x, const Vec4& y) { return dot(x, y); });
}

Patch gradient_along(const Field& f, const Patch& p) {
  if (f.degree == 3) return product(p, p, [&](const Vec4& a, const Vec4& b) { return f.polar(a, b); });
  return product(p, Tensor<double>{}, [&](const Vec4& a, double) { return f.polar(a); });
}

/// j·p − k·q, scaled to a size near one.
Patch difference(const Tensor<double>& j, const Patch& p, const Tensor<double>& k, const Patch& q) {
  const auto scale = [](double x, const Vec4& y) { return x * y; };
  Patch result = product(j, p, scale);
  const Patch other = product(k, q, scale);
  double size = 0;
  for (int i = 0; i < 25; ++i) {
    Vec4& c = result.c[i / 5][i % 5];
    c = c - other.c[i / 5][i % 5];
    size += dot(c, c);
  }
  for (auto& row : result.c) {
    for (Vec4& c : row) c = (1 / std::sqrt(size)) * c;
  }
  return result;
}

/// Puts (a + b·u) / (c + d·u) for u.
Patch substituted(const Patch& patch, double a, double b, double c, double d) {
  Patch result{patch.m, patch.n};
  for (int i = 0; i <= patch.m; ++i) {
    std::array<double, 5> power{1};
    for (int factor = 0; factor < patch.m; ++factor) {
      for (int k = 4; k >= 0; --k)
        power[k] = power[k] * (factor < i ? a : c) + (k > 0 ? power[k - 1] * (factor < i ? b : d) : 0);
    }
    for (int k = 0; k <= patch.m; ++k) {
      for (int j = 0; j <= patch.n; ++j) result.c[k][j] = result.c[k][j] + power[k] * patch.c[i][j];
    }
  }
  return result;
}

Jet jet_of(const Patch& patch, const Uv& uv) {
  Vec4 value{};
  Vec4 du{};
  Vec4 dv{};
  for (int i = patch.m; i >= 0; --i) {
    Vec4 row{};
    Vec4 slope{};
    for (int j = patch.n; j >= 0; --j) {
      slope = uv.y * slope + row;
      row = uv.y * row + patch.c[i][j];
    }
    du = uv.x * du + value;
    dv = uv.x * dv + slope;
    value = uv.x * value + row;
  }
  const double inverse = 1 / value[3];
  const Vec3 point = inverse * spatial(value);
  return {point, inverse * (spatial(du) - du[3] * point), inverse * (spatial(dv) - dv[3] * point), value[3]};
}

class PatchChart : public Chart {
 public:
  explicit PatchChart(const Patch& patch, bool steep = false) : patch_(patch), steep_(steep) {}

  [[nodiscard]] bool is_steep() const override { return steep_; }

  [[nodiscard]] Jet at(const Uv& uv) const override { return jet_of(patch_, uv); }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool affine) const override {
    Patch patch = patch_;
    for (int axis = 0; axis < 2; ++axis) {
      const auto weight = [&](double t) { return at(axis == 0 ? rect.at(t, 0.5) : rect.at(0.5, t)).weight; };
      const double ratio = weight(0) / weight(1);
      if (!(ratio > 0)) return nullptr;
      // This Möbius change gives the two ends the same weight.
      const double k = affine || (steep_ && axis == 0) ? 1 : std::pow(ratio, 1.0 / patch.m);
      const double low = rect.low[axis];
      patch = transposed(substituted(patch, low, k * rect.high[axis] - low, 1, k - 1));
      for (Uv& uv : uvs) {
        const double t = (uv[axis] - low) / (rect.high[axis] - low);
        uv[axis] = t / (t + k * (1 - t));
      }
    }
    rect = {};
    return std::make_shared<PatchChart>(patch, steep_);
  }

  [[nodiscard]] std::optional<Surface> surface(double /*tolerance*/) const override {
    // A knot in a direction of degree one would be a kink to OCCT.
    const int m = std::max(patch_.m, 2);
    const int n = std::max(patch_.n, 2);
    BezierNet net{m, n, std::vector<Vec4>((m + 1) * (n + 1))};
    const auto share = [](int degree, int i, int k) { return binomial(i, k) / binomial(degree, k); };
    for (int i = 0; i <= m; ++i) {
      for (int j = 0; j <= n; ++j) {
        for (int k = 0; k <= i; ++k) {
          for (int l = 0; l <= j; ++l)
            net.at(i, j) = net.at(i, j) + share(m, i, k) * share(n, j, l) * patch_.c[k][l];
        }
      }
    }
    auto spline = positive_spline(net);
    // Many knots mean that a pole is near.
    if (!spline || spline->knots_v.size() > 20 || (!steep_ && spline->knots_u.size() > 20))
      return std::nullopt;
    return std::move(*spline);
  }

 private:
  Patch patch_;
  bool steep_;
};

/// Its first parameter is the logarithm of the patch's, so that no margin around a loop reaches zero.
class LogarithmicChart : public Chart {
 public:
  explicit LogarithmicChart(const Patch& patch) : chart_(patch, true) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    Jet jet = chart_.at(own(uv));
    jet.du = std::exp(uv.x) * jet.du;
    return jet;
  }

  [[nodiscard]] std::optional<Uv> invert(const Vec3& point, Uv guess, double slack,
                                         double damping) const override {
    const auto uv = chart_.invert(point, own(guess), slack, damping);
    return uv && uv->x > 0 ? std::optional(Uv{std::log(uv->x), uv->y, 0}) : std::nullopt;
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool affine) const override {
    rect = {own(rect.low), own(rect.high)};
    std::ranges::transform(uvs, uvs.begin(), own);
    return chart_.cropped(rect, uvs, affine);
  }

  [[nodiscard]] std::optional<Surface> surface(double /*tolerance*/) const override { return std::nullopt; }

 private:
  static Uv own(const Uv& uv) { return {std::exp(uv.x), uv.y, 0}; }

  PatchChart chart_;
};

}  // namespace

Patch bilinear(const Vec4& point, const Vec4& a, const Vec4& b, const Vec4& ab) {
  return {1, 1, {{{point, b}, {a, ab}}}};
}

Patch line(const Vec4& point, const Vec4& direction) { return {1, 0, {{{point}, {direction}}}}; }

Patch transposed(const Patch& patch) {
  Patch result{patch.n, patch.m};
  for (int i = 0; i < 25; ++i) result.c[i % 5][i / 5] = patch.c[i / 5][i % 5];
  return result;
}

Patch chord(const Field& f, const Patch& p, const Patch& q) {
  return difference(inner(gradient_along(f, q), p), p, inner(gradient_along(f, p), q), q);
}

Patch projection(const Field& f, const Vec4& center, const Patch& toward) {
  const Patch gradient = gradient_along(f, toward);
  // By Euler's rule, gradient·toward is the degree times the value.
  const Patch fixed{0, 0, {{{center}}}};
  const Patch multiple{0, 0, {{{static_cast<double>(f.degree) * center}}}};
  return difference(inner(gradient, toward), fixed, inner(gradient, multiple), toward);
}

Patch cone_over(const Patch& curve, const Vec4& vertex) {
  Patch result = curve;
  result.m = 1;
  for (int j = 0; j <= curve.n; ++j) result.c[1][j] = curve.c[0][j][3] * vertex - vertex[3] * curve.c[0][j];
  return result;
}

Patch lowered(const Patch& patch, int power) {
  Patch result{patch.m - power, patch.n};
  for (int i = 0; i <= result.m; ++i) result.c[i] = patch.c[i + power];
  return result;
}

Anchored patch_chart(Patch patch, const Uv& uv, bool straighten) {
  for (int axis = 0; axis < 2; ++axis) patch = transposed(substituted(patch, uv[axis], 1, 1, 0));
  for (int axis = 0; axis < 2 && straighten; ++axis) {
    const Vec3 speed = jet_of(patch, {}).du;
    const double step = 1e-5 / norm(speed);
    const double k = dot(jet_of(patch, {step, 0, 0}).du - speed, speed) / (2 * step * dot(speed, speed));
    patch = transposed(substituted(patch, 0, 1 / norm(speed), 1, k / norm(speed)));
  }
  return {std::make_shared<PatchChart>(patch), projected(patch.c[0][0]), {}};
}

Anchored steep_chart(const Patch& patch, const Uv& uv) {
  return {std::make_shared<LogarithmicChart>(patch), jet_of(patch, uv).point, {std::log(uv.x), uv.y, 0}};
}

}  // namespace cubica::cover
