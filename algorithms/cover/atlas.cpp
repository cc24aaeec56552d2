#include "cover/atlas.hpp"

#include <algorithm>
#include <functional>

#include "cover/patch.hpp"
#include "linear/dense.hpp"

namespace cubica::cover {
namespace {

Vec4 unit(const Vec4& p) { return (1 / std::sqrt(dot(p, p))) * p; }

Vec4 real_part(const ProjectivePoint& p) {
  return unit({p[0].real(), p[1].real(), p[2].real(), p[3].real()});
}

ProjectiveLine orthonormal(const Line& line) {
  const Vec4 first = real_part(line.points[0]);
  const Vec4 second = real_part(line.points[1]);
  return {first, unit(second - dot(first, second) * first)};
}

Vec4 random_point(const ProjectiveLine& line, Dice& dice) {
  const double angle = dice.uniform(0, 3.14159);
  return std::cos(angle) * line[0] + std::sin(angle) * line[1];
}

/// The line from one of its points on.
Patch line_from(const ProjectiveLine& along, const Vec4& point) {
  return line(unit(point), unit(dot(point, along[0]) * along[1] - dot(point, along[1]) * along[0]));
}

Patch fixed(const Vec4& point) { return {0, 0, {{{unit(point)}}}}; }

Vec4 third_point(const Field& f, const Vec4& a, const Vec4& b) {
  return chord(f, fixed(a), fixed(b)).c[0][0];
}

/// The conic that starts at `point`, in the plane through it and a line.
Patch conic_from(const Field& f, const ProjectiveLine& along, const Vec4& point) {
  const Vec4 tangent = f.polar(point, point);
  return chord(f, line_from(along, dot(tangent, along[1]) * along[0] - dot(tangent, along[0]) * along[1]),
               fixed(point));
}

/// The vertex of a cone or cylinder: the point in whose direction the form does not change.
std::optional<Vec4> vertex_of(const Field& f) {
  linear::Matrix derivatives(16, 4);
  for (int i = 0; i < 16; ++i) {
    Vec4 a{};
    Vec4 b{};
    a[i / 4] = b[i % 4] = 1;
    const Vec4 row = f.degree == 3 ? f.polar(a, b)
                                   : lifted(times(f.second, spatial(a)) + a[3] * f.linear,
                                            dot(f.linear, spatial(a)) + 2 * f.constant * a[3]);
    for (int j = 0; j < 4; ++j) derivatives(i, j) = row[j];
  }
  const linear::Svd svd = linear::svd(derivatives);
  if (svd.values[3] > 2e-14 * svd.values[0]) return std::nullopt;
  const Vec4 vertex{svd.vectors(0, 3), svd.vectors(1, 3), svd.vectors(2, 3), svd.vectors(3, 3)};
  return std::abs(vertex[3]) < 1e-13 ? lifted(spatial(vertex), 0)
         : std::abs(vertex[3]) > 0.1 ? lifted(projected(vertex))
                                     : vertex;
}

struct Axes {
  /// The eigenvalues of the Hessian, by falling size.
  std::array<double, 3> values;
  Mat3 vectors;

  Axes(const Field& f, const Vec3& p) {
    // The shift makes the matrix positive, so that its singular vectors are its eigenvectors.
    linear::Matrix hessian(3, 3);
    double shift = 0;
    for (int i = 0; i < 3; ++i) {
      const Vec3 column = f.bend(p, {i == 0 ? 1.0 : 0, i == 1 ? 1.0 : 0, i == 2 ? 1.0 : 0});
      for (int j = 0; j < 3; ++j) hessian(j, i) = column[j];
      shift += norm(column);
    }
    for (int i = 0; i < 3; ++i) hessian(i, i) += shift;
    const linear::Svd svd = linear::svd(hessian);
    for (int i = 0; i < 3; ++i) vectors[i] = {svd.vectors(0, i), svd.vectors(1, i), svd.vectors(2, i)};
    const auto value = [&](const Vec3& v) { return dot(v, f.bend(p, v)); };
    std::ranges::sort(vectors, {}, [&](const Vec3& v) { return -std::abs(value(v)); });
    for (int i = 0; i < 3; ++i) values[i] = value(vectors[i]);
  }

