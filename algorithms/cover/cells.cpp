#include "cover/cells.hpp"

#include <algorithm>
#include <cubica/error.hpp>

#include "cover/atlas.hpp"
#include "flint/mpoly.hpp"
#include "linear/dense.hpp"
#include "polynomial/coefficients.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::cover {
namespace {

struct Frame {
  Vec3 origin;
  double scale = 0;
  std::vector<Wall> walls;

  Frame(const Vec3& low, const Vec3& high) : origin(0.5 * (low + high)) {
    for (int k = 0; k < 3; ++k) scale = std::max(scale, (high[k] - low[k]) / 2);
    if (!is_finite(origin) || !(scale > 1e-6 && scale < 1e9) || norm(origin) > 1e7 * scale) {
      throw InputError(
          "the region's size must be from 2e-6 to 2e9, and its distance at most 1e7 sizes; change the unit "
          "or the origin");
    }
  }
  void add_wall(const Vec3& normal, const Vec3& through) {
    walls.push_back({Field::plane(normal, (through - origin) / scale)});
  }
};

Frame frame_of(const BoxDomain& box) {
  const Vec3 size = box.high - box.low;
  const double thinnest = std::min({size.x, size.y, size.z});
  if (!(thinnest > 0))
    throw InputError("the box is empty: its first corner must be below its second in x, y and z");
  Frame frame(box.low, box.high);
  if (thinnest < 2e-5 * frame.scale) throw InputError("the box must be at least 1e-5 as thick as it is long");
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    frame.add_wall(-axis, box.low);
    frame.add_wall(axis, box.high);
  }
  return frame;
}

Frame frame_of(const BallDomain& ball) {
  if (!(ball.radius > 0)) throw InputError("the ball's radius must be more than zero");
  const Vec3 reach = ball.radius * Vec3{1, 1, 1};
  Frame frame(ball.center - reach, ball.center + reach);
  frame.origin = ball.center;
  frame.scale = ball.radius;
  frame.walls.push_back({Field::sphere({}, 1)});
  return frame;
}

Frame frame_of(const TetrahedronDomain& tetrahedron) {
  const auto& p = tetrahedron.corners;
  Vec3 low;
  Vec3 high;
  for (int k = 0; k < 3; ++k) std::tie(low[k], high[k]) = std::minmax({p[0][k], p[1][k], p[2][k], p[3][k]});
  Frame frame(low, high);
  for (int i = 0; i < 4; ++i) {
    const Vec3& base = p[(i + 1) % 4];
    const Vec3 normal = normalized(cross(p[(i + 2) % 4] - base, p[(i + 3) % 4] - base));
    const double height = dot(p[i] - base, normal);
    if (!(std::abs(height) > 2e-5 * frame.scale))
      throw InputError("the tetrahedron is flat; move a corner out of the others' plane");
    frame.add_wall(height > 0 ? -normal : normal, base);
  }
  return frame;
}

/// Divides f by a plane or a sphere, if only rounding is left over.
bool divide_out(RealPolynomial& f, const Field& wall) {
  const RealPolynomial divisor = polynomial_of(wall);
  int axis = 0;
  for (int k = 1; k < 3; ++k) axis = std::abs(wall.linear[k]) > std::abs(wall.linear[axis]) ? k : axis;
  Exponents lead{};
  lead[axis] = wall.degree;
  RealPolynomial quotient;
  RealPolynomial rest = f;
  for (int power = f.degree(axis); power >= wall.degree; --power) {
    std::vector<RealPolynomial::Term> terms;
    for (RealPolynomial::Term term : rest.terms()) {
      if (term.exponents[axis] != power) continue;
      term.exponents[axis] -= wall.degree;
      terms.push_back({term.exponents, term.coefficient / divisor.coefficient(lead)});
    }
    quotient = quotient + RealPolynomial(terms);
    rest = f - quotient * divisor;
  }
  if (quotient.is_zero() || !(largest_coefficient(rest) < 1e-13)) return false;
  f = (1 / largest_coefficient(quotient)) * quotient;
  return true;
}

/// A plane that is a factor is the tangent plane wherever a line crosses it.
std::optional<Field> take_plane(RealPolynomial& f) {
  const Field field(f);
  const Vec3 base{0.1371, -0.2943, 0.0617};
  const Vec3 way{0.6217, 0.4783, -0.6201};
  const std::array c{field.value(base), dot(field.gradient(base), way), dot(way, field.bend(base, way)) / 2,
                     dot(way, field.third_of(way, way)) / 6};
  const int n = field.degree;
  if (n == 0 || c[n] == 0) return std::nullopt;
  linear::Matrix companion(n, n);
  for (int i = 0; i < n; ++i) companion(i, n - 1) = -c[i] / c[n];
  for (int i = 1; i < n; ++i) companion(i, i - 1) = 1;
  for (const std::complex<double>& root : linear::eigenvalues(companion)) {
    if (root.imag() != 0) continue;
    Vec3 p = base + root.real() * way;
    for (int step = 0; step < 3; ++step) p = p - field.value(p) / dot(field.gradient(p), way) * way;
    const Field plane = Field::plane(normalized(field.gradient(p)), p);
    if (is_finite(plane.linear) && divide_out(f, plane)) return plane;
  }
  return std::nullopt;
}

