#include "classify/vector_polynomial.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace cubica {

/// One source for every instruction set: it is inlined into a function that is compiled for that set.
struct VectorPolynomial::Kernel {
  struct Batch {
    const double* xyz;
    std::size_t count;
    double* values;
    double* gradients;
  };

  /// `Lanes` is a double or a vector of them. Several at once hide the latency of Horner's rule.
  template <class Lanes, std::size_t ways, bool with_gradient>
  [[gnu::always_inline]] static void run(const VectorPolynomial& f, const Batch& batch) {
    constexpr std::size_t width = ways * sizeof(Lanes) / sizeof(double);
    for (std::size_t first = 0; first < batch.count; first += width) {
      const std::size_t used = std::min(width, batch.count - first);
      const double* xyz = batch.xyz + 3 * first;
      std::array<double, 3 * width> padded;
      if (used < width) {
        for (std::size_t i = 0; i < 3 * width; ++i) padded[i] = xyz[i % (3 * used)];
        xyz = padded.data();
      }
      std::array<std::array<double, width>, 4> columns;
      for (std::size_t i = 0; i < width; ++i) {
        columns[0][i] = (xyz[3 * i] - f.origin_.x) * f.inverse_scale_;
        columns[1][i] = (xyz[3 * i + 1] - f.origin_.y) * f.inverse_scale_;
        columns[2][i] = (xyz[3 * i + 2] - f.origin_.z) * f.inverse_scale_;
      }
      horner<Lanes, ways, with_gradient>(f, columns);
      std::copy_n(columns[3].begin(), used, batch.values + first);
      for (std::size_t i = 0; with_gradient && i < used; ++i) {
        for (std::size_t axis = 0; axis < 3; ++axis)
          batch.gradients[3 * (first + i) + axis] = columns[axis][i] * f.inverse_scale_;
      }
    }
  }

  /// Replaces x, y and z by the gradient, and puts the value after them.
  template <class Lanes, std::size_t ways, bool with_gradient, class Columns>
  [[gnu::always_inline]] static void horner(const VectorPolynomial& f, Columns& columns) {
    // NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the alignment of vector types.
    Lanes p[4][ways];
    std::memcpy(p, &columns, sizeof(p[0]) * 3);
    const int* count = f.counts_.data();
    const double* coefficient = f.coefficients_.data();
    Lanes in_x[4][ways] = {};
    for (int i = *count++; i > 0; --i) {
      Lanes in_y[3][ways] = {};
      for (int j = *count++; j > 0; --j) {
        Lanes in_z[2][ways] = {};
        for (int k = *count++; k > 0; --k) step<with_gradient>(in_z, p[2], *coefficient++);
        step<with_gradient>(in_y, p[1], in_z);
      }
      step<with_gradient>(in_x, p[0], in_y);
    }
    std::memcpy(&columns[3], in_x[0], sizeof(p[0]));
    if constexpr (with_gradient) std::memcpy(&columns, &in_x[1], sizeof(p[0]) * 3);
  }

  /// sum = sum * t + next. Row 0 is the value, row 1 its derivative by t, and the rest those that `next` has.
  template <bool with_gradient, class Lanes, std::size_t rows, std::size_t ways, class Next>
  [[gnu::always_inline]] static void step(Lanes (&sum)[rows][ways], const Lanes (&t)[ways],
                                          const Next& next) {
    // NOLINTEND(modernize-avoid-c-arrays)
#pragma GCC unroll 4
    for (std::size_t way = 0; way < ways; ++way) {
      if constexpr (with_gradient) {
        sum[1][way] = sum[1][way] * t[way] + sum[0][way];
        if constexpr (rows > 2) sum[2][way] = sum[2][way] * t[way] + next[1][way];
        if constexpr (rows > 3) sum[3][way] = sum[3][way] * t[way] + next[2][way];
      }
      if constexpr (rows == 2) {
        sum[0][way] = sum[0][way] * t[way] + next;
      } else {
        sum[0][way] = sum[0][way] * t[way] + next[0][way];
      }
    }
  }

  template <class Lanes>
  [[gnu::always_inline]] static void run_on(const VectorPolynomial& f, const Batch& batch) {
    if (batch.gradients == nullptr) {
      run<Lanes, 4, false>(f, batch);
    } else {
      run<Lanes, 2, true>(f, batch);
    }
  }

#ifdef __x86_64__
  using Four [[gnu::vector_size(32)]] = double;
  using Eight [[gnu::vector_size(64)]] = double;
  [[gnu::target("avx2,fma")]] static void avx2(const VectorPolynomial& f, const Batch& batch) {
    run_on<Four>(f, batch);
  }
  [[gnu::target("avx512f")]] static void avx512(const VectorPolynomial& f, const Batch& batch) {
    run_on<Eight>(f, batch);
  }
#endif
};

Instructions best_instructions() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return Instructions::portable;
  return __builtin_cpu_supports("avx512f") ? Instructions::avx512 : Instructions::avx2;
#else
  return Instructions::portable;
#endif
}

VectorPolynomial::VectorPolynomial(const RealPolynomial& local, const Vec3& origin, double scale)
    : origin_(origin), inverse_scale_(1 / scale) {
  std::vector<std::vector<std::vector<double>>> nested;
  const auto at = [](auto& list, std::size_t index) -> auto& {
    list.resize(std::max(list.size(), index + 1));
    return list[index];
  };
  for (const auto& [e, coefficient] : local.terms()) at(at(at(nested, e[0]), e[1]), e[2]) += coefficient;
  counts_.push_back(static_cast<int>(nested.size()));
  for (auto in_y = nested.rbegin(); in_y != nested.rend(); ++in_y) {
    counts_.push_back(static_cast<int>(in_y->size()));
    for (auto in_z = in_y->rbegin(); in_z != in_y->rend(); ++in_z) {
      counts_.push_back(static_cast<int>(in_z->size()));
      coefficients_.insert(coefficients_.end(), in_z->rbegin(), in_z->rend());
    }
  }
}

void VectorPolynomial::evaluate(std::span<const double> xyz, std::span<double> values,
                                std::span<double> gradients, Instructions instructions) const {
  if (xyz.size() != 3 * values.size() || (!gradients.empty() && gradients.size() != xyz.size()))
    throw std::logic_error("points, values and gradients differ in number");
  const Kernel::Batch batch{xyz.data(), values.size(), values.data(),
                            gradients.empty() ? nullptr : gradients.data()};
  switch (std::min(instructions, best_instructions())) {
#ifdef __x86_64__
    case Instructions::avx512:
      return Kernel::avx512(*this, batch);
    case Instructions::avx2:
      return Kernel::avx2(*this, batch);
#endif
    default:
      return Kernel::run_on<double>(*this, batch);
  }
}

double VectorPolynomial::operator()(const Vec3& point) const {
  const std::array xyz{point.x, point.y, point.z};
  double value = 0;
  Kernel::run<double, 1, false>(*this, {xyz.data(), 1, &value, nullptr});
  return value;
}

double VectorPolynomial::operator()(const Vec3& point, Vec3& gradient) const {
  const std::array xyz{point.x, point.y, point.z};
  std::array<double, 3> slopes{};
  double value = 0;
  Kernel::run<double, 1, true>(*this, {xyz.data(), 1, &value, slopes.data()});
  gradient = {slopes[0], slopes[1], slopes[2]};
  return value;
}

std::size_t VectorPolynomial::memory() const {
  return counts_.capacity() * sizeof(int) + coefficients_.capacity() * sizeof(double);
}

}  // namespace cubica
