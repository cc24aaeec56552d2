// The solid classifier beside OCCT's. Cases are named KIND/PART: try --benchmark_filter=/screw/.
// Times are CPU time with building included, except where threads are compared.
#include <benchmark/benchmark.h>
#include <sched.h>

#include <IntCurvesFace_ShapeIntersector.hxx>
#include <bit>
#include <chrono>
#include <ctime>
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <cubica/threads.hpp>
#include <gp_Lin.hxx>
#include <thread>

#include "support/parts.hpp"

namespace cubica {
namespace {

using namespace test;
using occt::Classifier;
using Points = std::vector<double>;

constexpr std::size_t million = 1'000'000;
constexpr int rounds = 7;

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

/// Times query(0), query(1), ... in stints, each going on where the last has stopped.
class Sampled {
 public:
  Sampled(std::size_t count, std::function<void(std::size_t)> query)
      : count_(count), query_(std::move(query)) {}

  /// The mean time of a query over a twentieth of a second, and at least 50 of them.
  double operator()() {
    // Reading the clock costs as much as the quickest queries, so they are timed in groups.
    constexpr int group = 50;
    double seconds = 0;
    int done = 0;
    for (; seconds < 0.05; done += group) {
      seconds += cpu_seconds([&] {
        for (int i = 0; i < group; ++i) query_(next_++ % count_);
      });
    }
    return seconds / done;
  }

 private:
  std::size_t count_;
  std::function<void(std::size_t)> query_;
  std::size_t next_ = 0;
};

using Timer = std::function<double()>;

/// The pair of the middle ratio among several, as a shared machine's pace changes from moment to moment.
std::pair<double, double> median_pair(int count, const Timer& first, const Timer& second) {
  std::vector<std::pair<double, double>> pairs(count);
  for (auto& pair : pairs) pair = {first(), second()};
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.second / pair.first; });
  return pairs[count / 2];
}

/// Builds a classifier, runs it, and returns its bytes.
std::size_t run(const TopoDS_Shape& shape, std::span<const double> xyz, int threads = 1) {
  static std::vector<Side> room(10 * million);
  const auto sides = std::span(room).first(xyz.size() / 3);
  const Classifier classifier(shape);
  classifier.classify(xyz, sides, {.threads = threads});
  return classifier.memory();
}

Points uniform_points(const TopoDS_Shape& shape, std::size_t count) {
  Sampler sampler(shape, 1, true);
  return coordinates(count, [&] { return sampler.uniform(); });
}

void report(benchmark::State& state, const Timer& cubica, const Timer& occt) {
  const auto [ours, theirs] = median_pair(rounds, cubica, occt);
  state.counters["cubica_us"] = 1e6 * ours;
  state.counters["occt_us"] = 1e6 * theirs;
  state.counters["ratio"] = theirs / ours;
}

void compare(benchmark::State& state, const TopoDS_Shape& shape, const Points& xyz) {
  const std::size_t count = xyz.size() / 3;
  const Timer ours = [&] {
    return cpu_seconds([&] { state.counters["MB"] = 1e-6 * static_cast<double>(run(shape, xyz)); }) /
           static_cast<double>(count);
  };
  BRepClass3d_SolidClassifier peer(shape);
  report(state, ours,
         Sampled(count, [&](std::size_t i) { peer.Perform(point_at(xyz, i), default_tolerance); }));
  if (sub_shapes(shape, TopAbs_SOLID).size() == 1) return;
  OcctClassifier by_boxes(shape);
  const auto [own, boxed] =
      median_pair(rounds, ours, Sampled(count, [&](std::size_t i) { by_boxes.classify(point_at(xyz, i)); }));
  state.counters["boxed_ratio"] = boxed / own;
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
  const auto by_occt = [&] {
    OcctClassifier peer(shape);
    for (std::size_t i = 0; i < 100; ++i) peer.classify(point_at(xyz, i));
  };
  report(
      state, [&] { return cpu_seconds([&] { run(shape, xyz); }) / 100; },
      [&] { return cpu_seconds(by_occt) / 100; });
}

