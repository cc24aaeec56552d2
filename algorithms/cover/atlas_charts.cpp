// The random charts that an Atlas offers.
#include "cover/atlas.hpp"
#include "cover/patch.hpp"
#include "cover/spectrum.hpp"
#include "linear/dense.hpp"

namespace cubica::cover {
namespace {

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
  return patch_chart(patch, whole.chart->invert(point, best, 1e-9, least_damping).value_or(best), false);
}

/// Any point of the surface, at about the distance of `other` or much farther.
Vec4 random_point(const Atlas& atlas, const Vec3& point, const Vec3& other, Dice& dice) {
  const double reach = norm(other - point) * std::exp(dice.uniform(0, 4));
  const Vec3 base = point + reach * dice.vector();
  const std::vector<Vec3> found = sign_changes(atlas.f, {base, reach * dice.vector(), {}, -20, 20});
  return lifted(found.empty() ? other : found[dice.below(found.size())]);
}

/// The projection from a node in which the node is the diagonal u = v.
Anchored node_chart(const Field& f, const Vec3& node, const Vec3& point, Dice& dice) {
  const Spectrum axes(f.hessian(node));
  const int odd = axes.odd_axis();
  const auto scaled = [&](int k) { return axes.unit_axis((odd + k) % 3); };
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

/// The direction from a point of a quadric to the opposite one, which is the best centre at a sharp bend.
Vec3 diameter_at(const Field& f, const Vec3& point) {
  const Spectrum axes(f.second);
  Vec3 way;
  for (int k = 0; k < 3 && std::abs(axes.values[k]) > 1e-12 * std::abs(axes.values[0]); ++k)
    way = way + dot(f.gradient(point), axes.vectors[k]) / axes.values[k] * axes.vectors[k];
  return way;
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

Anchored Atlas::chart_at(const Vec3& point, const std::vector<Vec3>& others, const Vec3* pinch, int attempt,
                         Dice& dice) const {
  if (elementary) return elementary_chart(*elementary, point, dice.vector());
  if (is_approximate()) return cone_chart(f, *vertex, point);
  if (neck && attempt % 4 == 1) return neck->chart_at(point);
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
    const Vec3 way = attempt % 3 == 2 ? diameter_at(f, point) : dice.vector();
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
    if (pinch != nullptr && std::abs(Spectrum(f.hessian(*pinch)).values[2]) > 1e-9)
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
