#include "blend/single_cubic.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "blend/fit.hpp"
#include "blend/quadric_end.hpp"
#include "polynomial/number_text.hpp"

namespace cubica {
namespace {

using Ends = std::array<ClippedQuadric, 2>;
using Outcome = std::variant<PatchData, std::string>;

const std::array<std::string, 2> end_names{"first", "second"};

double rounded(const Rational& value) { return value.to_double(); }

Vec3 rounded_point(const Vector4<Rational>& p) { return {rounded(p[0]), rounded(p[1]), rounded(p[2])}; }

/// The cubic with a, b > 0 that is exactly tangent to both ends, if there is one.
std::optional<NormalForm<Rational>> exact_form(const Pencil<Rational>& pencil) {
  const auto& first = pencil.alpha[0];
  const auto& second = pencil.alpha[1];
  if (pencil.mismatch[0] != 0 || pencil.mismatch[1] != 0) return std::nullopt;
  if (first == std::array<Rational, 2>{} && second == first) return NormalForm<Rational>{pencil, 1, 1, {}};
  const int i = first[0] != 0 ? 0 : 1;
  if (first[0] * second[1] != first[1] * second[0] || first[i] * second[i] <= 0) return std::nullopt;
  const Rational b = second[i] / (first[i] + second[i]);
  return NormalForm<Rational>{pencil, 1 - b, b, {b * first[0], b * first[1]}};
}

Outcome outcome_of(std::variant<PatchData, Defect> made) {
  if (auto* patch = std::get_if<PatchData>(&made)) return std::move(*patch);
  return std::get<Defect>(made) == Defect::pinches
             ? "the tangent cubic pinches shut between the ends"
             : "the tangent cubic runs through infinity between the ends, so it is no tube";
}

Outcome exact_outcome(const NormalForm<Rational>& form, const Vec3& origin) {
  const Pencil<Rational>& pencil = form.pencil;
  const auto type = form.factors() ? std::nullopt : std::optional(type_of(form.quartic()));
  const bool ruled =
      !type && pencil.beta[0] < 0 && pencil.beta[0] * pencil.beta[0] == 4 * pencil.rho[0] * pencil.rho[1];
  const int degree = ruled ? 1 : type.value_or(BlendType::F3) == BlendType::F3 ? 2 : 4;
  Outcome outcome =
      outcome_of(make_patch(with_unit_metric(converted<double>(form, rounded)), origin, degree));
  if (auto* patch = std::get_if<PatchData>(&outcome)) {
    patch->exact_equation = primitive_part(equation_of(form, origin));
    patch->exact_type = type;
  }
  return outcome;
}

void require_workable_size(const Pencil<double>& pencil, const Vec3& origin) {
  const double radius = std::sqrt(pencil.rho[0]);
  const double length = norm(spatial(pencil.points[2] - pencil.points[3]));
  if (!(std::min(radius, length) > 1e-30 && std::max({radius, length, norm(origin)}) < 1e30)) {
    throw InputError("the ends' sizes and positions must lie between 1e-30 and 1e30; change the unit");
  }
}

Outcome attempt(const Ends& ends, double tolerance, bool directed) {
  EllipticEnd<Rational> first = elliptic_end(ends[0], end_names[0]);
  EllipticEnd<Rational> second = elliptic_end(ends[1], end_names[1]);
  const Vec3 origin = rounded_point(first.center);
  first = recentered(first, origin);
  second = recentered(second, origin);
  if (first.plane == second.plane || first.plane == Rational(-1) * second.plane) {
    return "both ends lie in one plane, and one cubic turns by less than 180 degrees";
  }
  const auto pencil = make_pencil(first, second);
  if (!pencil) return "the ends cross: the plane of one cuts or touches the other's curve";
  if (directed && (dot(first.plane, second.center) < 0 || dot(second.plane, first.center) < 0)) {
    return "no cubic joins these ends: one lies behind the other, and a direction must point into the blend";
  }
  const Pencil<double> real = converted<double>(NormalForm<Rational>{*pencil, 1, 1, {}}, rounded).pencil;
  require_workable_size(real, origin);
  if (std::ranges::all_of(ends, [](const auto& end) { return end.quadric.exact && end.plane.exact; })) {
    if (const auto form = exact_form(*pencil)) return exact_outcome(*form, origin);
  }
  // Rounding the coefficients of a large or distant quadric moves it by more than a fixed tolerance.
  const double radius = fit_cubic(real, tolerance).radius;
  const double rounding = 1e-15 * dot(origin, origin) / radius;
  tolerance = std::max(tolerance, std::clamp(rounding, 2e-9 * radius, 1e-6 * radius));
  const Fit fit = fit_cubic(real, tolerance);
  if (!(fit.miss() <= tolerance)) {
    return "no cubic is tangent to both ends: the nearest misses by about " + number_text(fit.miss(), 2) +
           ", and the tolerance is " + number_text(tolerance);
  }
  if (std::abs(fit.form.a * fit.form.b) < 1e-9) {
    return "no cubic is tangent to both ends: the only candidate falls apart into an end plane and a quadric";
  }
  return outcome_of(make_patch(fit.form, origin, fit.ruled ? 1 : 0));
}

/// Moves along the plane's normal, which keeps its sign.
Ends shifted(Ends ends, int which, double distance) {
  ExactPolynomial& plane = ends[which].plane.polynomial;
  const double steepness = norm(gradient_at(to_real(plane), {}));
  plane = plane - Rational::from_double(distance * steepness);
  ends[which].plane.exact = false;
  return ends;
}

/// Shifts of one plane worth trying: those after which both quadrics meet the pencil's axis in the same
/// two points, and a few of the model's size for defects that need no exact position.
std::vector<double> candidate_shifts(const Ends& ends, int which) {
  const auto fixed = elliptic_end(ends[1 - which], end_names[1 - which]);
  const auto moving = elliptic_end(ends[which], end_names[which]);
  const double size = norm(rounded_point(fixed.center - moving.center)) +
                      std::sqrt(-rounded(dot(fixed.center, fixed.quadric * fixed.center)));
  std::vector<double> shifts;
  const auto axis = axis_points(fixed, moving.plane);
  const Rational lean0 = dot(moving.plane, fixed.directions[0]);
  const Rational lean1 = dot(moving.plane, fixed.directions[1]);
  if (lean0 != 0 || lean1 != 0) {
    // After a shift s, the axis is spanned by its direction and by base + s·step.
    const auto direction = lean1 * fixed.directions[0] - lean0 * fixed.directions[1];
    const auto step =
        (1 / (lean0 * lean0 + lean1 * lean1)) * (lean0 * fixed.directions[0] + lean1 * fixed.directions[1]);
    const auto base = fixed.center - dot(moving.plane, fixed.center) * step;
    const auto difference = [&](const Vector4<Rational>& a, const Vector4<Rational>& b) {
      return rounded(dot(a, fixed.quadric * b) / dot(direction, fixed.quadric * direction) -
                     dot(a, moving.quadric * b) / dot(direction, moving.quadric * direction));
    };
    const double a = difference(step, step);
    const double b = difference(base, step);
    const double c = difference(base, base);
    const double q = -(b + std::copysign(std::sqrt(std::max(0.0, b * b - a * c)), b));
    for (const double s : {q / a, c / q, -difference(base, direction) / difference(step, direction)}) {
      shifts.push_back(s / norm(rounded_point(moving.plane)));
    }
  }
  std::erase_if(shifts, [&](double s) { return !(std::abs(s) < 1e3 * size); });
  const double unit = std::pow(10.0, std::floor(std::log10(size)) - 1);
  for (const double k : {1, 2, 5, 10, 20, 50, 100}) shifts.insert(shifts.end(), {k * unit, -k * unit});
  std::erase_if(shifts, [](double s) { return !std::isfinite(s); });
  return shifts;
}

std::string describe_shift(const Ends& ends, int which, double shift, bool directed) {
  const Ends moved = shifted(ends, which, shift);
  const std::string move = "Moving the " + end_names[which] + (directed ? " end" : " plane") + " by " +
                           number_text(std::abs(shift), 13) + " along its pipe";
  const auto end = elliptic_end(moved[which], end_names[which]);
  const auto other = elliptic_end(moved[1 - which], end_names[1 - which]);
  const bool closer = (shift > 0) == (dot(end.plane, other.center) > 0);
  const std::string way = closer ? ", toward the other end" : ", away from the other end";
  if (directed) return move + way + ", would mend it";
  return move + way + ", to " + to_string(moved[which].plane) + " = 0, would mend it";
}

std::string advice(const Ends& ends, double tolerance, bool directed) {
  std::string text;
  for (int which = 0; which < 2; ++which) {
    std::vector<double> shifts = candidate_shifts(ends, which);
    std::ranges::sort(shifts, {}, [](double s) { return std::abs(s); });
    const auto mends = [&](double shift) {
      try {
        return std::holds_alternative<PatchData>(attempt(shifted(ends, which, shift), tolerance, directed));
      } catch (const Error&) {  // The plane has left its quadric.
        return false;
      }
    };
    const auto found = std::ranges::find_if(shifts, mends);
    if (found != shifts.end()) text += ". " + describe_shift(ends, which, *found, directed);
  }
  if (directed) return text + ". A chain of several pieces needs no such position.";
  if (!text.empty()) return text + ".";
  return ". Moving one plane does not mend it. One cubic needs two separate ends on a common quadric, such "
         "as two circles on one sphere.";
}

}  // namespace

PatchData single_cubic(const ClippedQuadric& from, const ClippedQuadric& to, double tolerance,
                       bool directed) {
  if (!(tolerance >= 0 && std::isfinite(tolerance))) throw InputError("the tolerance must be zero or more");
  Outcome outcome = attempt({from, to}, tolerance, directed);
  if (const auto* cause = std::get_if<std::string>(&outcome)) {
    throw GeometryError(*cause + advice({from, to}, tolerance, directed));
  }
  return std::get<PatchData>(std::move(outcome));
}

std::optional<PatchData> exact_cubic(const PipeEnd& from, const PipeEnd& to) {
  // Numbers that need all their digits have been rounded, and are not worth the exact arithmetic.
  const auto is_typed = [](const PipeEnd& end) {
    const Vec3& c = end.center;
    const Vec3& d = end.direction;
    return std::ranges::all_of(std::array{c.x, c.y, c.z, d.x, d.y, d.z, end.radius, end.slope},
                               [](double x) { return number_text(x, 12) == number_text(x, 15); });
  };
  if (!is_typed(from) || !is_typed(to)) return std::nullopt;
  Outcome outcome = attempt({clipped_quadric(from), clipped_quadric(to)}, 0, true);
  auto* patch = std::get_if<PatchData>(&outcome);
  if (patch == nullptr || !patch->exact_equation) return std::nullopt;
  return std::move(*patch);
}

Blend blend(const ClippedQuadric& from, const ClippedQuadric& to, double tolerance) {
  return {link_patches({single_cubic(from, to, tolerance, false)})};
}

}  // namespace cubica
