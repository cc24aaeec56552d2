#include <gtest/gtest.h>

#include <cubica/equation.hpp>
#include <cubica/error.hpp>

#include "support/patches.hpp"

namespace cubica::test {
namespace {

using Corners = TetraPatch::Corners;
constexpr Corners unit{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

ExactPolynomial parsed(const char* text) { return parse_equation(text).polynomial; }

double exactly(const ExactPolynomial& f, const Vec3& p) {
  return f(Rational::from_double(p.x), Rational::from_double(p.y), Rational::from_double(p.z)).to_double();
}

void expect_alike(const TetraPatch& a, const TetraPatch& b, const Vec3& p, double size) {
  EXPECT_NEAR(a.value(p), b.value(p), 1e-11);
  EXPECT_LT(size * norm(a.gradient(p) - b.gradient(p)), 1e-10);
}

TEST(TetraPatch, HasTheBernsteinWeightsOfAnEquation) {
  const TetraPatch patch(unit, 3, parsed("6xyz + 3x^2 y"));
  for (const auto& index : TetraPatch::indices(3)) {
    const bool set = index == TetraPatch::Index{0, 1, 1, 1} || index == TetraPatch::Index{0, 2, 1, 0};
    EXPECT_EQ(patch[index], set ? 1 : 0);
  }
}

TEST(TetraPatch, AgreesWithItsPowerBasisAndItsElevation) {
  Random random(1);
  for (int round = 0; round < patch_rounds(18); ++round) {
    const double size = random.log_uniform(1e-3, 1e5);
    const int degree = 1 + round % TetraPatch::max_degree;
    const TetraPatch patch = random_patch(random, random_corners(random, size), degree);
    const ExactPolynomial f = patch.polynomial();
    const Vec3 p = random_point(random, patch.corners());
    EXPECT_NEAR(patch.value(p), exactly(f, p), 1e-12);
    for (int axis = 0; axis < 3; ++axis)
      EXPECT_NEAR(patch.gradient(p)[axis], exactly(f.derivative(axis), p), 1e-11 / size);
    const TetraPatch back(patch.corners(), degree, f);
    for (const auto& index : TetraPatch::indices(degree)) EXPECT_EQ(back[index], patch[index]);
    const TetraPatch higher = patch.elevated(random.integer(degree, TetraPatch::max_degree));
    expect_alike(patch, higher, p, size);
    EXPECT_EQ(higher.polynomial().degree(), degree);
  }
}

TEST(TetraPatch, KeepsTypedEquationsExactFarAway) {
  const Corners far{{{1e6 + 0.1, 0, 0}, {1e6 + 1.2, 0.3, 0}, {1e6, 1, 0.1}, {1e6, 0.2, 1}}};
  for (const char* text : {"(x - 1000000.3)^2 + (y - 0.3)^2 - (z - 0.3)^2/7",
                           "(x - 1000000.3)^2 - (y - 0.3)(z - 0.3) + (y - 0.3)^3"}) {
    const TetraPatch patch(far, 3, parsed(text));
    EXPECT_EQ(patch.polynomial(), parsed(text));
    EXPECT_EQ(patch.elevated(6).polynomial(), parsed(text));
    for (const TetraPatch& piece : patch.split({1e6 + 0.3, 0.4, 0.3}))
      EXPECT_EQ(piece.polynomial(), parsed(text));
  }
}

TEST(TetraPatch, SplitsIntoSmoothPiecesOfTheSameFunction) {
  Random random(2);
  for (int round = 0; round < patch_rounds(24); ++round) {
    const double size = random.log_uniform(1e-3, 1e5);
    const TetraPatch patch = random_patch(random, random_corners(random, size), random.integer(1, 4));
    const int count = 1 + round % 4;
    const std::vector<TetraPatch> pieces = patch.split(random_point(random, patch.corners(), count));
    ASSERT_EQ(pieces.size(), count);
    for (const TetraPatch& piece : pieces)
      expect_alike(patch, piece, random_point(random, piece.corners()), size);
    const Vec3 p = random_point(random, patch.corners());
    EXPECT_EQ(std::ranges::count_if(pieces, [&](const TetraPatch& piece) { return piece.contains(p); }), 1);
    const std::vector<Joint> found = joints(pieces);
    EXPECT_EQ(found.size(), count * (count - 1) / 2);
    for (const Joint& joint : found) EXPECT_LT(joint.c0 + joint.c1, 1e-11);
  }
}

TEST(TetraPatch, InterpolatesCornersEdgesAndTangentPlanes) {
  Random random(3);
  for (int round = 0; round < patch_rounds(20); ++round) {
    const double size = random.log_uniform(1e-3, 1e5);
    const Corners corners = random_corners(random, size);
    TetraPatch patch = random_patch(random, corners, random.integer(3, 6));
    const Vec3 gradient = random.direction() / size;
    patch.interpolate_edge(1, 0);
    patch.interpolate_corner(2);
    patch.interpolate_tangent_plane(3, gradient);
    for (const Vec3& p : {random_point(random, corners, 2), corners[2], corners[3]})
      EXPECT_NEAR(patch.value(p), 0, 1e-12);
    EXPECT_LT(size * norm(patch.gradient(corners[3]) - gradient), 1e-12);
  }
}

TEST(TetraPatch, RisesAlongAMonotoneEdge) {
  Random random(4);
  int proved = 0;
  for (int round = 0; round < 200; ++round) {
    TetraPatch patch = random_patch(random, random_corners(random, 1), 3);
    const double slope = random.uniform(0, 3);
    for (const auto& index : TetraPatch::indices(3)) patch[index] += slope * index[round % 4];
    const auto edge = patch.monotone_edge();
    EXPECT_TRUE(edge || slope < 2);
    if (!edge) continue;
    ++proved;
    const Vec3 way = patch.corners()[(*edge)[1]] - patch.corners()[(*edge)[0]];
    for (int i = 0; i < 20; ++i)
      EXPECT_GT(dot(patch.gradient(random_point(random, patch.corners())), way), 0);
  }
  EXPECT_GT(proved, 60);
  EXPECT_FALSE(TetraPatch(unit, 2, parsed("(x + 2y + 3z - 0.3)(x + 2y + 3z - 0.6)")).monotone_edge());
  EXPECT_FALSE(TetraPatch(unit, 2).monotone_edge());
}

TEST(TetraPatch, MeasuresJumpsInValueAndInGradient) {
  const Corners mirrored{{{0, 0, 1}, {-2, 0.3, 0}, {0, 0, 0}, {0, 1, 0}}};
  const auto beside = [&](const char* text) {
    return joints(std::array{TetraPatch(unit, 1, parsed("y")), TetraPatch(mirrored, 3, parsed(text))}).at(0);
  };
  EXPECT_LT(beside("y + x^2 z").c1, 1e-15);
  EXPECT_EQ(beside("y + x").c0, 0);
  EXPECT_NEAR(beside("y + x").c1, std::sqrt(0.5), 1e-15);
  EXPECT_NEAR(beside("y - 0.25").c0, 0.25, 1e-15);
  EXPECT_EQ(beside("y").apexes, (std::array{1, 1}));
}

TEST(TetraPatch, ImposesC1AroundEdgesAndPoints) {
  Random random(5);
  for (int round = 0; round < patch_rounds(12); ++round) {
    const double size = random.log_uniform(1e-3, 1e5);
    const Corners whole = random_corners(random, size);
    std::vector<TetraPatch> patches;
    for (const TetraPatch& piece : TetraPatch(whole, 1).split(random_point(random, whole, 2 + round % 3))) {
      Corners corners = piece.corners();
      std::swap(corners[random.integer(0, 3)], corners[random.integer(0, 3)]);
      patches.push_back(random_patch(random, corners, patches.empty() ? 3 : random.integer(1, 3)));
    }
    const TetraPatch first = patches[0];
    impose_c1(patches);
    for (const auto& index : TetraPatch::indices(3)) EXPECT_EQ(patches[0][index], first[index]);
    for (const Joint& joint : joints(patches)) {
      Corners face = patches[joint.patches[0]].corners();
      std::swap(face[joint.apexes[0]], face[3]);
      expect_alike(patches[joint.patches[0]], patches[joint.patches[1]], random_point(random, face, 3), size);
    }
  }
}

TEST(TetraPatch, ImposingC1LeavesWeightsAwayFromTheFace) {
  Random random(6);
  std::array pair{random_patch(random, unit, 3),
                  random_patch(random, {{{1, 1, 1}, unit[3], unit[1], unit[2]}}, 3)};
  pair[0].interpolate_edge(1, 2);
  const TetraPatch before = pair[1];
  impose_c1(pair);
  for (const auto& index : TetraPatch::indices(3)) {
    EXPECT_EQ(pair[1][index] == before[index], index[0] > 1);
    EXPECT_EQ(pair[1][index] == 0, index[0] + index[1] == 0);
  }
}

TEST(TetraPatch, RefusesBadInput) {
  TetraPatch patch(unit, 2);
  EXPECT_THROW(TetraPatch(unit, 0), InputError);
  EXPECT_THROW(TetraPatch(unit, 7), InputError);
  EXPECT_THROW(TetraPatch({unit[0], unit[1], unit[2], {1, 1, 0}}, 2), InputError);
  EXPECT_THROW(TetraPatch({unit[0], unit[1], unit[2], {1, 1, NAN}}, 2), InputError);
  EXPECT_THROW(TetraPatch(unit, 2, parsed("xyz")), InputError);
  EXPECT_THROW((patch[{1, 1, 1, 0}] = 1), InputError);
  EXPECT_THROW(patch.interpolate_edge(1, 1), InputError);
  EXPECT_THROW(patch.interpolate_corner(4), InputError);
  EXPECT_THROW(patch.interpolate_tangent_plane(0, {}), InputError);
  EXPECT_THROW(std::ignore = patch.elevated(1), InputError);
  EXPECT_THROW(std::ignore = patch.split({1, 1, 1}), InputError);
  EXPECT_THROW(std::ignore = joints(std::array{patch, patch}), InputError);
}

}  // namespace
}  // namespace cubica::test
