#include "smooth/skin.hpp"

#include <algorithm>

#include <cubica/error.hpp>
#include <numeric>

#include "classify/batch.hpp"

#include "polynomial/number_text.hpp"
#include "smooth/face_chart.hpp"
#include "smooth/measures.hpp"

namespace cubica::smooth {
namespace {

using namespace cover;

/// In radians.
constexpr double promised_kink = 1e-6;
constexpr int max_halvings = 10;

/// Normals differ across an edge by its error times the curvature, which is high in a narrow triangle.
double tolerance_in(const Frame& frame) { return 4e-8 * std::clamp(5 * frame.inradius, 0.02, 1.0); }

Surface placed(const Surface& surface, const Affine& map) {
  if (const auto* net = std::get_if<SplineNet>(&surface)) return mapped(*net, map);
  Elementary plane = std::get<Elementary>(surface);
  plane.origin = map(plane.origin);
  return plane;
}

void place(ModelEdge& edge, const Affine& map) {
  const double scale = map.gain();
  for (double& knot : edge.knots) knot *= scale;
  for (Vec3& pole : edge.poles) pole = map(pole);
  edge.error *= scale;
  if (!edge.exact) return;
  Path& path = *edge.exact;
  path.origin = map(path.origin);
  if (path.b) path = {path.origin, scale * path.a, scale * *path.b};
}

/// OCCT may see curves cross where they leave a point in the same direction, so there they must not quite
/// touch.
void open_cusps(ModelFace& face) {
  // Of the unit square. Above the 1e-10 at which OCCT intersects, and below what its readers fill with an
  // edge.
  constexpr double half_gap = 2e-10;
  std::vector<Coedge>& loop = face.loops[0];
  const auto pole = [](Coedge& coedge, bool at_start, std::size_t k) -> Uv& {
    return coedge.poles[coedge.use.forward == at_start ? k : coedge.poles.size() - 1 - k];
  };
  for (std::size_t i = 0; i < loop.size(); ++i) {
    Coedge& in = loop[i];
    Coedge& out = loop[(i + 1) % loop.size()];
    const Uv way = pole(out, true, 1) - pole(out, true, 0);
    if (angle_between(way, pole(in, false, 1) - pole(in, false, 0)) > 1e-3) continue;
    const Uv outward = half_gap * normalized(cross(way, {0, 0, face.reversed ? -1.0 : 1.0}));
    pole(out, true, 0) = pole(out, true, 0) + outward;
    pole(in, false, 0) = pole(in, false, 0) - outward;
  }
}

class Builder {
 public:
  Builder(const Hull& hull, Skin& skin) : outline_(hull), skin_(skin) {}

  void build(BatchOptions options) {
    for (int round = 0;; ++round) {
      charts_.resize(outline_.faces.size());
      each(outline_.faces, options, [&](std::size_t i) {
        const Outline::Face& face = outline_.faces[i];
        if (!charts_[i])
          charts_[i] = chart_for(*face.cubic, outline_.points_around(face), tolerance_in(frame_of(face)),
                                 i + round, round);
        if (!charts_[i] && round == max_halvings) throw Failure("no patch covers it");
      });
      options.progress = nullptr;
      std::vector<std::size_t> uncovered;
      for (std::size_t i = 0; i < charts_.size(); ++i) {
        if (!charts_[i]) uncovered.push_back(i);
      }
      if (uncovered.empty()) break;
      outline_.halve(uncovered);
    }
    make_room();
    each(outline_.faces, options, [&](std::size_t i) { add_face(i); });
    each(outline_.curves, options, [&](std::size_t i) { add_edge(static_cast<int>(i)); });
    std::ranges::for_each(skin_.model.faces, open_cusps);
    std::vector<double> volumes(charts_.size());
    each(outline_.faces, options, [&](std::size_t i) {
      const Frame& frame = frame_of(outline_.faces[i]);
      volumes[i] = std::pow(frame.scale, 3) * cone_volume(*chart_of(i).chart, frame.local(skin_.origin),
                                                          skin_.model.faces[i], skin_.model.edges);
    });
    skin_.volume = std::accumulate(volumes.begin(), volumes.end(), 0.0);
    skin_.approximated =
        static_cast<int>(std::ranges::count_if(charts_, [](const auto& chart) { return !chart->exact; }));
  }

 private:
  struct User {
    std::size_t face, place;
  };

