#include "blend/quadric_end.hpp"

#include <algorithm>
#include <charconv>
#include <cubica/error.hpp>

namespace cubica {
namespace {

// Exact arithmetic on longer coefficients would take minutes.
constexpr long max_coefficient_bits = 4000;

void require_degree(const ExactPolynomial& f, int degree, const std::string& what) {
  if (f.degree() != degree || f.degree(3) > 0) {
    throw InputError("the " + what + " must have degree " + std::to_string(degree) + " in x, y and z, but " +
                     (f.degree(3) > 0 ? "holds w" : "has degree " + std::to_string(std::max(f.degree(), 0))));
  }
  for (const auto& term : f.terms()) {
    if (term.coefficient.bits() > max_coefficient_bits) {
      throw InputError("the " + what + " has a coefficient of over 1,200 digits; round it");
    }
  }
}

Exponents exponents_of(std::initializer_list<int> variables) {
  Exponents exponents{};
  for (const int variable : variables) exponents[variable] += variable < 3 ? 1 : 0;
  return exponents;
}

Rational typed_value(double value) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
  return parse_equation({text.data(), end}).polynomial.coefficient({});
}

}  // namespace

EllipticEnd<Rational> elliptic_end(const ClippedQuadric& given, const std::string& name) {
  require_degree(given.quadric.polynomial, 2, name + " quadric");
  require_degree(given.plane.polynomial, 1, name + " plane");
  EllipticEnd<Rational> end;
  auto& g = end.quadric;
  for (int i = 0; i < 4; ++i) {
    end.plane[i] = given.plane.polynomial.coefficient(exponents_of({i}));
    for (int j = 0; j < 4; ++j)
      g[i][j] = given.quadric.polynomial.coefficient(exponents_of({i, j})) / (i == j ? 1 : 2);
  }
  int axis = 0;
  for (int i = 1; i < 3; ++i) axis = abs(end.plane[i]) > abs(end.plane[axis]) ? i : axis;
  end.plane = (1 / abs(end.plane[axis])) * end.plane;
  const auto in_plane = [&](int index) {
    Vector4<Rational> point;
    point[index] = 1;
    point[axis] = -end.plane[index] / end.plane[axis];
    return point;
  };
  const auto d = in_plane((axis + 1) % 3);
  auto e = in_plane((axis + 2) % 3);
  const std::string cut = "the " + name + " plane cuts its quadric in ";
  const int kind = (dot(d, g * d) * dot(e, g * e) - dot(d, g * e) * dot(d, g * e)).sign();
  if (kind <= 0) {
    throw GeometryError(cut + (kind < 0 ? "a hyperbola or two lines" : "a parabola or parallel lines") +
                        ", not in an ellipse; turn the plane so that it cuts across the pipe");
  }
  const Rational scale = 1 / dot(d, g * d);
  for (auto& row : g) row = scale * row;
  e = e - dot(d, g * e) * d;
  end.directions = {d, e};
  const auto base = in_plane(3);
  end.center = base - dot(d, g * base) * d - (dot(e, g * base) / dot(e, g * e)) * e;
  const int depth = dot(end.center, g * end.center).sign();
  if (depth >= 0) {
    throw GeometryError(cut + (depth == 0 ? "a single point" : "no real point") +
                        ", not in an ellipse; move the plane to where the quadric has a width");
  }
  return end;
}

EllipticEnd<Rational> recentered(EllipticEnd<Rational> end, const Vec3& origin) {
  Vector4<Rational> shift{Rational::from_double(origin.x), Rational::from_double(origin.y),
                          Rational::from_double(origin.z), 1};
  Vector4<Rational> column = end.quadric * shift;
  column[3] = dot(column, shift);
  for (int i = 0; i < 4; ++i) end.quadric[i][3] = end.quadric[3][i] = column[i];
  end.plane[3] = dot(end.plane, shift);
  shift[3] = 0;
  end.center = end.center - shift;
  return end;
}

ClippedQuadric clipped_quadric(const PipeEnd& end) {
  ExactPolynomial height;
  ExactPolynomial distance_squared;
  Rational length_squared;
  for (int i = 0; i < 3; ++i) {
    const ExactPolynomial offset = ExactPolynomial::variable(i) - typed_value(end.center[i]);
    const Rational component = typed_value(end.direction[i]);
    height = height + component * offset;
    distance_squared = distance_squared + offset * offset;
    length_squared += component * component;
  }
  const Rational length = typed_value(norm(end.direction));
  const ExactPolynomial radius = (typed_value(end.slope) / length) * height + typed_value(end.radius);
  const bool exact = end.slope == 0 || length * length == length_squared;
  return {{distance_squared - (1 / length_squared) * height * height - radius * radius, exact},
          {height, true}};
}

}  // namespace cubica
