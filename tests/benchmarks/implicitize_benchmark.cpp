// Exact implicitization, beside Singular's eliminate. Singular gets the bicubic, for 100 s at most, only if
// CUBICA_THOROUGH is set.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>
#include <cubica/equation.hpp>

#include "support/maps.hpp"

namespace {

using cubica::RationalMap;

RationalMap dense(int degree, int lowest = 0, int highest = 99) {
  cubica::test::Random random(1);
  return random_map(random, degree, degree, lowest, highest);
}

RationalMap polynomial(int degree) {
  RationalMap map = dense(degree);
  map[3] = cubica::Rational(1);
  return map;
}

void with_cubica(benchmark::State& state, const RationalMap& map) {
  for ([[maybe_unused]] auto _ : state) state.counters["degree"] = cubica::implicitize(map).degree;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

void with_singular(benchmark::State& state, int degree) {
  if (degree > 2 && std::getenv("CUBICA_THOROUGH") == nullptr)
    return state.SkipWithError("set CUBICA_THOROUGH");
  const RationalMap map = polynomial(degree);
  std::string script = "system(\"--ticks-per-sec\", 1000); ring r = 0, (s, t, x, y, z), dp; ideal i = 0";
  for (int k = 0; k < 3; ++k) script += std::string(", ") + "xyz"[k] + " - (" + to_string(map[k], "st") + ")";
  script += "; int start = timer; ideal e = eliminate(i, s*t); timer - start; quit;";
  const std::string command = "echo '" + script + "' | timeout -s KILL 100 Singular -q 2>/dev/null";
  for ([[maybe_unused]] auto _ : state) {
    FILE* output = popen(command.c_str(), "r");
    std::array<char, 64> line{};
    if (output == nullptr || std::fgets(line.data(), line.size(), output) == nullptr)
      state.SkipWithError("Singular is missing, or did not finish in 100 s");
    if (output != nullptr) pclose(output);
    state.SetIterationTime(std::strtod(line.data(), nullptr) / 1000);
  }
}

#define CUBICA_CASE(name, map) \
  BENCHMARK_CAPTURE(with_cubica, name, map)->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond)

CUBICA_CASE(polynomial_biquadratic, polynomial(2));
CUBICA_CASE(polynomial_bicubic, polynomial(3));
CUBICA_CASE(rational_bicubic, dense(3));
CUBICA_CASE(three_base_points, cubica::test::with_three_base_points(dense(3)));
CUBICA_CASE(base_point_of_multiplicity_4, dense(3, 2));
CUBICA_CASE(base_point_of_multiplicity_9, dense(3, 3));
CUBICA_CASE(triangular_quintic, dense(5, 0, 5));
CUBICA_CASE(rational_biquartic, dense(4));
CUBICA_CASE(triangular_sextic, dense(6, 0, 6));
BENCHMARK_CAPTURE(with_singular, polynomial_biquadratic, 2)
    ->UseManualTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(with_singular, polynomial_bicubic, 3)
    ->UseManualTime()
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);

}  // namespace