  template <class Item>
  [[nodiscard]] const Frame& frame_of(const Item& item) const {
    return outline_.frame_of(item);
  }
  [[nodiscard]] const Anchored& chart_of(std::size_t face) const { return charts_[face]->face.anchored; }
  [[nodiscard]] Affine to_model(const Frame& frame) const {
    return Affine::placing(frame.origin - skin_.origin, frame.scale);
  }

  template <class Item, class Work>
  void each(const std::vector<Item>& items, const BatchOptions& options, const Work& work) const {
    in_blocks(items.size(), options, [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        try {
          work(i);
        } catch (const Failure& failure) {
          throw GeometryError("no valid face was found near " + point_text(frame_of(items[i]).origin) + " (" +
                              failure.what() + "); make the triangles there smaller and more even");
        }
      }
    });
  }

  /// So that threads only fill in their own places.
  void make_room() {
    Model& model = skin_.model;
    for (const Vec3& vertex : outline_.vertices) model.vertices.push_back(vertex - skin_.origin);
    model.faces.resize(outline_.faces.size());
    uvs_.resize(outline_.faces.size());
    users_.resize(outline_.curves.size());
    for (std::size_t face = 0; face < outline_.faces.size(); ++face) {
      const Loop& loop = outline_.faces[face].loop;
      for (std::size_t i = 0; i < loop.size(); ++i) users_[loop[i].edge].push_back({face, i});
    }
    for (int curve = 0; curve < std::ssize(outline_.curves); ++curve) model.edges[curve];
  }

  void add_face(std::size_t index) {
    const Outline::Face& face = outline_.faces[index];
    const Frame& frame = frame_of(face);
    uvs_[index] = pull_back(chart_of(index), outline_.points_around(face), false, tolerance_in(frame), 8);
    if (uvs_[index].empty()) throw Failure("a loop leaves its chart");
    uvs_[index].back() = uvs_[index].front();
    const Face& found = charts_[index]->face;
    ModelFace& made = skin_.model.faces[index];
    made = {placed(found.surface, to_model(frame)), found.reversed, false, {{}}};
    for (const Use use : face.loop) made.loops[0].push_back({use});
  }

  void add_edge(int index) {
    const Outline::Curve& curve = outline_.curves[index];
    const Frame& frame = frame_of(curve);
    std::vector<Anchored> charts;
    std::vector<Track> tracks;
    for (const User& user : users_[index]) {
      charts.push_back(mapped(chart_of(user.face), frame_of(outline_.faces[user.face]).to(frame)));
      Coedge& coedge = skin_.model.faces[user.face].loops[0][user.place];

      const auto first = uvs_[user.face].begin() + static_cast<std::ptrdiff_t>(user.place * Outline::steps);
      Track& track = tracks.emplace_back(
          Track{charts.back().chart.get(), {first, first + std::ssize(curve.points)}, &coedge});
      if (!coedge.use.forward) std::ranges::reverse(track.uvs);
    }
    ModelEdge& edge = skin_.model.edges.at(index);
    for (const double share : {1.0, 0.1, 0.01}) {
      std::vector<Track> fitted = tracks;
      edge = fit_edge({curve.from, curve.to, curve.points, {curve.cubic, &curve.plane}}, fitted,
                      {share * tolerance_in(frame), 0});
      for (std::size_t i = 0; i < fitted.size(); ++i) {
        const auto outside = [](const Uv& uv) {
          return std::max(std::abs(uv.x - 0.5), std::abs(uv.y - 0.5)) > 0.5;
        };
        if (std::holds_alternative<SplineNet>(charts_[users_[index][i].face]->face.surface) &&
            std::ranges::any_of(fitted[i].uvs, outside))
          throw Failure("an edge leaves its patch");
      }
      const double kink = kink_of(edge, fitted);
      if (kink < promised_kink / 3) break;
      if (share == 0.01 && !(kink < 0.8 * promised_kink))
        throw Failure("its normals differ from its neighbour's");
    }
    place(edge, to_model(frame));
  }

  Outline outline_;
  Skin& skin_;
  std::vector<std::optional<FaceChart>> charts_;
  /// Of the points around each face.
  std::vector<std::vector<Uv>> uvs_;
  std::vector<std::vector<User>> users_;
};

}  // namespace

Skin::Skin(const Hull& hull, const BatchOptions& options)
    : origin(hull.mesh.vertices[hull.mesh.triangles[0][0]]) {
  Builder(hull, *this).build(options);
}

}  // namespace cubica::smooth
