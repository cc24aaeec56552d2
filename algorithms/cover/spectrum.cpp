#include "cover/spectrum.hpp"

#include <algorithm>

#include "linear/dense.hpp"

namespace cubica::cover {

Spectrum::Spectrum(const Mat3& symmetric) {
  // The shift makes the matrix positive, so that its singular vectors are its eigenvectors.
  const double shift = norm(symmetric[0]) + norm(symmetric[1]) + norm(symmetric[2]);
  linear::Matrix shifted(3, 3);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) shifted(j, i) = symmetric[i][j] + (i == j ? shift : 0);
  }
  const linear::Svd svd = linear::svd(shifted);
  for (int i = 0; i < 3; ++i) vectors[i] = {svd.vectors(0, i), svd.vectors(1, i), svd.vectors(2, i)};
  const auto value = [&](const Vec3& v) { return dot(v, times(symmetric, v)); };
  std::ranges::sort(vectors, {}, [&](const Vec3& v) { return -std::abs(value(v)); });
  for (int i = 0; i < 3; ++i) values[i] = value(vectors[i]);
}

}  // namespace cubica::cover
