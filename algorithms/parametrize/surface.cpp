// Moves a surface to the origin and scales it to about one.
#include <algorithm>

#include "flint/mpoly.hpp"
#include "parametrize/chart.hpp"

namespace cubica::parametrization {
namespace {

ExactPolynomial moved(const ExactPolynomial& f, const RationalVector& centre, const Rational& scale) {
  Forms values = variables();
  for (int k = 0; k < 3; ++k) values[k] = scale * values[k] + centre[k];
  return f.substitute(values);
}

/// The shift that makes the terms below the highest degree least. Directions that this leaves free go on to
/// the next degree.
RationalVector centre_of(const ExactPolynomial& f) {
  RationalVector centre(3);
  RationalMatrix free = RationalMatrix::identity(3);
  for (int degree = f.degree() - 1; degree >= 0; --degree) {
    const ExactPolynomial g = moved(f, centre, 1);
    const std::vector<Exponents> terms = monomials(degree, 3);
    RationalMatrix slopes(static_cast<int>(terms.size()), 3);
    RationalVector right;
    for (const Exponents& term : terms) {
      for (int k = 0; k < 3; ++k)
        slopes(static_cast<int>(right.size()), k) = g.derivative(k).coefficient(term);
      right.push_back(-g.coefficient(term));
    }
    slopes = slopes * free;
    const RationalMatrix normal = slopes.transposed() * slopes;
    const RationalVector step = free * normal.solve(slopes.transposed() * right).value();
    for (int k = 0; k < 3; ++k) centre[k] += step[k];
    const auto rest = normal.null_space();
    if (rest.empty()) break;
    free = free * RationalMatrix(rest).transposed();
  }
  return centre;
}

/// The binary exponent of the length at which lower terms weigh as much as the highest.
long scale_of(const ExactPolynomial& f) {
  const int top = f.degree();
  const Rational highest = largest_coefficient(part_of_degree(f, top));
  std::optional<long> result;
  for (int degree = 0; degree < top; ++degree) {
    const Rational size = largest_coefficient(part_of_degree(f, degree));
    if (size == 0) continue;
    const long exponent = binary_exponent(size / highest) / (top - degree);
    result = std::max(result.value_or(exponent), exponent);
  }
  return result.value_or(0);
}

}  // namespace

Surface::Surface(const ExactPolynomial& affine) : frame(RationalMatrix::identity(4)) {
  RationalVector centre = centre_of(affine);
  long exponent = scale_of(moved(affine, centre, 1));
  // A nearly parabolic surface has its centre far from the part that the equation describes best.
  if (const long as_given = scale_of(affine); as_given <= exponent + 1) {
    exponent = as_given;
    centre = RationalVector(3);
  }
  if (std::abs(exponent) <= 1) exponent = 0;
  for (int k = 0; k < 3; ++k) {
    centre[k] = rounded(centre[k], -exponent);
    frame(k, k) = power_of_two(exponent);
    frame(k, 3) = centre[k];
  }
  form = primitive_part(homogenize(moved(affine, centre, power_of_two(exponent))));
  const Rational largest = largest_coefficient(form);
  form = (1 / largest) * form;
  // Long coefficients allow lines that are closer together, and longer fractions to recognize.
  bits = std::min(160 + 6 * largest.bits(), 3000L);
  noise = power_of_two(-bits * 3 / 4);
}

ExactPolynomial Surface::cleaned(const ExactPolynomial& polynomial, bool exact) const {
  return exact ? polynomial : without_noise(polynomial, noise * largest_coefficient(polynomial));
}

}  // namespace cubica::parametrization
