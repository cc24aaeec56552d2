// Smoothing tori of 200 to 2,000 triangles on one thread, beside OCCT's filling of each triangle.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepOffsetAPI_MakeFilling.hxx>
#include <Geom_BezierCurve.hxx>
#include <TColgp_Array1OfPnt.hxx>
#include <TopExp_Explorer.hxx>
#include <ctime>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/smooth.hpp>
#include <utility>

#include "support/meshes.hpp"

namespace cubica {
namespace {

constexpr double major = 3;

double heap_megabytes() {
  const struct mallinfo2 heap = mallinfo2();
  return 1e-6 * static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// One face between three cubic curves that have the torus's tangent planes at their ends. Such faces join G0
/// only.
void fill(const TriangleMesh& mesh, const std::array<int, 3>& triangle) {
  const auto toward = [&](const Vec3& from, const Vec3& to) {
    const Vec3 normal = normalized(from - major * normalized({from.x, from.y, 0}));
    return occt::to_point(from + (to - from - dot(to - from, normal) * normal) / 3);
  };
  BRepOffsetAPI_MakeFilling filling;
  for (int k = 0; k < 3; ++k) {
    const Vec3& a = mesh.vertices[triangle[k]];
    const Vec3& b = mesh.vertices[triangle[(k + 1) % 3]];
    const std::array poles{occt::to_point(a), toward(a, b), toward(b, a), occt::to_point(b)};
    filling.Add(
        BRepBuilderAPI_MakeEdge(Handle(Geom_Curve)(new Geom_BezierCurve(TColgp_Array1OfPnt(poles[0], 1, 4)))),
        GeomAbs_C0);
  }
  filling.Build();
}

void torus(benchmark::State& state) {
  const TriangleMesh mesh =
      test::torus(static_cast<int>(state.range(0)), static_cast<int>(state.range(1)), major, 1);
  const auto triangles = static_cast<double>(mesh.triangles.size());
  const auto milliseconds = [] { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
  for ([[maybe_unused]] auto iteration : state) {
    const double before = heap_megabytes();
    double peak = before;
    std::size_t last = 0;
    const auto watch = [&](std::size_t done, std::size_t total) {
      if (std::exchange(last, 8 * done / total) != 8 * done / total) peak = std::max(peak, heap_megabytes());
    };
    double start = milliseconds();
    const occt::SmoothShape made = occt::smooth(mesh, {.threads = 1, .progress = watch});
    state.counters["ms_per_triangle"] = (milliseconds() - start) / triangles;
    state.counters["kB_per_triangle"] = 1e3 * (peak - before) / triangles;
    state.counters["triangles"] = triangles;
    for (TopExp_Explorer each(made.shape, TopAbs_FACE); each.More(); each.Next())
      state.counters["faces"] += 1;

    constexpr int sample = 50;
    start = milliseconds();
    for (int i = 0; i < sample; ++i) fill(mesh, mesh.triangles[i]);
    state.counters["occt_ms_per_triangle"] = (milliseconds() - start) / sample;
  }
}

BENCHMARK(torus)->Args({14, 7})->Args({22, 11})->Args({32, 16})->Args({45, 22})->Iterations(1)->Unit(
    benchmark::kSecond);

}  // namespace
}  // namespace cubica
