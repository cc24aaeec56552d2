#include "cover/field.hpp"

namespace cubica::cover {

Field::Field(const RealPolynomial& f)
    : degree(std::max(f.degree(), 0)), constant(value_at(f, {})), linear(gradient_at(f, {})) {
  for (int i = 0; i < 3; ++i) {
    const RealPolynomial once = f.derivative(i);
    second[i] = gradient_at(once, {});
    for (int j = 0; j < 3; ++j) third[i][j] = gradient_at(once.derivative(j), {});
  }
}

Field Field::plane(const Vec3& unit_normal, const Vec3& through) {
  Field field;
  field.degree = 1;
  field.constant = -dot(unit_normal, through);
  field.linear = unit_normal;
  return field;
}

Field Field::sphere(const Vec3& center, double radius) {
  Field field;
  field.degree = 2;
  field.constant = (dot(center, center) - radius * radius) / (2 * radius);
  field.linear = -center / radius;
  for (int i = 0; i < 3; ++i) field.second[i][i] = 1 / radius;
  return field;
}

Vec4 Field::polar(const Vec4& a, const Vec4& b) const {
  const Vec3 mixed = a[3] * spatial(b) + b[3] * spatial(a);
  return lifted(
      a[3] * b[3] * linear + 0.5 * (times(second, mixed) + third_of(spatial(a), spatial(b))),
      3 * constant * a[3] * b[3] + dot(linear, mixed) + 0.5 * dot(spatial(a), times(second, spatial(b))));
}

std::optional<Vec3> project(const Field& a, const Field& b, Vec3 point) {
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Vec3 ga = a.gradient(point);
    const Vec3 gb = b.gradient(point);
    const Vec3 tangent = cross(ga, gb);
    const double va = a.value(point);
    const Vec3 step = (va * cross(gb, tangent) + b.value(point) * cross(tangent, ga)) / dot(tangent, tangent);
    if (!is_finite(step)) break;
    point = point - step;
    if (norm(step) < 1e-12 || (iteration > 1 && std::abs(va) < 1e-15)) return point;
  }
  return std::nullopt;
}

Vec3 root_along(const Field& f, Vec3 point, const Vec3& direction) {
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Vec3 step = f.value(point) / dot(f.gradient(point), direction) * direction;
    point = point - step;
    if (norm(step) < 1e-14) break;
  }
  return point;
}

RealPolynomial polynomial_of(const Field& f) {
  std::vector<RealPolynomial::Term> terms{{{}, f.constant}};
  const auto add = [&](std::initializer_list<int> axes, double coefficient) {
    Exponents exponents{};
    for (const int axis : axes) ++exponents[axis];
    terms.push_back({exponents, coefficient});
  };
  for (int i = 0; i < 3; ++i) {
    add({i}, f.linear[i]);
    for (int j = 0; j < 3; ++j) {
      add({i, j}, f.second[i][j] / 2);
      for (int k = 0; k < 3; ++k) add({i, j, k}, f.third[i][j][k] / 6);
    }
  }
  return RealPolynomial(terms);
}

Field unit_plane(const Field& linear) {
  const Vec3& normal = linear.linear;
  return Field::plane(normalized(normal), -linear.constant / dot(normal, normal) * normal);
}

Field scaled(Field f, double factor) {
  f.constant *= factor;
  f.linear = factor * f.linear;
  for (int i = 0; i < 3; ++i) {
    f.second[i] = factor * f.second[i];
    for (Vec3& row : f.third[i]) row = factor * row;
  }
  return f;
}

std::vector<double> turning_points(const Field& f, const Path& path) {
  constexpr int steps = 48;
  const auto rises = [&](double t) { return dot(f.gradient(path.at(t)), path.velocity(t)) > 0; };
  std::vector<double> places{path.first};
  const double step = (path.last - path.first) / steps;
  // On a segment, the two turns are either side of the inflection, however close they are.
  const double inflection =
      -dot(path.a, f.bend(path.origin, path.a)) / dot(path.a, f.third_of(path.a, path.a));
  double before = path.first;
  bool rose = rises(before);
  const auto advance = [&](double t) {
    if (rises(t) != rose) {
      rose = !rose;
      places.push_back(bisect(before, t, [&](double s) { return rises(s) == rose; }));
    }
    before = t;
  };
  if (!path.b && inflection > path.first && inflection < path.last) advance(inflection);
  for (int i = 1; path.b && i < steps; ++i) advance(path.first + i * step);
  advance(path.last);
  places.push_back(path.last);
  return places;
}

double root_between(const Field& f, const Path& path, double low, double high) {
  const bool ends_positive = f.value(path.at(high)) > 0;
  return bisect(low, high, [&](double t) { return (f.value(path.at(t)) > 0) == ends_positive; });
}

std::vector<Vec3> sign_changes(const Field& f, const Path& path) {
  std::vector<Vec3> roots;
  double before = 0;
  double value_before = 0;
  for (const double t : turning_points(f, path)) {
    const double value = f.value(path.at(t));
    if (std::abs(value) < 2e-15) continue;
    if (value * value_before < 0) roots.push_back(path.at(root_between(f, path, before, t)));
    before = t;
    value_before = value;
  }
  return roots;
}

}  // namespace cubica::cover
