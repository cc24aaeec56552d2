// The volume of f ≤ 0 in a domain, from the equation alone: exact lengths along lines, then two quadratures.
#pragma once
#include <algorithm>
#include <cubica/domain.hpp>
#include <cubica/polynomial.hpp>
#include <numbers>
#include <vector>

namespace cubica::test {

inline std::vector<Vec3> corners_of(const Domain& domain) {
  if (const auto* tetrahedron = std::get_if<TetrahedronDomain>(&domain))
    return {tetrahedron->corners.begin(), tetrahedron->corners.end()};
  std::vector<Vec3> corners;
  if (const auto* box = std::get_if<BoxDomain>(&domain)) {
    for (const double x : {box->low.x, box->high.x})
      for (const double y : {box->low.y, box->high.y})
        for (const double z : {box->low.z, box->high.z}) corners.push_back({x, y, z});
  }
  return corners;
}

/// A ball about the domain's centroid that holds it.
inline BallDomain ball_around(const Domain& domain) {
  if (const auto* ball = std::get_if<BallDomain>(&domain)) return *ball;
  const std::vector<Vec3> corners = corners_of(domain);
  BallDomain ball;
  for (const Vec3& p : corners) ball.center = ball.center + p / static_cast<double>(corners.size());
  for (const Vec3& p : corners) ball.radius = std::max(ball.radius, norm(p - ball.center));
  return ball;
}

namespace integration {

/// A polynomial in one variable, of degree six at most, lowest power first.
struct Series {
  std::array<double, 7> c{};

  friend Series operator+(Series a, const Series& b) {
    for (int i = 0; i < 7; ++i) a.c[i] += b.c[i];
    return a;
  }
  friend Series operator*(double k, Series a) {
    for (double& value : a.c) value *= k;
    return a;
  }
  friend Series operator*(const Series& a, const Series& b) {
    Series product;
    for (int i = 0; i < 7; ++i)
      for (int j = 0; i + j < 7; ++j) product.c[i + j] += a.c[i] * b.c[j];
    return product;
  }
  [[nodiscard]] double at(double t, int degree) const {
    double value = 0;
    for (int i = degree; i >= 0; --i) value = value * t + c[i];
    return value;
  }
};

struct Roots {
  std::array<double, 7> values{};
  int count = 0;
};

/// Where `p` changes sign between the bounds, in order. It is monotonic between its derivative's roots.
inline Roots sign_changes(const Series& p, int degree, double low, double high) {
  Roots roots;
  if (degree == 0) return roots;
  Series slope;
  for (int i = 1; i <= degree; ++i) slope.c[i - 1] = i * p.c[i];
  Roots ends = sign_changes(slope, degree - 1, low, high);
  ends.values[ends.count++] = high;
  for (int i = 0; i < ends.count; ++i) {
    double a = i == 0 ? low : ends.values[i - 1];
    double b = ends.values[i];
    const bool rises = p.at(a, degree) < 0;
    if (rises == (p.at(b, degree) < 0)) continue;
    double t = (a + b) / 2;
    while (b - a > 1e-13) {
      const double value = p.at(t, degree);
      ((value < 0) == rises ? a : b) = t;
      const double step = value / slope.at(t, degree - 1);
      if (std::abs(step) < 1e-13) break;
      t = a < t - step && t - step < b ? t - step : (a + b) / 2;
    }
    roots.values[roots.count++] = t;
  }
  return roots;
}

/// Weight k of Clenshaw and Curtis's rule on [0, 1] with n + 1 nodes.
inline double weight(int k, int n) {
  double sum = 1;
  for (int j = 1; 2 * j <= n; ++j)
    sum -= (2 * j == n ? 1 : 2) * std::cos(2 * std::numbers::pi * j * k / n) / (4 * j * j - 1);
  return sum / (k == 0 || k == n ? 2 * n : n);
}

/// The rule includes both ends, so that no kink hides beside one.
template <class Function>
double integrate(const Function& function, double a, double b, double tolerance, int depth = 0) {
  static const auto rule = [] {
    std::array<std::array<double, 3>, 17> nodes{};
    for (int k = 0; k <= 16; ++k)
      nodes[k] = {(1 - std::cos(std::numbers::pi * k / 16)) / 2, weight(k, 16),
                  k % 2 == 0 ? weight(k / 2, 8) : 0};
    return nodes;
  }();
  double fine = 0;
  double coarse = 0;
  for (const auto& node : rule) {
    const double value = (b - a) * function(a + (b - a) * node[0]);
    fine += node[1] * value;
    coarse += node[2] * value;
  }
  if (std::abs(fine - coarse) <= tolerance || depth == 20) return fine;
  return integrate(function, a, (a + b) / 2, tolerance, depth + 1) +
         integrate(function, (a + b) / 2, b, tolerance, depth + 1);
}

/// The part of a plane x = const in the unit ball, or in the hull of some corners.
class Slice {
 public:
  Slice(const RealPolynomial& f, const std::vector<Vec3>& corners, double x)
      : round_(corners.empty()), radius_(std::sqrt(std::max(0.0, 1 - x * x))) {
    for (const auto& term : f.terms())
      in_z_[term.exponents[2]].c[term.exponents[1]] += term.coefficient * std::pow(x, term.exponents[0]);
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const std::size_t differing = i ^ j;
        const bool is_edge = corners.size() == 4 || (differing & (differing - 1)) == 0;
        const Vec3 along = corners[j] - corners[i];
        if (is_edge && (corners[i].x < x) != (corners[j].x < x))
          points.push_back(corners[i] + (x - corners[i].x) / along.x * along);
      }
    }
    Vec3 centre;
    for (const Vec3& p : points) centre = centre + p / static_cast<double>(points.size());
    const auto angle = [&](const Vec3& p) { return std::atan2(p.z - centre.z, p.y - centre.y); };
    std::sort(points.begin(), points.end(),
              [&](const Vec3& p, const Vec3& q) { return angle(p) < angle(q); });
    for (std::size_t i = 0; i < points.size(); ++i)
      sides_.push_back({points[i], points[(i + 1) % points.size()]});
  }

