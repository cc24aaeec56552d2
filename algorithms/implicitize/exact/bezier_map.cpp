#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/implicitize.hpp>

#include "polynomial/binomial.hpp"

namespace cubica {
namespace {

/// The highest degree of an OCCT Bézier surface.
constexpr int max_net_degree = 25;

}  // namespace

RationalMap bezier_map(const std::vector<std::vector<std::array<Rational, 4>>>& net) {
  if (net.empty() || net[0].empty()) throw InputError("the Bezier net has no control points");
  if (std::max(net.size(), net[0].size()) > max_net_degree + 1)
    throw InputError("a Bezier net may have degree " + std::to_string(max_net_degree) + " at most");
  const int m = static_cast<int>(net.size()) - 1;
  const int n = static_cast<int>(net[0].size()) - 1;
  const bool triangular = m == n && net.back().size() == 1;
  const auto s = ExactPolynomial::variable(0);
  const auto t = ExactPolynomial::variable(1);
  const ExactPolynomial one(1);
  RationalMap map;
  for (int i = 0; i <= m; ++i) {
    const int last = triangular ? n - i : n;
    if (static_cast<int>(net[i].size()) != last + 1)
      throw InputError(
          "the rows of a Bezier net must be equally long, or shrink by one point each down to one");
    RationalMap row;
    for (int j = 0; j <= last; ++j) {
      const auto basis =
          binomial<Rational>(last, j) * t.power(j) * (triangular ? one - s - t : one - t).power(last - j);
      for (int k = 0; k < 4; ++k) row[k] = row[k] + net[i][j][k] * basis;
    }
    const auto basis = binomial<Rational>(m, i) * s.power(i) * (one - s).power(triangular ? 0 : m - i);
    for (int k = 0; k < 4; ++k) map[k] = map[k] + basis * row[k];
  }
  return map;
}

}  // namespace cubica
