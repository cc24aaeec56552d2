#include "bajaj/flecnode.hpp"

#include <cubica/error.hpp>
#include <random>

#include "flint/mpoly.hpp"
#include "flint/zeros.hpp"

// Last, for its macros.
#include "flint/mpoly_bridge.hpp"

namespace cubica::bajaj {
namespace {

/// FLINT's product, which is much quicker on long polynomials.
ExactPolynomial times(const ExactPolynomial& a, const ExactPolynomial& b) {
  flint::Mpoly product;
  fmpq_mpoly_mul(product, flint::Mpoly(a), flint::Mpoly(b), flint::context());
  return flint::to_polynomial(product);
}

template <std::size_t Count>
std::array<ExactPolynomial, Count> coefficients(const ExactPolynomial& polynomial, int variable) {
  std::array<ExactPolynomial, Count> result;
  for (std::size_t i = 0; i < Count; ++i)
    result[i] = coefficient_of(polynomial, variable, static_cast<int>(Count - 1 - i));
  return result;
}

/// The resultant of a binary quadratic and cubic, which also holds where leading coefficients vanish.
ExactPolynomial binary_resultant(const std::array<ExactPolynomial, 3>& q,
                                 const std::array<ExactPolynomial, 4>& c) {
  // The determinant of the hybrid Bezout matrix, whose last row is q.
  const ExactPolynomial a = times(q[1], c[0]) - times(q[0], c[1]);
  const ExactPolynomial b = times(q[2], c[0]) - times(q[0], c[2]);
  const ExactPolynomial d = -times(q[0], c[3]);
  const ExactPolynomial e = d + times(q[2], c[1]) - times(q[1], c[2]);
  const ExactPolynomial g = -times(q[1], c[3]);
  return times(q[0], times(b, g) - times(d, e)) - times(q[1], times(a, g) - times(b, d)) +
         times(q[2], times(a, e) - times(b, b));
}

std::optional<Crossings> crossings_in(const ExactPolynomial& original, const RationalMatrix& frame,
                                      int line_count) {
  if (frame.rank() < 4) return std::nullopt;
  const ExactPolynomial form =
      primitive_part(original.substitute({linear_form(frame.row(0)), linear_form(frame.row(1)),
                                          linear_form(frame.row(2)), linear_form(frame.row(3))}));
  const ExactPolynomial x = ExactPolynomial::variable(0);
  const ExactPolynomial y = ExactPolynomial::variable(1);
  const PolynomialPoint point{x, y, Rational(0), Rational(1)};
  const ExactPolynomial curve = form.substitute(point);
  if (curve.degree(0) < 3 || coefficient_of(form, 2, 1).is_zero()) return std::nullopt;
  // A smooth section holds no singular point of the surface, and no line.
  const ExactPolynomial section = homogenize(curve, 2);
  if (macaulay_matrix({section.derivative(0), section.derivative(1), section.derivative(2)}, 4, 3)
          .rank_lower_bound() < 15)
    return std::nullopt;

  const auto in_x = [&](auto polynomials) {
    for (ExactPolynomial& p : polynomials) p = p.substitute({y, x, {}, {}});
    return polynomials;
  };
  const ExactPolynomial condition = remainder(line_condition(form, point), curve);
  if (condition.is_zero()) return std::nullopt;
  const auto quadratic = in_x(coefficients<3>(primitive_part(condition), 0));
  const auto cubic = in_x(coefficients<4>(curve, 0));
  const ExactPolynomial polynomial = binary_resultant(quadratic, cubic);
  if (polynomial.degree() != 27) return std::nullopt;
  Crossings result{frame, form, primitive_part(polynomial), common_root(quadratic, cubic)};
  const ExactPolynomial distinct = without_repeats(result.polynomial);
  if (distinct.degree() != line_count || gcd(distinct, result.abscissa[1]).degree() > 0) return std::nullopt;
  return result;
}

}  // namespace

ExactPolynomial linear_form(const RationalVector& coefficients) {
  ExactPolynomial sum;
  int index = 0;
  for (const Rational& c : coefficients) sum = sum + c * ExactPolynomial::variable(index++);
  return sum;
}

ExactPolynomial without_repeats(const ExactPolynomial& polynomial) {
  return divide_exactly(polynomial, gcd(polynomial, polynomial.derivative(0))).value();
}

ExactPolynomial line_condition(const ExactPolynomial& form, const PolynomialPoint& point) {
  std::array<ExactPolynomial, 3> normal;
  for (int i = 0; i < 3; ++i) normal[i] = form.derivative(i).substitute(point);
  // The tangent directions, with z as their parameter.
  const ExactPolynomial s = ExactPolynomial::variable(2);
  const PolynomialPoint direction{normal[2] * s, normal[2], -(normal[0] * s + normal[1]), {}};
  ExactPolynomial second;
  ExactPolynomial third;
  for (int i = 0; i < 4; ++i) {
    const ExactPolynomial slope = form.derivative(i).substitute(direction);
    second = second + times(slope, point[i]);
    third = third + times(slope, direction[i]);
  }
  const ExactPolynomial square = times(normal[2], normal[2]);
  return divide_exactly(binary_resultant(coefficients<3>(second, 2), coefficients<4>(third, 2)),
                        times(square, times(square, square)))
      .value();
}

Crossings find_crossings(const ExactPolynomial& form, int line_count) {
  std::mt19937 random(27);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the result must repeat.
  RationalMatrix frame = RationalMatrix::identity(4);
  for (int attempt = 1; attempt <= 40; ++attempt) {
    if (auto crossings = crossings_in(form, frame, line_count)) return std::move(*crossings);
    const long reach = 6L * attempt * attempt;
    for (int i = 0; i < 4; ++i)
      for (int j = 0; j < 4; ++j) frame(i, j) = static_cast<long>(random() % (2 * reach + 1)) - reach;
  }
  throw GeometryError("no plane that was tried separates the cubic's lines; move or turn the cubic");
}

}  // namespace cubica::bajaj
