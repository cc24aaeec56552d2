#include "cover/divide.hpp"

#include <algorithm>

#include "cover/cut.hpp"
#include "cover/stretch.hpp"

namespace cubica::cover {
namespace {

constexpr int max_depth = 45;
/// A piece that is still uncovered at this depth has a feature much finer than the rest.
constexpr int depth_to_stretch = 9;
constexpr int max_stretches = 6;
/// The core of a neck gains by stretching even if it is not very thin.
constexpr double thin_core = 0.5;

class Divider {
 public:
  Divider(Graph& graph, const Search& search, const std::function<void()>& tick)
      : graph_(graph), search_(search), tick_(tick) {}

  /// Makes the cuts through blown-up points, from the given one on, and covers the parts.
  void cover_sectors(Piece piece, std::size_t point = 0, std::size_t index = 0) {
    if (point == search_.atlas.blow_ups.size()) return cover(std::move(piece), 0);
    const BlowUp& blow_up = search_.atlas.blow_ups[point];
    const double near = search_.precision.corner();
    if (index == blow_up.cuts().size() || !is_inside(piece.bounds, blow_up.point(), -near))
      return cover_sectors(std::move(piece), point + 1, 0);
    const Vec3& form = blow_up.cuts()[index];
    const auto serves = [&](const Field* bound) {
      return bound->value(blow_up.point()) > -near &&
             blow_up.serves_as(bound->gradient(blow_up.point()), form);
    };
    if (std::ranges::any_of(piece.bounds, serves)) return cover_sectors(std::move(piece), point, index + 1);
    piece.uses = graph_.current(piece.uses);
    const auto plane = [&](int attempt) {
      return Field::plane(blow_up.normal_of(form, (0.2 + 0.01 * attempt) * search_.dice.vector()),
                          blow_up.point());
    };
    for (Piece& half : cut(piece, plane)) cover_sectors(std::move(half), point, index + 1);
  }

  /// Cuts the core out, and covers it stretched.
  void cover_around(const Neck& neck, Piece piece) {
    Dice& dice = search_.dice;
    const Vec3 axis = normalized(neck.axes[2]);
    for (const Vec3& normal : {axis, -axis}) {
      const auto across = [&](int /*attempt*/) {
        return Field::plane(normal, neck.center + dice.uniform(1, 1.5) * neck.reach * normal);
      };
      piece.uses = graph_.current(piece.uses);
      auto [core, outer] = cut(piece, across);
      piece = std::move(core);
      if (!neck.round || outer.uses.empty()) {
        cover(std::move(outer), 0);
        continue;
      }
      // A ring needs a cut through its small hole.
      const auto along = [&](int /*attempt*/) {
        return Field::plane(normalized(cross(axis, dice.vector())), neck.center);
      };
      for (Piece& half : cut(outer, along)) cover(std::move(half), 0);
    }
    piece.uses = graph_.current(piece.uses);
    if (!cover_if_thin(piece, thin_core)) cover(std::move(piece), 0);
  }

  void cover(Piece piece, int depth) {
    piece.uses = graph_.current(piece.uses);
    std::vector<Vec3> uncovered;
    if (piece.marks.empty()) {
      const std::size_t before = faces.size();
      for (const Loop& loop : loops_of(graph_, search_.atlas.f, piece.uses, search_.atlas.blow_ups)) {
        tick_();
        if (--*search_.loops_left < 0) throw Failure("it would take too many faces");
        auto face = cover_loop(search_, loop, piece.bounds, std::pow(1.5, std::max(0, depth - 3)));
        if (!face)
          face = approximate_loop(search_, loop, piece.bounds, depth >= search_.depth_to_approximate);
        if (!face) {
          uncovered = graph_.points(loop);
          break;
        }
        faces.push_back(std::move(*face));
      }
      if (uncovered.empty()) return;
      faces.resize(before);
    }
    if (depth >= depth_to_stretch && cover_if_thin(piece)) return;
    if (depth == max_depth) throw Failure("no chart covers a part of the surface");
    const auto plane = [&](int attempt) { return choose_plane(search_, piece, uncovered, depth, attempt); };
    for (Piece& half : cut(piece, plane)) cover(std::move(half), depth + 1);
  }

  std::vector<Face> faces;

 private:
  /// By stretching it.
  bool cover_if_thin(const Piece& piece, double thin = usual_thinness) {
    // Around a singular point the surface looks the same at every scale.
    const auto holds = [&](const Vec3& p) {
      return is_inside(piece.bounds, p, -search_.precision.tolerance);
    };
    if (search_.exact == nullptr || search_.atlas.double_line || search_.stretches == max_stretches ||
        std::ranges::any_of(search_.atlas.singular, holds))
      return false;
    const auto stretch = stretch_for(graph_, search_.atlas.f, piece, thin);
    if (stretch)
      std::ranges::move(cover_stretched(graph_, search_, piece, *stretch, tick_), std::back_inserter(faces));
    return stretch.has_value();
  }

  std::array<Piece, 2> cut(const Piece& piece, const std::function<Field(int attempt)>& plane) {
    for (int attempt = 0;; ++attempt) {
      try {
        return cut_piece(graph_, search_, piece, plane(attempt), 0.05 / (1 + attempt / 5.0));
      } catch (const Failure&) {
        if (attempt == 40) throw;
      }
    }
  }

  Graph& graph_;
  const Search& search_;
  const std::function<void()>& tick_;
};

}  // namespace

std::vector<Face> cover_piece(Graph& graph, const Search& search, Piece whole,
                              const std::function<void()>& tick) {
  Divider divider(graph, search, tick);
  if (const auto& neck = search.atlas.neck) {
    divider.cover_around(*neck, std::move(whole));
  } else {
    divider.cover_sectors(std::move(whole));
  }
  // Where fair faces would be many, as at a thin neck, less fair ones will do.
  const std::size_t many = search.atlas.f.degree == 2 ? 12 : 200;
  for (const double lenience : {1, 4, 16, 64, 256}) {
    if (lenience == 1 || (divider.faces.size() > many && search.depth_to_approximate == Search::never))
      merge_faces(search, divider.faces, lenience, tick);
  }
  return std::move(divider.faces);
}

}  // namespace cubica::cover
