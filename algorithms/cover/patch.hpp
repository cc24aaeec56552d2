// Exact rational charts of quadrics and cubics. docs/convert-method.md derives them.
#pragma once
#include "cover/chart.hpp"

namespace cubica::cover {

/// A polynomial in u and v, of degree four at most in each. c[i][j] belongs to u^i·v^j.
template <class Value>
struct Tensor {
  int m = 0;
  int n = 0;
  std::array<std::array<Value, 5>, 5> c{};
};

/// A homogeneous point that moves with u and v.
using Patch = Tensor<Vec4>;

/// point + u·a + v·b + u·v·ab
Patch bilinear(const Vec4& point, const Vec4& a, const Vec4& b, const Vec4& ab = {});
/// point + u·direction
Patch line(const Vec4& point, const Vec4& direction);
Patch transposed(const Patch& patch);

/// The third point in which the line through two points of a cubic meets it.
Patch chord(const Field& f, const Patch& p, const Patch& q);
/// The other point in which the line from `center` to `toward` meets the surface. The centre is any point of
/// a quadric, or a singular point of a cubic.
Patch projection(const Field& f, const Vec4& center, const Patch& toward);
/// The rulings from a curve in v, at u = 0, toward a vertex.
Patch cone_over(const Patch& curve, const Vec4& vertex);
/// Divided by u^power.
Patch lowered(const Patch& patch, int power);

/// The chart whose (0, 0) is `uv`. With `straighten`, u and v are changed so that it has steady speeds there.
Anchored patch_chart(Patch patch, const Uv& uv, bool straighten);
/// The chart of a patch whose weight has the factor u, for positive u however small.
Anchored steep_chart(const Patch& patch, const Uv& uv);

}  // namespace cubica::cover
