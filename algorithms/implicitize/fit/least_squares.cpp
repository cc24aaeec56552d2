#include "implicitize/fit/least_squares.hpp"

#include <Eigen/Householder>

#include "bezier/bernstein.hpp"
#include "implicitize/fit/substitution.hpp"
#include "linear/dense.hpp"

namespace cubica::fit {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Singular values below this are rounding.
constexpr double noise = 1e-15;
/// Bernstein coefficients can exceed the values by about this much.
constexpr double overestimate = 100;

/// Leaves R of the QR decomposition in the top rows. No pivoting, so that rows can be added later.
void triangulate(MatrixXd& a) {
  for (Index k = 0; k < a.cols(); ++k) {
    const Index height = a.rows() - k;
    double tau = 0;
    double diagonal = 0;
    a.col(k).tail(height).makeHouseholderInPlace(tau, diagonal);
    for (Index j = k + 1; j < a.cols(); ++j) {
      const double step = tau * (a(k, j) + a.col(k).tail(height - 1).dot(a.col(j).tail(height - 1)));
      a(k, j) -= step;
      a.col(j).tail(height - 1) -= step * a.col(k).tail(height - 1);
    }
    a.col(k).tail(height).setZero();
    a(k, k) = diagonal;
  }
}

/// The least |R·c| with slopes·c = 1.
double least_residual(const MatrixXd& r, VectorXd slopes) {
  for (Index k = 0; k < slopes.size(); ++k) {
    slopes[k] = (slopes[k] - r.col(k).head(k).dot(slopes.head(k))) / r(k, k);
  }
  return 1 / slopes.norm();
}

/// The c that attains it. Where one singular value stands out, this is its singular vector.
std::vector<double> solve(const MatrixXd& r, const VectorXd& slopes, double damping = 0) {
  const auto size = static_cast<int>(r.cols());
  linear::Matrix square(size, size);
  square.entries.assign(r.data(), r.data() + r.size());
  const linear::Svd svd = linear::svd(square);
  VectorXd c = VectorXd::Zero(size);
  for (int k = 0; k < size; ++k) {
    const double sigma = std::hypot(svd.values[k], noise * svd.values[0] + damping);
    const auto vector = MatrixXd::Map(svd.vectors.entries.data(), size, size).col(k).eval();
    c += vector.dot(slopes) / (sigma * sigma) * vector;
  }
  c /= c.dot(slopes);
  return {c.data(), c.data() + c.size()};
}

/// The point, and ∂u × ∂v.
std::array<Vec3, 2> sample(const BezierNet& net, double u, double v) {
  std::vector<Vec4> values;
  std::vector<Vec4> slopes;
  for (int i = 0; i <= net.degree_u; ++i) {
    const Vec4* row = &net.at(i, 0);
    const auto at = bernstein_at(std::vector<Vec4>(row, row + net.degree_v + 1), net.degree_v, v);
    values.push_back(at.value);
    slopes.push_back(at.slope);
  }
  const auto at = bernstein_at(values, net.degree_u, u);
  return {projected(at.value),
          cross(projected_derivative(at.value, at.slope),
                projected_derivative(at.value, bernstein_at(slopes, net.degree_u, u).value))};
}

VectorXd mean_slopes(std::span<const BezierNet> nets, int degree) {
  const std::vector<Exponents> all = monomials(degree);
  VectorXd sum = VectorXd::Zero(monomial_count(degree));
  VectorXd values = sum;
  VectorXd slopes = sum;
  values[0] = 1;
  double area = 0;
  for (const BezierNet& net : nets) {
    for (const double u : {0.11, 0.5, 0.89}) {
      for (const double v : {0.11, 0.5, 0.89}) {
        const auto [point, normal] = sample(net, u, v);
        area += norm(normal);
        for (Index k = 1; k < sum.size(); ++k) {
          Exponents e = all[k];
          const int axis = e[0] > 0 ? 0 : e[1] > 0 ? 1 : 2;
          --e[axis];
          const int lower = monomial_index(e);
          values[k] = values[lower] * point[axis];
          slopes[k] = slopes[lower] * point[axis] + values[lower] * normal[axis];
        }
        sum += slopes;
      }
    }
  }
  return sum / area;
}

}  // namespace

std::optional<LeastSquares> LeastSquares::make(std::span<const BezierNet> nets, int degree,
                                               double tolerance) {
  const VectorXd slopes = mean_slopes(nets, degree);
  if (!std::isfinite(slopes.sum())) return std::nullopt;
  double rows = 0;
  for (const BezierNet& net : nets) rows += (degree * net.degree_u + 1) * (degree * net.degree_v + 1);
  const Index size = slopes.size();
  MatrixXd r = noise * MatrixXd::Identity(size, size);
  for (const BezierNet& net : nets) {
    const auto table = substitute_monomials(net, degree);
    const auto height = static_cast<Index>(table[0].size());
    MatrixXd stack(size + height, size);
    stack.topRows(size) = r;
    for (Index k = 0; k < size; ++k) std::ranges::copy(table[k], &stack(size, k));
    triangulate(stack);
    r = stack.topRows(size);
    // More rows only raise the residual, so that a free-form face is given up early.
    if (!(least_residual(r, slopes) <= overestimate * tolerance * std::sqrt(rows))) return std::nullopt;
  }
  LeastSquares problem;
  problem.degree_ = degree;
  problem.rows_ = rows;
  problem.triangle_.assign(r.data(), r.data() + r.size());
  problem.slopes_.assign(slopes.data(), slopes.data() + size);
  return problem;
}

RealPolynomial LeastSquares::best(double damping) const {
  const Index size = monomial_count(degree_);
  const std::vector<double> c = solve(MatrixXd::Map(triangle_.data(), size, size),
                                      VectorXd::Map(slopes_.data(), size), damping * std::sqrt(rows_));
  std::vector<RealPolynomial::Term> terms;
  for (const Exponents& e : monomials(degree_)) terms.push_back({e, c[monomial_index(e)]});
  return RealPolynomial(std::move(terms));
}

std::vector<double> LeastSquares::weights(const std::vector<RealPolynomial>& basis) const {
  const Index size = monomial_count(degree_);
  const auto count = static_cast<Index>(basis.size());
  MatrixXd r = MatrixXd::Zero(size, count);
  VectorXd slopes = VectorXd::Zero(count);
  for (Index k = 0; k < count; ++k) {
    for (const auto& [exponents, coefficient] : basis[k].terms()) {
      const int index = monomial_index(exponents);
      r.col(k) += coefficient * VectorXd::Map(&triangle_[index * size], size);
      slopes[k] += coefficient * slopes_[index];
    }
  }
  triangulate(r);
  return solve(r.topRows(count), slopes);
}

RealPolynomial LeastSquares::best(const std::vector<RealPolynomial>& basis) const {
  const std::vector<double> c = weights(basis);
  RealPolynomial sum;
  for (std::size_t k = 0; k < c.size(); ++k) sum = sum + c[k] * basis[k];
  return sum;
}

}  // namespace cubica::fit
