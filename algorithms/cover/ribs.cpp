#include "cover/ribs.hpp"

#include <algorithm>
#include <numbers>

namespace cubica::cover {
namespace {

constexpr double negligible = Rib::negligible;

std::optional<Path> meeting_of(const Field& a, const Field& b) {
  if (a.degree == 1 && b.degree == 1) {
    const Vec3 way = cross(a.linear, b.linear);
    if (norm(way) < negligible) return std::nullopt;
    return Path{cross(b.constant * a.linear - a.constant * b.linear, way) / dot(way, way),
                normalized(way),
                {},
                -4,
                4};
  }
  const Field& plane = a.degree == 1 ? a : b;
  if (std::abs(plane.constant) > 1 - negligible) return std::nullopt;
  const Vec3 x = std::sqrt(1 - plane.constant * plane.constant) * perpendicular(plane.linear);
  return Path{-plane.constant * plane.linear, x, (a.degree == 1 ? 1 : -1) * cross(plane.linear, x), 0.3,
              0.3 + 2 * std::numbers::pi};
}

}  // namespace

std::vector<Rib> ribs_of(const std::vector<Wall>& walls) {
  std::vector<Rib> ribs;
  for (std::size_t j = 0; j < walls.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      auto path = meeting_of(walls[i].field, walls[j].field);
      if (!path) continue;
      std::vector<double> cuts{path->first, path->last};
      if (path->b) cuts.push_back((path->first + path->last) / 2);
      Bounds others;
      for (std::size_t k = 0; k < walls.size(); ++k) {
        if (k == i || k == j) continue;
        const Field& other = *others.emplace_back(&walls[k].field);
        const std::vector<double> turns = turning_points(other, *path);
        for (std::size_t n = 1; n < turns.size(); ++n) {
          const auto [low, high] =
              std::minmax({other.value(path->at(turns[n - 1])), other.value(path->at(turns[n]))});
          if (low < -negligible && high > negligible)
            cuts.push_back(root_between(other, *path, turns[n - 1], turns[n]));
        }
      }
      std::ranges::sort(cuts);
      for (std::size_t n = 1; n < cuts.size(); ++n) {
        path->first = cuts[n - 1];
        path->last = cuts[n];
        if (cuts[n] - cuts[n - 1] > 100 * negligible &&
            is_inside(others, path->at((cuts[n - 1] + cuts[n]) / 2), -negligible)) {
          ribs.push_back({{i, j}, *path});
        }
      }
    }
  }
  return ribs;
}

std::vector<Wall> essential(const std::vector<Wall>& all) {
  std::vector<Wall> walls;
  for (const Wall& wall : all) {
    const auto is = [&](double sign) {
      return std::ranges::any_of(walls, [&](const Wall& other) {
        return norm(other.field.linear - sign * wall.field.linear) +
                   std::abs(other.field.constant - sign * wall.field.constant) <
               100 * negligible;
      });
    };
    if (is(-1)) return {};
    if (!is(1)) walls.push_back(wall);
  }
  const std::vector<Rib> ribs = ribs_of(walls);
  const bool ball = std::ranges::any_of(walls, [](const Wall& wall) { return wall.field.degree == 2; });
  std::vector<Wall> kept;
  for (std::size_t i = 0; i < walls.size(); ++i) {
    std::vector<Vec3> ways;
    bool has_area = walls[i].field.degree == 2;
    for (const Rib& rib : ribs) {
      if (rib.walls[0] != i && rib.walls[1] != i) continue;
      ways.push_back(rib.path.a);
      has_area = has_area || rib.path.b || norm(cross(ways[0], rib.path.a)) > negligible;
    }
    if (has_area) kept.push_back(walls[i]);
  }
  // The sphere is left alone where the planes miss it, and also where they leave no room between them.
  const auto cuts = [](const Wall& wall) {
    return wall.field.degree == 1 && wall.field.constant > negligible - 1;
  };
  if (ball && kept.size() == 1 && std::ranges::any_of(walls, cuts)) return {};
  return ball || kept.size() >= 4 ? kept : std::vector<Wall>{};
}

}  // namespace cubica::cover
