// `cubica lines --batch` on one thread, beside PHCpack and Singular where they are installed. Each is run as
// a program, and the time is the CPU time of its process, so starting, reading and printing are all included.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <cubica/equation.hpp>

#include "support/cubics.hpp"
#include "support/files.hpp"

namespace {

using namespace cubica;

double children_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  const auto seconds = [](timeval t) {
    return static_cast<double>(t.tv_sec) + 1e-6 * static_cast<double>(t.tv_usec);
  };
  return seconds(usage.ru_utime) + seconds(usage.ru_stime);
}

/// Runs the command on the file `in`, and returns what it leaves in `out`.
std::string run(const std::string& command, const std::string& input, double& seconds) {
  const test::TemporaryFolder folder;
  std::ofstream(folder / "in") << input;
  seconds -= children_seconds();
  const int status =
      std::system(("cd '" + folder.path().string() + "' && " + command + " 2>/dev/null </dev/null").c_str());
  seconds += children_seconds();
  std::ifstream output(folder / "out");
  return status == 0 ? std::string(std::istreambuf_iterator<char>(output), {}) : "";
}

std::vector<std::string> random_cubics(int count) {
  test::Random random(1);
  std::vector<std::string> equations(count);
  for (std::string& equation : equations) equation = to_string(test::random_cubic(random, 99));
  return equations;
}

void with_cubica(benchmark::State& state, const std::vector<std::string>& equations) {
  const auto program = std::filesystem::read_symlink("/proc/self/exe").parent_path() / "cubica";
  std::string input;
  for (const std::string& equation : equations) input += equation + "\n";
  for ([[maybe_unused]] auto _ : state) {
    double seconds = 0;
    if (run("'" + program.string() + "' lines --batch in --threads 1 >out", input, seconds).empty()) {
      state.SkipWithError("the program or its input is absent");
      break;
    }
    state.SetIterationTime(seconds / static_cast<double>(equations.size()));
  }
}

/// The conditions for (t, a + b*t, c + d*t) to lie on the surface, with `separator` between them.
std::string line_system(const std::string& equation, const std::string& separator) {
  const ExactPolynomial f = parse_equation(equation, "xyzw").polynomial;
  const auto at = [&](int t) {
    const auto v = ExactPolynomial::variable;
    return f.substitute({Rational(t), v(0) + Rational(t) * v(1), v(2) + Rational(t) * v(3), Rational(1)});
  };
  const ExactPolynomial odd = at(1) - at(-1);
  const ExactPolynomial even = at(1) + at(-1) - Rational(2) * at(0);
  const ExactPolynomial top = at(2) - at(0) - Rational(2) * even - odd;
  const auto text = [](const ExactPolynomial& p) { return to_string(primitive_part(p), "abcd"); };
  return text(at(0)) + separator + text(Rational(3) * odd - top) + separator + text(even) + separator +
         text(top);
}

void with_peer(benchmark::State& state, const std::string& command, const std::string& head,
               const std::string& separator, const std::string& tail, const std::string& success) {
  for ([[maybe_unused]] auto _ : state) {
    double seconds = 0;
    for (const std::string& equation : random_cubics(8)) {
      std::string input = head;
      input.append(line_system(equation, separator)).append(tail);
      if (run(command, input, seconds).find(success) == std::string::npos) {
        state.SkipWithError("not installed, or it missed a line");
        return;
      }
    }
    state.SetIterationTime(seconds / 8);
  }
}

void once(benchmark::internal::Benchmark* b) {
  b->UseManualTime()->Iterations(1)->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(with_cubica, random, random_cubics(10000))->Apply(once);
BENCHMARK_CAPTURE(with_cubica, elsenhans_jahnel, test::public_cubics())->Apply(once);
BENCHMARK_CAPTURE(with_peer, phcpack, "phc -b in out >/dev/null", "4\n", ";\n", ";\n",
                  "regular solutions     : 27")
    ->Apply(once);
BENCHMARK_CAPTURE(with_peer, singular, "Singular -q in >out",
                  "LIB \"solve.lib\"; ring r = 0, (a,b,c,d), dp; ideal i = ", ",",
                  "; def s = solve(i, 15, \"nodisplay\"); setring s; \"found\", size(SOL); quit;\n",
                  "found 27")
    ->Apply(once);

}  // namespace
