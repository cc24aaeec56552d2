#include "form_batch.hpp"

namespace cubica::solid {

/// The compiler vectorises the one loop for each instruction set that it is inlined under.
struct FormBatch::Kernel {
  [[gnu::always_inline]] static void run(const FormBatch& b, double* __restrict distances) {
    for (std::size_t i = 0; i < b.count_; ++i) {
      const double e = std::sqrt(b.x_[i] * b.x_[i] + b.y_[i] * b.y_[i]) - b.core_[i];
      const double h = b.h_[i];
      distances[i] =
          b.round_[i] * std::sqrt(e * e + h * h) + b.outward_[i] * e + b.upward_[i] * h - b.radius_[i];
    }
  }
#ifdef __x86_64__
  [[gnu::target("avx2,fma")]] static void avx2(const FormBatch& b, double* distances) { run(b, distances); }
  [[gnu::target("avx512f")]] static void avx512(const FormBatch& b, double* distances) { run(b, distances); }
#endif
};

void FormBatch::evaluate(Column& distances, [[maybe_unused]] Instructions instructions) const {
#ifdef __x86_64__
  instructions = std::min(instructions, best_instructions());
  if (instructions == Instructions::avx512) return Kernel::avx512(*this, distances.data());
  if (instructions == Instructions::avx2) return Kernel::avx2(*this, distances.data());
#endif
  Kernel::run(*this, distances.data());
}

}  // namespace cubica::solid
