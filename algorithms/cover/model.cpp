#include "cover/model.hpp"

#include <algorithm>
#include <utility>

#include "cover/spoke.hpp"

namespace cubica::cover {
namespace {

/// Each chord is taken for an arc that turns as the curve does.
std::vector<double> arc_lengths(const Edge& edge) {
  if (std::array<Field, 2> fields; edge.frame) return arc_lengths(edge.in_frame(fields));
  const auto& p = edge.points;
  std::vector<double> knots{0};
  const auto tangent = [&](std::size_t i) {
    return cross(edge.supports[0]->gradient(p[i]), edge.supports[1]->gradient(p[i]));
  };
  for (std::size_t i = 1; i < p.size(); ++i) {
    const Vec3 chord = p[i] - p[i - 1];
    const auto lean = [&](std::size_t k) {
      return std::asin(norm(cross(normalized(tangent(k)), normalized(chord))));
    };
    // The tangent at an end may not exist.
    const double half = i == 1 && norm(tangent(0)) < 0.3 * norm(tangent(1)) ? lean(1)
                        : i + 1 == p.size() && norm(tangent(i)) < 0.3 * norm(tangent(i - 1))
                            ? lean(i - 1)
                            : (lean(i - 1) + lean(i)) / 2;
    knots.push_back(knots.back() + norm(chord) * (half > 1e-9 && half < 0.3 ? half / std::sin(half) : 1));
  }
  return knots;
}

std::optional<Path> line_or_circle(const std::vector<Vec3>& p, const std::vector<double>& knots) {
  const auto fits = [&](const Path& path, double speed) {
    for (std::size_t i = 0; i < p.size(); ++i) {
      if (!(norm(path.at(knots[i] / speed) - p[i]) < 1e-11)) return false;
    }
    return true;
  };
  const Path line{p[0], normalized(p.back() - p[0])};
  if (fits(line, 1)) return line;
  const Vec3 a = p[p.size() / 3] - p[0];
  const Vec3 b = p[2 * p.size() / 3] - p[0];
  const Vec3 normal = cross(a, b);
  const Vec3 to_center = cross(dot(a, a) * b - dot(b, b) * a, normal) / (2 * dot(normal, normal));
  const Path circle{p[0] + to_center, -to_center, cross(to_center, normalized(normal))};
  return norm(to_center) < 100 && fits(circle, norm(to_center)) ? std::optional(circle) : std::nullopt;
}

/// Puts (v, 1 − u) for (u, v), which keeps the orientation.
void turn(ModelFace& face) {
  auto& net = std::get<SplineNet>(face.surface);
  SplineNet turned{net.knots_v, {net.knots_u.rbegin(), net.knots_u.rend()}, {}};
  for (double& knot : turned.knots_v) knot = 1 - knot;
  turned.poles.resize(net.poles[0].size());
  for (std::size_t j = 0; j < turned.poles.size(); ++j) {
    for (std::size_t i = net.poles.size(); i-- > 0;) turned.poles[j].push_back(net.poles[i][j]);
  }
  net = std::move(turned);
  for (Coedge& coedge : face.loops[0]) {
    for (Uv& uv : coedge.poles) uv = {uv.y, 1 - uv.x, 0};
  }
}

/// OCCT finds a volume by integrating from u = 0 to the trimming curves. These race where they enter a cusp,
/// which does no harm if the cusp is that side.
void turn_pinch_to_left(ModelFace& face) {
  if (!face.pinched || !std::holds_alternative<SplineNet>(face.surface)) return;
  const Coedge& first = face.loops[0].front();
  const Coedge& last = face.loops[0].back();
  const Uv middle = 0.5 * ((first.use.forward ? first.poles.front() : first.poles.back()) +
                           (last.use.forward ? last.poles.back() : last.poles.front()));
  const int turns = middle.y < 1e-6 ? 1 : middle.x > 1 - 1e-6 ? 2 : middle.y > 1 - 1e-6 ? 3 : 0;
  for (int i = 0; i < turns; ++i) turn(face);
}

}  // namespace

double span_error(const QuasiInterpolant& fit, const ModelEdge& edge, const std::vector<Track>& tracks,
                  int span) {
  double error = 0;
  for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    for (const Track& track : tracks) {
      const double miss = norm(track.chart->at(fit.at(track.coedge->poles, span, fraction)).point -
                               fit.at(edge.poles, span, fraction));
      if (std::isnan(miss)) return HUGE_VAL;
      error = std::max(error, miss);
    }
  }
  return error;
}

