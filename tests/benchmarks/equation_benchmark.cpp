// Reading expanded equations, beside FLINT's parser on the same text.
#include <benchmark/benchmark.h>

#include <cubica/equation.hpp>

// clang-format off
#include <gmp.h>
#include <flint/fmpq_mpoly.h>
// clang-format on

namespace {

/// Every monomial up to the benchmark's degree, with coefficients of at least its number of digits.
std::string dense_equation(const benchmark::State& state) {
  const std::string factor(state.range(1), '7');
  return to_string(cubica::parse_equation(factor + "(x-y+z-1)^" + std::to_string(state.range(0))));
}

void parse_with_cubica(benchmark::State& state) {
  const std::string text = dense_equation(state);
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(cubica::parse_equation(text));
}

void parse_with_flint(benchmark::State& state) {
  const std::string text = dense_equation(state);
  const char* variables[] = {"x", "y", "z"};
  fmpq_mpoly_ctx_t context;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_ctx_init(context, 3, ORD_DEGLEX);
  fmpq_mpoly_init(polynomial, context);
  for ([[maybe_unused]] auto _ : state) {
    if (fmpq_mpoly_set_str_pretty(polynomial, text.c_str(), variables, context) != 0) {
      state.SkipWithError("FLINT refused the text");
      break;
    }
  }
  fmpq_mpoly_clear(polynomial, context);
  fmpq_mpoly_ctx_clear(context);
}

BENCHMARK(parse_with_cubica)->Args({3, 2})->Args({32, 300})->Unit(benchmark::kMicrosecond);
BENCHMARK(parse_with_flint)->Args({3, 2})->Args({32, 300})->Unit(benchmark::kMicrosecond);

}  // namespace
