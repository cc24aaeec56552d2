// Points against an equation: doubles where their error bounds allow, else exact arithmetic.
#include <algorithm>
#include <queue>

#include "classify/batch.hpp"
#include "classify/bounded_polynomial.hpp"
#include "classify/descent.hpp"
#include "classify/local_form.hpp"
#include "flint/mpoly.hpp"

namespace cubica {
namespace {

using Ball = BoundedPolynomial::Ball;

Vec3 point_at(std::span<const double> xyz, std::size_t i) {
  return {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
}

double largest_coordinate(const Vec3& a) { return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)}); }

/// Of the least power of two above `length`.
int exponent_above(double length) { return length > 0 ? std::ilogb(length) + 1 : 0; }

/// Whether `f`, which has `sign` at the origin, has a zero within `radius` of it. The radius is about 1.
bool has_zero_within(const ExactPolynomial& f, int sign, double radius) {
  const BoundedPolynomial bounded(f);
  if (const Ball ball = bounded.test({}, radius); ball != Ball::unknown) return ball == Ball::has_zero;

  // Near a singular point, or at just about the tolerance: split the ball, where f is least first.
  struct Cube {
    Vec3 centre;
    double half_side;
    Vec3 sample;
    double value;
    bool operator<(const Cube& other) const { return value > other.value; }
  };
  const Ball same = sign < 0 ? Ball::negative : Ball::positive;
  std::priority_queue<Cube> cubes;
  cubes.push({{}, radius, {}, sign * bounded.rounded()({})});
  Cube least = cubes.top();
  bool undecided = false;
  constexpr int most_splits = 600;
  for (int split = 0; split < most_splits && !cubes.empty(); ++split) {
    const Cube cube = cubes.top();
    cubes.pop();
    const double half = cube.half_side / 2;
    const double reach = 1.7321 * half;
    for (int corner = 0; corner < 8; ++corner) {
      Vec3 centre = cube.centre;
      for (int axis = 0; axis < 3; ++axis) centre[axis] += (corner >> axis & 1) != 0 ? half : -half;
      const double distance = norm(centre);
      if (distance > radius + reach) continue;
      const Ball ball = bounded.test(centre, reach);
      if (ball == same) continue;
      if (ball == Ball::has_zero && distance + reach <= radius) return true;
      const Vec3 sample = std::min(1.0, radius / distance) * centre;
      const Cube part{centre, half, sample, sign * bounded.rounded()(sample)};
      if (part.value < 0 && bounded.test(sample, 0) != Ball::unknown) return true;
      if (part.value < least.value) least = part;
      // Smaller cubes would spend the budget on one spot.
      if (half > 1e-4) {
        cubes.push(part);
      } else {
        undecided = true;
      }
    }
  }
  if (cubes.empty() && !undecided) return false;
  return descends_to_zero(f, {}, radius) || descends_to_zero(f, least.sample, radius);
}

Side exact_side(const ExactPolynomial& f, const Vec3& point, double tolerance) {
  const int exponent = exponent_above(tolerance);
  const ExactPolynomial local = local_form(f, point, exponent);
  const int sign = local.coefficient({}).sign();
  if (sign == 0 || (tolerance > 0 && has_zero_within(local, sign, std::ldexp(tolerance, -exponent))))
    return Side::on;
  return static_cast<Side>(sign);
}

/// The cube origin + 2^exponent [-1, 1]^3 holds most points; a few strays must not cost the rest their
/// digits.
struct Frame {
  Vec3 origin;
  int exponent = 0;
};

Frame frame_of(std::span<const double> xyz, double tolerance) {
  const std::size_t count = xyz.size() / 3;
  std::vector<Vec3> sample(std::min<std::size_t>(count, 255));
  // Steps of the golden ratio do not fall in with the rows of a grid.
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double place =
        std::fmod(0.6180339887498949 * static_cast<double>(i), 1) * static_cast<double>(count);
    sample[i] = point_at(xyz, sample.size() == count ? i : static_cast<std::size_t>(place));
  }
  const auto ranked = [&](std::size_t rank, const std::function<double(const Vec3&)>& key) {
    std::vector<double> keys(sample.size());
    std::ranges::transform(sample, keys.begin(), key);
    std::ranges::sort(keys);
    return keys[rank];
  };
  Vec3 origin;
  for (int axis = 0; axis < 3; ++axis)
    origin[axis] = ranked(sample.size() / 2, [axis](const Vec3& p) { return p[axis]; });
  const double reach =
      ranked(sample.size() * 9 / 10, [&](const Vec3& p) { return largest_coordinate(p - origin); });
  const int exponent = exponent_above(std::clamp(std::max(1.25 * reach, tolerance), 1e-100, 1e100));
  // A short origin keeps the exact numbers short.
  for (int axis = 0; axis < 3; ++axis)
    origin[axis] -= std::remainder(origin[axis], std::ldexp(1, exponent - 4));
  return {origin, exponent};
}

}  // namespace

void classify(const ExactPolynomial& f, std::span<const double> xyz, std::span<Side> sides,
              const BatchOptions& options) {
  check_batch(xyz, sides.size(), options);
  if (!all_finite(std::as_bytes(xyz))) refuse_infinite(xyz);
  const ExactPolynomial affine = dehomogenize(f);
  // Each factor's first coefficient is positive, so f's own gives the sign of their product.
  const int sign = affine.is_zero() ? 0 : affine.terms().front().coefficient.sign();
  std::ranges::fill(sides, static_cast<Side>(sign));
  if (sides.empty() || affine.degree() < 1) return;

  // Factors have a gradient where a power or a product has none.
  const std::vector<Factor> parts = factors(affine);
  const Frame frame = frame_of(xyz, options.tolerance);
  const double shrink = std::ldexp(1, -frame.exponent);
  const double radius = shrink * options.tolerance;
  std::vector<BoundedPolynomial> bounded;
  bounded.reserve(parts.size());
  for (const Factor& part : parts)
    bounded.emplace_back(local_form(part.polynomial, frame.origin, frame.exponent));

  in_blocks(sides.size(), options, [&](std::size_t first, std::size_t last) {
    std::vector<double> local(3 * (last - first));
    std::vector<double> values(last - first);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (int axis = 0; axis < 3; ++axis)
        local[3 * i + axis] = shrink * (xyz[3 * (first + i) + axis] - frame.origin[axis]);
    }
    for (std::size_t k = 0; k < parts.size(); ++k) {
      bounded[k].rounded().evaluate(local, values);
      const double margin = bounded[k].margin(radius);
      const bool even = parts[k].multiplicity % 2 == 0;
      for (std::size_t i = 0; i < values.size(); ++i) {
        Side& side = sides[first + i];
        int factor = values[i] < 0 ? -1 : 1;
        const Vec3 point = point_at(local, i);
        if (!(std::abs(values[i]) > margin && largest_coordinate(point) <= 1) && side != Side::on) {
          const Ball ball = bounded[k].test(point, radius);
          factor = ball == Ball::negative ? -1 : ball == Ball::positive ? 1 : 0;
          if (ball == Ball::unknown)
            factor = static_cast<int>(
                exact_side(parts[k].polynomial, point_at(xyz, first + i), options.tolerance));
        }
        side = static_cast<Side>(static_cast<int>(side) * (even ? factor * factor : factor));
      }
    }
  });
}

}  // namespace cubica
