#include "parametrize/quadric_point.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <random>

namespace cubica::parametrization {
namespace {

Point plus(Point a, const Rational& factor, const Point& b) {
  for (int k = 0; k < 4; ++k) a[k] += factor * b[k];
  return a;
}

struct Quadric {
  ExactPolynomial form;

  Rational operator()(const Point& p) const { return form(p[0], p[1], p[2], p[3]); }
  [[nodiscard]] Rational polar(const Point& a, const Point& b) const {
    return ((*this)(plus(a, 1, b)) - (*this)(plus(a, -1, b))) / 4;
  }
  [[nodiscard]] bool is_smooth_at(const Point& p) const {
    return std::ranges::any_of(std::array{0, 1, 2, 3}, [&](int k) { return polar(p, unit_point(k)) != 0; });
  }
};

/// As many points as the rank on the span of `rest`, in which the form is a sum of squares.
std::vector<Point> diagonal_basis(const Quadric& quadric, std::vector<Point> rest) {
  std::vector<Point> result;
  while (!rest.empty()) {
    auto pivot = std::ranges::max_element(rest, {}, [&](const Point& p) { return abs(quadric(p)); });
    if (quadric(*pivot) == 0) {
      const auto partner =
          std::ranges::find_if(rest, [&](const Point& p) { return quadric.polar(*pivot, p) != 0; });
      if (partner != rest.end()) *pivot = plus(*pivot, 1, *partner);
    }
    const Point axis = *pivot;
    rest.erase(pivot);
    if (quadric(axis) == 0) continue;
    for (Point& p : rest) p = plus(p, -quadric.polar(p, axis) / quadric(axis), axis);
    result.push_back(axis);
  }
  return result;
}

/// Points at infinity come first: a paraboloid's gives a polynomial map.
std::optional<Point> short_point(const Quadric& quadric) {
  constexpr std::array values{0, -1, 1};
  for (int code = 1; code < 81; ++code) {
    const Point p{values[code % 3], values[code / 3 % 3], values[code / 9 % 3], code / 27};
    if (quadric(p) == 0 && quadric.is_smooth_at(p)) return p;
  }
  return std::nullopt;
}

/// Solves the conics in a number of planes exactly. A cone needs only one.
std::optional<Point> rational_point(const Quadric& quadric, const std::vector<Point>& axes) {
  const auto on_conic = [&](const Point& a, const Point& b, const Point& c) -> std::optional<Point> {
    const auto found = solve_legendre(quadric(a), quadric(b), quadric(c));
    if (!found) return std::nullopt;
    return plus(plus(plus(Point(4), (*found)[0], a), (*found)[1], b), (*found)[2], c);
  };
  if (axes.size() == 3) return on_conic(axes[0], axes[1], axes[2]);
  const int attempts = largest_coefficient(primitive_part(quadric.form)).bits() < 24 ? 600 : 150;
  std::minstd_rand engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the result has to repeat.
  for (int attempt = 0; attempt < attempts; ++attempt) {
    // Planes with short coefficients, and in turn planes near those of symmetry, which meet a thin quadric
    // too.
    std::vector<Point> span;
    const int left_out = attempt / 3 % 4;
    const int reach = 1 + attempt / 16;
    const auto axis = [&](int k) { return attempt % 3 == 2 ? axes[k] : unit_point(k); };
    for (int k = 0; k < 4; ++k) {
      if (k == left_out) continue;
      const auto draw = [&] { return static_cast<long>(engine() % (2 * reach + 1)) - reach; };
      const long above = draw();
      span.push_back(plus(axis(k),
                          span.size() == 2 || attempt % 3 == 1 ? Rational(above, 1 + std::abs(draw())) : 0,
                          axis(left_out)));
    }
    span = diagonal_basis(quadric, span);
    if (span.size() < 3) continue;
    if (auto point = on_conic(span[0], span[1], span[2])) return point;
  }
  return std::nullopt;
}

}  // namespace

QuadricPoint point_on_quadric(const ExactPolynomial& form, long bits) {
  const Quadric quadric{form};
  const std::vector<Point> axes =
      diagonal_basis(quadric, {unit_point(0), unit_point(1), unit_point(2), unit_point(3)});
  const auto positive = std::ranges::find_if(axes, [&](const Point& p) { return quadric(p) > 0; });
  const auto negative = std::ranges::find_if(axes, [&](const Point& p) { return quadric(p) < 0; });
  if (positive == axes.end() || negative == axes.end()) {
    const std::string what = axes.size() == 4   ? "no real points"
                             : axes.size() == 3 ? "no real points but its vertex, which may be at infinity"
                                                : "no real points but one line, which may be at infinity";
    throw GeometryError("the quadric has " + what + "; give an equation that takes both signs");
  }
  if (axes.size() == 2)
    throw GeometryError("the quadric is reducible: it is a pair of planes; parametrize each by itself");
  auto point = short_point(quadric);
  if (!point) point = rational_point(quadric, axes);
  const bool exact = point.has_value();
  if (!point) point = plus(*positive, square_root(-quadric(*positive) / quadric(*negative), bits), *negative);
  return {real_part(scaled_to_one(to_complex(*point))), exact};
}

}  // namespace cubica::parametrization
