// Where to cut a piece.
#include <algorithm>

#include "cover/cut.hpp"

namespace cubica::cover {
namespace {

/// The direction in which the Hessian vanishes, where two planes are the tangent cone.
std::optional<Vec3> crease_at(const Field& f, const Vec3& p) {
  const Mat3 h = f.hessian(p);
  const Vec3 kernel = farthest({cross(h[0], h[1]), cross(h[1], h[2]), cross(h[2], h[0])}, {});
  if (norm(kernel) < 1e-9 || norm(times(h, normalized(kernel))) > 1e-9) return std::nullopt;
  return normalized(kernel);
}

/// The plane that halves the turn of the normal, if that is more than a graph can hold.
std::optional<Field> along_bend(const Field& f, const std::vector<Vec3>& loop, double shake, Dice& dice) {
  std::vector<Vec3> normals(loop.size());
  std::ranges::transform(loop, normals.begin(), [&](const Vec3& p) { return normalized(f.gradient(p)); });
  const Vec3 first = farthest(normals, normals[dice.below(loop.size())]);
  const Vec3 turn = farthest(normals, first) - first;
  if (norm(turn) < 1.4) return std::nullopt;
  // The normal is halfway at two places of the loop, and the bend runs between them.
  const double level = dot(first + dice.uniform(0.4, 0.6) * turn, turn);
  std::vector<Vec3> halfway;
  for (std::size_t i = 1; i < loop.size(); ++i) {
    if ((dot(normals[i - 1], turn) > level) != (dot(normals[i], turn) > level))
      halfway.push_back(0.5 * (loop[i - 1] + loop[i]));
  }
  if (halfway.size() < 2) return std::nullopt;
  const Vec3 bend = farthest(halfway, halfway[0]) - halfway[0];
  // Toward a tip, cuts across do better.
  if (norm(bend) < 0.3 * norm(farthest(loop, halfway[0]) - halfway[0])) return std::nullopt;
  const Vec3 along = normalized(bend);
  const Vec3 normal = turn + shake * dice.vector();
  return Field::plane(normalized(normal - dot(normal, along) * along), halfway[0]);
}

}  // namespace

Field choose_plane(const Search& search, const Piece& piece, const std::vector<Vec3>& loop, int depth,
                   int attempt) {
  Dice& dice = search.dice;
  if (!piece.marks.empty()) {
    const auto crease = crease_at(search.atlas.f, piece.marks[0]);
    return Field::plane(normalized(crease ? cross(*crease, dice.vector()) : dice.vector()), piece.marks[0]);
  }
  Vec3 a = farthest(loop, loop[dice.below(loop.size())]);
  Vec3 b = farthest(loop, a);
  bool sector = false;
  for (const BlowUp& blow_up : search.atlas.blow_ups) {
    // A sector is cut short where its radius is largest, and not so near its point that thin pieces are left.
    if (std::ranges::none_of(loop, [&](const Vec3& p) { return blow_up.is_at(p); })) continue;
    sector = true;
    a = blow_up.point();
    b = std::ranges::max(loop, {}, [&](const Vec3& p) { return blow_up.polar(p).radius; });
  }
  if (!sector && depth >= search.depth_to_approximate && attempt < 20) {
    if (const auto plane = along_bend(search.atlas.f, loop, 0.01 * attempt, dice)) return *plane;
  }
  const Vec3 normal = normalized(normalized(b - a) + (0.2 + 0.03 * attempt) * dice.vector());
  for (const Vec3& singular : search.atlas.singular) {
    const auto beside = [&](const Vec3& p) { return norm(p - singular) < search.precision.tolerance; };
    if (search.atlas.blow_up_at(singular) != nullptr) continue;
    if (depth % 3 == 2 || attempt > 20 || !is_inside(piece.bounds, singular, -search.precision.tolerance))
      continue;
    if (std::ranges::none_of(loop, beside) && norm(singular - a) > norm(b - a)) continue;
    // A plane through the singular point and the face's middle narrows its angle there.
    const Vec3 near = loop[1 + dice.below(loop.size() - 2)];
    if (beside(near)) continue;
    const auto crease = crease_at(search.atlas.f, singular);
    const Vec3 way = crease && depth % 3 == 0 ? *crease : near - singular;
    return Field::plane(
        normalized(cross(way, dice.vector()) + (crease ? 0 : 0.2 * norm(way)) * dice.vector()), singular);
  }
  if (const auto& vertex = search.atlas.vertex; vertex && (*vertex)[3] == 0 && attempt < 20) {
    // A cylinder is straight along its axis, so only cuts along that make it easier.
    const Vec3 axis = normalized(spatial(*vertex));
    std::vector<Vec3> profile;
    for (const Vec3& p : loop) profile.push_back(p - dot(p, axis) * axis);
    const Vec3 c = farthest(profile, profile[dice.below(profile.size())]);
    const Vec3 d = farthest(profile, c);
    return Field::plane(normalized(d - c + dice.uniform(-0.2, 0.2) * cross(axis, d - c)),
                        c + dice.uniform(0.4, 0.6) * (d - c));
  }
  return Field::plane(normal, a + dice.uniform(0.4, 0.6) * (b - a));
}

}  // namespace cubica::cover
