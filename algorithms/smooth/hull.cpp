#include "smooth/hull.hpp"

#include <algorithm>

#include "smooth/sheet.hpp"

namespace cubica::smooth {
namespace {

/// In radians: what two faces may differ by, out of the 1e-6 that is promised.
constexpr double negligible_kink = 1e-7;
/// As a share of the triangle's size.
constexpr double negligible_depth = 1e-6;
/// The surface crosses an edge no nearer to its end than this share of it. Nearer, it is 1e-8 away at most.
constexpr double least_stretch = 1e-4;
constexpr int max_rounds = 10;

/// How high an apex is, in inradii, and at least in heights of the corners' tangent planes there. A high apex
/// may let in a second sheet, or close a wedge; a low one leaves the surface too little room.
struct Height {
  double inradii, planes;
};
constexpr std::array<Height, 3> heights{{{1.3, 1.5}, {0.6, 1.25}, {0.2, 1.08}}};

Vec3 apex_of(const Macro& macro, int level, const Height& height) {
  const Frame& frame = macro.frame;
  double planes = 0;
  for (int k = 0; k < 3; ++k) {
    const Vec3 gradient = macro.cubics[k].gradient(frame.corners[k]);
    planes = std::max(planes, sign_of(level) * dot(gradient, frame.corners[k]) / dot(gradient, frame.normal));
  }
  const double inradii = height.inradii * frame.inradius;
  return sign_of(level) * std::max(inradii, height.planes * planes + inradii / 4) * frame.normal;
}

/// On the triangle from an edge to an apex, the surface is at most one arc over each point of the edge.
bool crosses_once(const Field& f, double sign, const Vec3& a, const Vec3& b, const Vec3& apex) {
  return keeps_sign(f, sign, {a, b, apex}) || rises(f, sign * (apex - 0.5 * (a + b)), {a, b, apex});
}

bool is_one_sheet(const Macro& macro, int level) {
  const Vec3& apex = macro.apexes[level];
  for (int k = 0; k < 3; ++k) {
    const Field& f = macro.cubics[k];
    const Vec3& a = macro.frame.corners[k];
    const Vec3& b = macro.frame.corners[(k + 1) % 3];
    const Vec3 gradient = f.gradient(a);
    if (!(dot(gradient, macro.frame.normal) > 0.02 * norm(gradient)) ||
        !keeps_sign(f, sign_of(level), {a, apex}) || !crosses_once(f, sign_of(level), a, b, apex) ||
        !rises(f, macro.frame.normal, {a, b, {}, apex}))
      return false;
  }
  return true;
}

/// In a tetrahedron of a wedge, whose first two corners are the edge's.
bool is_one_sheet(const Field& f, double sign, const TetraPatch::Corners& corners) {
  const auto& [a, b, apex, middle] = corners;
  return keeps_sign(f, sign, {a, apex, middle}) && keeps_sign(f, sign, {b, apex, middle}) &&
         rises(f, sign * (middle - 0.5 * (a + b)), {a, b, apex, middle});
}

/// Without a neighbour, the triangle's own cubic goes on to the upright plane through its side.
std::optional<Wedge> rim_wedge(const Macro& macro, int k, int level) {
  const Vec3& a = macro.frame.corners[k];
  const Vec3& b = macro.frame.corners[(k + 1) % 3];
  const Vec3& apex = macro.apexes[level];
  for (const double share : {1.0, 1.5, 2.5, 0.5}) {
    const Vec3 middle = 0.5 * (a + b) + share * apex;
    if (is_one_sheet(macro.cubics[k], sign_of(level), {a, b, apex, middle}))
      return Wedge{{middle}, {macro.cubics[k]}};
  }
  return std::nullopt;
}

/// The corners are in the world, so that neighbours have the very same ones. The first two are the mesh's.
TetraPatch patch_of(const Field& f, const Frame& frame, const TetraPatch::Corners& corners) {
  TetraPatch patch(corners, 3);
  for (const TetraPatch::Index& index : TetraPatch::indices(3)) {
    Simplex p;
    for (int i = 0; i < 4; ++i) p.insert(p.end(), index[i], frame.local(corners[i]));

    patch[index] = index[0] == 3 || index[1] == 3 ? 0 : frame.scale * blossom(f, p[0], p[1], p[2]);
  }
  return patch;
}

}  // namespace

Hull::Hull(Scaffold scaffold, const std::vector<MacroControls>& controls, bool may_divide,
           const Progress& progress)
    : mesh(std::move(scaffold)) {
  const std::size_t most_triangles = 4 * mesh.triangles.size() + 2000;
  const std::vector<Vec3> given = mesh.vertices;
  const auto refuse = [&](int triangle) {
    refuse_fold(
        std::ranges::min(given, {}, [&](const Vec3& p) { return norm(p - macros[triangle].frame.origin); }));
  };
  std::vector<double> stiffness;
  for (int round = 0;; ++round) {
    stiffness.resize(mesh.vertices.size(), 1);
    const std::vector<int> failed = build(stiffness, controls, [&](double share) {
      // Each round is taken for half of what is left.
      if (progress) progress(1 - std::ldexp(1 - share / 2, -round));
    });
    if (failed.empty()) return;
    if (round == max_rounds || mesh.triangles.size() > most_triangles) refuse(failed[0]);
    // Fairing may have gone too far. If it has been restrained already, the triangle is too large.
    std::vector<int> too_large;
    for (const int triangle : failed) {
      if (std::ranges::all_of(mesh.triangles[triangle], [&](int vertex) { return stiffness[vertex] > 1; }))
        too_large.push_back(triangle);
    }
    for (const int triangle : failed) {
      for (const int vertex : mesh.triangles[triangle]) stiffness[vertex] = 5;
    }
    if (too_large.empty()) continue;
    if (!may_divide) refuse(too_large[0]);
    mesh.divide(too_large);
  }
}

std::vector<int> Hull::build(const std::vector<double>& stiffness, const std::vector<MacroControls>& controls,
                             const Progress& progress) {
  const auto count = static_cast<int>(mesh.triangles.size());
  std::vector<Frame> frames;
  for (int triangle = 0; triangle < count; ++triangle) frames.emplace_back(mesh.corners(triangle));
  macros.clear();
  for (const Coefficients& coefficients : fair_coefficients(mesh, frames, stiffness, controls, progress))
    macros.push_back({frames[macros.size()], cubics_over(frames[macros.size()], coefficients), {}});

  // For each apex, the first of the heights that has not failed.
  std::vector<std::array<std::size_t, 2>> choices(count);
  std::vector<bool> failed(count);
  stretches.resize(mesh.edges.size());
  for (std::size_t pass = 0; pass < heights.size(); ++pass) {
    for (int i = 0; i < 2 * count; ++i) {
      Macro& macro = macros[i / 2];
      std::size_t& choice = choices[i / 2][i % 2];
      for (choice = std::min(choice, heights.size() - 1); choice < heights.size(); ++choice) {
        macro.apexes[i % 2] = apex_of(macro, i % 2, heights[choice]);
        if (is_one_sheet(macro, i % 2)) break;
      }
      failed[i / 2] = (i % 2 == 1 && failed[i / 2]) || choice == heights.size();
    }
    const auto before = choices;
    for (std::size_t index = 0; index < mesh.edges.size(); ++index) {
      const Scaffold::Edge& edge = mesh.edges[index];
      stretches[index] = stretches_of(edge);
      for (const Stretch& stretch : stretches[index]) {
        if (stretch.wedge || stretch.seamless) continue;
        for (const Side& side : edge.sides) {
          if (side.triangle < 0) continue;
          failed[side.triangle] = true;
          choices[side.triangle][stretch.level] = before[side.triangle][stretch.level] + 1;
        }
      }
    }
    if (choices == before) break;
  }
  std::vector<int> failures;
  for (int triangle = 0; triangle < count; ++triangle) {
    if (failed[triangle]) failures.push_back(triangle);
  }
  return failures;
}

std::array<Vec3, 2> Hull::ends(const Scaffold::Edge& edge, int side) const {
  const auto& [triangle, k] = edge.sides[side];
  const auto& corners = macros[triangle].frame.corners;
  return {corners[(k + side) % 3], corners[(k + 1 - side) % 3]};
}

Vec3 Hull::upward(const Scaffold::Edge& edge) const {
  const Vec3& own = macros[edge.sides[0].triangle].frame.normal;
  return edge.sides[1].triangle < 0 ? own : normalized(own + macros[edge.sides[1].triangle].frame.normal);
}

std::vector<Stretch> Hull::stretches_of(const Scaffold::Edge& edge) const {
  const Macro& own = macros[edge.sides[0].triangle];
  const Field& f = own.cubics[edge.sides[0].k];
  const auto [a, b] = ends(edge, 0);
  // Along the edge f is t·(1 - t) times a linear function, which has these values at the ends.
  const double first = dot(f.gradient(a), b - a);
  const double last = dot(f.gradient(b), a - b);
  const double crossing = first / (first - last);
  const bool crosses =
      crossing > least_stretch && crossing < 1 - least_stretch && std::abs(first - last) > 1e-9;
  std::vector<Stretch> result{{0, crosses ? crossing : 1, (crosses ? first : first + last) < 0 ? 0 : 1}};
  if (crosses) result.push_back({crossing, 1, 1 - result[0].level});
  for (Stretch& stretch : result) {
    if (edge.sides[1].triangle < 0) {
      stretch.seamless = std::abs(first) + std::abs(last) < 1e-9;
      if (stretch.seamless) continue;
      stretch.wedge = rim_wedge(own, edge.sides[0].k, stretch.level);
      stretch.seamless = stretch.wedge.has_value();
      continue;
    }
    const Macro& neighbour = macros[edge.sides[1].triangle];
    const Field other = own.frame.adopted(neighbour.cubics[edge.sides[1].k], neighbour.frame);
    double kink = 0;
    double depth = 0;
    for (int i = 1; i < 8; ++i) {
      const Vec3 foot = a + std::lerp(stretch.first, stretch.last, i / 8.0) * (b - a);
      const Vec3 p = root_along(f, foot, upward(edge));
      const Vec3 q = root_along(other, foot, upward(edge));
      kink = is_finite(p - q)
                 ? std::max({kink, angle_between(f.gradient(p), other.gradient(q)), 20 * norm(p - q)})
                 : 1;
      depth = std::max(depth, norm(p - foot));
    }
    if (!(kink < negligible_kink && depth < 1e-9)) stretch.wedge = wedge_of(edge, stretch.level);
    stretch.seamless = kink < negligible_kink && (stretch.wedge || depth < negligible_depth);
  }
  return result;
}

std::optional<Wedge> Hull::wedge_of(const Scaffold::Edge& edge, int level) const {
  const double sign = sign_of(level);
  Wedge wedge;
  for (int side = 0; side < 2; ++side) {
    const Macro& own = macros[edge.sides[side].triangle];
    const Macro& neighbour = macros[edge.sides[1 - side].triangle];
    const auto [a, b] = ends(edge, side);
    const Vec3& apex = own.apexes[level];
    const Vec3 far_apex = neighbour.frame.to(own.frame)(neighbour.apexes[level]);
    const Vec3 way = sign_of(side) * sign * normalized(b - a);
    const Vec3 near = cross(way, apex - a);
    const Vec3 far = cross(way, far_apex - a);
    // The cubics of a narrow or flat wedge would bend sharply.
    const double opening = std::atan2(dot(cross(near, far), way), dot(near, far));
    if (!(opening > 0.15 && opening < 2.85)) return std::nullopt;
    const Vec3 middle = (norm(far) * apex + norm(near) * far_apex) / (norm(near) + norm(far));
    const Field f = wedge_cubic(own.cubics[edge.sides[side].k],
                                own.frame.adopted(neighbour.cubics[edge.sides[1 - side].k], neighbour.frame),
                                a, b, {apex, middle, far_apex});
    if (!is_one_sheet(f, sign, {a, b, apex, middle})) return std::nullopt;
    wedge.middle[side] = middle;
    wedge.cubics[side] = f;
  }
  return wedge;
}

std::vector<TetraPatch> Hull::patches() const {
  std::vector<TetraPatch> all;
  const auto apex = [](const Macro& macro, int level) { return macro.frame.to_world()(macro.apexes[level]); };
  for (int triangle = 0; triangle < std::ssize(macros); ++triangle) {
    const Macro& macro = macros[triangle];
    const Frame& frame = macro.frame;
    const auto corners = mesh.corners(triangle);
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      const auto misses = [&](int level) {
        return keeps_sign(macro.cubics[k], sign_of(level),
                          {frame.corners[k], frame.corners[next], {}, macro.apexes[level]});
      };
      for (int level = 0; level < 2; ++level) {
        // If it misses both, the surface is their common side.
        if (!misses(level) || (level == 0 && misses(1)))
          all.push_back(patch_of(macro.cubics[k], frame,
                                 {corners[k], corners[next], frame.origin, apex(macro, level)}));
      }
    }
  }
  for (std::size_t index = 0; index < mesh.edges.size(); ++index) {
    const Scaffold::Edge& edge = mesh.edges[index];
    for (const Stretch& stretch : stretches[index]) {
      for (int side = 0; side < 2 && stretch.wedge && edge.sides[side].triangle >= 0; ++side) {
        const Macro& macro = macros[edge.sides[side].triangle];
        const Vec3 middle = macros[edge.sides[0].triangle].frame.to_world()(stretch.wedge->middle[0]);
        all.push_back(
            patch_of(stretch.wedge->cubics[side], macro.frame,
                     {mesh.vertices[edge.from], mesh.vertices[edge.to], apex(macro, stretch.level), middle}));
      }
    }
  }
  return all;
}

}  // namespace cubica::smooth
