#include "parametrize/space.hpp"

#include <algorithm>

#include "bezier/vector4.hpp"

namespace cubica::parametrization {
namespace {

constexpr std::array<std::array<int, 2>, 6> pairs{{{3, 0}, {3, 1}, {3, 2}, {0, 1}, {2, 0}, {1, 2}}};

Complex minor_of(const std::array<ComplexPoint, 2>& points, int i, int j) {
  return points[0][i] * points[1][j] - points[0][j] * points[1][i];
}

ComplexPoint point_of(const Line& line, int index, long bits) {
  ComplexPoint point;
  for (int k = 0; k < 4; ++k) {
    if (line.exact) {
      point[k].re = (*line.exact)[index][k];
    } else {
      const auto& text = line.decimals.at(index)[k];
      point[k] = {from_decimal(text[0], bits), from_decimal(text[1], bits)};
    }
  }
  return point;
}

}  // namespace

Point unit_point(int index) {
  Point point(4);
  point[index] = 1;
  return point;
}

int largest_entry(const Point& point) {
  int best = 3;
  for (int k = 2; k >= 0; --k)
    if (abs(point[k]) > abs(point[best])) best = k;
  return best;
}

Point real_part(const ComplexPoint& point) { return {point[0].re, point[1].re, point[2].re, point[3].re}; }

ComplexPoint to_complex(const Point& point) {
  return {{{point[0], 0}, {point[1], 0}, {point[2], 0}, {point[3], 0}}};
}

Rational size_of(const ComplexPoint& point) {
  return point[0].size() + point[1].size() + point[2].size() + point[3].size();
}

ComplexPoint scaled_to_one(const ComplexPoint& point) {
  const Complex& by =
      point[largest_entry({point[0].size(), point[1].size(), point[2].size(), point[3].size()})];
  return {point[0] / by, point[1] / by, point[2] / by, point[3] / by};
}

RationalMatrix matrix_of(const Basis& basis) {
  return RationalMatrix({basis.begin(), basis.end()}).transposed();
}

Forms times(const RationalMatrix& matrix, const Forms& forms) {
  Forms result;
  for (int i = 0; i < 4; ++i)
    for (int j = 0; j < 4; ++j) result[i] = result[i] + matrix(i, j) * forms[j];
  return result;
}

ComplexPoint times(const RationalMatrix& matrix, const ComplexPoint& point) {
  ComplexPoint result;
  for (int i = 0; i < 4; ++i) result[i] = dot(to_complex(matrix.row(i)), point);
  return result;
}

Forms variables() {
  Forms result;
  for (int i = 0; i < 4; ++i) result[i] = ExactPolynomial::variable(i);
  return result;
}

ExactPolynomial in_basis(const ExactPolynomial& form, const Basis& basis) {
  return form.substitute(times(matrix_of(basis), variables()));
}

PreciseLine::PreciseLine(const ComplexPoint& a, const ComplexPoint& b, bool is_real, long bits)
    : points{a, b}, real(is_real), exact(bits == 0) {
  Rational largest;
  for (const auto& pair : pairs) {
    const Rational size = minor_of(points, pair[0], pair[1]).size();
    if (size <= largest) continue;
    largest = size;
    pivots = pair;
  }
  points = echelon(pivots, 0).value();
  if (!exact)
    for (ComplexPoint& point : points)
      for (Complex& entry : point) entry = {rounded(entry.re, bits), rounded(entry.im, bits)};
  double square = 0;
  for (int k = 0; k < 6; ++k) {
    pluecker[k] = minor_of(points, pairs[k][0], pairs[k][1]).to_double();
    square += std::norm(pluecker[k]);
  }
  for (auto& entry : pluecker) entry /= std::sqrt(square);
}

PreciseLine::PreciseLine(const Line& line, long bits)
    : PreciseLine(point_of(line, 0, bits), point_of(line, 1, bits), line.real, line.exact ? 0 : bits) {}

std::optional<std::array<ComplexPoint, 2>> PreciseLine::echelon(std::array<int, 2> columns,
                                                                const Rational& noise) const {
  const Complex pivot = minor_of(points, columns[0], columns[1]);
  if (pivot.size() <= noise) return std::nullopt;
  const Complex inverse = Complex{1, 0} / pivot;
  std::array<ComplexPoint, 2> result;
  result[0][columns[0]].re = result[1][columns[1]].re = 1;
  for (int k = 0; k < 4; ++k) {
    if (k == columns[0] || k == columns[1]) continue;
    result[0][k] = minor_of(points, k, columns[1]) * inverse;
    result[1][k] = minor_of(points, columns[0], k) * inverse;
  }
  return result;
}

ComplexPoint PreciseLine::plane_with(const ComplexPoint& point) const {
  ComplexPoint plane;
  for (int n = 0; n < 4; ++n) {
    const int i = (n + 1) % 4;
    const int j = (n + 2) % 4;
    const int k = (n + 3) % 4;
    plane[n] = point[i] * minor_of(points, j, k) + point[j] * minor_of(points, k, i) +
               point[k] * minor_of(points, i, j);
    if (n % 2 == 1) plane[n] = Complex{} - plane[n];
  }
  return plane;
}

double skewness(const PreciseLine& a, const PreciseLine& b) {
  std::complex<double> sum;
  for (int k = 0; k < 6; ++k) sum += a.pluecker[k] * b.pluecker[5 - k];
  return std::abs(sum);
}

Rational gap(const PreciseLine& a, const PreciseLine& b) {
  if (const double rough = skewness(a, b); rough > 1e-9) return Rational::from_double(rough);
  return dot(a.plane_with(b.points[0]), b.points[1]).size();
}

ComplexPoint common_point(const PreciseLine& a, const PreciseLine& b) {
  ComplexPoint best;
  for (int k = 0; k < 4; ++k) {
    const ComplexPoint plane = b.plane_with(to_complex(unit_point(k)));
    const Complex first = dot(plane, a.points[0]);
    const Complex second = dot(plane, a.points[1]);
    ComplexPoint point;
    for (int i = 0; i < 4; ++i) point[i] = second * a.points[0][i] - first * a.points[1][i];
    if (size_of(point) > size_of(best)) best = point;
  }
  return scaled_to_one(best);
}

}  // namespace cubica::parametrization
