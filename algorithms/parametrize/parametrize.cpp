// Chooses the method.
#include <algorithm>
#include <cubica/equation.hpp>
#include <cubica/error.hpp>

#include "flint/mpoly.hpp"
#include "parametrize/chart.hpp"

namespace cubica {
namespace {

using namespace parametrization;  // NOLINT(google-build-using-namespace)

constexpr long longest_coefficient = 1000;

/// The affine equation without repeated factors.
ExactPolynomial irreducible_equation(const ExactPolynomial& given) {
  if (given.degree(3) > 0 && !is_homogeneous(given))
    throw InputError("an equation with w must be homogeneous; leave w out, or give all terms one degree");
  const ExactPolynomial affine = primitive_part(dehomogenize(given));
  if (affine.degree() < 1 || affine.degree() > 3) {
    throw InputError("the equation has degree " + std::to_string(std::max(affine.degree(), 0)) +
                     " in x, y and z; give a plane, a quadric or a cubic");
  }
  if (largest_coefficient(affine).bits() > longest_coefficient)
    throw InputError("as whole numbers, the coefficients have over 300 digits; give shorter ones");
  const std::vector<Factor> parts = factors(affine);
  if (parts.size() == 1) return parts[0].polynomial;
  std::string list;
  for (const Factor& part : parts) list += (list.empty() ? "" : " and ") + to_string(part.polynomial);
  throw GeometryError("the surface is reducible, with the factors " + list + "; parametrize each by itself");
}

[[noreturn]] void refuse(Method method, const std::string& reason) {
  throw GeometryError("the method " + to_string(method) + " does not apply: " + reason +
                      "; the method auto chooses one that does");
}

bool is_one_of(Method method, std::initializer_list<Method> methods) {
  return std::ranges::find(methods, method) != methods.end();
}

Parametrization projected(const Surface& surface, const Chart& chart, Method asked, Method otherwise) {
  return finish(surface, chart, asked == Method::automatic ? otherwise : asked);
}

SkewPair given_pair(const Surface& surface, const std::array<RationalLine, 2>& lines, bool conjugate) {
  const RationalMatrix to_frame = surface.frame.inverse().value();
  const auto placed = [&](const std::array<Rational, 3>& p, int w) {
    return to_frame * Point{p[0], p[1], p[2], w};
  };
  SkewPair pair{{placed(lines[0].origin, 1), placed(lines[0].direction, 0),
                 placed(lines[1].origin, conjugate ? 0 : 1), placed(lines[1].direction, 0)},
                conjugate ? -1 : 0};
  if (conjugate) std::swap(pair.basis[1], pair.basis[2]);
  if (matrix_of(pair.basis).determinant() == 0)
    throw GeometryError("the two lines are not skew; give lines that neither meet nor are parallel");
  if (!lies_on(surface, pair))
    throw GeometryError(
        "the lines do not both lie exactly on the surface; give them as fractions, or leave them out");
  return pair;
}

Parametrization with_many_lines(const Surface& surface, const CubicLines& found,
                                const ParametrizeOptions& options) {
  if (found.kind == CubicKind::reducible)
    throw GeometryError(
        "the cubic is reducible: it is three planes with irrational or complex coefficients; parametrize "
        "each real one by itself");
  if (found.lines.empty())
    throw GeometryError(
        "the surface is not rational: it is a cone or cylinder over a smooth cubic curve, and can only be "
        "approximated");
  if (options.lines ||
      !is_one_of(options.method, {Method::automatic, Method::projection, Method::mu_basis})) {
    refuse(options.method == Method::automatic ? Method::skew_lines : options.method,
           "the cubic has a double line");
  }
  return projected(surface, double_line_chart(surface, PreciseLine(found.lines[0], surface.bits)),
                   options.method, Method::projection);
}

Parametrization from_pair(const Surface& surface, const SkewPair& pair) {
  return finish(surface, chart_from_pair(surface, pair),
                pair.delta == 0 ? Method::skew_lines : Method::conjugate_lines);
}

Parametrization cubic(Surface& surface, const ParametrizeOptions& options) {
  const Method method = options.method;
  const CubicLines found = find_lines(surface.form, {.digits = static_cast<int>(surface.bits * 31 / 100)});
  if (found.kind != CubicKind::smooth && found.kind != CubicKind::isolated_singularities)
    return with_many_lines(surface, found, options);
  for (const Line& line : found.lines) surface.lines.emplace_back(line, surface.bits);
  if (options.lines)
    return from_pair(surface, given_pair(surface, *options.lines, method == Method::conjugate_lines));

  std::optional<Chart> node;
  if (is_one_of(method, {Method::automatic, Method::projection, Method::mu_basis}))
    node = node_chart(surface, found.singular_points);
  if (node && (node->exact || method != Method::automatic))
    return projected(surface, *node, method, Method::projection);
  if (method == Method::projection) refuse(method, "the cubic has no real singular point");

  const std::vector<SkewPair> pairs = skew_pairs(surface);
  if (node && (pairs.empty() || !pairs[0].exact)) return finish(surface, *node, Method::projection);
  if (is_one_of(method, {Method::hilbert_burch, Method::mu_basis})) {
    if (const auto chart = hilbert_burch_chart(surface, pairs)) return finish(surface, *chart, method);
  }
  for (const SkewPair& pair : pairs) {
    if (method == Method::automatic ||
        method == (pair.delta == 0 ? Method::skew_lines : Method::conjugate_lines))
      return from_pair(surface, pair);
  }
  const bool real_node = std::ranges::any_of(found.singular_points, &SingularPoint::real);
  if (pairs.empty() && !real_node) {
    if (!is_one_of(method, {Method::automatic, Method::conic_pencil}))
      refuse(method, "the real surface has two components, so no real rational map is one to one on it");
    if (const auto chart = conic_pencil_chart(surface)) return finish(surface, *chart, Method::conic_pencil);
  }
  if (method == Method::automatic)
    throw GeometryError("the cubic is too near a more singular one to resolve; give shorter coefficients");
  if (method == Method::conic_pencil) refuse(method, "the cubic has a rational map, with no square root");
  refuse(method, std::string("the cubic has no two skew lines that are ") +
                     (method == Method::skew_lines        ? "real"
                      : method == Method::conjugate_lines ? "conjugate"
                                                          : "real or conjugate"));
}

}  // namespace

std::string to_string(Method method) {
  constexpr std::array names{"auto",         "skew-lines", "conjugate-lines", "hilbert-burch",
                             "conic-pencil", "mu-basis",   "projection",      "plane"};
  return names.at(static_cast<std::size_t>(method));
}

Parametrization parametrize(const ExactPolynomial& surface, const ParametrizeOptions& options) {
  const Method method = options.method;
  if (options.lines && !is_one_of(method, {Method::automatic, Method::skew_lines, Method::conjugate_lines})) {
    throw InputError("given lines go with the methods skew-lines and conjugate-lines only");
  }
  Surface near(irreducible_equation(surface));
  const int degree = near.form.degree();
  if (degree > 1 && method == Method::plane) refuse(method, "the surface is not a plane");
  if (degree == 3) return cubic(near, options);
  if (options.lines) throw InputError("lines can be given for a cubic only; leave them out");
  if (!is_one_of(method, {Method::automatic, Method::projection, Method::mu_basis, Method::plane}))
    refuse(method, "the surface is not a cubic");
  if (degree == 1) return projected(near, plane_chart(near), method, Method::plane);
  return projected(near, quadric_chart(near), method, Method::mu_basis);
}

}  // namespace cubica