  [[nodiscard]] bool is_definite() const {
    return std::min(values[0] * values[1], values[0] * values[2]) > 1e-13 * values[0] * values[0];
  }
};

std::optional<Elementary> elementary_of(const Field& f, const std::optional<Vec4>& vertex) {
  using Kind = Elementary::Kind;
  const Axes axes(f, {});
  const auto same = [&](int i, int j) {
    return std::abs(axes.values[i] - axes.values[j]) < 1e-12 * std::abs(axes.values[i]);
  };
  if (!same(0, 1) && !same(1, 2)) return std::nullopt;
  const int odd = same(0, 1) ? 2 : 0;
  const double round = axes.values[1];
  const bool sphere = same(0, 1) && same(1, 2);
  if (std::abs(round) < 1e-10 || (!sphere && !vertex)) return std::nullopt;
  const Vec3& axis = axes.vectors[odd];
  if (!sphere && (*vertex)[3] != 0) {
    const double slope = std::sqrt(-axes.values[odd] / round);
    if (!(slope > 1e-4 && slope < 1e4)) return std::nullopt;
    return Elementary{Kind::cone, projected(*vertex), {}, axis, 0, std::atan(slope)};
  }
  const Vec3 center = -(f.linear - (sphere ? 0 : dot(f.linear, axis)) * axis) / round;
  const double radius = std::sqrt(-2 * f.value(center) / round);
  if (!(radius < 1e4)) return std::nullopt;
  return Elementary{sphere ? Kind::sphere : Kind::cylinder, center, {}, axis, radius};
}

/// The solutions near the domain of three equations. `system` gives their values and their gradients.
std::vector<Vec3> solutions(int seeds, const std::function<std::pair<Vec3, Mat3>(const Vec3&)>& system) {
  std::vector<Vec3> found;
  Dice dice(1);
  for (int seed = 0; seed < seeds; ++seed) {
    Vec3 p = 1.5 * dice.vector();
    for (int iteration = 0; iteration < 40 && norm(p) < 1e3; ++iteration) {
      const auto [values, h] = system(p);
      const Vec3 step =
          (values.x * cross(h[1], h[2]) + values.y * cross(h[2], h[0]) + values.z * cross(h[0], h[1])) /
          dot(h[0], cross(h[1], h[2]));
      p = p - step;
      if (!(norm(step) < 1e-12)) continue;
      if (norm(p) < 2 && std::ranges::none_of(found, [&](const Vec3& q) { return norm(p - q) < 1e-6; }))
        found.push_back(p);
      break;
    }
  }
  return found;
}

std::vector<Vec3> stationary_points(const Field& f) {
  return solutions(f.degree == 3 ? 200 : 1, [&](const Vec3& p) {
    return std::pair(f.gradient(p), Mat3{f.bend(p, {1, 0, 0}), f.bend(p, {0, 1, 0}), f.bend(p, {0, 0, 1})});
  });
}

/// Where a plane through the line touches the surface, off the line.
std::vector<Vec3> poles_of(const Field& f, const ProjectiveLine& line) {
  std::vector<Vec3> poles = solutions(200, [&](const Vec3& p) {
    const Vec4 x = lifted(p);
    return std::pair(Vec3{f.value(p), dot(f.polar(x, x), line[0]), dot(f.polar(x, x), line[1])},
                     Mat3{f.gradient(p), 2 * spatial(f.polar(x, line[0])), 2 * spatial(f.polar(x, line[1]))});
  });
  std::erase_if(poles, [&](const Vec3& p) {
    const Vec4 x = unit(lifted(p));
    return std::hypot(dot(x, line[0]), dot(x, line[1])) > 1 - 1e-12;
  });
  return poles;
}

/// The chords between two parallel circles that are in perspective from the pole, which is then u = v.
Anchored pole_chart(const Field& f, const ProjectiveLine& line, const Vec4& pole, const Vec4& start,
                    const Vec3& point) {
  const Patch near = conic_from(f, line, start);
  Vec4 plane = pole;
  Vec4 within = unit(third_point(f, start, pole));
  for (const Vec4& along : line) {
    plane = plane - dot(plane, along) * along;
    within = within - dot(within, along) * along;
  }
  plane = plane - dot(plane, unit(within)) * unit(within);
  Patch far = near;
  for (auto& row : far.c) row[0] = dot(plane, row[0]) * pole - dot(plane, pole) * row[0];
  const Patch patch = chord(f, near, transposed(far));
  const Anchored whole = patch_chart(patch, {}, false);
  Uv best;
  double least = HUGE_VAL;
  for (int i = -6; i <= 6; ++i) {
    for (const double turn : {-0.3, -0.1, -0.02, 0.02, 0.1, 0.3}) {
      const Uv uv{std::tan(0.15 * i), std::tan(0.15 * i + turn), 0};
      const double distance = norm(whole.chart->at(uv).point - point);
      if (distance < least) std::tie(least, best) = std::pair(distance, uv);
    }
  }
  return patch_chart(patch, invert(*whole.chart, point, best, 1e-9).value_or(best), false);
}

/// Any point of the surface, at about the distance of `other` or much farther.
Vec4 random_point(const Atlas& atlas, const Vec3& point, const Vec3& other, Dice& dice) {
  const double reach = norm(other - point) * std::exp(dice.uniform(0, 4));
  const Vec3 base = point + reach * dice.vector();
  const std::vector<Vec3> found = sign_changes(atlas.f, {base, reach * dice.vector(), {}, -20, 20});
  return lifted(found.empty() ? other : found[dice.below(found.size())]);
}

/// The points of a double line at which its two sheets have the same tangent plane.
std::vector<Vec4> pinch_points(const Field& f, const ProjectiveLine& line) {
  const Path path = finite_part(line);
  const auto minors = [&](double t) {
    const Axes axes(f, path.at(t));
    return axes.values[0] * axes.values[1];
  };
  const double a = (minors(1) + minors(-1)) / 2 - minors(0);
  const double b = (minors(1) - minors(-1)) / 4;
  if (!(std::abs(a) + std::abs(b) > 1e-12 && b * b - a * minors(0) > 1e-12 * b * b)) return {};
  const double q = -b - std::copysign(std::sqrt(b * b - a * minors(0)), b);
  return {lifted(path.at(q / a)), lifted(path.at(minors(0) / q))};
}

/// The projection from a node in which the node is the diagonal u = v.
Anchored node_chart(const Field& f, const Vec3& node, const Vec3& point, Dice& dice) {
  const Axes axes(f, node);
  const auto& values = axes.values;
  const int odd = values[0] * values[1] > 0 ? 2 : values[0] * values[2] > 0 ? 1 : 0;
  const auto scaled = [&](int k) {
    return axes.vectors[(odd + k) % 3] / std::sqrt(std::abs(values[(odd + k) % 3]));
  };
  const auto part = [&](const Vec3& d, int k) { return dot(d, scaled(k)) / dot(scaled(k), scaled(k)); };
  // In the scaled axes the tangent cone is round. Two of its rulings, and their pole, are the frame.
  const Vec3 d = std::copysign(1.0, part(point - node, 0)) * (point - node);
  const double back = std::atan2(-part(d, 2), -part(d, 1)) + dice.uniform(-0.7, 0.7);
  const double spread = dice.uniform(0.3, 1.2);
  const auto ruling = [&](double angle, double height) {
    return height * scaled(0) + std::cos(angle) * scaled(1) + std::sin(angle) * scaled(2);
  };
  const Vec3 a = ruling(back + spread, 1);
  const Vec3 b = ruling(back - spread, 1);
  const Vec3 pole = 2 * ruling(back, std::cos(spread));
  const double volume = dot(a, cross(b, pole));
  const Vec3 k = times({cross(b, pole), cross(pole, a), cross(a, b)}, d) / volume;
  return patch_chart(projection(f, lifted(node), bilinear(lifted(b, 0), {}, lifted(pole, 0), lifted(a, 0))),
                     {k.x / k.z, k.z / k.y, 0}, false);
}

Anchored chord_chart(const Atlas& atlas, const Vec4& x, const Vec3& other, int kind, Dice& dice) {
  const Field& f = atlas.f;
  const auto any_line = [&]() -> const ProjectiveLine& {
    return atlas.lines[dice.below(atlas.lines.size())];
  };
  const ProjectiveLine& first = any_line();
  const ProjectiveLine& second = any_line();
  if (kind == 0) {
    linear::Matrix frame(4, 4);
    linear::Matrix target(4, 1);
    for (int i = 0; i < 16; ++i) frame(i % 4, i / 4) = (i < 8 ? first : second)[i / 4 % 2][i % 4];
    target.entries.assign(x.begin(), x.end());
    const std::vector<double> k = linear::solve(frame, target).entries;
    return patch_chart(chord(f, line_from(first, k[0] * first[0] + k[1] * first[1]),
                             transposed(line_from(second, k[2] * second[0] + k[3] * second[1]))),
                       {}, true);
  }
  const Vec4 p = kind == 1 ? random_point(first, dice) : random_point(atlas, spatial(x), other, dice);
  return patch_chart(chord(f, kind == 1 ? line_from(first, p) : conic_from(f, first, p),
                           transposed(conic_from(f, second, third_point(f, x, p)))),
                     {}, true);
}

}  // namespace

Path finite_part(const ProjectiveLine& line) {
  return {projected(line[0][3] * line[0] + line[1][3] * line[1]),
          normalized(spatial(line[1][3] * line[0] - line[0][3] * line[1]))};
}

Atlas::Atlas(const Field& field, const CubicLines& cubic) : f(field) {
  if (f.degree < 2) return;
  vertex = vertex_of(f);
  if (f.degree == 2) elementary = elementary_of(f, vertex);
  const bool ruled = cubic.kind == CubicKind::ruled || cubic.kind == CubicKind::cone;
  for (const Line& each : cubic.lines) {
    if (each.real) (ruled ? double_line.emplace() : lines.emplace_back()) = orthonormal(each);
  }
  for (const SingularPoint& point : cubic.singular_points) {
    if (point.real && !ruled) nodes.push_back(real_part(point.point));
  }
  for (const Vec3& p : stationary_points(f)) {
    const Axes axes(f, p);
    if (std::abs(f.value(p)) > 1e-14) {
      if (axes.is_definite() && f.value(p) * axes.values[0] < 0) extreme.push_back(p);
    } else if (cubic.kind == CubicKind::smooth && !vertex) {
      nodes.push_back(lifted(p));  // Rounding has hidden it.
    }
  }
  has_poles = lines.size() == 1 && nodes.empty();
  if (has_poles) singular = poles_of(f, lines[0]);
  std::vector<Vec4> all = double_line && !vertex && norm(finite_part(*double_line).origin) < 2
                              ? pinch_points(f, *double_line)
                              : nodes;
  if (vertex) all.push_back(*vertex);
  for (const Vec4& p : all) {
    if (norm(spatial(p)) < 2 * std::abs(p[3]) && !Axes(f, projected(p)).is_definite())
      singular.push_back(projected(p));
  }
}

Anchored Atlas::chart_at(const Vec3& point, const std::vector<Vec3>& others, const Vec3* pinch, int attempt,
                         Dice& dice) const {
  if (elementary) return elementary_chart(*elementary, point, dice.vector());
  if (is_approximate()) return cone_chart(f, *vertex, point);
  const Vec4 x = lifted(point);
  const Vec3 normal = normalized(f.gradient(point));
  const Vec3 side = normalized(cross(normal, dice.vector()));
  std::array<Vec4, 2> across{lifted(side, 0), lifted(cross(normal, side), 0)};
  const auto cone = [&](const Vec4& center) {
    return patch_chart(cone_over(projection(f, center, transposed(line(x, across[0]))), *vertex), {}, true);
  };
  if (double_line) {
    const Vec4 center = random_point(*double_line, dice);
    if (vertex) return cone(center);
    const Vec4 root = random_point(*double_line, dice);
    return patch_chart(lowered(projection(f, center, bilinear(root, x - root, {}, across[0])), 2), {1, 0, 0},
                       true);
  }
  if (f.degree == 2) {
    const Vec3 way = dice.vector();
    const Vec4 center = projection(f, x, fixed(lifted(way, 0))).c[0][0];
    if (vertex) return cone(center);
    // With the tangent plane at the centre at infinity, this is the stereographic projection.
    const Vec4 tangent = lifted(center[3] * f.gradient(projected(center)),
                                -dot(f.gradient(projected(center)), spatial(center)));
    for (Vec4& axis : across) axis = axis - dot(tangent, axis) / dot(tangent, x) * x;
    return patch_chart(projection(f, center, bilinear(x, across[0], across[1])), {},
                       pinch == nullptr && attempt % 2 == 1);
  }
  if (!nodes.empty() && (attempt % 2 == 0 || lines.empty())) {
    if (pinch != nullptr && std::abs(Axes(f, *pinch).values[2]) > 1e-9)
      return node_chart(f, *pinch, point, dice);
    const Vec4 center = pinch != nullptr ? lifted(*pinch) : nodes[dice.below(nodes.size())];
    return patch_chart(projection(f, center, bilinear(x, across[0], across[1])), {},
                       pinch == nullptr && attempt % 4 == 0);
  }
  if (lines.empty()) throw Failure("the cubic has no real line");
  if (has_poles && pinch != nullptr) {
    return pole_chart(f, lines[0], lifted(*pinch), random_point(*this, *pinch, point, dice), point);
  }
  // The lowest degrees are tried first.
  const int kind = lines.size() > 3 && attempt < 20 ? 0 : lines.size() == 1 || dice.below(3) == 0 ? 2 : 1;
  return chord_chart(*this, x, others[dice.below(others.size())], kind, dice);
}

}  // namespace cubica::cover
