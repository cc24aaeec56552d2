#include "smooth/outline.hpp"

#include <algorithm>
#include <map>

namespace cubica::smooth {
namespace {

using cover::Loop;
using cover::Use;

constexpr int steps = Outline::steps;

/// Where f takes the sign that it has at `to`.
Vec3 root_between(const Field& f, const Vec3& from, const Vec3& to) {
  const cover::Path path{from, to - from};
  return path.at(cover::root_between(f, path, 0, 1));
}

/// `point_at` takes a share from 0 to 1, and is not asked for the ends.
template <class PointAt>
std::vector<Vec3> sampled(const Vec3& first, const Vec3& last, const PointAt& point_at) {
  std::vector<Vec3> points{first};
  for (int i = 1; i < steps; ++i) points.push_back(point_at(static_cast<double>(i) / steps));
  points.push_back(last);
  return points;
}

}  // namespace

Outline::Outline(const Hull& hull) : vertices(hull.mesh.vertices), hull_(hull) {
  std::vector<std::array<Loop, 2>> borders;
  for (int index = 0; index < std::ssize(hull.mesh.edges); ++index) borders.push_back(add_edge(index));
  for (int triangle = 0; triangle < std::ssize(hull.macros); ++triangle) add_triangle(triangle, borders);
}

Use Outline::add_curve(Curve curve, const Vec3& in_plane) {
  curve.plane = Field::plane(normalized(cross(normalized(curve.points.back() - curve.points[0]), in_plane)),
                             curve.points[0]);
  curves.push_back(std::move(curve));
  return {static_cast<int>(curves.size()) - 1, true};
}

std::array<Loop, 2> Outline::add_edge(int index) {
  const Scaffold::Edge& edge = hull_.mesh.edges[index];
  std::array<Loop, 2> borders;
  int from = edge.from;
  for (const Stretch& stretch : hull_.stretches[index]) {
    const int to = stretch.last == 1 ? edge.to : static_cast<int>(vertices.size());
    if (to != edge.to)
      vertices.push_back(hull_.mesh.vertices[edge.from] + stretch.last * hull_.mesh.chord(edge));
    const auto macro = [&](int side) -> const Macro& { return hull_.macros[edge.sides[side].triangle]; };
    const auto cubic = [&](int side) { return &macro(side).cubics[edge.sides[side].k]; };
    const auto arc = [&](int side, const Field* f, const Vec3& in_plane, const auto& above) {
      const auto ends = hull_.ends(edge, side);
      const auto foot = [&](double t) {
        return ends[0] + std::lerp(stretch.first, stretch.last, t) * (ends[1] - ends[0]);
      };
      return add_curve({edge.sides[side].triangle,
                        f,
                        {},
                        from,
                        to,
                        sampled(foot(0), foot(1), [&](double t) { return above(foot(t)); })},
                       in_plane);
    };
    const auto arc_toward = [&](int side, const Field* f, const Vec3& apex) {
      // Rounding may put the surface a hair beyond the edge.
      return arc(side, f, apex - hull_.ends(edge, side)[0],
                 [&](const Vec3& foot) { return root_between(*f, foot - 1e-4 * (apex - foot), apex); });
    };

    if (stretch.seamless) {
      const Vec3 up = hull_.upward(edge);
      const Use seam =
          arc(0, cubic(0), up, [&](const Vec3& foot) { return root_along(*cubic(0), foot, up); });
      for (Loop& border : borders) border.push_back(seam);
    } else {
      const Wedge& wedge = stretch.wedge.value();
      const Use ridge = arc_toward(0, wedge.cubics.data(), wedge.middle[0]);
      for (int side = 0; side < 2; ++side) {
        const Use wall = arc_toward(side, cubic(side), macro(side).apexes[stretch.level]);
        borders[side].push_back(wall);
        faces.push_back({edge.sides[side].triangle, &wedge.cubics[side],
                         side == 0 ? Loop{ridge, wall.reversed()} : Loop{wall, ridge.reversed()}});
      }
    }
    from = to;
  }
  return borders;
}

void Outline::add_triangle(int triangle, const std::vector<std::array<Loop, 2>>& borders) {
  const Macro& macro = hull_.macros[triangle];
  const auto over = [&](int k, double t) {
    const Vec3 foot = (1 - t) * macro.frame.corners[k];
    return root_between(macro.cubics[k], foot + t * macro.apexes[1], foot + t * macro.apexes[0]);
  };
  const int center = static_cast<int>(vertices.size());
  vertices.push_back(macro.frame.to_world()(over(0, 1)));
  std::array<Use, 3> spokes;
  for (int k = 0; k < 3; ++k) {
    spokes[k] = add_curve({triangle,
                           &macro.cubics[k],
                           {},
                           hull_.mesh.triangles[triangle][k],
                           center,
                           sampled(macro.frame.corners[k], over(0, 1), [&](double t) { return over(k, t); })},
                          macro.frame.normal);
  }
  for (int k = 0; k < 3; ++k) {
    const int index = hull_.mesh.edges_of[triangle][k];
    const int side = hull_.mesh.edges[index].sides[0].triangle == triangle ? 0 : 1;
    Loop loop = borders[index][side];
    if (side == 1) {
      std::ranges::reverse(loop);
      for (Use& use : loop) use = use.reversed();
    }
    loop.push_back(spokes[(k + 1) % 3]);
    loop.push_back(spokes[k].reversed());
    faces.push_back({triangle, &macro.cubics[k], loop});
  }
}

std::vector<Vec3> Outline::points_around(const Face& face) const {
  std::vector<Vec3> points;
  for (const Use use : face.loop) {
    const Curve& curve = curves[use.edge];
    const cover::Affine map = frame_of(curve).to(frame_of(face));
    for (int i = 0; i < steps; ++i) points.push_back(map(curve.points[use.forward ? i : steps - i]));
  }
  points.push_back(points.front());
  return points;
}

int Outline::halve_curve(int index) {
  Curve& first = curves[index];
  const cover::Edge edge{0, 0, first.points, {first.cubic, &first.plane}};
  Curve second = first;
  for (int i = 0; i <= steps; ++i) {
    const auto point = [&](int k) { return k % 2 == 0 ? edge.points[k / 2] : edge.between(k / 2, 0.5); };
    first.points[i] = point(i);
    second.points[i] = point(steps + i);
  }
  first.to = second.from = static_cast<int>(vertices.size());
  vertices.push_back(frame_of(first).to_world()(first.points.back()));
  curves.push_back(std::move(second));
  return static_cast<int>(curves.size()) - 1;
}

void Outline::cut_across(std::size_t index, int vertex) {
  Face face = faces[index];
  const auto start = [&](Use use) { return use.forward ? curves[use.edge].from : curves[use.edge].to; };
  std::rotate(face.loop.begin(), std::ranges::find(face.loop, vertex, start), face.loop.end());
  const std::vector<Vec3> points = points_around(face);
  // The other end is the vertex that is nearest, as compared with the way around.
  std::vector<double> walked{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    walked.push_back(walked.back() + norm(points[i] - points[i - 1]));
  const auto detour = [&](std::size_t k) {
    return std::min(walked[k * steps], walked.back() - walked[k * steps]) /
           norm(points[k * steps] - points[0]);
  };
  std::size_t end = 2;
  for (std::size_t k = 3; k + 1 < face.loop.size(); ++k) end = detour(k) > detour(end) ? k : end;
  const Vec3& a = points[0];
  const Vec3& b = points[end * steps];
  const Field& f = *face.cubic;
  const Vec3 up = normalized(f.gradient(a)) + normalized(f.gradient(b));
  const Use cut = add_curve({face.triangle,
                             &f,
                             {},
                             vertex,
                             start(face.loop[end]),
                             sampled(a, b, [&](double t) { return root_along(f, a + t * (b - a), up); })},
                            up);
  const auto middle = face.loop.begin() + static_cast<std::ptrdiff_t>(end);
  faces[index].loop.assign(face.loop.begin(), middle);
  faces[index].loop.push_back(cut.reversed());
  face.loop.erase(face.loop.begin(), middle);
  face.loop.push_back(cut);
  faces.push_back(std::move(face));
}

void Outline::halve(const std::vector<std::size_t>& chosen) {
  std::map<int, int> second_halves;
  std::vector<int> starts;
  for (const std::size_t index : chosen) {
    const auto length = [&](Use use) {
      return norm(vertices[curves[use.edge].to] - vertices[curves[use.edge].from]);
    };
    const Loop& loop = faces[index].loop;
    const int longest = std::ranges::max(loop, {}, length).edge;
    starts.push_back(longest);
    second_halves[longest];
    // A face of two curves has no vertex for the cut to end at.
    if (loop.size() == 2) second_halves.insert({{loop[0].edge, 0}, {loop[1].edge, 0}});
  }
  for (auto& [curve, second] : second_halves) second = halve_curve(curve);
  for (Face& face : faces) {
    Loop loop;
    for (const Use use : face.loop) {
      loop.push_back(use);
      if (const auto halved = second_halves.find(use.edge); halved != second_halves.end())
        loop.insert(loop.end() - (use.forward ? 0 : 1), {halved->second, use.forward});
    }
    face.loop = std::move(loop);
  }
  for (std::size_t i = 0; i < chosen.size(); ++i) cut_across(chosen[i], curves[starts[i]].to);
}

}  // namespace cubica::smooth
