#include <gtest/gtest.h>

#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/matrix_form.hpp>
#include <fstream>
#include <random>

#include "support/thorough.hpp"

namespace cubica {
namespace {

const int repeats = test::sized(1, 10);

struct Dice {
  std::mt19937 engine{5};
  double unit() { return std::uniform_real_distribution<>()(engine); }
  Vec3 vector() { return {2 * unit() - 1, 2 * unit() - 1, 2 * unit() - 1}; }
};

template <class Function>
BezierNet make_net(int m, int n, Function point) {
  BezierNet net{m, n, {}, {}};
  for (int i = 0; i <= m; ++i)
    for (int j = 0; j <= n; ++j) net.points.push_back(point(i, j));
  return net;
}

/// The independent route: where the ray crosses a fine mesh, well inside it and at a good angle.
std::vector<double> mesh_hits(const BezierNet& net, const Vec3& origin, const Vec3& direction) {
  const int n = 40;
  std::vector<Vec3> grid;
  for (int i = 0; i <= n; ++i)
    for (int j = 0; j <= n; ++j)
      grid.push_back(point_at(net, 0.03 + 0.94 * i / n, 0.03 + 0.94 * j / n) - origin);
  std::vector<double> hits;
  for (int k = 0; k < n * (n + 1); ++k) {
    if (k % (n + 1) == n) continue;
    for (const int corner : {k + 1, k + n + 1}) {
      const Vec3 a = grid[k];
      const Vec3 b = grid[corner];
      const Vec3 c = grid[k + n + 2];
      const Vec3 sides{dot(cross(a, b), direction), dot(cross(b, c), direction), dot(cross(c, a), direction)};
      const Vec3 normal = normalized(cross(b - a, c - a));
      if (sides.x * sides.y > 0 && sides.x * sides.z > 0 &&
          std::abs(dot(normal, normalized(direction))) > 0.3)
        hits.push_back(dot(normal, a) / dot(normal, direction));
    }
  }
  return hits;
}

void check_patch(const BezierNet& net, double size, Dice& dice) {
  const MatrixForm form(net);
  for (int k = 0; k < 6 * repeats; ++k) {
    const double u = k == 0 ? 1 : dice.unit();
    const double v = k == 1 ? 0 : dice.unit();
    const Vec3 point = point_at(net, u, v);
    const auto here = [&](const auto& p) { return std::hypot(p.u - u, p.v - v) < 1e-9; };
    const auto found = form.locate(point, 1e-9 * size);
    EXPECT_EQ(std::ranges::count_if(found, here), 1) << u << ' ' << v;
    for (const PatchPoint& p : found) EXPECT_LT(norm(point_at(net, p.u, p.v) - point), 1e-9 * size);
    const Vec3 direction = size * normalized(dice.vector());
    EXPECT_TRUE(form.contains(point + 0.9e-4 * direction, 1e-4 * size));
    const Vec3 origin = point - 10 * direction;
    const auto hits = form.intersect(origin, direction);
    EXPECT_EQ(std::ranges::count_if(hits, here), 1) << u << ' ' << v;
    for (const PatchHit& hit : hits) {
      EXPECT_LT(norm(point_at(net, hit.u, hit.v) - origin - hit.t * direction), 1e-9 * size);
      if (!here(hit)) continue;
      EXPECT_FALSE(form.contains(point + 1e-6 * size * hit.normal, 0.9e-9 * size));
    }
    for (const double t : mesh_hits(net, origin, direction))
      EXPECT_TRUE(std::ranges::any_of(hits, [&](const PatchHit& hit) { return std::abs(hit.t - t) < 0.02; }))
          << t;
  }
}

TEST(MatrixForm, InvertsAndCutsTheTeapot) {
  std::ifstream file(CUBICA_SHARED_DIR "/real/teapot/teapot.txt");
  if (!file) GTEST_SKIP() << "the teapot is absent";
  const auto next = [&] {
    double value = 0;
    file >> value;
    file.ignore();
    return value;
  };
  std::vector<int> indices(16 * static_cast<std::size_t>(next()));
  for (int& index : indices) index = static_cast<int>(next()) - 1;
  std::vector<WeightedPoint> points(static_cast<std::size_t>(next()));
  for (WeightedPoint& p : points) p = {next(), next(), next(), 1};
  ASSERT_EQ(indices.size(), 16 * 32);
  Dice dice;
  int collapsed = 0;
  for (int patch = 0; patch < 32; ++patch) {
    SCOPED_TRACE(patch);
    const BezierNet net =
        make_net(3, 3, [&](int i, int j) { return points[indices[16 * patch + 4 * i + j]]; });
    check_patch(net, 1, dice);
    if (net.at(0, 0) != net.at(0, 3)) continue;
    ++collapsed;
    const MatrixForm form(net);
    const auto found = form.locate(point_at(net, 0, 0), 1e-9);
    ASSERT_EQ(found.size(), 1);
    EXPECT_NEAR(std::hypot(found[0].u, found[0].v - 0.5), 0, 1e-9);
    const auto hits = form.intersect(point_at(net, 0, 0) + Vec3{0, 0, 1}, {0, 0, -1});
    ASSERT_EQ(hits.size(), 1);
    EXPECT_NEAR(hits[0].t, 1, 1e-9);
    EXPECT_NEAR(std::abs(hits[0].normal.z), 1, 1e-9);
    const auto beside = form.locate(point_at(net, 1e-5, 0.3), 1e-9);
    ASSERT_EQ(beside.size(), 1);
    EXPECT_NEAR(beside[0].v, 0.3, 1e-9);
  }
  EXPECT_EQ(collapsed, 8);
}

TEST(MatrixForm, InvertsAndCutsRandomPatches) {
  Dice dice;
  for (int k = 0; k < 80; ++k) {
    SCOPED_TRACE(k);
    const int m = k == 0 ? MatrixForm::max_degree : 1 + k % 6;
    const int n = 1 + k / 6 % 5;
    const double size = std::pow(10, 8 * dice.unit() - 3);
    // Curved, nearly flat and flat; some with a base point at a corner.
    const double height = std::array{1.0, 1.0, 1e-4, 1e-11, 0.0}[k % 5];
    BezierNet net = make_net(m, n, [&](int i, int j) {
      const Vec3 p = size * (Vec3{1.0 * i / m, 1.0 * j / n, 0} + 0.2 * dice.vector());
      const double w = k % 7 == 3 && i + j == 0 && std::min(m, n) > 1 ? 0 : 0.5 + dice.unit();
      return WeightedPoint{w * p.x, w * p.y, w * height * p.z, w};
    });
    net.origin = 100 * size * dice.vector();
    check_patch(net, size, dice);
  }
}

TEST(MatrixForm, FindsBothSheetsWhereThePatchMeetsItself) {
  // x = s² - 1, y = s³ - s with s = 4u - 2, and z = v written with a raised degree.
  const MatrixForm form(make_net(3, 2, [](int i, int j) {
    return WeightedPoint{i % 3 == 0 ? 3 : -7.0 / 3, std::array{-6.0, 26.0 / 3, -26.0 / 3, 6.0}[i], j / 2.0,
                         1};
  }));
  const auto found = form.locate({0, 0, 0.3}, 1e-9);
  ASSERT_EQ(found.size(), 2);
  EXPECT_NEAR(std::min(found[0].u, found[1].u), 0.25, 1e-12);
  EXPECT_NEAR(std::max(found[0].u, found[1].u), 0.75, 1e-12);
  EXPECT_EQ(form.intersect({-2, 0, 0.3}, {1, 0, 0}).size(), 3);
}

TEST(MatrixForm, TellsTouchingFromCrossingAndMissing) {
  // z = x² + y² over [-1, 1]².
  const MatrixForm form(make_net(2, 2, [](int i, int j) {
    return WeightedPoint{i - 1.0, j - 1.0, (i == 1 ? -1.0 : 1.0) + (j == 1 ? -1 : 1), 1};
  }));
  Dice dice;
  for (int k = 0; k < 20 * repeats; ++k) {
    const Vec3 p = 0.9 * dice.vector();
    const Vec3 d = normalized({dice.unit() - 0.5, dice.unit() - 0.5, 0});
    const Vec3 direction{d.x, d.y, 2 * dot(p, d)};
    const Vec3 origin = Vec3{p.x, p.y, p.x * p.x + p.y * p.y} - 3 * direction;
    const auto touching = form.intersect(origin, direction);
    ASSERT_EQ(touching.size(), 1);
    EXPECT_TRUE(touching[0].tangent);
    EXPECT_NEAR(touching[0].t, 3, 1e-6);
    const auto crossing = form.intersect(origin + Vec3{0, 0, 1e-8}, direction);
    ASSERT_EQ(crossing.size(), 2);
    EXPECT_NEAR(crossing[0].t, 3 - 1e-4, 1e-9);
    EXPECT_TRUE(form.intersect(origin - Vec3{0, 0, 1e-8}, direction).empty());
  }
}

TEST(MatrixForm, GivesTheEndsOfARayThatLiesInThePatch) {
  const MatrixForm saddle(make_net(1, 1, [](double i, double j) { return WeightedPoint{i, j, i * j, 1}; }));
  const MatrixForm plane(make_net(2, 2, [](int i, int j) {
    return WeightedPoint{i / 2.0 + (i * j == 1 ? 0.2 : 0), j / 2.0, 0, 1};
  }));
  for (const double x : {-1.0, 0.25}) {
    for (const auto& hits :
         {saddle.intersect({x, 0.3, 0.3 * x}, {1, 0, 0.3}), plane.intersect({x, 0.3, 0}, {1, 0.2, 0})}) {
      ASSERT_EQ(hits.size(), 2);
      EXPECT_NEAR(hits[0].t, std::max(0.0, -x), 1e-9);
      EXPECT_NEAR(hits[1].t, 1 - x, 1e-9);
      EXPECT_TRUE(hits[0].tangent && hits[1].tangent);
    }
  }
}

TEST(MatrixForm, TakesCurvesAndPointsAndRefusesBadInput) {
  const MatrixForm line(make_net(2, 2, [](double i, double j) { return WeightedPoint{i + j, 0, 0, 1}; }));
  EXPECT_EQ(line.locate({1, 0, 0}, 1e-9).size(), 1);
  EXPECT_EQ(line.intersect({-1, 0, 0}, {1, 0, 0}).size(), 2);
  EXPECT_TRUE(MatrixForm({0, 0, {{1, 2, 3, 1}}, {}}).contains({1, 2, 3}, 0));
  EXPECT_THROW(MatrixForm({1, 1, {}, {}}), InputError);
  EXPECT_THROW(MatrixForm(make_net(26, 1, [](int, int) { return WeightedPoint{0, 0, 0, 1}; })), InputError);
  EXPECT_THROW((void)line.intersect({}, {}), InputError);
  EXPECT_THROW((void)line.locate({}, -1), InputError);
}

}  // namespace
}  // namespace cubica