  [[nodiscard]] double area(double tolerance) const {
    const std::vector<double> ys = breaks();
    double sum = 0;
    for (std::size_t i = 1; i < ys.size(); ++i) {
      const double width = ys[i] - ys[i - 1];
      // The substitution smooths the square roots at both ends.
      const auto integrand = [&](double s) {
        return 6 * s * (1 - s) * width * length(ys[i - 1] + width * s * s * (3 - 2 * s));
      };
      sum += integrate(integrand, 0, 1, tolerance);
    }
    return sum;
  }

 private:
  /// f at (y / w, z / w), times w³.
  [[nodiscard]] Series along(const Series& y, const Series& z, const Series& w) const {
    Series sum;
    for (int j = 0; j <= 3; ++j) {
      for (int i = 0; i + j <= 3; ++i) {
        Series term{{in_z_[j].c[i]}};
        for (int k = 0; k < 3; ++k) term = term * (k < i ? y : k < i + j ? z : w);
        sum = sum + term;
      }
    }
    return sum;
  }

  /// The values of y at which the length is not smooth: corners, crossings of the rim, and double roots.
  [[nodiscard]] std::vector<double> breaks() const {
    std::vector<double> ys;
    for (const auto& [p, q] : sides_) {
      ys.push_back(p.y);
      const Roots roots = sign_changes(along({{p.y, q.y - p.y}}, {{p.z, q.z - p.z}}, {{1}}), 3, 0, 1);
      for (int i = 0; i < roots.count; ++i) ys.push_back(std::lerp(p.y, q.y, roots.values[i]));
    }
    for (const double r : {-radius_, radius_}) {
      if (!round_) break;
      ys.push_back(r);
      const Series y{{0, 2 * r}};
      const Series w{{1, 0, 1}};
      const Roots roots = sign_changes(along(y, {{r, 0, -r}}, w), 6, -1, 1);
      for (int i = 0; i < roots.count; ++i) ys.push_back(y.at(roots.values[i], 1) / w.at(roots.values[i], 2));
    }
    if (ys.empty()) return ys;
    const auto& [d, c, b, a] = in_z_;
    const Series discriminant =
        b * b * c * c + -4 * a * c * c * c + -4 * b * b * b * d + -27 * a * a * d * d + 18 * a * b * c * d;
    std::sort(ys.begin(), ys.end());
    const Roots roots = sign_changes(discriminant, 6, ys.front(), ys.back());
    ys.insert(ys.end(), roots.values.begin(), roots.values.begin() + roots.count);
    std::sort(ys.begin(), ys.end());
    return ys;
  }

