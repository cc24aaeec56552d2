// The map that sends a point on each of two skew lines to the third point of the line that joins them.
#include <algorithm>

#include "flint/mpoly.hpp"
#include "parametrize/chart.hpp"

namespace cubica::parametrization {
namespace {

using Poly = ExactPolynomial;

Poly whole(int value) { return Rational(value); }

std::array<PreciseLine, 2> lines_of(const Surface& surface, const SkewPair& pair) {
  const RationalMatrix matrix = matrix_of(pair.basis);
  const auto line = [&](int which) {
    std::array<ComplexPoint, 2> points;
    const Rational root = (1 - 2 * which) * square_root(abs(pair.delta), surface.bits);
    for (std::size_t i = 0; i < 2; ++i) {
      points[i][pair.delta == 0 ? i + 2UL * which : 2 * i].re = 1;
      if (pair.delta != 0) points[i][2 * i + 1] = pair.delta > 0 ? Complex{root, 0} : Complex{0, root};
    }
    return PreciseLine(times(matrix, points[0]), times(matrix, points[1]), pair.delta >= 0, surface.bits);
  };
  return {line(0), line(1)};
}

std::vector<PreciseLine> transversals(const Surface& surface, const SkewPair& pair) {
  const auto both = lines_of(surface, pair);
  std::vector<PreciseLine> result;
  for (const PreciseLine& line : surface.lines)
    if (gap(line, both[0]) <= surface.noise && gap(line, both[1]) <= surface.noise) result.push_back(line);
  return result;
}

/// (s, t, u, 0) for the points of a transversal; zero if it is at infinity on both lines.
ComplexPoint parameters_along(const PreciseLine& line, const RationalMatrix& to_chart,
                              const Rational& delta) {
  const ComplexPoint first = times(to_chart, line.points[0]);
  const ComplexPoint second = times(to_chart, line.points[1]);
  const Complex d{delta, 0};
  ComplexPoint best;
  // The inverse has no value at the two feet, so one of three points has one.
  for (int along : {0, 1, -1}) {
    ComplexPoint c;
    for (int k = 0; k < 4; ++k) c[k] = first[k] + Complex{along, 0} * second[k];
    const ComplexPoint value = delta == 0 ? ComplexPoint{c[1] * c[2], c[0] * c[3], c[0] * c[2], {}}
                                          : ComplexPoint{d * c[0] * c[2] - c[1] * c[3],
                                                         c[0] * c[3] - c[1] * c[2],
                                                         d * c[0] * c[0] - c[1] * c[1],
                                                         {}};
    if (size_of(value) > size_of(best)) best = value;
  }
  return best;
}

/// (a, b) with polynomial = a + variable · b.
std::array<Poly, 2> split(const Poly& polynomial, int variable) {
  const Poly rest = coefficient_of(polynomial, variable, 0);
  return {rest, divide_exactly(polynomial - rest, Poly::variable(variable)).value()};
}

void use_real_lines(const Poly& form, Chart& chart) {
  const Forms c = variables();
  const Poly& s = c[0];
  const Poly& t = c[1];
  // On the line from (1, s, 0, 0) to (0, 0, 1, t), the form is c0·c2·(a·c0 + b·c2).
  const Poly joined = form.substitute({c[2], s * c[2], whole(1), t});
  const auto a = split(coefficient_of(joined, 2, 2), 0);
  const auto b = split(coefficient_of(joined, 2, 1), 1);
  chart.planes = {{-s, whole(1), {}, {}}, {Poly(), {}, -t, whole(1)}, {a[0], a[1], b[0], b[1]}};
  chart.inverse = {{{c[1], c[0]}, {c[3], c[2]}}};
  for (int k : {0, 2}) {
    chart.missed_curves.push_back({c[k], split(coefficient_of(form, k, 0), k + 1)[1]});
    chart.add_base_point(to_complex(unit_point(k / 2)), true, 0);
  }
}

void use_conjugate_lines(const Surface& surface, const Poly& form, const Rational& delta, Chart& chart) {
  const Forms c = variables();
  const Poly& s = c[0];
  const Poly& t = c[1];
  // The joining line is spanned by U and V, and its third point is delta·F(V)·U + F(U)·V.
  const Poly at_u = surface.cleaned(form.substitute({whole(1), {}, s, delta * t}), chart.exact);
  const Poly at_v = surface.cleaned(form.substitute({Poly(), whole(1), t, s}), chart.exact);
  MuBasis planes{{s, t, whole(-1), {}}, {delta * t, s, {}, whole(-1)}, {at_u, -delta * at_v, {}, {}}};
  if (std::max(at_u.degree(), at_v.degree()) == 2) {
    const auto square = [&](int k, int variable) { return coefficient_of(planes.r[k], variable, 2); };
    const Poly of_p = square(0, 0) * s + square(1, 1) * t;
    const Poly of_q = square(1, 0) * s + (1 / delta) * square(0, 1) * t;
    for (int k = 0; k < 4; ++k) {
      const Poly reduced = planes.r[k] - of_p * planes.p[k] - of_q * planes.q[k];
      planes.r[k] = part_of_degree(reduced, 1) + part_of_degree(reduced, 0);
    }
  }
  chart.planes = planes;
  const Poly denominator = delta * c[0] * c[0] - c[1] * c[1];
  chart.inverse = {
      {{delta * c[0] * c[2] - c[1] * c[3], denominator}, {c[0] * c[3] - c[1] * c[2], denominator}}};
  chart.missed_curves.push_back({denominator, form});
  const Rational root = square_root(abs(delta), surface.bits);
  for (const Rational& value : {root, -root})
    chart.add_base_point({delta > 0 ? Complex{value, 0} : Complex{0, value}, {1, 0}, {}, {}}, false,
                         surface.noise);
}

/// The same lines, with both parameters infinite on a real transversal.
SkewPair ending_on(const Surface& surface, const SkewPair& pair, const PreciseLine& transversal) {
  const RationalMatrix matrix = matrix_of(pair.basis);
  const RationalMatrix to_chart = matrix.inverse().value();
  SkewPair result = pair;
  result.exact = pair.exact && transversal.exact;
  // The largest part, on two coordinates from `start` or on all, of a point of the transversal.
  const auto foot = [&](int start, int count) {
    ComplexPoint best;
    for (const ComplexPoint& point : transversal.points) {
      ComplexPoint part = times(to_chart, point);
      for (int k = 0; k < 4; ++k)
        if (k < start || k >= start + count) part[k] = {};
      if (size_of(part) > size_of(best)) best = part;
    }
    Point unit = real_part(scaled_to_one(best));
    if (!result.exact)
      for (Rational& entry : unit) entry = rounded(entry, surface.bits);
    return unit;
  };
  if (pair.delta == 0) {
    for (int start : {0, 2}) {
      const Point end = foot(start, 2);
      result.basis[start] = pair.basis[largest_entry(end) ^ 1];
      result.basis[start + 1] = matrix * end;
    }
    return result;
  }
  // Over the reals, a point U can lie on one of the two lines; the sum of both feet does not.
  Point u = foot(0, 4);
  if (pair.delta > 0) {
    const auto both = lines_of(surface, pair);
    const auto clearance = [&](const Point& point) {
      const ComplexPoint placed = to_complex(matrix * point);
      return std::min(size_of(both[0].plane_with(placed)), size_of(both[1].plane_with(placed)));
    };
    for (int along : {0, 1, -1}) {
      Point other = real_part(transversal.points[0]);
      for (int k = 0; k < 4; ++k) other[k] += along * transversal.points[1][k].re;
      other = to_chart * other;
      if (clearance(other) > clearance(u)) u = other;
    }
  }
  const auto norm_at = [&](int k) { return abs(pair.delta * u[k] * u[k] - u[k + 1] * u[k + 1]); };
  const int start = norm_at(2) >= norm_at(0) ? 0 : 2;
  result.basis = {pair.basis[start], pair.basis[start + 1], matrix * u,
                  matrix * Point{u[1] / pair.delta, u[0], u[3] / pair.delta, u[2]}};
  return result;
}

}  // namespace

bool lies_on(const Surface& surface, const SkewPair& pair) {
  const Poly form = in_basis(surface.form, pair.basis);
  const Forms c = variables();
  if (pair.delta == 0)
    return form.substitute({c[0], c[1], {}, {}}).is_zero() &&
           form.substitute({Poly(), {}, c[2], c[3]}).is_zero();
  const Poly along = form.substitute({whole(1), c[0], c[1], c[0] * c[1]});
  return divide_exactly(along, c[0] * c[0] - pair.delta).has_value();
}

Chart chart_from_pair(const Surface& surface, const SkewPair& pair) {
  Chart chart{.basis = pair.basis, .exact = pair.exact, .missed_lines = transversals(surface, pair)};
  const RationalMatrix to_chart = matrix_of(pair.basis).inverse().value();
  for (const PreciseLine& line : chart.missed_lines) {
    const ComplexPoint point = parameters_along(line, to_chart, pair.delta);
    if (size_of(point) > surface.noise) chart.add_base_point(point, pair.exact && line.exact, surface.noise);
  }
  const Poly form = surface.cleaned(in_basis(surface.form, pair.basis), pair.exact);
  if (pair.delta == 0) {
    use_real_lines(form, chart);
  } else {
    use_conjugate_lines(surface, form, pair.delta, chart);
  }
  return chart;
}

std::optional<Chart> hilbert_burch_chart(const Surface& surface, const std::vector<SkewPair>& pairs) {
  for (const bool exact : {true, false}) {
    for (const SkewPair& pair : pairs) {
      // A rounded map is better off with the real lines or the rounded form of a pair.
      if (exact ? !pair.exact : pair.exact && pair.delta != 0) continue;
      for (const PreciseLine& line : transversals(surface, pair))
        if (line.real && (line.exact || !exact))
          return chart_from_pair(surface, ending_on(surface, pair, line));
    }
  }
  return std::nullopt;
}

}  // namespace cubica::parametrization
