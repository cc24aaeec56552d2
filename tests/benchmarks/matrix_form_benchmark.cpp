// Points and rays on a rational bicubic, beside OCCT's projection and intersection.
#include <benchmark/benchmark.h>

#include <GeomAPI_IntCS.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Line.hxx>
#include <cubica/matrix_form.hpp>
#include <cubica/occt/convert.hpp>
#include <random>

namespace cubica {
namespace {

struct Scene {
  BezierNet net{3, 3, {}, {}};
  Handle(Geom_Surface) surface;
  /// A point of the patch and a direction.
  std::vector<std::array<Vec3, 2>> queries;

  Scene() {
    std::mt19937 engine(1);
    const auto unit = [&] { return std::uniform_real_distribution<>()(engine); };
    NCollection_Array2<gp_Pnt> poles(1, 4, 1, 4);
    NCollection_Array2<double> weights(1, 4, 1, 4);
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) {
        const Vec3 p{i + unit(), j + unit(), 2 * unit()};
        const double w = weights(i + 1, j + 1) = 0.5 + unit();
        poles(i + 1, j + 1) = occt::to_point(p);
        net.points.push_back({w * p.x, w * p.y, w * p.z, w});
      }
    }
    surface = new Geom_BezierSurface(poles, weights);
    for (int k = 0; k < 200; ++k)
      queries.push_back(
          {point_at(net, unit(), unit()), normalized({unit() - 0.5, unit() - 0.5, unit() - 0.5})});
  }
};

const Scene& scene() {
  static const Scene made;
  return made;
}

/// `finds` tells whether the point aimed at is among its answers, to 1e-9.
template <class Query>
void measure(benchmark::State& state, Query finds) {
  std::size_t asked = 0;
  double found = 0;
  while (state.KeepRunning()) {
    const auto& query = scene().queries[asked++ % scene().queries.size()];
    found += finds(query[0], query[1]) ? 1 : 0;
  }
  state.counters["found"] = found / static_cast<double>(asked);
}

void first_point_cubica(benchmark::State& state) {
  measure(state, [](const Vec3& p, const Vec3&) { return MatrixForm(scene().net).contains(p, 1e-9); });
}

void point_cubica(benchmark::State& state) {
  const MatrixForm form(scene().net);
  measure(state, [&](const Vec3& p, const Vec3&) { return form.contains(p, 1e-9); });
}

void point_occt(benchmark::State& state) {
  GeomAPI_ProjectPointOnSurf projector;
  projector.Init(scene().surface, 0, 1, 0, 1);
  measure(state, [&](const Vec3& p, const Vec3&) {
    projector.Perform(occt::to_point(p));
    return projector.NbPoints() > 0 && projector.LowerDistance() < 1e-9;
  });
}

void ray_cubica(benchmark::State& state) {
  const MatrixForm form(scene().net);
  measure(state, [&](const Vec3& p, const Vec3& d) {
    for (const PatchHit& hit : form.intersect(p - 10 * d, d))
      if (std::abs(hit.t - 10) < 1e-9) return true;
    return false;
  });
}

void ray_occt(benchmark::State& state) {
  measure(state, [](const Vec3& p, const Vec3& d) {
    const GeomAPI_IntCS cut(new Geom_Line(occt::to_point(p - 10 * d), occt::to_direction(d)),
                            scene().surface);
    for (int i = 1; cut.IsDone() && i <= cut.NbPoints(); ++i)
      if (cut.Point(i).Distance(occt::to_point(p)) < 1e-9) return true;
    return false;
  });
}

BENCHMARK(first_point_cubica)->Unit(benchmark::kMicrosecond);
BENCHMARK(point_cubica)->Unit(benchmark::kMicrosecond);
BENCHMARK(point_occt)->Unit(benchmark::kMicrosecond);
BENCHMARK(ray_cubica)->Unit(benchmark::kMicrosecond);
BENCHMARK(ray_occt)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace cubica
