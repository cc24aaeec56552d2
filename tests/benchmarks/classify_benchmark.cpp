// The solid classifier beside OCCT's. Cases are named KIND/PART: try --benchmark_filter=/screw/.
// Times are CPU time with building included, except where threads are compared.
#include <benchmark/benchmark.h>

#include <IntCurvesFace_ShapeIntersector.hxx>
#include <chrono>
#include <ctime>
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <gp_Lin.hxx>

#include "support/parts.hpp"

namespace cubica {
namespace {

using namespace test;
using occt::Classifier;
using Points = std::vector<double>;

constexpr std::size_t million = 1'000'000;

double cpu_seconds(const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double wall_seconds(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The mean time of query(0), query(1), ... over a quarter of a second, and at least 100 of them.
double sampled_seconds(std::size_t count, const std::function<void(std::size_t)>& query) {
  double seconds = 0;
  std::size_t done = 0;
  // Reading the clock costs as much as the quickest queries, so they are timed in groups.
  while (done < count && seconds < 0.25) {
    seconds += cpu_seconds([&] {
      for (const std::size_t end = std::min(done + 100, count); done < end; ++done) query(done);
    });
  }
  return seconds / static_cast<double>(done);
}

/// Builds a classifier, runs it, and returns its bytes.
std::size_t run(const TopoDS_Shape& shape, std::span<const double> xyz, int threads = 1) {
  std::vector<Side> sides(xyz.size() / 3);
  const Classifier classifier(shape);
  classifier.classify(xyz, sides, {.threads = threads});
  return classifier.memory();
}

Points uniform_points(const TopoDS_Shape& shape, std::size_t count) {
  Sampler sampler(shape, 1, true);
  return coordinates(count, [&] { return sampler.uniform(); });
}

void report(benchmark::State& state, double ours, double theirs) {
  state.counters["cubica_us"] = 1e6 * ours;
  state.counters["occt_us"] = 1e6 * theirs;
  state.counters["ratio"] = theirs / ours;
}

void compare(benchmark::State& state, const TopoDS_Shape& shape, const Points& xyz) {
  const std::size_t count = xyz.size() / 3;
  const double ours =
      cpu_seconds([&] { state.counters["MB"] = 1e-6 * static_cast<double>(run(shape, xyz)); });
  OcctClassifier peer(shape);
  report(state, ours / static_cast<double>(count),
         sampled_seconds(count, [&](std::size_t i) { peer.classify(point_at(xyz, i)); }));
}

void uniform(benchmark::State& state, const TopoDS_Shape& shape) {
  compare(state, shape, uniform_points(shape, million));
  bool free_form = false;
  for (const TopoDS_Shape& face : sub_shapes(shape, TopAbs_FACE))
    free_form |= BRepAdaptor_Surface(TopoDS::Face(face), false).GetType() > GeomAbs_Torus;
  state.SetLabel(free_form ? "free-form" : "analytic");
}

void near_boundary(benchmark::State& state, const TopoDS_Shape& shape) {
  Sampler sampler(shape, 2);
  compare(state, shape, coordinates(30'000, [&] { return sampler.near_boundary(); }));
}

void hundred(benchmark::State& state, const TopoDS_Shape& shape) {
  const Points xyz = uniform_points(shape, 100);
  const double ours = cpu_seconds([&] { run(shape, xyz); });
  const double theirs = cpu_seconds([&] {
    OcctClassifier peer(shape);
    for (std::size_t i = 0; i < 100; ++i) peer.classify(point_at(xyz, i));
  });
  report(state, ours / 100, theirs / 100);
}

void compare_rays(benchmark::State& state, const TopoDS_Shape& shape,
                  void (*cast)(const Classifier&, std::span<const gp_Ax1>)) {
  Sampler sampler(shape, 3, true);
  std::vector<gp_Ax1> all(100'000);
  for (gp_Ax1& ray : all) ray = sampler.ray();
  const double ours = cpu_seconds([&] { cast(Classifier(shape), all); });
  IntCurvesFace_ShapeIntersector peer;
  peer.Load(shape, default_tolerance);
  report(state, ours / static_cast<double>(all.size()), sampled_seconds(all.size(), [&](std::size_t i) {
           peer.Perform(gp_Lin(all[i]), 0, sampler.size());
         }));
}

void rays(benchmark::State& state, const TopoDS_Shape& shape) {
  compare_rays(state, shape, [](const Classifier& classifier, std::span<const gp_Ax1> all) {
    for (const gp_Ax1& ray : all) benchmark::DoNotOptimize(classifier.all_hits(ray));
  });
}

void ray_batch(benchmark::State& state, const TopoDS_Shape& shape) {
  compare_rays(state, shape, [](const Classifier& classifier, std::span<const gp_Ax1> all) {
    benchmark::DoNotOptimize(classifier.all_hits_of(all, Classifier::unbounded, {.threads = 1}));
  });
}

/// The median of several pairs of runs by the clock, as other programs take cores away.
void two_threads(benchmark::State& state, const TopoDS_Shape& shape) {
  const Points xyz = uniform_points(shape, 4 * million);
  std::array<double, 11> speedups{};
  for (double& speedup : speedups)
    speedup = wall_seconds([&] { run(shape, xyz, 1); }) / wall_seconds([&] { run(shape, xyz, 2); });
  std::ranges::sort(speedups);
  state.counters["speedup"] = speedups[speedups.size() / 2];
}

void tenfold(benchmark::State& state, const TopoDS_Shape& shape) {
  const Points xyz = uniform_points(shape, 10 * million);
  const double few = cpu_seconds([&] { run(shape, std::span(xyz).first(3 * million)); });
  const double many =
      cpu_seconds([&] { state.counters["MB"] = 1e-6 * static_cast<double>(run(shape, xyz)); });
  state.counters["time_ratio"] = many / few;
}

using Measure = void (*)(benchmark::State&, const TopoDS_Shape&);

void measure_part(benchmark::State& state, Measure measure, const Part& part) try {
  const TopoDS_Shape shape = part.make();
  if (shape.IsNull()) return state.SkipWithError("the file is absent");
  for ([[maybe_unused]] auto iteration : state) measure(state, shape);
} catch (const Error& error) {
  state.SkipWithError(error.what());
}

[[maybe_unused]] const bool registered = [] {
  const std::pair<std::string, Measure> kinds[] = {
      {"uniform", uniform},     {"near", near_boundary},      {"hundred", hundred}, {"rays", rays},
      {"ray_batch", ray_batch}, {"two_threads", two_threads}, {"tenfold", tenfold}};
  for (const auto& [kind, measure] : kinds)
    for (const Part& part : parts())
      benchmark::RegisterBenchmark((kind + "/" + part.name).c_str(), measure_part, measure, part)
          ->Iterations(1)
          ->Unit(benchmark::kMillisecond);
  return true;
}();

}  // namespace
}  // namespace cubica
