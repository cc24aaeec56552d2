#include "lines/singular/isolated.hpp"

#include <map>

#include "bajaj/flecnode.hpp"
#include "bezier/vector4.hpp"
#include "flint/mpoly.hpp"
#include "lines/singular/describe.hpp"

namespace cubica::singular {
namespace {

using bajaj::Crossings;

/// The multiplicity of a zero of the gradient is the type's index. Above 3 only one point has it, so it is
/// rational.
std::string type_of(const ExactPolynomial& form, const Orbit& node) {
  char letter = 'A';
  if (node.multiplicity > 3) {
    const ExactPoint p = node.rational_point();
    RationalMatrix hessian(4, 4);
    for (int i = 0; i < 4; ++i)
      for (int j = 0; j < 4; ++j) hessian(i, j) = form.derivative(i).derivative(j)(p[0], p[1], p[2], p[3]);
    if (hessian.rank() == 1) letter = node.multiplicity == 6 ? 'E' : 'D';
  }
  return letter + std::to_string(node.multiplicity);
}

/// Bruce and Wall's table.
int line_count(const std::vector<SingularPoint>& points) {
  static const std::map<std::string, int> counts{
      {"A1", 21},  {"A1A1", 16},  {"A1A1A1", 12}, {"A1A1A1A1", 9}, {"A2", 15},  {"A1A2", 11},  {"A1A1A2", 8},
      {"A2A2", 7}, {"A1A2A2", 5}, {"A2A2A2", 3},  {"A3", 10},      {"A1A3", 7}, {"A1A1A3", 5}, {"A4", 6},
      {"A1A4", 4}, {"A5", 3},     {"A1A5", 2},    {"D4", 6},       {"D5", 3},   {"E6", 1}};
  std::string key;
  for (const SingularPoint& point : points) key += point.type;
  return counts.at(key);
}

int irrational_lines_at_infinity(const ExactPolynomial& form) {
  for (const Factor& factor : factors(coefficient_of(form, 3, 0))) {
    if (factor.polynomial.degree() > 1 && splits_into_lines(factor.polynomial, 3))
      return factor.polynomial.degree();
  }
  return 0;
}

ExactPoint moved(const RationalMatrix& map, const RationalVector& point) {
  const RationalVector image = map * point;
  return {image[0], image[1], image[2], image[3]};
}

BallPoint moved(const RationalMatrix& map, const BallPoint& point) {
  BallPoint image;
  for (int i = 0; i < 4; ++i) image[i] = value_at(bajaj::linear_form(map.row(i)), point);
  return image;
}

Line rational_line(const Crossings& crossings, const Rational& y, int digits) {
  const RationalVector p{crossings.abscissa[0](y, 0) / crossings.abscissa[1](y, 0), y, 0, 1};
  RationalVector normal(4);
  for (int i = 0; i < 4; ++i) normal[i] = crossings.form.derivative(i)(p[0], p[1], p[2], p[3]);
  const auto tangents = RationalMatrix({normal, {0, 0, 0, 1}}).null_space();
  bajaj::PolynomialPoint plane;
  for (int i = 0; i < 4; ++i) plane[i] = bajaj::linear_form({tangents[0][i], tangents[1][i], p[i]});
  // The tangent plane's section holds just one line through p, perhaps several times.
  const ExactPolynomial section = crossings.form.substitute(plane);
  const ExactPolynomial line =
      factors(gcd(coefficient_of(section, 2, 0), coefficient_of(section, 2, 1))).at(0).polynomial;
  RationalVector direction(4);
  for (int i = 0; i < 4; ++i) direction[i] = line(0, 1) * tangents[0][i] - line(1, 0) * tangents[1][i];
  return describe_line(moved(crossings.frame, p), moved(crossings.frame, direction), digits);
}

BallPoint gradient(const ExactPolynomial& form, const BallPoint& point) {
  BallPoint result;
  for (int i = 0; i < 4; ++i) result[i] = value_at(form.derivative(i), point);
  return result;
}

/// The direction of a line through p that misses the singular points: the one tangent with contact of
/// order 3.
BallPoint simple_direction(const ExactPolynomial& form, const BallPoint& p) {
  const BallPoint normal = gradient(form, p);
  int pivot = 0;
  for (int k = 1; k < 3; ++k) {
    if (normal[k].exceeds(normal[pivot])) pivot = k;
  }
  std::array<BallPoint, 2> tangents;
  for (int n = 0; n < 2; ++n) {
    const int k = (pivot + 1 + n) % 3;
    tangents[n][k] = Ball(1, p[0].precision());
    tangents[n][pivot] = Ball() - normal[k] / normal[pivot];
  }
  const auto combine = [&](const std::array<Ball, 2>& weights) {
    BallPoint sum;
    for (int k = 0; k < 4; ++k) sum[k] = weights[0] * tangents[0][k] + weights[1] * tangents[1][k];
    return sum;
  };
  const Ball one(1, p[0].precision());
  const BallPoint at_u = gradient(form, tangents[0]);
  const BallPoint at_v = gradient(form, tangents[1]);
  const Ball uu = dot(at_u, p);
  const Ball vv = dot(at_v, p);
  const Ball uv = dot(gradient(form, combine({one, one})), p) - uu - vv;
  const std::array<Ball, 4> c{value_at(form, tangents[0]), dot(at_u, tangents[1]), dot(at_v, tangents[0]),
                              value_at(form, tangents[1])};
  const auto forward = bajaj::common_root<Ball>({uu, uv, vv}, c);
  const auto backward = bajaj::common_root<Ball>({vv, uv, uu}, {c[3], c[2], c[1], c[0]});
  return forward[1].exceeds(backward[1]) ? combine(forward) : combine({backward[1], backward[0]});
}

/// The direction of a line through p that counts more than once. It runs to a singular point in p's tangent
/// plane, so the hull of the directions to all that may lie there encloses it.
std::optional<BallPoint> multiple_direction(const ExactPolynomial& form, const BallPoint& p,
                                            const std::vector<BallPoint>& nodes) {
  const BallPoint normal = gradient(form, p);
  std::optional<BallPoint> result;
  for (const BallPoint& node : nodes) {
    if (!dot(normal, node).may_be_zero()) continue;
    BallPoint direction;
    for (int k = 0; k < 3; ++k) {
      direction[k] = (node[k] - node[3] * p[k]) / node[2];
      if (result) direction[k] = hull(direction[k], (*result)[k]);
    }
    result = direction;
  }
  return result;
}

/// Nothing if the precision is too low.
std::optional<std::vector<Line>> irrational_lines(const Crossings& crossings,
                                                  const std::vector<Factor>& parts,
                                                  const std::vector<Orbit>& orbits, int at_infinity,
                                                  int digits, long precision) {
  const RationalMatrix inverse = crossings.frame.inverse().value();
  std::vector<BallPoint> nodes;
  for (const Orbit& orbit : orbits)
    for (const EnclosedPoint& node : enclose(orbit, precision)) nodes.push_back(moved(inverse, node.point));
  std::vector<Line> lines;
  for (const Factor& part : parts) {
    if (part.polynomial.degree() == 1) continue;
    for (const Ball& y : Ball::roots(part.polynomial, precision)) {
      const BallPoint p{value_at(crossings.abscissa[0], {y}) / value_at(crossings.abscissa[1], {y}), y,
                        Ball(), Ball(1, precision)};
      const std::optional<BallPoint> direction = part.multiplicity == 1
                                                     ? simple_direction(crossings.form, p)
                                                     : multiple_direction(crossings.form, p, nodes);
      if (!direction) return std::nullopt;
      const BallPoint first = moved(crossings.frame, p);
      const BallPoint second = moved(crossings.frame, *direction);
      const bool doubtful = first[3].may_be_zero() && second[3].may_be_zero();
      at_infinity -= doubtful ? 1 : 0;
      auto line = describe_line(first, second, y.is_real(), doubtful, digits);
      if (!line) return std::nullopt;
      lines.push_back(std::move(*line));
    }
  }
  if (at_infinity != 0) return std::nullopt;
  return lines;
}

}  // namespace

bool splits_into_lines(const ExactPolynomial& curve, int absent) {
  // Exactly then is the Hessian a multiple of the curve.
  const auto h = [&](int i, int j) {
    return curve.derivative((absent + 1 + i) % 4).derivative((absent + 1 + j % 3) % 4);
  };
  ExactPolynomial hessian;
  for (int j = 0; j < 3; ++j)
    hessian = hessian + h(0, j) * (h(1, j + 1) * h(2, j + 2) - h(1, j + 2) * h(2, j + 1));
  return divide_exactly(hessian, curve).has_value();
}

CubicLines isolated_lines(const ExactPolynomial& form, const std::vector<Orbit>& nodes, int digits) {
  CubicLines result{.kind = CubicKind::isolated_singularities};
  for (const Orbit& node : nodes)
    for (SingularPoint& point : describe_points(node, type_of(form, node)))
      result.singular_points.push_back(std::move(point));
  std::ranges::stable_sort(result.singular_points, {}, &SingularPoint::type);

  const Crossings crossings = bajaj::find_crossings(form, line_count(result.singular_points));
  const std::vector<Factor> parts = factors(crossings.polynomial);
  for (const Factor& part : parts) {
    const ExactPolynomial& p = part.polynomial;
    if (p.degree() == 1)
      result.lines.push_back(rational_line(crossings, -p.coefficient({}) / p.coefficient({1}), digits));
  }
  const int at_infinity = irrational_lines_at_infinity(form);
  const auto attempt = [&](long precision) {
    return irrational_lines(crossings, parts, nodes, at_infinity, digits, precision);
  };
  for (Line& line : with_enough_precision(digits, attempt)) result.lines.push_back(std::move(line));
  return result;
}

}  // namespace cubica::singular
