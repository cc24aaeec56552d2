#include "parametrize/chart.hpp"

#include <algorithm>
#include <limits>

#include "flint/mpoly.hpp"

namespace cubica::parametrization {
namespace {

/// Scales polynomials by one positive factor: to coprime whole coefficients, or to doubles up to one.
void tidy(const std::vector<ExactPolynomial*>& group, bool exact) {
  std::vector<ExactPolynomial::Term> terms;
  for (const ExactPolynomial* polynomial : group)
    for (const auto& term : polynomial->terms())
      terms.push_back({{static_cast<int>(terms.size()), 0, 0, 0}, term.coefficient});
  if (terms.empty()) return;
  const ExactPolynomial all(std::move(terms));
  const Rational factor = (exact ? largest_coefficient(primitive_part(all)) : 1) / largest_coefficient(all);
  for (ExactPolynomial* polynomial : group) {
    *polynomial = factor * *polynomial;
    if (!exact) *polynomial = to_exact(to_real(*polynomial));
  }
}

void tidy(Forms& forms, bool exact) { tidy({forms.data(), &forms[1], &forms[2], &forms[3]}, exact); }

Forms cleaned(Forms forms, const Rational& noise) {
  Rational largest;
  for (const auto& form : forms) largest = std::max(largest, largest_coefficient(form));
  for (auto& form : forms) form = without_noise(form, noise * largest);
  return forms;
}

Line to_line(const PreciseLine& line, const Surface& surface) {
  PreciseLine placed = line;
  for (ComplexPoint& point : placed.points) point = times(surface.frame, point);
  // A finite point and a direction, where the line has a finite point.
  auto& [first, second] = placed.points;
  if (first[3].size() < second[3].size()) std::swap(first, second);
  if (first[3].size() > surface.noise) {
    for (int k = 0; k < 4; ++k) {
      first[k] = first[k] / first[3];
      second[k] = second[k] - second[3] * first[k];
    }
  }
  second = scaled_to_one(second);
  Line result;
  result.real = line.real;
  if (line.exact) result.exact.emplace();
  for (int i = 0; i < 2; ++i) {
    for (int k = 0; k < 4; ++k) {
      result.points[i][k] = placed.points[i][k].to_double();
      if (result.exact) (*result.exact)[i][k] = placed.points[i][k].re;
    }
  }
  return result;
}

std::vector<std::array<double, 2>> positive_ranges(const ExactPolynomial& polynomial) {
  std::vector<double> ends = sign_changes(polynomial);
  const double infinity = std::numeric_limits<double>::infinity();
  if (polynomial.terms()[0].coefficient > 0) ends.push_back(infinity);
  if (ends.size() % 2 == 1) ends.insert(ends.begin(), -infinity);
  std::vector<std::array<double, 2>> ranges;
  for (std::size_t i = 0; i < ends.size(); i += 2) ranges.push_back({ends[i], ends[i + 1]});
  return ranges;
}

}  // namespace

void Chart::add_base_point(const ComplexPoint& point, bool is_exact, const Rational& noise) {
  const ComplexPoint unit = scaled_to_one(point);
  int last = 2;
  while (unit[last].size() <= noise) --last;
  BasePoint found{.real = true};
  std::array<Rational, 3> fractions;
  for (int k = 0; k <= last; ++k) {
    Complex value = unit[k] / unit[last];
    if (abs(value.re) <= noise) value.re = 0;
    if (abs(value.im) <= noise * (1 + value.size())) value.im = 0;
    found.point[k] = value.to_double();
    found.real = found.real && value.im == 0;
    fractions[k] = value.re;
  }
  if (is_exact && found.real) found.exact = fractions;
  if (std::ranges::none_of(base_points, [&](const BasePoint& other) { return other.point == found.point; }))
    base_points.push_back(found);
}

Parametrization finish(const Surface& surface, const Chart& chart, Method method) {
  const bool exact = chart.exact;
  const Rational noise = exact ? 0 : surface.noise;
  const RationalMatrix from_chart = matrix_of(chart.basis);
  const RationalMatrix to_chart = from_chart.inverse().value();
  const RationalMatrix to_frame = surface.frame.inverse().value();
  const Forms chart_coordinates = cleaned(times(to_chart, variables()), noise);
  const Forms frame_coordinates = times(to_frame, variables());
  const auto placed = [&](const ExactPolynomial& form) {
    return surface.cleaned(form.substitute(chart_coordinates), exact).substitute(frame_coordinates);
  };

  Parametrization result{.method = method, .exact = exact, .base_points = chart.base_points};
  const Forms local = chart.planes ? outer_product(*chart.planes) : chart.map;
  result.map = times(surface.frame, cleaned(times(from_chart, local), noise));
  if (result.map[3].terms().back().coefficient < 0)
    for (auto& coordinate : result.map) coordinate = -coordinate;
  tidy(result.map, exact);
  if (chart.planes) {
    MuBasis& basis = result.mu_basis.emplace(*chart.planes);
    for (MovingPlane* plane : {&basis.p, &basis.q, &basis.r}) {
      *plane = times(to_frame.transposed(), cleaned(times(to_chart.transposed(), *plane), noise));
      tidy(*plane, exact);
    }
  }
  for (int k = 0; k < 2; ++k) {
    Quotient& quotient = result.inverse[k];
    quotient = {dehomogenize(placed(chart.inverse[k].numerator)),
                dehomogenize(placed(chart.inverse[k].denominator))};
    if (k == 1)
      quotient.denominator =
          quotient.denominator + ExactPolynomial::variable(3) * dehomogenize(placed(chart.root_factor));
    tidy({&quotient.numerator, &quotient.denominator}, exact);
  }
  if (chart.radicand) {
    result.radicand = exact ? *chart.radicand : to_exact(to_real(*chart.radicand));
    result.s_ranges = positive_ranges(*result.radicand);
  }
  for (const PreciseLine& line : chart.missed_lines) result.missed_lines.push_back(to_line(line, surface));
  for (auto curve : chart.missed_curves) {
    for (ExactPolynomial& equation : curve) {
      equation = placed(equation);
      tidy({&equation}, exact);
    }
    result.missed_curves.push_back(std::move(curve));
  }
  return result;
}

}  // namespace cubica::parametrization
