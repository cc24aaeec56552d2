#include "smooth/measures.hpp"

#include <boost/math/quadrature/gauss.hpp>

#include "cover/fit.hpp"

namespace cubica::smooth {

using namespace cover;

double cone_volume(const Chart& chart, const Vec3& tip, const ModelFace& face,
                   const std::map<int, ModelEdge>& edges) {
  using boost::math::quadrature::gauss;
  const double base = face.loops[0][0].poles[0].x;
  double sum = 0;
  for (const Coedge& coedge : face.loops[0]) {
    const QuasiInterpolant curve(edges.at(coedge.use.edge).knots, curve_degree);
    for (int span = 0; span + curve_degree < std::ssize(coedge.poles); ++span) {
      const auto strip = [&](double t) {
        constexpr double step = 1e-4;
        const Uv uv = curve.at(coedge.poles, span, t);
        const double rise =
            (curve.at(coedge.poles, span, t + step) - curve.at(coedge.poles, span, t - step)).y / (2 * step);
        const auto density = [&](double s) {
          const Jet jet = chart.at({std::lerp(base, uv.x, s), uv.y, 0});
          return dot(jet.point - tip, cross(jet.du, jet.dv)) / 3;
        };
        return rise * (uv.x - base) * gauss<double, 10>::integrate(density, 0, 1);
      };
      sum += (coedge.use.forward ? 1 : -1) * gauss<double, 3>::integrate(strip, 0, 1);
    }
  }
  return sum;
}

double kink_of(const ModelEdge& edge, const std::vector<Track>& tracks) {
  const QuasiInterpolant fit(edge.knots, curve_degree);
  double kink = 0;
  for (int span = 0; tracks.size() == 2 && span + 1 < std::ssize(edge.knots); ++span) {
    for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const auto normal = [&](const Track& track) {
        const Jet jet = track.chart->at(fit.at(track.coedge->poles, span, fraction));
        return normalized(cross(jet.du, jet.dv));
      };
      kink = std::max(kink, norm(cross(normal(tracks[0]), normal(tracks[1]))));
    }
  }
  return kink;
}

}  // namespace cubica::smooth
