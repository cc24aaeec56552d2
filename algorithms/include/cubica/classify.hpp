// Many points against an equation. docs/classify.md has the method.
#pragma once
#include <cubica/blend.hpp>
#include <functional>
#include <span>

namespace cubica {

struct BatchOptions {
  /// Side::on means within this distance of the boundary.
  double tolerance = default_tolerance;
  /// Zero uses all cores.
  int threads = 0;
  /// Called now and then, from any of the threads.
  std::function<void(std::size_t done, std::size_t total)> progress;
};

/// Inside is where f < 0. `xyz` has three numbers a point. Throws InputError if one is not finite.
void classify(const ExactPolynomial& f, std::span<const double> xyz, std::span<Side> sides,
              const BatchOptions& options = {});

}  // namespace cubica
