// Points, parameters and control nets of a parametrization.
#include <algorithm>
#include <cmath>
#include <cubica/error.hpp>
#include <cubica/parametrize.hpp>
#include <limits>

#include "polynomial/binomial.hpp"

namespace cubica {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

double ratio(const Rational& a, const Rational& b) { return b == 0 ? no_value : (a / b).to_double(); }

/// Zero for a rational map.
double root_at(const Parametrization& map, double s) {
  if (!std::isfinite(s)) return no_value;
  return map.radicand ? std::sqrt((*map.radicand)(Rational::from_double(s), 0).to_double()) : 0;
}

}  // namespace

// Both evaluate in fractions: far from the origin, the terms cancel beyond what doubles hold.
Vec3 point_at(const Parametrization& map, double s, double t) {
  const double root = root_at(map, s);
  if (!std::isfinite(root) || !std::isfinite(t)) return {no_value, no_value, no_value};
  const auto value = [&](int k) {
    return map.map[k](Rational::from_double(s), Rational::from_double(t), Rational::from_double(root));
  };
  const Rational w = value(3);
  return {ratio(value(0), w), ratio(value(1), w), ratio(value(2), w)};
}

std::array<double, 2> parameters_of(const Parametrization& map, const Vec3& point) {
  const auto value = [&](const Quotient& quotient, double root) {
    if (!std::isfinite(point.x + point.y + point.z + root)) return no_value;
    const auto at = [&](const ExactPolynomial& f) {
      return f(Rational::from_double(point.x), Rational::from_double(point.y), Rational::from_double(point.z),
               Rational::from_double(root));
    };
    return ratio(at(quotient.numerator), at(quotient.denominator));
  };
  const double s = value(map.inverse[0], 0);
  return {s, value(map.inverse[1], root_at(map, s))};
}

ControlNet control_net(const Parametrization& map, const ParameterRectangle& rectangle) {
  if (rectangle.s[0] >= rectangle.s[1] || rectangle.t[0] >= rectangle.t[1])
    throw InputError("the parameter rectangle is empty; give each range's lower end first");
  if (map.radicand)
    throw GeometryError(
        "the surface has two components, and its map holds a square root, so it is no rational patch; ask "
        "for the formulas alone");
  int rows = 1;
  int columns = 1;
  for (const ExactPolynomial& coordinate : map.map) {
    rows = std::max(rows, coordinate.degree(0));
    columns = std::max(columns, coordinate.degree(1));
  }
  const ExactPolynomial s = (rectangle.s[1] - rectangle.s[0]) * ExactPolynomial::variable(0) + rectangle.s[0];
  const ExactPolynomial t = (rectangle.t[1] - rectangle.t[0]) * ExactPolynomial::variable(1) + rectangle.t[0];
  ControlNet net(rows + 1, ControlNet::value_type(columns + 1));
  for (int k = 0; k < 4; ++k) {
    const ExactPolynomial on_square = map.map[k].substitute({s, t, {}, {}});
    for (const auto& [power, coefficient] : on_square.terms()) {
      const Rational share =
          coefficient / (binomial<Rational>(rows, power[0]) * binomial<Rational>(columns, power[1]));
      for (int i = power[0]; i <= rows; ++i)
        for (int j = power[1]; j <= columns; ++j)
          net[i][j][k] += share * binomial<Rational>(i, power[0]) * binomial<Rational>(j, power[1]);
    }
  }
  return net;
}

ParameterRectangle clear_rectangle(const Parametrization& map) {
  Parametrization weight;
  weight.map[3] = map.map[3];
  weight.radicand = map.radicand;
  const auto is_clear = [&](const ParameterRectangle& rectangle) {
    std::vector<Rational> weights;
    for (const auto& row : control_net(weight, rectangle))
      for (const auto& point : row) weights.push_back(point[3]);
    const auto [low, high] = std::ranges::minmax(weights);
    // Weights of one sign and like size keep the patch from reaching far out.
    return low.sign() * high.sign() > 0 && abs(low) <= 8 * abs(high) && abs(high) <= 8 * abs(low);
  };
  // W is not zero on all of a grid wider than its degree, so this ends.
  constexpr std::array centres{0, 1, -1, 2, -2, 3};
  for (Rational half = 1;; half /= 2) {
    for (const int i : centres) {
      for (const int j : centres) {
        const Rational s(i, 2);
        const Rational t(j, 2);
        ParameterRectangle rectangle{{s - half, s + half}, {t - half, t + half}};
        if (is_clear(rectangle)) return rectangle;
      }
    }
  }
}

}  // namespace cubica
