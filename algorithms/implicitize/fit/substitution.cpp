#include "implicitize/fit/substitution.hpp"

#include "bezier/bernstein.hpp"

namespace cubica::fit {
namespace {

/// Bernstein coefficients times their binomials, which multiply by convolution.
struct Grid {
  int rows = 1;
  int columns = 1;
  std::vector<double> values{1.0};
};

Grid product(const Grid& a, const Grid& b) {
  Grid c{a.rows + b.rows - 1, a.columns + b.columns - 1, {}};
  c.values.resize(static_cast<std::size_t>(c.rows) * c.columns);
  for (int k = 0; k < b.rows; ++k) {
    for (int l = 0; l < b.columns; ++l) {
      const double factor = b.values[k * b.columns + l];
      for (int i = 0; i < a.rows; ++i) {
        double* to = &c.values[(i + k) * c.columns + l];
        for (int j = 0; j < a.columns; ++j) to[j] += factor * a.values[i * a.columns + j];
      }
    }
  }
  return c;
}

}  // namespace

std::vector<Exponents> monomials(int degree) {
  std::vector<Exponents> all;
  for (int total = 0; total <= degree; ++total) {
    for (int x = total; x >= 0; --x) {
      for (int z = 0; x + z <= total; ++z) all.push_back({x, total - x - z, z, 0});
    }
  }
  return all;
}

std::vector<std::vector<double>> substitute_monomials(const BezierNet& net, int degree) {
  std::array<Grid, 4> coordinates;
  coordinates.fill({net.degree_u + 1, net.degree_v + 1, {}});
  for (int i = 0; i <= net.degree_u; ++i) {
    for (int j = 0; j <= net.degree_v; ++j) {
      const double factor = binomial(net.degree_u, i) * binomial(net.degree_v, j);
      for (int k = 0; k < 4; ++k) coordinates[k].values.push_back(factor * net.at(i, j)[k]);
    }
  }
  std::vector<Grid> grids(1);
  for (int level = 1; level <= degree; ++level) {
    std::vector<Grid> next;
    for (Exponents e : monomials(level)) {
      int factor = 3;
      if (e[0] + e[1] + e[2] == level) {
        factor = e[0] > 0 ? 0 : e[1] > 0 ? 1 : 2;
        --e[factor];
      }
      next.push_back(product(grids[monomial_index(e)], coordinates[factor]));
    }
    grids = std::move(next);
  }
  const std::vector<double> weights = grids[0].values;
  std::vector<std::vector<double>> table;
  for (Grid& grid : grids) {
    for (std::size_t i = 0; i < weights.size(); ++i) grid.values[i] /= weights[i];
    table.push_back(std::move(grid.values));
  }
  return table;
}

std::vector<double> combine(const std::vector<std::vector<double>>& table, const RealPolynomial& f) {
  std::vector<double> sum(table[0].size());
  for (const auto& [exponents, coefficient] : f.terms()) {
    const std::vector<double>& column = table[monomial_index(exponents)];
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += coefficient * column[i];
  }
  return sum;
}

BezierNet in_frame(BezierNet net, const Vec3& origin, double scale) {
  double heaviest = 0;
  for (const WeightedPoint& p : net.points) heaviest = std::max(heaviest, p[3]);
  for (WeightedPoint& p : net.points) {
    p = (p[3] / heaviest) * lifted((projected(p) + (net.origin - origin)) / scale);
  }
  net.origin = {};
  return net;
}

std::array<BezierNet, 2> halves(const BezierNet& net) {
  double length_u = 0;
  double length_v = 0;
  for (int i = 0; i <= net.degree_u; ++i) {
    for (int j = 0; j <= net.degree_v; ++j) {
      const Vec3 p = projected(net.at(i, j));
      if (i > 0) length_u = std::max(length_u, net.degree_u * norm(p - projected(net.at(i - 1, j))));
      if (j > 0) length_v = std::max(length_v, net.degree_v * norm(p - projected(net.at(i, j - 1))));
    }
  }
  const bool in_u = length_u >= length_v;
  std::array<BezierNet, 2> parts{net, net};
  const int size = (in_u ? net.degree_u : net.degree_v) + 1;
  std::vector<Vec4> right(size);
  for (int line = 0; line <= (in_u ? net.degree_v : net.degree_u); ++line) {
    const auto at = [&](int part, int k) -> Vec4& {
      return in_u ? parts[part].at(k, line) : parts[part].at(line, k);
    };
    for (int k = 0; k < size; ++k) right[k] = at(0, k);
    const std::vector<Vec4> left = split_off(right, 0.5);
    for (int k = 0; k < size; ++k) {
      at(0, k) = left[k];
      at(1, k) = right[k];
    }
  }
  return parts;
}

}  // namespace cubica::fit
