#include "flint/zeros.hpp"

#include <algorithm>
#include <map>

#include "flint/mpoly.hpp"

namespace cubica {
namespace {

using Matrices = std::vector<RationalMatrix>;

std::map<Exponents, int> columns_of(int degree, int variables) {
  std::map<Exponents, int> columns;
  int count = 0;
  for (const Exponents& monomial : monomials(degree, variables)) columns[monomial] = count++;
  return columns;
}

void add_multiple(RationalMatrix& sum, const Rational& factor, const RationalMatrix& matrix) {
  for (int i = 0; i < sum.rows(); ++i)
    for (int j = 0; j < sum.columns(); ++j) sum(i, j) += factor * matrix(i, j);
}

/// The sum of k^i times matrix i. A condition that is linear in the weights holds for at most three k.
RationalMatrix mix(const Matrices& matrices, int k) {
  RationalMatrix sum(matrices[0].rows(), matrices[0].columns());
  Rational weight = 1;
  for (const RationalMatrix& matrix : matrices) {
    add_multiple(sum, weight, matrix);
    weight *= k;
  }
  return sum;
}

Rational trace_of_product(const RationalMatrix& a, const RationalMatrix& b) {
  Rational sum;
  for (int i = 0; i < a.rows(); ++i)
    for (int j = 0; j < a.rows(); ++j) sum += a(i, j) * b(j, i);
  return sum;
}

ExactPolynomial univariate(const RationalVector& coefficients) {
  std::vector<ExactPolynomial::Term> terms;
  for (const Rational& c : coefficients) terms.push_back({{static_cast<int>(terms.size()), 0, 0, 0}, c});
  return ExactPolynomial(std::move(terms));
}

/// Commuting matrices whose eigenvalues are the coordinates of the zeros, over a linear form that misses
/// them.
std::optional<Matrices> multiplications(const std::vector<RationalVector>& functionals, int degree,
                                        int variables) {
  const int count = static_cast<int>(functionals.size());
  const auto columns = columns_of(degree, variables);
  const auto shifted = [&](const std::vector<Exponents>& basis) {
    Matrices result(variables, RationalMatrix(count, static_cast<int>(basis.size())));
    for (int v = 0; v < variables; ++v) {
      for (int j = 0; j < result[v].columns(); ++j) {
        Exponents monomial = basis[j];
        ++monomial[v];
        for (int i = 0; i < count; ++i) result[v](i, j) = functionals[i][columns.at(monomial)];
      }
    }
    return result;
  };
  const std::vector<Exponents> lower = monomials(degree - 1, variables);
  const Matrices shifts = shifted(lower);
  for (int k = 0; k <= 3 * count; ++k) {
    const RationalMatrix echelon = mix(shifts, k).echelon_form();
    if (echelon.rows() < count) continue;
    std::vector<Exponents> basis;
    for (int j = 0, i = 0; i < count; ++j) {
      if (echelon(i, j).sign() == 0) continue;
      basis.push_back(lower[j]);
      ++i;
    }
    Matrices result = shifted(basis);
    const RationalMatrix inverse = mix(result, k).inverse().value();
    for (RationalMatrix& matrix : result) matrix = matrix * inverse;
    return result;
  }
  return std::nullopt;
}

/// Rouillier's univariate representation. Nothing if `separator` has one eigenvalue for two zeros.
std::optional<std::vector<Orbit>> represent(const Matrices& coordinates, const RationalMatrix& separator) {
  const int count = separator.rows();
  const std::vector<Factor> parts = factors(univariate(separator.characteristic_polynomial()));
  ExactPolynomial distinct = Rational(1);
  for (const Factor& part : parts) distinct = distinct * part.polynomial;
  const int degree = distinct.degree();
  Matrices powers{RationalMatrix::identity(count)};
  for (int k = 1; k < degree; ++k) powers.push_back(powers.back() * separator);

  const auto numerator = [&](const RationalMatrix& matrix) {
    RationalVector result(degree);
    for (int k = 0; k < degree; ++k) {
      const Rational trace = trace_of_product(matrix, powers[k]);
      for (int j = k + 1; j <= degree; ++j) result[j - k - 1] += trace * distinct.coefficient({j, 0, 0, 0});
    }
    return result;
  };
  const RationalVector denominator = numerator(powers[0]);
  std::vector<Orbit> orbits;
  for (const Factor& part : parts) orbits.push_back({part.polynomial, {}, part.multiplicity});
  for (std::size_t v = 0; v < coordinates.size(); ++v) {
    const RationalVector top = numerator(coordinates[v]);
    if (degree < count) {
      // The formula gives the mean over the zeros that share an eigenvalue. This is nilpotent if they agree.
      RationalMatrix miss(count, count);
      for (int k = 0; k < degree; ++k) {
        add_multiple(miss, denominator[k], coordinates[v] * powers[k]);
        add_multiple(miss, -top[k], powers[k]);
      }
      if (univariate(miss.characteristic_polynomial()).terms().size() > 1) return std::nullopt;
    }
    for (Orbit& orbit : orbits) orbit.coordinates[v] = remainder(univariate(top), orbit.minimal);
  }
  return orbits;
}

}  // namespace

int Orbit::chart() const {
  int index = 3;
  while (index > 0 && coordinates[index].is_zero()) --index;
  return index;
}

std::array<Rational, 4> Orbit::rational_point() const {
  std::array<Rational, 4> point;
  for (int i = 0; i < 4; ++i)
    point[i] = coordinates[i].coefficient({}) / coordinates[chart()].coefficient({});
  return point;
}

RationalMatrix macaulay_matrix(const std::vector<ExactPolynomial>& forms, int degree, int variables) {
  const auto columns = columns_of(degree, variables);
  std::vector<RationalVector> rows;
  for (const ExactPolynomial& form : forms) {
    if (form.is_zero()) continue;
    for (const Exponents& monomial : monomials(degree - form.degree(), variables)) {
      RationalVector& row = rows.emplace_back(columns.size());
      for (const auto& term : form.terms()) {
        Exponents product = monomial;
        for (int v = 0; v < 4; ++v) product[v] += term.exponents[v];
        row[columns.at(product)] = term.coefficient;
      }
    }
  }
  return rows.empty() ? RationalMatrix(0, static_cast<int>(columns.size())) : RationalMatrix(rows);
}

std::optional<std::vector<Orbit>> common_zeros(const std::vector<ExactPolynomial>& forms, int degree,
                                               int variables) {
  const std::vector<RationalVector> functionals = macaulay_matrix(forms, degree, variables).null_space();
  if (functionals.empty()) return std::vector<Orbit>();
  const std::optional<Matrices> coordinates = multiplications(functionals, degree, variables);
  if (!coordinates) return std::nullopt;
  // Each pair of zeros spoils at most three values of k.
  for (int k = 0;; ++k) {
    if (auto orbits = represent(*coordinates, mix(*coordinates, k))) return orbits;
  }
}

}  // namespace cubica