/// A point of the double line at which two real sheets cross, at least `depth` inside the walls.
std::optional<Vec3> crossing_on(const Path& line, const Field& f, const std::vector<Wall>& walls,
                                double depth) {
  const Vec3 a = perpendicular(line.a);
  const Vec3 b = cross(line.a, a);
  for (double t = -2; t < 2; t += 0.001003) {
    const Vec3 p = line.at(t);
    const double mixed = dot(a, f.bend(p, b));
    if (mixed * mixed - dot(a, f.bend(p, a)) * dot(b, f.bend(p, b)) > 1e-13 &&
        std::ranges::all_of(walls, [&](const Wall& wall) { return wall.field.value(p) < -depth; }))
      return p;
  }
  return std::nullopt;
}

/// The refusal of a solid, if the surface crosses itself that deep in the region.
std::optional<std::string> crossing_fault(const Problem& problem, double depth) {
  const Cell& cell = problem.cells[0];
  const auto place =
      cell.double_line ? crossing_on(*cell.double_line, cell.f, cell.walls, depth) : std::nullopt;
  if (!place) return std::nullopt;
  return "surface crosses itself along a line through " +
         point_text(problem.origin + problem.scale * *place) +
         "; ask for its faces without a solid, or choose a region that misses that line";
}

}  // namespace

std::string likely_obstacle(const Problem& problem, bool solid) {
  if (const auto fault = solid ? crossing_fault(problem, -1e-6) : std::nullopt) return "The " + *fault;
  for (const SingularPoint& singular : problem.lines.singular_points) {
    const auto& [x, y, z, w] = singular.point;
    const Vec3 p = projected({x.real(), y.real(), z.real(), w.real()});
    const auto within = [&](const Wall& wall) { return wall.field.value(p) < 0.05; };
    const auto beside = [&](const Wall& wall) { return wall.field.value(p) > -0.05; };
    if (!singular.real || singular.type.empty() || singular.type == "vertex" || singular.type == "A1" ||
        singular.type == "A2" || !std::ranges::all_of(problem.cells[0].walls, within) ||
        std::ranges::none_of(problem.cells[0].walls, beside))
      continue;
    return "The surface has a singular point of type " + singular.type + " at " +
           point_text(problem.origin + problem.scale * p) +
           ", and the region's boundary passes it too closely; move the region so that the point is well "
           "inside or well outside";
  }
  return "The surface all but touches itself or the region's boundary; move the region a little, or keep "
         "that place out of it";
}

RealPolynomial rounded(const ExactPolynomial& f) { return to_real((1 / largest_coefficient(f)) * f); }

Problem pose(const ExactPolynomial& f, const Domain& domain, bool solid) {
  if (f.degree() < 1 || f.degree() > 3 || f.degree(3) > 0) {
    throw InputError("the equation must be in x, y and z, of degree 1, 2 or 3; this one has degree " +
                     std::to_string(std::max(f.degree(), 0)));
  }
  Frame frame = std::visit([](const auto& shape) { return frame_of(shape); }, domain);
  const auto moved = [&](int k) {
    return Rational::from_double(frame.scale) * ExactPolynomial::variable(k) +
           Rational::from_double(frame.origin[k]);
  };
  const ExactPolynomial local = f.substitute({moved(0), moved(1), moved(2), {}});

  // Factors keep their signs, so that their product has the sign of f.
  ExactPolynomial curved = Rational(local.terms()[0].coefficient.sign());
  std::vector<RealPolynomial> parts;
  for (const Factor& factor : factors(local)) {
    if (solid && factor.multiplicity == 2) continue;
    const ExactPolynomial positive =
        Rational(factor.polynomial.terms()[0].coefficient.sign()) * factor.polynomial;
    if (positive.degree() == 1)
      parts.push_back(rounded(positive));
    else
      curved = curved * positive;
  }
  RealPolynomial rest = rounded(curved);
  std::vector<Field> planes;
  for (const RealPolynomial& part : parts) planes.push_back(unit_plane(Field(part)));
  if (frame.walls.size() == 1 && divide_out(rest, frame.walls[0].field)) {
    frame.walls[0].on_surface = true;
    rest = -rest;
  }
  while (const auto plane = take_plane(rest)) planes.push_back(*plane);

  if (rest.degree() < curved.degree()) curved = to_exact(rest);

  Problem problem{frame.origin, frame.scale};
  std::optional<Path> double_line;
  if (rest.degree() == 3) {
    problem.lines = find_lines(curved);
    const Field field(rest);
    double_line = Atlas(field, problem.lines).near_double_line();
  }
  for (unsigned signs = 0; signs < 1U << planes.size(); ++signs) {
    double sign = 1;
    std::vector<Wall> walls;
    for (std::size_t i = 0; i < planes.size(); ++i) {
      const double side = (signs >> i & 1) != 0 ? -1 : 1;
      sign *= -side;
      walls.push_back({Field::plane(side * planes[i].linear, -planes[i].constant * planes[i].linear), true});
    }
    walls.insert(walls.end(), frame.walls.begin(), frame.walls.end());
    problem.cells.push_back({Field(sign * rest), walls, Rational::from_double(sign) * curved, double_line});
  }
  if (const auto fault = solid ? crossing_fault(problem, 1e-9) : std::nullopt)
    throw GeometryError("the " + *fault);
  return problem;
}

}  // namespace cubica::cover