void compare_rays(benchmark::State& state, const TopoDS_Shape& shape,
                  void (*cast)(const Classifier&, std::span<const gp_Ax1>), bool nearest = false) {
  Sampler sampler(shape, 3, true);
  std::vector<gp_Ax1> all(100'000);
  for (gp_Ax1& ray : all) ray = sampler.ray();
  IntCurvesFace_ShapeIntersector peer;
  peer.Load(shape, default_tolerance);
  report(
      state,
      [&] { return cpu_seconds([&] { cast(Classifier(shape), all); }) / static_cast<double>(all.size()); },
      Sampled(all.size(), [&](std::size_t i) {
        if (nearest) return peer.PerformNearest(gp_Lin(all[i]), 0, sampler.size());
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

void first_hits(benchmark::State& state, const TopoDS_Shape& shape) {
  const auto cast = [](const Classifier& classifier, std::span<const gp_Ax1> all) {
    benchmark::DoNotOptimize(classifier.first_hits_of(all, Classifier::unbounded, {.threads = 1}));
  };
  compare_rays(state, shape, cast, true);
}

/// The time at the mean pace of two cores, which on a shared machine may differ by a half for seconds.
double on_two_cores(const Timer& seconds) {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    double pace = 0;
    int count = 0;
    for (int core = 0; core < CPU_SETSIZE && count < 2; ++core) {
      if (!CPU_ISSET(core, &allowed)) continue;
      cpu_set_t one{};
      CPU_SET(core, &one);
      sched_setaffinity(0, sizeof one, &one);
      pace += 1 / seconds();
      ++count;
    }
    sched_setaffinity(0, sizeof allowed, &allowed);
    return count / pace;
  }
#endif
  return seconds();
}

/// By the clock. `speedup` is of the first batch, which builds the cells; `with_loading` adds what Load does
/// on one thread. `unshared` is what the machine gives to two threads that each have a classifier and points,
/// and `reading` what it gives to two that only read the points.
void two_threads(benchmark::State& state, const TopoDS_Shape& shape) {
  const Points xyz = uniform_points(shape, 4 * million);
  std::vector<Side> sides(xyz.size() / 3);
  const auto speedup = [](const std::function<double(int)>& seconds) {
    const auto [two, one] = median_pair(
        21, [&] { return seconds(2); }, [&] { return on_two_cores([&] { return seconds(1); }); });
    return one / two;
  };
  state.counters["speedup"] = speedup([&](int threads) {
    const Classifier classifier(shape);
    return wall_seconds([&] { classifier.classify(xyz, sides, {.threads = threads}); });
  });
  state.counters["with_loading"] =
      speedup([&](int threads) { return wall_seconds([&] { run(shape, xyz, threads); }); });
  state.counters["reading"] = speedup([&](int threads) {
    constexpr std::size_t block = 12'000;
    return wall_seconds([&] {
      for_each_index(xyz.size() / block, threads, [&](std::size_t index) {
        std::uint64_t bits = 0;
        for (const double value : std::span(xyz).subspan(index * block, block))
          bits |= std::bit_cast<std::uint64_t>(value);
        benchmark::DoNotOptimize(bits);
      });
    });
  });
  const Points copy(xyz.begin(), xyz.end());
  std::vector<Side> copy_sides(sides.size());
  state.counters["unshared"] = speedup([&](int threads) {
    const Classifier first(shape);
    const Classifier second(shape);
    return wall_seconds([&] {
             std::jthread other;
             if (threads == 2)
               other = std::jthread([&] { second.classify(copy, copy_sides, {.threads = 1}); });
             first.classify(xyz, sides, {.threads = 1});
           }) /
           threads;
  });
}

void tenfold(benchmark::State& state, const TopoDS_Shape& shape) {
  const Points xyz = uniform_points(shape, 10 * million);
  const auto [few, many] = median_pair(
      3, [&] { return cpu_seconds([&] { run(shape, std::span(xyz).first(3 * million)); }); },
      [&] {
        return cpu_seconds([&] { state.counters["MB"] = 1e-6 * static_cast<double>(run(shape, xyz)); });
      });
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
  const std::pair<std::string, Measure> kinds[] = {{"uniform", uniform},         {"near", near_boundary},
                                                   {"hundred", hundred},         {"rays", rays},
                                                   {"ray_batch", ray_batch},     {"first_hits", first_hits},
                                                   {"two_threads", two_threads}, {"tenfold", tenfold}};
  for (const auto& [kind, measure] : kinds)
    for (const Part& part : parts())
      benchmark::RegisterBenchmark((kind + "/" + part.name).c_str(), measure_part, measure, part)
          ->Iterations(1)
          ->Unit(benchmark::kMillisecond);
  return true;
}();

}  // namespace
}  // namespace cubica