  [[nodiscard]] double length(double y) const {
    double high = round_ ? std::sqrt(std::max(0.0, radius_ * radius_ - y * y)) : -2;
    double low = -high;
    for (const auto& [p, q] : sides_) {
      if ((p.y < y) == (q.y < y)) continue;
      const double z = p.z + (y - p.y) / (q.y - p.y) * (q.z - p.z);
      low = std::min(low, z);
      high = std::max(high, z);
    }
    if (low >= high) return 0;
    const Series line{{in_z_[0].at(y, 3), in_z_[1].at(y, 2), in_z_[2].at(y, 1), in_z_[3].c[0]}};
    Roots ends = sign_changes(line, 3, low, high);
    ends.values[ends.count++] = high;
    double sum = 0;
    for (int i = 0; i < ends.count; ++i) {
      if (line.at((low + ends.values[i]) / 2, 3) < 0) sum += ends.values[i] - low;
      low = ends.values[i];
    }
    return sum;
  }

  bool round_;
  double radius_;
  /// The coefficients of the powers of z, as polynomials in y.
  std::array<Series, 4> in_z_;
  std::vector<std::array<Vec3, 2>> sides_;
};

}  // namespace integration

/// For degrees up to three. The relative error is below 1e-6.
inline double implicit_volume(const ExactPolynomial& f, const Domain& domain) {
  // In a slanted frame no side, axis or ruling of a simple equation lies in a slice.
  const Vec3 u = normalized({0.53, 0.31, 0.79});
  const Vec3 v = normalized(cross(u, {0.83, -0.47, 0.21}));
  const std::array<Vec3, 3> axes{u, v, cross(u, v)};
  const BallDomain ball = ball_around(domain);
  std::array<ExactPolynomial, 4> world;
  for (int i = 0; i < 3; ++i) {
    world[i] = Rational::from_double(ball.center[i]);
    for (int k = 0; k < 3; ++k)
      world[i] = world[i] + Rational::from_double(ball.radius * axes[k][i]) * ExactPolynomial::variable(k);
  }
  const RealPolynomial local = to_real(f.substitute(world));
  std::vector<Vec3> corners = corners_of(domain);
  std::vector<double> xs;
  for (int i = -6; i <= 6; ++i) xs.push_back(i / 6.0);
  for (Vec3& p : corners) {
    p = (p - ball.center) / ball.radius;
    p = {dot(p, axes[0]), dot(p, axes[1]), dot(p, axes[2])};
    xs.push_back(p.x);
  }
  std::sort(xs.begin(), xs.end());
  const auto volume = [&](double tolerance) {
    const auto area = [&](double x) { return integration::Slice(local, corners, x).area(tolerance); };
    double sum = 0;
    for (std::size_t i = 1; i < xs.size(); ++i)
      sum += integration::integrate(area, xs[i - 1], xs[i], tolerance);
    return sum;
  };
  return volume(std::max(1e-7 * volume(1), 1e-14)) * std::pow(ball.radius, 3);
}

}  // namespace cubica::test
