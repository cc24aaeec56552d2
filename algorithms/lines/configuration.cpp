#include <cubica/line_configuration.hpp>
#include <map>

#include "flint/matrix.hpp"
#include "flint/mpoly.hpp"
#include "lines/singular.hpp"
#include "lines/smooth.hpp"

namespace cubica {
namespace lines {
namespace {

using flint::BigComplex;
using Size = BigComplex::Size;

/// Of all coefficients together. The exact count of Eckardt points then takes seconds.
constexpr long max_bits_to_count = 6000;

RationalMatrix coefficients(const std::vector<ExactPolynomial>& rows, const std::vector<Exponents>& columns) {
  std::map<Exponents, int> column_of;
  for (const Exponents& monomial : columns) column_of.emplace(monomial, column_of.size());
  RationalMatrix matrix(static_cast<int>(rows.size()), static_cast<int>(columns.size()));
  for (int row = 0; row < matrix.rows(); ++row) {
    for (const auto& term : rows[row].terms()) matrix(row, column_of[term.exponents]) = term.coefficient;
  }
  return matrix;
}

/// The Eckardt points are those points of the surface where the Hessian matrix has rank two, and each is a
/// simple solution. So their number is that ideal's Hilbert function, from degree 9 on (Lazard, 1983).
int count_eckardt_points(const ExactPolynomial& form) {
  const auto h = [&](int row, int column) { return form.derivative(row % 4).derivative(column % 4); };
  std::vector<ExactPolynomial> basis{form};
  for (int i = 0; i < 4; ++i) {
    for (int j = i; j < 4; ++j) {
      ExactPolynomial minor;
      for (int k = 0; k < 3; ++k) {
        const int a = j + (k + 1) % 3;
        const int b = j + (k + 2) % 3;
        minor = minor + h(i, j + k) * (h(i + 1, a) * h(i + 2, b) - h(i + 1, b) * h(i + 2, a));
      }
      basis.push_back(minor);
    }
  }
  // A reduced basis of each degree, times the variables, spans the next, and keeps the numbers short.
  for (int degree = 3, regular_count = -1;; ++degree) {
    const std::vector<Exponents> columns = monomials(degree);
    const RationalMatrix matrix = coefficients(basis, columns).echelon_form();
    const int count = matrix.columns() - matrix.rows();
    if (degree == 9 || count == regular_count) return count;
    // If the ideal and a plane fill this degree, a value that repeats persists (Bayer and Stillman, 1987).
    const auto v = ExactPolynomial::variable;
    const ExactPolynomial plane = Rational(1009) * v(0) + Rational(317) * v(1) - Rational(73) * v(2) + v(3);
    for (const Exponents& monomial : monomials(degree - 1)) {
      basis.push_back(plane * ExactPolynomial({ExactPolynomial::Term{monomial, 1}}));
    }
    regular_count = coefficients(basis, columns).rank_lower_bound() == matrix.columns() ? count : -1;
    basis.clear();
    for (int row = 0; row < matrix.rows(); ++row) {
      std::vector<ExactPolynomial::Term> terms;
      for (int c = 0; c < matrix.columns(); ++c) {
        if (matrix(row, c).sign() != 0) terms.push_back({columns[c], matrix(row, c)});
      }
      const ExactPolynomial reduced = primitive_part(ExactPolynomial(std::move(terms)));
      for (int k = 0; k < 4; ++k) basis.push_back(reduced * ExactPolynomial::variable(k));
    }
  }
}

/// Each row is a plane through the line.
Matrix<BigComplex> planes_through(const Plucker<BigComplex>& p) {
  return skew_matrix<BigComplex>({p[5], BigComplex() - p[4], p[3], p[2], BigComplex() - p[1], p[0]});
}

ProjectivePoint divided(const Vector<BigComplex>& vector, int pivot, Size error, bool real) {
  const BigComplex scale = inverse(vector[pivot]);
  ProjectivePoint result;
  for (int k = 0; k < 4; ++k) {
    const BigComplex value = without_noise(vector[k] * scale, 4 * error * size_of(scale));
    result[k] = k == pivot ? 1.0 : rounded(real ? real_part(value) : value);
  }
  return result;
}

/// Has an Eckardt point unless the lines are proved to miss one. Nothing if the enclosures are too wide.
std::optional<TritangentPlane> plane_of(const std::vector<Enclosure<BigComplex>>& lines,
                                        std::array<int, 3> sides) {
  const auto [a, b, c] = sides;
  // For two lines that meet, this product is their common point times their common plane.
  const Matrix<BigComplex> points = skew_matrix(lines[a].centre);
  const Matrix<BigComplex> planes = planes_through(lines[b].centre);
  std::array<BigComplex, 16> product;
  for (int i = 0; i < 16; ++i) product[i] = dot(points[i / 4], planes[i % 4]);
  const int best = largest(product);
  const Size error = 256 * (lines[a].error + lines[b].error + lines[c].error);
  if (!(error < 0x1p-60 * size_of(product[best]))) return std::nullopt;
  Vector<BigComplex> point;
  Vector<BigComplex> plane;
  for (int k = 0; k < 4; ++k) {
    point[k] = product[4 * k + best % 4];
    plane[k] = product[best - best % 4 + k];
  }
  // Conjugate lines are neighbours, and the number of real ones is odd.
  const bool real = lines[b].real || (lines[a].real && b % 2 == 1 && c == b + 1);
  TritangentPlane result{sides, divided(plane, largest(plane), error, real), real};
  const auto misses = [&](const Vector<BigComplex>& other) { return size_of(dot(other, point)) > error; };
  if (std::ranges::none_of(planes_through(lines[c].centre), misses)) {
    result.eckardt_point = divided(point, size_of(point[3]) > error ? 3 : largest(point), error, real);
  }
  return result;
}

std::optional<std::vector<TritangentPlane>> tritangent_planes(const Certified<BigComplex>& certified) {
  std::vector<TritangentPlane> result;
  for (unsigned a = 0; a < 27; ++a) {
    for (unsigned b = a + 1; b < 27; ++b) {
      const int c = std::countr_zero(certified.meets[a] & certified.meets[b]);
      if ((certified.meets[a] >> b & 1U) == 0 || c < static_cast<int>(b)) continue;
      const auto plane = plane_of(certified.lines, {static_cast<int>(a), static_cast<int>(b), c});
      if (!plane) return std::nullopt;
      result.push_back(*plane);
    }
  }
  return result;
}

/// Two skew lines are opposite in one double six: the rest of each row meets just the other of the two.
std::vector<DoubleSix> double_sixes(const std::vector<std::uint32_t>& meets) {
  std::vector<DoubleSix> result;
  for (unsigned a = 0; a < 27; ++a) {
    for (unsigned b = a + 1; b < 27; ++b) {
      std::uint32_t upper = meets[b] & ~meets[a];
      const std::uint32_t lower = meets[a] & ~meets[b];
      if ((meets[a] >> b & 1U) != 0 || std::countr_zero(upper | lower) < static_cast<int>(a)) continue;
      DoubleSix six{{{static_cast<int>(a)}, {static_cast<int>(b)}}};
      for (int i = 1; upper != 0; ++i, upper &= upper - 1) {
        six[0][i] = std::countr_zero(upper);
        six[1][i] = std::countr_zero(lower & ~meets[six[0][i]]);
      }
      result.push_back(six);
    }
  }
  return result;
}

}  // namespace
}  // namespace lines

LineConfiguration find_configuration(const ExactPolynomial& cubic, const LinesOptions& options) {
  const ExactPolynomial form = lines::checked_form(cubic, options);
  if (is_singular(form)) return {singular_lines(form, options)};
  LineConfiguration result;
  std::optional<int> eckardt_count;
  int doubts = 0;
  long bits = 0;
  for (const auto& term : form.terms()) bits += term.coefficient.bits();
  result.cubic = lines::precise_lines(form, options, [&](const auto& certified) {
    auto planes = lines::tritangent_planes(certified);
    if (!planes) return false;
    result.tritangent_planes = std::move(*planes);
    const auto doubtful = std::ranges::count_if(result.tritangent_planes, [](const TritangentPlane& plane) {
      return plane.eckardt_point.has_value();
    });
    if (doubtful == 0) return true;
    // More precision settles most near misses, and costs less than the exact count.
    if (doubts++ == 0 && flint::BigComplex::precision < 4000) return false;
    if (bits > lines::max_bits_to_count) {
      if (flint::BigComplex::precision < 8000) return false;
      result.eckardt_points_proved = false;
      return true;
    }
    if (!eckardt_count) eckardt_count = lines::count_eckardt_points(form);
    return doubtful == *eckardt_count;
  });
  result.double_sixes = lines::double_sixes(result.cubic.meets);
  return result;
}

}  // namespace cubica
