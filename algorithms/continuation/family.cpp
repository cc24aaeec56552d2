#include <algorithm>
#include <cubica/continuation.hpp>
#include <cubica/error.hpp>

#include "continuation/curve.hpp"
#include "flint/matrix.hpp"
#include "flint/mpoly.hpp"

namespace cubica {
namespace {

constexpr std::size_t most_points = 200;
constexpr long most_point_bits = 128;

std::vector<ExactPolynomial> monomials_up_to(int degree) {
  std::vector<ExactPolynomial> result;
  for (int k = 0; k <= degree; ++k)
    for (const Exponents& exponents : monomials(k, 3))
      result.emplace_back(std::vector<ExactPolynomial::Term>{{exponents, 1}});
  return result;
}

/// One row for each point. S itself comes last, so that it stays a free column wherever it can.
RationalMatrix values(const std::vector<Continuation>& basis, const std::vector<ExactPoint>& points) {
  if (points.size() > most_points)
    throw InputError("there are too many points; give " + std::to_string(most_points) + " at most");
  RationalMatrix matrix(static_cast<int>(points.size()), static_cast<int>(basis.size()));
  for (int i = 0; i < matrix.rows(); ++i) {
    const ExactPoint& p = points[i];
    if (std::ranges::any_of(p, [](const Rational& x) { return x.bits() > most_point_bits; }))
      throw InputError("a point has a coordinate of more than 128 bits; round it");
    for (int j = 0; j < matrix.columns(); ++j)
      matrix(i, j) = basis[(j + 1) % basis.size()].equation(p[0], p[1], p[2]);
  }
  return matrix;
}

}  // namespace

ContinuationFamily::ContinuationFamily(ExactPolynomial surface, ExactPolynomial boundary, int order,
                                       int degree)
    : surface_(std::move(surface)), boundary_(std::move(boundary)), degree_(degree) {
  continuation::check_limits(surface_, max_continued_degree, "the surface");
  continuation::check_limits(boundary_, max_boundary_degree, "the boundary");
  const std::string limit = std::to_string(max_continuation_degree);
  if (order < 0 || order >= max_continuation_degree)
    throw InputError("the order must be at least 0 and below " + limit);
  const int lowest = std::max(surface_.degree(), (order + 1) * boundary_.degree());
  const std::string need =
      "G" + std::to_string(order) + " along this curve needs degree " + std::to_string(lowest);
  if (lowest > max_continuation_degree)
    throw InputError(need + ", and the limit is " + limit + "; lower the order or the boundary's degree");
  if (degree < 0 || degree > max_continuation_degree)
    throw InputError("the degree must be " + limit + " at most");
  if (degree == 0) degree_ = lowest;
  if (degree_ < lowest) throw GeometryError(need + " or more; raise the degree or lower the order");
  static_cast<void>(continuation::Curve(surface_, boundary_, 0, false));

  power_ = boundary_.power(order + 1);
  basis_.push_back({Rational(1), {}, surface_});
  // Multiples of S in g belong to f. Without them the members are independent, as S and B are coprime.
  for (const ExactPolynomial& g : monomials_up_to(degree_ - power_.degree()))
    if (remainder(g, surface_) == g) basis_.push_back({{}, g, g * power_});
  for (const ExactPolynomial& f : monomials_up_to(degree_ - surface_.degree()))
    if (f.degree() > 0) basis_.push_back({f, {}, f * surface_});
}

Continuation ContinuationFamily::member(const ExactPolynomial& f, const ExactPolynomial& g) const {
  const int room_f = degree_ - surface_.degree();
  const int room_g = degree_ - power_.degree();
  if (f.degree() > room_f || g.degree() > room_g) {
    throw InputError("in a family of degree " + std::to_string(degree_) + ", F has degree " +
                     std::to_string(room_f) + " at most and G " + std::to_string(room_g) +
                     "; lower theirs or raise the family's");
  }
  if (gcd(g, surface_).degree() > 0) {
    throw GeometryError(
        "the member contains the surface, or a factor of it; take a G that is not zero and has no such "
        "factor");
  }
  Continuation result{f, g, f * surface_ + g * power_};
  if (contact(surface_, boundary_, result.equation).contact.kind == Contact::Kind::singular) {
    throw GeometryError(
        "the member is singular along the curve; take an F that does not vanish on the curve");
  }
  return result;
}

Continuation ContinuationFamily::through(const std::vector<ExactPoint>& points) const {
  const std::vector<RationalVector> solutions = values(basis_, points).null_space();
  if (solutions.empty()) {
    throw GeometryError("no member passes through all " + std::to_string(points.size()) + " points; give " +
                        std::to_string(freedom()) + " at most, or raise the degree");
  }
  // The last solution is the plainest. If it is degenerate, mixtures with the others need not be.
  for (int mixture = 0; mixture < (solutions.size() > 1 ? 4 : 1); ++mixture) {
    ExactPolynomial f;
    ExactPolynomial g;
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      const bool plainest = i + 1 == solutions.size();
      const Rational weight = plainest       ? 1
                              : mixture == 1 ? (i == 0 ? 1 : 0)
                                             : mixture * (1 + i * i * mixture);
      for (std::size_t j = 0; j < basis_.size(); ++j) {
        const Continuation& term = basis_[(j + 1) % basis_.size()];
        f = f + (weight * solutions[i][j]) * term.f;
        g = g + (weight * solutions[i][j]) * term.g;
      }
    }
    try {
      return member(f, g);
    } catch (const GeometryError&) {  // NOLINT(bugprone-empty-catch): the next mixture is tried.
    }
  }
  throw GeometryError(
      "the members through these points contain the surface or are singular along the curve; move the points "
      "off the surface and the boundary, or raise the degree");
}

int ContinuationFamily::freedom(const std::vector<ExactPoint>& points) const {
  return static_cast<int>(basis_.size()) - 1 - (points.empty() ? 0 : values(basis_, points).rank());
}

}  // namespace cubica
