#include <cubica/bajaj.hpp>
#include <cubica/error.hpp>

#include "bajaj/flecnode.hpp"
#include "flint/mpoly.hpp"
#include "lines/singular.hpp"
#include "lines/smooth.hpp"

namespace cubica {
namespace {

using Point = std::array<Rational, 3>;

ExactPolynomial smooth_form(const ExactPolynomial& cubic) {
  ExactPolynomial form = lines::checked_form(cubic, {});
  if (is_singular(form))
    throw GeometryError("the cubic is singular; Bajaj's polynomial needs a smooth one, which has 27 lines");
  return form;
}

ExactPolynomial normalized(const ExactPolynomial& polynomial) { return gcd(polynomial, {}); }

/// Nothing if the point is on a line.
std::optional<BajajPolynomial> from_point(const ExactPolynomial& form, const Point& point) {
  Point normal;
  for (int i = 0; i < 3; ++i) normal[i] = form.derivative(i)(point[0], point[1], point[2]);
  // The paper's frame: the last axis that leaves the tangent plane is the third, and the others keep their
  // order.
  const int third = normal[2].sign() != 0 ? 2 : normal[1].sign() != 0 ? 1 : 0;
  const int first = third == 0 ? 1 : 0;
  const int second = third == 2 ? 1 : 2;
  const auto axis = ExactPolynomial::variable;
  bajaj::PolynomialPoint frame;
  frame[first] = axis(0);
  frame[second] = axis(1);
  frame[third] = (1 / normal[third]) * bajaj::linear_form({-normal[first], -normal[second], 1});
  frame[3] = axis(3);
  for (int i = 0; i < 3; ++i) frame[i] = frame[i] + point[i] * axis(3);
  const ExactPolynomial local = primitive_part(form.substitute(frame));

  // The tangent plane's section has a double point at the origin, so the line y = t x meets it once more.
  const ExactPolynomial t = axis(0);
  const ExactPolynomial section = local.substitute({Rational(1), t, {}, axis(3)});
  const ExactPolynomial quadratic = coefficient_of(section, 3, 1);
  const ExactPolynomial cubic = coefficient_of(section, 3, 0);
  if (gcd(quadratic, cubic).degree() != 0 || (quadratic.degree() < 2 && cubic.degree() < 3))
    return std::nullopt;
  const ExactPolynomial condition = bajaj::line_condition(local, {-quadratic, -(t * quadratic), {}, cubic});

  BajajPolynomial result{.polynomial = normalized(divide_exactly(condition, cubic.power(6)).value()),
                         .point = point};
  for (int i = 0; i < 3; ++i) result.plane = result.plane + normal[i] * (axis(i) - point[i]);
  result.plane = normalized(result.plane);
  result.numerator = axis(second) - point[second];
  result.denominator = axis(first) - point[first];
  return result;
}

}  // namespace

BajajPolynomial bajaj_polynomial(const ExactPolynomial& cubic, const Point& point) {
  const ExactPolynomial form = smooth_form(cubic);
  if (form(point[0], point[1], point[2]).sign() != 0)
    throw GeometryError("the point is not on the surface; give one that is, exactly, or none");
  if (auto result = from_point(form, point)) return std::move(*result);
  throw GeometryError("the point is on a line of the surface; give another, or none");
}

BajajPolynomial bajaj_polynomial(const ExactPolynomial& cubic) {
  const ExactPolynomial form = smooth_form(cubic);
  if (form(0, 0).sign() == 0) {
    auto result = from_point(form, {});
    if (result && bajaj::without_repeats(result->polynomial).degree() == 27) return std::move(*result);
  }
  const bajaj::Crossings crossings = bajaj::find_crossings(form, 27);
  const RationalMatrix inverse = crossings.frame.inverse().value();
  const Rational scale = abs(crossings.frame.determinant());
  const auto coordinate = [&](int i) { return scale * dehomogenize(bajaj::linear_form(inverse.row(i))); };
  return {normalized(crossings.polynomial), normalized(coordinate(2)), coordinate(1), coordinate(3),
          std::nullopt};
}

}  // namespace cubica
