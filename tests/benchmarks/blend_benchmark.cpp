// Finished solids between two pipe ends: cubics beside OCCT's sweep with default settings.
#include <benchmark/benchmark.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <Geom_BezierCurve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/occt/blend.hpp>
#include <gp_Circ.hxx>

#include "support/files.hpp"

namespace cubica {
namespace {

using namespace occt;
using Ends = std::array<PipeEnd, 2>;

const Ends elbow{PipeEnd{{0, 0, 0}, {1, 0, 0}, 20}, PipeEnd{{60, 62, 0}, {0, -1, 0}, std::sqrt(156.0)}};

const Ends skew{PipeEnd{{0, 0, 0}, {1, 0, 0}, 20}, PipeEnd{{100, 120, 50}, {0.36, -0.8, -0.48}, 15}};

TopoDS_Shape cubic(const Ends& ends) { return make_solid(blend(ends[0], ends[1], {.pieces = 1})); }

/// With the search for the fewest pieces, which ends at four.
TopoDS_Shape chain(const Ends& ends) {
  const Blend found = blend(ends[0], ends[1]);
  if (found.pieces.size() != 4) throw std::logic_error("the case no longer takes four pieces");
  return make_solid(found);
}

TopoDS_Shape sweep(const Ends& ends) {
  const double reach = 0.39 * norm(ends[1].center - ends[0].center);
  NCollection_Array1<gp_Pnt> poles(0, 3);
  for (int i = 0; i < 4; ++i)
    poles(i) = to_point(ends[i / 2].center + (i % 3 == 0 ? 0 : reach) * ends[i / 2].direction);
  const Handle(Geom_Curve) spine = new Geom_BezierCurve(poles);
  BRepOffsetAPI_MakePipeShell maker(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(spine).Edge()).Wire());
  for (int i = 0; i < 2; ++i) {
    const gp_Ax2 frame(to_point(ends[i].center), to_direction((i == 0 ? 1 : -1) * ends[i].direction));
    maker.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ(frame, ends[i].radius)).Edge()).Wire());
  }
  maker.Build();
  maker.MakeSolid();
  return maker.Shape();
}

/// The largest angle between the solid and a pipe, on the end circles.
double tangent_error(const TopoDS_Shape& solid, const Ends& ends) {
  double worst = 0;
  for (TopExp_Explorer it(solid, TopAbs_FACE); it.More(); it.Next()) {
    const BRepAdaptor_Surface surface(TopoDS::Face(it.Current()));
    if (surface.GetType() == GeomAbs_Plane) continue;
    for (int i = 0; i < 17 * 17; ++i) {
      const int row = i / 17;
      gp_Pnt point;
      gp_Vec du;
      gp_Vec dv;
      surface.D1(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), row / 16.0),
                 std::lerp(surface.FirstVParameter(), surface.LastVParameter(), i % 17 / 16.0), point, du,
                 dv);
      for (const PipeEnd& end : ends) {
        const Vec3 radial = to_vec3(point) - end.center;
        if (std::abs(dot(radial, end.direction)) > 1e-3 || norm(radial) > 1.01 * end.radius) continue;
        worst = std::max(worst, std::asin(norm(cross(normalized(radial), to_vec3(gp_Dir(du ^ dv))))));
      }
    }
  }
  return worst;
}

void transition(benchmark::State& state, TopoDS_Shape (*make)(const Ends&), const Ends& ends) {
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(make(ends));
  const TopoDS_Shape solid = make(ends);
  const test::TemporaryFolder folder;
  write_shape(solid, {folder / "part.step"});
  state.counters["tangent_rad"] = tangent_error(solid, ends);
  state.counters["step_bytes"] = static_cast<double>(std::filesystem::file_size(folder / "part.step"));
}

BENCHMARK_CAPTURE(transition, elbow_cubica, cubic, elbow)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(transition, elbow_MakePipeShell, sweep, elbow)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(transition, skew_reducer_cubica, chain, skew)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(transition, skew_reducer_MakePipeShell, sweep, skew)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace cubica