ModelEdge fit_edge(Edge edge, std::vector<Track>& tracks, const Precision& precision) {
  // A line or a circle needs its true length for a parameter.
  const auto frame = std::exchange(edge.frame, std::nullopt);
  if (!line_or_circle(edge.points, arc_lengths(edge))) edge.frame = frame;
  for (int round = 0;; ++round) {
    ModelEdge result{edge.from, edge.to, arc_lengths(edge)};
    const QuasiInterpolant fit(result.knots, curve_degree);
    result.poles = fit.poles(edge.points);
    for (Track& track : tracks) track.coedge->poles = fit.poles(track.uvs);
    const int spans = static_cast<int>(result.knots.size()) - 1;
    const auto gap = [&](int i) {
      return i < 0 || i == spans ? HUGE_VAL : result.knots[i + 1] - result.knots[i];
    };
    std::vector<int> coarse;
    for (int i = 0; i < spans; ++i) {
      const double error = span_error(fit, result, tracks, i);
      result.error = std::max(result.error, error);
      // Halving a span beside a much longer one would make things worse.
      if (!(error < precision.tolerance / 2) &&
          gap(i) > 0.2 * std::max(i > 0 ? gap(i - 1) : 0, i + 1 < spans ? gap(i + 1) : 0))
        coarse.push_back(i);
      else if (!(error < precision.tolerance / 2))
        coarse.push_back(i > 0 && gap(i - 1) > 5 * gap(i) ? i - 1 : i + 1);
    }
    if (coarse.empty() || round == 40 || spans > 1500) {
      if (!(result.error <= precision.tolerance))
        throw Failure("a trimming curve does not reach the tolerance");
      result.exact = line_or_circle(edge.points, result.knots);
      return result;
    }
    std::ranges::sort(coarse, std::greater());
    coarse.erase(std::unique(coarse.begin(), coarse.end()), coarse.end());
    for (const int i : coarse) {
      const Vec3 middle = edge.between(i, 0.5);
      edge.points.insert(edge.points.begin() + i + 1, middle);
      for (Track& track : tracks) {
        // Toward a cusp the parameters run like a root of the length, so the middle is a poor guess.
        std::optional<Uv> uv;
        for (const double slack : {1e-12, precision.tolerance}) {
          for (const double share : {0.5, 0.71, 0.29, 0.8, 0.2, 0.95, 0.05}) {
            if (!uv)
              uv = track.chart->invert(middle, track.uvs[i] + share * (track.uvs[i + 1] - track.uvs[i]),
                                       slack, least_damping);
          }
        }
        if (!uv) throw Failure("a trimming curve leaves its chart");
        track.uvs.insert(track.uvs.begin() + i + 1, *uv);
      }
    }
  }
}

Model finish(const Graph& graph, const std::vector<Face>& faces, const Precision& precision) {
  Model model{graph.vertices};
  model.faces.reserve(faces.size());
  std::map<int, std::vector<Track>> tracks;
  for (const Face& face : faces) {
    model.deviation = std::max(model.deviation, face.deviation);
    model.faces.push_back({face.surface, face.reversed, face.pinched});
    for (const Loop& loop : face.loops) {
      std::vector<Uv> uvs = face.uvs;
      if (uvs.empty())
        uvs = pull_back(face.anchored, graph.points(loop), face.pinched, precision.tolerance, 8);
      if (uvs.empty()) throw Failure("a loop leaves its chart");
      if (norm(uvs.front() - uvs.back()) < 1e-4) model.faces.back().pinched = false;
      if (!model.faces.back().pinched) uvs.back() = uvs.front();
      auto& coedges = model.faces.back().loops.emplace_back(loop.size());
      auto first = uvs.begin();
      for (std::size_t i = 0; i < loop.size(); ++i) {
        const auto last = first + std::ssize(graph.edges[loop[i].edge].points) - 1;
        coedges[i].use = loop[i];
        Track track{face.anchored.chart.get(), {first, last + 1}, &coedges[i]};
        if (!loop[i].forward) std::ranges::reverse(track.uvs);
        track.in_sector = face.pinched && face.approximate && (i == 0 || i + 1 == loop.size());
        tracks[loop[i].edge].push_back(std::move(track));
        first = last;
      }
    }
  }
  for (auto& [index, own] : tracks) {
    const Edge& edge = graph.edges[index];
    ModelEdge& fitted = model.edges[index] = std::ranges::any_of(own, &Track::in_sector)
                                                 ? fit_spoke(edge, own, precision)
                                                 : fit_edge(edge, own, precision);
    // The curves were measured on the charts, and an approximate face is a little off its chart.
    fitted.error += model.deviation;
  }
  for (ModelFace& face : model.faces) turn_pinch_to_left(face);
  return model;
}

}  // namespace cubica::cover
