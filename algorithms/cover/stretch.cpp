#include "cover/stretch.hpp"

#include <algorithm>
#include <map>

#include "cover/cells.hpp"
#include "cover/spectrum.hpp"

namespace cubica::cover {
namespace {

constexpr double thinnest = 1e-7;

/// Its rim, and where it crosses the principal axes of the surface through its middle and its marks.
std::vector<Vec3> samples_of(const Graph& graph, const Field& f, const Piece& piece) {
  std::vector<Vec3> samples;
  for (const Use use : piece.uses) std::ranges::copy(graph.points(use), std::back_inserter(samples));
  std::vector<Vec3> centers = piece.marks;
  Vec3 sum;
  for (const Vec3& p : samples) sum = sum + p;
  if (!samples.empty()) centers.push_back(sum / static_cast<double>(samples.size()));
  // These few points weigh as much as the rim.
  const std::size_t copies = 1 + samples.size() / 6;
  for (std::size_t i = 0; i < centers.size(); ++i) {
    const Vec3& center = centers[i];
    for (const Vec3& axis : Spectrum(f.hessian(center)).vectors) {
      for (const Vec3& p : sign_changes(f, {center, axis, {}, -4, 4})) {
        // The component around a mark may touch the bounds just there.
        if (is_inside(piece.bounds, p, i < piece.marks.size() ? -0.01 : 0))
          samples.insert(samples.end(), copies, p);
      }
    }
  }
  return samples;
}

using Twins = std::map<const Field*, const Field*>;

const Field* twin_of(const Field* field, const Affine& to_field, Graph& graph, Twins& twins) {
  const Field*& twin = twins[field];
  if (twin == nullptr) {
    Field& made = graph.fields.emplace_back(composed(*field, to_field));
    if (made.degree == 1) made = unit_plane(made);
    twin = &made;
  }
  return twin;
}

/// Gives `to` the vertices and edges of `from`, under the same numbers.
void carry(const Graph& from, const Affine& map, Graph& to, Twins& twins) {
  const Affine back = map.inverse();
  to.vertices = from.vertices;
  to.edges = from.edges;
  for (Vec3& vertex : to.vertices) vertex = map(vertex);
  for (Edge& edge : to.edges) {
    for (Vec3& point : edge.points) point = map(point);
    if (edge.frame) edge.frame = map.after(*edge.frame);
    for (const Field*& support : edge.supports) support = twin_of(support, back, to, twins);
  }
}

/// Stretching magnifies the errors of the points, and the turns between them.
void refine(Edge& edge) {
  edge.frame.reset();
  auto& p = edge.points;
  for (std::size_t i = 1; i + 1 < p.size(); ++i)
    p[i] = project(*edge.supports[0], *edge.supports[1], p[i]).value_or(p[i]);
  const auto tangent = [&](std::size_t i) {
    return normalized(cross(edge.supports[0]->gradient(p[i]), edge.supports[1]->gradient(p[i])));
  };
  for (std::size_t i = 0; i + 1 < p.size() && p.size() < 2000;) {
    const double length = norm(p[i + 1] - p[i]);
    const bool inner = i > 0 && i + 2 < p.size();
    if (length > 0.1 || (inner && length > 1e-3 && dot(tangent(i), tangent(i + 1)) < 0.988)) {
      p.insert(p.begin() + static_cast<std::ptrdiff_t>(i) + 1, edge.between(i, 0.5));
    } else {
      ++i;
    }
  }
}

ExactPolynomial composed(const ExactPolynomial& f, const Affine& map) {
  std::array<ExactPolynomial, 4> images;
  for (int i = 0; i < 3; ++i) {
    images[i] = Rational::from_double(map.shift[i]);
    for (int k = 0; k < 3; ++k)
      images[i] = images[i] + Rational::from_double(map.rows[i][k]) * ExactPolynomial::variable(k);
  }
  return f.substitute(images);
}

}  // namespace

std::optional<Affine> stretch_for(const Graph& graph, const Field& f, const Piece& piece, double thin) {
  const std::vector<Vec3> samples = samples_of(graph, f, piece);
  if (samples.empty()) return std::nullopt;
  Vec3 mean;
  for (const Vec3& p : samples) mean = mean + p / static_cast<double>(samples.size());
  Mat3 moments{};
  for (const Vec3& p : samples) {
    for (int k = 0; k < 3; ++k) moments[k] = moments[k] + (p - mean)[k] * (p - mean);
  }
  Mat3 axes = Spectrum(moments).vectors;
  axes[2] = cross(axes[0], axes[1]);
  Affine stretch{{}, mean};
  double least = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const auto along = [&](const Vec3& p) { return dot(p - mean, axes[k]); };
    const auto [low, high] = std::ranges::minmax(samples, {}, along);
    const double half = std::max((along(high) - along(low)) / 2, thinnest);
    least = std::min(least, half);
    stretch.shift = stretch.shift + (along(high) + along(low)) / 2 * axes[k];
    // The samples may miss the farthest points.
    for (int i = 0; i < 3; ++i) stretch.rows[i][k] = 1.2 * half * axes[k][i];
  }
  return least < thin ? std::optional(stretch) : std::nullopt;
}

std::vector<Face> cover_stretched(Graph& graph, const Search& search, Piece piece, const Affine& stretch,
                                  const std::function<void()>& tick) {
  const ExactPolynomial round = composed(*search.exact, stretch);
  const Affine back = stretch.inverse();
  Graph own;
  // Charts may refer to it.
  const Field& f = graph.fields.emplace_back(rounded(round));
  Twins twins{{&search.atlas.f, &f}};
  carry(graph, back, own, twins);
  for (const Use use : piece.uses) refine(own.edges[use.edge]);
  for (const Field*& bound : piece.bounds) bound = twin_of(bound, stretch, own, twins);
  for (Vec3& mark : piece.marks) mark = back(mark);

  // Where the result is approximate anyway, the lines are not worth their cost.
  const bool approximates = f.degree == 3 && search.depth_to_approximate < Search::never;
  Atlas atlas(f, f.degree == 3 && !approximates ? find_lines(round)
                                                : CubicLines{.kind = CubicKind::isolated_singularities});
  const Precision& outer = search.precision;
  const Precision precision{
      std::clamp(outer.corner() * back.gain(), outer.tolerance, std::max(outer.tolerance, 1e-5)), outer.snap};
  // OCCT's own quadrics cannot be stretched.
  atlas.elementary.reset();
  std::vector<Face> faces =
      cover_piece(own,
                  {own, atlas, precision, search.dice, search.loops_left, &round, search.stretches + 1,
                   approximates ? 0 : Search::never, search.accuracy / stretch.gain()},
                  piece, tick);
  if (faces.empty()) throw Failure("a stretched piece has been lost");
  const Affine same = Affine::placing({}, 1);
  for (const Face& face : faces) {
    for (const Use use : own.current(face.loops[0]))
      own.edges[use.edge].frame = own.edges[use.edge].frame.value_or(same);
  }

  Twins originals;
  for (const auto& [original, twin] : twins) originals[twin] = original;
  carry(own, stretch, graph, originals);
  for (Face& face : faces) {
    face.anchored = mapped(face.anchored, stretch);
    face.surface = mapped(std::get<SplineNet>(face.surface), stretch);
    face.deviation *= stretch.gain();
  }
  return faces;
}

}  // namespace cubica::cover
