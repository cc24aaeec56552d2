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

/// Bounds in a box around the origin.
struct Majorant {
  double value = 0;
  /// Of the derivative along n, and of that one's derivative in any direction.
  double slope = 0;
  double bend = 0;
};

Majorant majorant(const RealPolynomial& f, const Vec3& box, const Vec3& n) {
  Majorant bound;
  for (const auto& [e, coefficient] : f.terms()) {
    Majorant term{std::abs(coefficient), 0, 0};
    double any_slope = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double rate = std::abs(n[axis]);
      for (int k = 0; k < e[axis]; ++k) {
        term.bend = term.bend * box[axis] + term.slope + rate * any_slope;
        term.slope = term.slope * box[axis] + rate * term.value;
        any_slope = any_slope * box[axis] + term.value;
        term.value *= box[axis];
      }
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
    Vec3 box;
    for (const WeightedPoint& p : cell.points) {
      for (int axis = 0; axis < 3; ++axis) box[axis] = std::max(box[axis], std::abs(p[axis] / p[3]));
    }
    if (is_cone_ && norm(box) <= tolerance_ / 2) return norm(box);
    if (!(norm(gradient) > 0)) return unknown;

    const Vec3 n = normalized(gradient);
    const double reach = reach_in_tolerances * tolerance_;
    const Majorant size = majorant(f_, box + Vec3{reach, reach, reach}, n);
    const auto table = substitute_monomials(cell, f_.degree());
    const double slope =
        std::ranges::min(combine(table, n.x * partials_[0] + n.y * partials_[1] + n.z * partials_[2])) -
        rounding * size.slope;
    // Halving is cheap, and keeps the bound within a small factor of the truth.
    if (!(slope > norm(gradient) / 4)) return unknown;
    if (!is_cone_ && slope <= size.bend * std::max(reach, least_gradient)) return unknown;

    double value = 0;
    for (const double c : combine(table, f_)) value = std::max(value, std::abs(c));
    // The second part is for the rounding of the net itself.
    value += rounding * (size.value + norm(box) * norm(gradient));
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
