#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/implicit_fit.hpp>
#include <string>
#include <utility>

#include "bezier/vector4.hpp"
#include "implicitize/fit/deviation.hpp"
#include "implicitize/fit/named.hpp"
#include "implicitize/fit/substitution.hpp"

namespace cubica {
namespace {

/// OCCT's own limit.
constexpr int max_net_degree = 25;

void check(const BezierNet& net) {
  if (std::min(net.degree_u, net.degree_v) < 1 || std::max(net.degree_u, net.degree_v) > max_net_degree ||
      std::cmp_not_equal(net.points.size(), (net.degree_u + 1) * (net.degree_v + 1))) {
    throw InputError("a net to fit needs degrees from 1 to 25, and (degree_u + 1)(degree_v + 1) points");
  }
  for (const WeightedPoint& p : net.points) {
    if (!(p[3] > 0) || !std::isfinite(p[3]) || !is_finite(net.origin + projected(p))) {
      throw InputError("a net to fit needs finite points and positive weights");
    }
  }
}

/// A form without a polynomial, whose unit ball holds the nets.
ImplicitForm frame_around(std::span<const BezierNet> nets) {
  Vec3 low = nets[0].origin + projected(nets[0].points[0]);
  Vec3 high = low;
  for (const BezierNet& net : nets) {
    for (const WeightedPoint& weighted : net.points) {
      const Vec3 p = net.origin + projected(weighted);
      for (int axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], p[axis]);
        high[axis] = std::max(high[axis], p[axis]);
      }
    }
  }
  return {.origin = (low + high) / 2, .scale = std::exp2(std::ceil(std::log2(norm(high - low) / 2)))};
}

/// Drops the terms that are only the solver's rounding.
RealPolynomial tidied(const RealPolynomial& f) {
  std::vector<RealPolynomial::Term> terms = f.terms();
  double largest = 0;
  for (const auto& term : terms) largest = std::max(largest, std::abs(term.coefficient));
  std::erase_if(terms, [&](const auto& term) { return std::abs(term.coefficient) < 4e-15 * largest; });
  return RealPolynomial(std::move(terms));
}

/// Surfaces with names come first.
std::vector<ImplicitForm> candidates(const fit::LeastSquares& problem, int degree, double tolerance) {
  const RealPolynomial best = problem.best();
  std::vector<ImplicitForm> forms;
  if (degree == 2) forms = fit::round_quadrics(problem, best);
  if (degree == 4) forms = fit::tori(problem);
  forms.push_back({degree == 1 ? SurfaceKind::plane : SurfaceKind::other, best, {}});
  // The closest fit to a free form tends to fold back on itself; a tamer one may still be near enough.
  if (degree > 1) forms.push_back({SurfaceKind::other, problem.best(tolerance / 10), {}});
  return forms;
}

}  // namespace

std::optional<ImplicitForm> fit_implicit(std::span<const BezierNet> nets, double tolerance, int max_degree) {
  if (!(tolerance > 0) || !std::isfinite(tolerance))
    throw InputError("the tolerance must be a positive number");
  if (max_degree < 1 || max_degree > max_fit_degree) {
    throw InputError("the degree of a fit must be from 1 to " + std::to_string(max_fit_degree));
  }
  if (nets.empty()) throw InputError("a fit needs at least one net");
  std::ranges::for_each(nets, check);
  const ImplicitForm frame = frame_around(nets);
  if (!std::isnormal(frame.scale)) return std::nullopt;
  std::vector<BezierNet> local;
  for (const BezierNet& net : nets) local.push_back(fit::in_frame(net, frame.origin, frame.scale));

  for (int degree = 1; degree <= max_degree; ++degree) {
    const auto problem = fit::LeastSquares::make(local, degree, tolerance / frame.scale);
    if (!problem) continue;
    for (ImplicitForm& form : candidates(*problem, degree, tolerance / frame.scale)) {
      form.local = tidied(form.local);
      if (form.local.degree() != degree) continue;
      form.origin = frame.origin + frame.scale * form.origin;
      form.scale *= frame.scale;
      if (const auto deviation = fit::deviation_bound(form, nets, tolerance)) {
        form.deviation = *deviation;
        return std::move(form);
      }
    }
  }
  return std::nullopt;
}

}  // namespace cubica
