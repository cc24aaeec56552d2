#include "implicitize/fit/deviation.hpp"

#include <algorithm>
#include <limits>

#include "bezier/vector4.hpp"
#include "implicitize/fit/substitution.hpp"

namespace cubica::fit {
namespace {

/// Sheets are at least this many tolerances apart.
constexpr double reach_in_tolerances = 2;
/// The least gradient, as a fraction of the form's bound on its own second derivative.
constexpr double least_gradient = 1e-6;
constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();

/// Bounds in a ball around the origin.
struct Majorant {
  double value = 0;
  double slope = 0;
  double bend = 0;
};

Majorant majorant(const RealPolynomial& f, double radius) {
  Majorant bound;
  for (const auto& [e, coefficient] : f.terms()) {
    Majorant term{std::abs(coefficient), 0, 0};
    for (int k = e[0] + e[1] + e[2]; k > 0; --k) {
      term = {term.value * radius, term.slope * radius + term.value, term.bend * radius + 2 * term.slope};
    }
    bound = {bound.value + term.value, bound.slope + term.slope, bound.bend + term.bend};
  }
  return bound;
}

/// Works in the form's frame.
class Prover {
 public:
  Prover(const ImplicitForm& form, double tolerance)
      : f_(form.local),
        partials_{f_.derivative(0), f_.derivative(1), f_.derivative(2)},
        is_cone_(form.kind == SurfaceKind::cone),
        tolerance_(tolerance / form.scale) {}

  /// Halves the net until each part has a bound.
  std::optional<double> bound(const BezierNet& net) const {
    double worst = 0;
    std::vector<BezierNet> cells{net};
    for (int budget = is_cone_ ? 4000 : 400; !cells.empty(); --budget) {
      const BezierNet cell = std::move(cells.back());
      cells.pop_back();
      const Vec3 middle = point_at(cell, 0.5, 0.5);
      const Vec3 gradient = gradient_at(f_, middle);
      if (const double distance = on_cell(cell, gradient); distance <= tolerance_) {
        worst = std::max(worst, distance);
        continue;
      }
      if (budget <= 0 || !(std::abs(value_at(f_, middle)) <= tolerance_ * norm(gradient)))
        return std::nullopt;
      for (BezierNet& half : halves(cell)) cells.push_back(std::move(half));
    }
    return worst;
  }

 private:
  /// From each point, f changes along `gradient` at a rate of at least slope - bend·t after a distance t.
  [[nodiscard]] double on_cell(const BezierNet& cell, const Vec3& gradient) const {
    constexpr double unknown = std::numeric_limits<double>::infinity();
    double radius = 0;
    for (const WeightedPoint& p : cell.points) radius = std::max(radius, norm(projected(p)));
    if (is_cone_ && radius <= tolerance_ / 2) return radius;
    if (!(norm(gradient) > 0)) return unknown;

    const Vec3 n = normalized(gradient);
    const double reach = reach_in_tolerances * tolerance_;
    const Majorant size = majorant(f_, radius + reach);
    const auto table = substitute_monomials(cell, f_.degree());
    const double slope =
        std::ranges::min(combine(table, n.x * partials_[0] + n.y * partials_[1] + n.z * partials_[2])) -
        rounding * size.slope;
    // Halving is cheap, and keeps the bound within a small factor of the truth.
    if (!(slope > norm(gradient) / 4)) return unknown;
    if (!is_cone_ && slope <= size.bend * std::max(reach, least_gradient)) return unknown;

    double value = 0;
    for (const double c : combine(table, f_)) value = std::max(value, std::abs(c));
    value += rounding * size.value;
    // This holds at any distance from a circular cone.
    if (is_cone_) return 2 * value / slope;
    const double discriminant = slope * slope - 2 * size.bend * value;
    return discriminant > 0 ? 2 * value / (slope + std::sqrt(discriminant)) : unknown;
  }

  RealPolynomial f_;
  std::array<RealPolynomial, 3> partials_;
  bool is_cone_;
  double tolerance_;
};

}  // namespace

std::optional<double> deviation_bound(const ImplicitForm& form, std::span<const BezierNet> nets,
                                      double tolerance) {
  if (form.local.degree() < 1) return std::nullopt;
  const Prover prover(form, tolerance);
  double worst = 0;
  for (const BezierNet& net : nets) {
    const auto bound = prover.bound(in_frame(net, form.origin, form.scale));
    if (!bound) return std::nullopt;
    worst = std::max(worst, *bound * form.scale);
  }
  return worst;
}

}  // namespace cubica::fit
