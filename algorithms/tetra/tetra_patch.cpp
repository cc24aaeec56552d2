// A patch's weights, and what follows from them in doubles.
#include <algorithm>
#include <cubica/error.hpp>

#include "tetra/bernstein.hpp"

namespace cubica {

using tetra::Index;
using tetra::raised;

namespace {

int checked_position(const Index& index, int degree) {
  const auto [low, high] = std::ranges::minmax(index);
  if (low < 0 || high > degree || index[0] + index[1] + index[2] + index[3] != degree)
    throw InputError("a weight's four indices must be from 0 up, and add up to " + std::to_string(degree));
  return tetra::position(index);
}

void check_corner(int corner) {
  if (corner < 0 || corner > 3) throw InputError("a tetrahedron's corners are numbered 0 to 3");
}

double basis(const Index& index, const std::array<double, 4>& coordinates) {
  double product = tetra::multinomial(index);
  for (int k = 0; k < 4; ++k) {
    for (int power = 0; power < index[k]; ++power) product *= coordinates[k];
  }
  return product;
}

}  // namespace

std::array<Vec3, 4> tetra::slopes(const TetraPatch::Corners& corners) {
  std::array<Vec3, 4> result;
  for (int k = 0; k < 4; ++k) {
    const Vec3& base = corners[(k + 1) % 4];
    const Vec3 normal = cross(corners[(k + 2) % 4] - base, corners[(k + 3) % 4] - base);
    result[k] = normal / dot(corners[k] - base, normal);
  }
  return result;
}

Vec3 tetra::gradient_weight(const TetraPatch& patch, const std::array<Vec3, 4>& slopes, const Index& index) {
  Vec3 sum;
  for (int k = 1; k < 4; ++k) sum = sum + (patch[raised(index, k)] - patch[raised(index, 0)]) * slopes[k];
  return patch.degree() * sum;
}

double tetra::largest_weight(const TetraPatch& patch) {
  double largest = 0;
  for (const Index& index : TetraPatch::indices(patch.degree()))
    largest = std::max(largest, std::abs(patch[index]));
  return largest;
}

TetraPatch::TetraPatch(const Corners& corners, int degree)
    : corners_(corners), degree_(degree), weights_(indices(degree).size()) {
  if (degree == 0) throw InputError("a patch's degree must be from 1 to " + std::to_string(max_degree));
  double size = 0;
  for (const Vec3& corner : corners) {
    if (!(norm(corner) <= 1e15)) throw InputError("a corner must be within 1e15 of the origin");
    size = std::max(size, norm(corner - corners[0]));
  }
  for (const Vec3& slope : tetra::slopes(corners)) {
    if (!(norm(slope) * size < 1e10 && size > 1e-15))
      throw InputError("the tetrahedron is flat; move a corner out of the others' plane");
  }
}

std::vector<Index> TetraPatch::indices(int degree) {
  if (degree < 0 || degree > max_degree)
    throw InputError("a patch's degree must be from 1 to " + std::to_string(max_degree));
  std::vector<Index> all;
  all.reserve(tetra::position({0, 0, 0, degree}) + 1);
  for (int i = degree; i >= 0; --i) {
    for (int j = degree - i; j >= 0; --j) {
      for (int k = degree - i - j; k >= 0; --k) all.push_back({i, j, k, degree - i - j - k});
    }
  }
  return all;
}

double TetraPatch::operator[](const Index& index) const { return weights_[checked_position(index, degree_)]; }

double& TetraPatch::operator[](const Index& index) { return weights_[checked_position(index, degree_)]; }

std::array<double, 4> TetraPatch::barycentric(const Vec3& point) const {
  const std::array<Vec3, 4> slopes = tetra::slopes(corners_);
  std::array<double, 4> result{};
  for (int k = 0; k < 4; ++k) result[k] = dot(slopes[k], point - corners_[(k + 1) % 4]);
  return result;
}

bool TetraPatch::contains(const Vec3& point) const {
  return std::ranges::all_of(barycentric(point), [](double part) { return part >= -tetra::on_boundary; });
}

double TetraPatch::value(const Vec3& point) const {
  const std::array<double, 4> coordinates = barycentric(point);
  double sum = 0;
  for (const Index& index : indices(degree_)) sum += (*this)[index] * basis(index, coordinates);
  return sum;
}

Vec3 TetraPatch::gradient(const Vec3& point) const {
  const std::array<double, 4> coordinates = barycentric(point);
  const std::array<Vec3, 4> slopes = tetra::slopes(corners_);
  Vec3 sum;
  for (const Index& index : indices(degree_ - 1))
    sum = sum + basis(index, coordinates) * tetra::gradient_weight(*this, slopes, index);
  return sum;
}

void TetraPatch::interpolate_corner(int corner) {
  check_corner(corner);
  (*this)[raised({}, corner, degree_)] = 0;
}

void TetraPatch::interpolate_edge(int from, int to) {
  check_corner(from);
  check_corner(to);
  if (from == to) throw InputError("an edge needs two different corners");
  for (int i = 0; i <= degree_; ++i) (*this)[raised(raised({}, from, i), to, degree_ - i)] = 0;
}

void TetraPatch::interpolate_tangent_plane(int corner, const Vec3& gradient) {
  check_corner(corner);
  if (!is_finite(gradient) || gradient == Vec3{})
    throw InputError("a tangent plane needs a gradient that is finite and not zero");
  for (int k = 0; k < 4; ++k) {
    const Vec3 edge = corners_[k] - corners_[corner];
    const double rise = dot(gradient, edge);
    // An edge in the plane gets a true zero.
    const bool level = std::abs(rise) < 1e-15 * norm(gradient) * norm(edge);
    (*this)[raised(raised({}, corner, degree_ - 1), k)] = level ? 0 : rise / degree_ + 0.0;
  }
}

std::optional<std::array<int, 2>> TetraPatch::monotone_edge() const {
  const std::vector<Index> rows = indices(degree_ - 1);
  for (int from = 0; from < 4; ++from) {
    for (int to = 0; to < 4; ++to) {
      const auto step = [&](const Index& row) {
        return (*this)[raised(row, to)] - (*this)[raised(row, from)];
      };
      if (std::ranges::all_of(rows, [&](const Index& row) { return step(row) >= 0; }) &&
          std::ranges::any_of(rows, [&](const Index& row) { return step(row) > 0; }))
        return std::array{from, to};
    }
  }
  return std::nullopt;
}

}  // namespace cubica
