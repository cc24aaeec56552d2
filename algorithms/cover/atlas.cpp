#include "cover/atlas.hpp"

#include <algorithm>
#include <functional>

#include "cover/spectrum.hpp"
#include "linear/dense.hpp"

namespace cubica::cover {
namespace {

Vec4 real_part(const ProjectivePoint& p) {
  return unit({p[0].real(), p[1].real(), p[2].real(), p[3].real()});
}

ProjectiveLine orthonormal(const Line& line) {
  const Vec4 first = real_part(line.points[0]);
  const Vec4 second = real_part(line.points[1]);
  return {first, unit(second - dot(first, second) * first)};
}

/// The vertex of a cone or cylinder: the point in whose direction the form does not change.
std::optional<Vec4> vertex_of(const Field& f) {
  linear::Matrix derivatives(16, 4);
  for (int i = 0; i < 16; ++i) {
    Vec4 a{};
    Vec4 b{};
    a[i / 4] = b[i % 4] = 1;
    const Vec4 row = f.degree == 3 ? f.polar(a, b) : f.polar(a);
    for (int j = 0; j < 4; ++j) derivatives(i, j) = row[j];
  }
  const linear::Svd svd = linear::svd(derivatives);
  if (svd.values[3] > 2e-14 * svd.values[0]) return std::nullopt;
  const Vec4 vertex{svd.vectors(0, 3), svd.vectors(1, 3), svd.vectors(2, 3), svd.vectors(3, 3)};
  return std::abs(vertex[3]) < 1e-13 ? lifted(spatial(vertex), 0)
         : std::abs(vertex[3]) > 0.1 ? lifted(projected(vertex))
                                     : vertex;
}

std::optional<Elementary> elementary_of(const Field& f, const std::optional<Vec4>& vertex) {
  using Kind = Elementary::Kind;
  const Spectrum axes(f.hessian({}));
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
  return solutions(f.degree == 3 ? 200 : 1,
                   [&](const Vec3& p) { return std::pair(f.gradient(p), f.hessian(p)); });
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

}  // namespace

Atlas::Atlas(const Field& field, const CubicLines& cubic) : f(field) {
  if (f.degree < 2) return;
  vertex = vertex_of(f);
  if (f.degree == 2) elementary = elementary_of(f, vertex);
  if (f.degree == 2 && !elementary && !(vertex && norm(spatial(*vertex)) < 2 * std::abs((*vertex)[3])))
    neck = Neck::of(f);
  const bool ruled = cubic.kind == CubicKind::ruled || cubic.kind == CubicKind::cone;
  for (const Line& each : cubic.lines) {
    if (each.real) (ruled ? double_line.emplace() : lines.emplace_back()) = orthonormal(each);
  }
  for (const SingularPoint& point : cubic.singular_points) {
    if (point.real && !ruled) nodes.push_back(real_part(point.point));
  }
  for (const Vec3& p : stationary_points(f)) {
    const Spectrum axes(f.hessian(p));
    if (std::abs(f.value(p)) > 1e-14) {
      if (axes.is_definite() && f.value(p) * axes.values[0] < 0) extreme.push_back(p);
    } else if (cubic.kind == CubicKind::smooth && !vertex) {
      nodes.push_back(lifted(p));  // Rounding has hidden it.
    }
  }
  has_poles = lines.size() == 1 && nodes.empty();
  if (has_poles) singular = poles_of(f, lines[0]);
  std::vector<Vec4> all = nodes;
  if (vertex) all.push_back(*vertex);
  for (const Vec4& p : all) {
    if (norm(spatial(p)) < 2 * std::abs(p[3]) && !Spectrum(f.hessian(projected(p))).is_definite())
      singular.push_back(projected(p));
  }
}

std::optional<Path> Atlas::near_double_line() const {
  if (!double_line) return std::nullopt;
  const auto& [a, b] = *double_line;
  const Path line{projected(a[3] * a + b[3] * b), normalized(spatial(b[3] * a - a[3] * b))};
  return norm(line.origin) < 2 ? std::optional(line) : std::nullopt;
}

void Atlas::blow_up(const CubicLines& cubic, bool all) {
  for (const SingularPoint& each : cubic.singular_points) {
    const Vec3 point = projected(real_part(each.point));
    if (cubic.kind != CubicKind::isolated_singularities || !each.real ||
        std::ranges::count(singular, point) == 0)
      continue;
    const Spectrum axes(f.hessian(point));
    const bool needle = each.type == "A3" && axes.values[0] * axes.values[1] > 0;
    if (all || !(each.type == "A1" || each.type == "A2" || needle))
      blow_ups.emplace_back(f, point, each.type);
  }
}

const BlowUp* Atlas::blow_up_at(const Vec3& point) const {
  const auto found = std::ranges::find(blow_ups, point, &BlowUp::point);
  return found == blow_ups.end() ? nullptr : &*found;
}

}  // namespace cubica::cover
