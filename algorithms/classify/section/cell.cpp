#include "classify/section/cell.hpp"

#include <cubica/error.hpp>
#include <limits>

#include "bezier/bernstein.hpp"
#include "implicitize/fit/substitution.hpp"

namespace cubica::sections {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// Binomials of this order still fit a double with room to spare, and a cell stays small.
constexpr int max_substituted_degree = 120;

void add_sign_changes(std::vector<double> c, double from, double to, std::vector<double>& roots) {
  int changes = 0;
  for (std::size_t i = 1; i < c.size(); ++i) changes += (c[i] > 0) != (c[i - 1] > 0) ? 1 : 0;
  if (changes == 0) return;
  const double middle = (from + to) / 2;
  if (to - from < 4 * epsilon) {
    if (changes % 2 == 1) roots.push_back(middle);
    return;
  }
  add_sign_changes(split_off(c, 0.5), from, middle, roots);
  add_sign_changes(std::move(c), middle, to, roots);
}

Vec4 value_of(std::vector<Vec4>& c, double t) {
  for (std::size_t size = c.size() - 1; size > 0; --size) {
    for (std::size_t i = 0; i < size; ++i) c[i] = (1 - t) * c[i] + t * c[i + 1];
  }
  return c[0];
}

}  // namespace

Problem::Problem(const ExactPolynomial& world, std::span<const BezierNet> patches, double world_tolerance) {
  if (patches.empty()) throw GeometryError("a face or edge covers no part of its surface or curve");
  const BezierNet& middle = patches[patches.size() / 2];
  origin = point_at(middle, 0.5, 0.5);
  double reach = world_tolerance;
  for (const BezierNet& net : patches) {
    if (std::max(net.degree_u, net.degree_v) * world.degree() > max_substituted_degree)
      throw InputError("the degree of the equation times that of a spline is over 120; lower one of them");
    for (const Vec4& p : net.points) {
      if (!(p[3] > 0) || !is_finite(projected(p) + net.origin))
        throw InputError("a spline has a pole that is not finite, or a weight that is not positive");
      reach = std::max(reach, norm(projected(p) + (net.origin - origin)));
    }
  }
  if (!(reach < 1e100)) throw InputError("the shape or the tolerance is larger than 1e100");
  scale = std::exp2(std::ceil(std::log2(reach)));
  tolerance = std::max(world_tolerance / scale, 256 * epsilon * (1 + norm(origin) / scale));
  std::array<ExactPolynomial, 4> place;
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] =
        Rational::from_double(scale) * ExactPolynomial::variable(axis) + Rational::from_double(origin[axis]);
  }
  const ExactPolynomial local = world.substitute(place);
  Rational largest;
  for (const auto& term : local.terms()) largest = std::max(largest, abs(term.coefficient));
  f = to_real((1 / largest) * local);
  for (int axis = 0; axis < 3; ++axis) slopes[axis] = f.derivative(axis);
  for (const BezierNet& net : patches) nets.push_back(fit::in_frame(net, origin, scale));
}

Vec3 Problem::gradient(const Vec3& p) const {
  return {value_at(slopes[0], p), value_at(slopes[1], p), value_at(slopes[2], p)};
}

Cell substitute(const Problem& problem, const BezierNet& net) {
  const int degree = problem.f.degree();
  const auto table = fit::substitute_monomials(net, degree);
  // The table is divided by the coefficients of w^degree, which are those of x^degree on this net.
  BezierNet weights = net;
  for (Vec4& p : weights.points) p = {p[3], 0, 0, 1};
  const auto powers = fit::substitute_monomials(weights, degree)[fit::monomial_index({degree, 0, 0, 0})];
  Cell cell{{degree * net.degree_u, degree * net.degree_v, std::vector<Vec4>(powers.size()), {}}};
  for (int k = 0; k < 4; ++k) {
    const std::vector<double> column = fit::combine(table, k < 3 ? problem.slopes[k] : problem.f);
    for (std::size_t i = 0; i < powers.size(); ++i) cell.values.points[i][k] = powers[i] * column[i];
  }
  double magnitude = 0;
  for (const auto& term : problem.f.terms()) {
    double largest = 0;
    for (const double m : table[fit::monomial_index(term.exponents)])
      largest = std::max(largest, std::abs(m));
    magnitude += std::abs(term.coefficient) * largest;
  }
  cell.noise = 8 * epsilon * magnitude * std::ranges::min(powers);
  return cell;
}

