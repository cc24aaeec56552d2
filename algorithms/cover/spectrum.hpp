// The eigenvalues and eigenvectors of a symmetric matrix.
#pragma once
#include "cover/field.hpp"

namespace cubica::cover {

struct Spectrum {
  explicit Spectrum(const Mat3& symmetric);

  [[nodiscard]] bool is_definite() const {
    return std::min(values[0] * values[1], values[0] * values[2]) > 1e-13 * values[0] * values[0];
  }

  /// Of an indefinite form: the one whose sign the others do not share.
  [[nodiscard]] int odd_axis() const {
    return values[0] * values[1] > 0 ? 2 : values[0] * values[2] > 0 ? 1 : 0;
  }

  /// An eigenvector on which the form is 1 or -1.
  [[nodiscard]] Vec3 unit_axis(int k) const { return vectors[k] / std::sqrt(std::abs(values[k])); }

  /// By falling size.
  std::array<double, 3> values{};
  Mat3 vectors;
};

}  // namespace cubica::cover