std::array<Cell, 2> split(const Cell& cell, int axis, double ratio) {
  std::array<Cell, 2> parts{cell, cell};
  parts[0].high[axis] = parts[1].low[axis] = std::lerp(cell.low[axis], cell.high[axis], ratio);
  const int n = cell.degree(axis);
  const std::ptrdiff_t row = cell.values.degree_v + 1;
  const std::ptrdiff_t step = axis == 0 ? row : 1;
  for (int line = 0; line <= cell.degree(1 - axis); ++line) {
    const std::ptrdiff_t start = line * (axis == 0 ? 1 : row);
    Vec4* left = parts[0].values.points.data() + start;
    Vec4* right = parts[1].values.points.data() + start;
    for (int level = 1; level <= n; ++level) {
      for (int i = 0; i + level <= n; ++i)
        right[i * step] = (1 - ratio) * right[i * step] + ratio * right[(i + 1) * step];
      left[level * step] = right[0];
    }
  }
  return parts;
}

Cell side(const Cell& cell, int axis, bool highest) {
  Cell result{{axis == 0 ? 0 : cell.degree(0), axis == 1 ? 0 : cell.degree(1), {}, {}},
              cell.low,
              cell.high,
              cell.noise};
  result.low[axis] = result.high[axis] = highest ? cell.high[axis] : cell.low[axis];
  const int line = highest ? cell.degree(axis) : 0;
  for (int k = 0; k <= cell.degree(1 - axis); ++k)
    result.values.points.push_back(axis == 0 ? cell.values.at(line, k) : cell.values.at(k, line));
  return result;
}

BezierNet derivative(const BezierNet& net, int axis) {
  const int n = axis == 0 ? net.degree_u : net.degree_v;
  if (n == 0) return {0, 0, {Vec4{}}, {}};
  BezierNet result{net.degree_u - (1 - axis), net.degree_v - axis, {}, {}};
  result.points.reserve(net.points.size());
  for (int i = 0; i <= result.degree_u; ++i) {
    for (int j = 0; j <= result.degree_v; ++j)
      result.points.push_back(n * (net.at(i + 1 - axis, j + axis) - net.at(i, j)));
  }
  return result;
}

Range range_of(const BezierNet& net) {
  Range range{net.points[0][3], net.points[0][3]};
  for (const Vec4& p : net.points) range = {std::min(range.low, p[3]), std::max(range.high, p[3])};
  return range;
}

WeightedPoint weighted_at(const BezierNet& net, const Place& place) {
  std::vector<Vec4> column(net.degree_u + 1);
  std::vector<Vec4> row(net.degree_v + 1);
  for (int i = 0; i <= net.degree_u; ++i) {
    std::copy_n(&net.at(i, 0), row.size(), row.begin());
    column[i] = value_of(row, place[1]);
  }
  return value_of(column, place[0]);
}

bool stays_below(const Cell& cell, double sign, double level) {
  // |∇f| is at most the blend of the coefficients' lengths, and at least its part along any unit vector.
  Vec3 along;
  for (const Vec4& c : cell.values.points) along = along + spatial(c);
  if (norm(along) > 0) along = normalized(along);
  return std::ranges::all_of(cell.values.points, [&](const Vec4& c) {
    return level > 0 ? sign * c[3] <= level * dot(along, spatial(c)) + cell.noise
                     : sign * c[3] < level * norm(spatial(c)) - cell.noise;
  });
}

std::vector<double> sign_changes(const Cell& curve) {
  std::vector<double> c;
  c.reserve(curve.values.points.size());
  for (const Vec4& p : curve.values.points) c.push_back(p[3]);
  std::vector<double> roots;
  add_sign_changes(std::move(c), 0, 1, roots);
  return roots;
}

}  // namespace cubica::sections
