#include "lines/singular/describe.hpp"

namespace cubica::singular {
namespace {

constexpr int double_digits = 15;

int largest(const BallPoint& point, int skipped) {
  int best = skipped == 0 ? 1 : 0;
  for (int k = 0; k < 3; ++k) {
    if (k != skipped && point[k].exceeds(point[best])) best = k;
  }
  return best;
}

/// Makes p 1 and q 0 in that coordinate.
void eliminate(BallPoint& p, BallPoint& q, int index) {
  const Ball pivot = p[index];
  const Ball factor = q[index];
  for (int k = 0; k < 4; ++k) {
    p[k] = k == index ? Ball(1, pivot.precision()) : p[k] / pivot;
    q[k] = k == index ? Ball() : q[k] - factor * p[k];
  }
}

}  // namespace

BallPoint enclose(const ExactPoint& point, long precision) {
  return {Ball(point[0], precision), Ball(point[1], precision), Ball(point[2], precision),
          Ball(point[3], precision)};
}

std::vector<EnclosedPoint> enclose(const Orbit& orbit, long precision) {
  std::vector<EnclosedPoint> result;
  for (const Ball& root : Ball::roots(orbit.minimal, precision)) {
    EnclosedPoint& entry = result.emplace_back();
    entry.real = root.is_real();
    for (int k = 0; k < 4; ++k) entry.point[k] = value_at(orbit.coordinates[k], {root});
  }
  return result;
}

std::vector<SingularPoint> describe_points(const Orbit& orbit, const std::string& type) {
  if (orbit.size() == 1) {
    const ExactPoint p = orbit.rational_point();
    return {{{p[0].to_double(), p[1].to_double(), p[2].to_double(), p[3].to_double()}, true, p, type}};
  }
  return with_enough_precision(
      double_digits, [&](long precision) -> std::optional<std::vector<SingularPoint>> {
        std::vector<SingularPoint> result;
        for (const EnclosedPoint& entry : enclose(orbit, precision)) {
          ProjectivePoint point;
          for (int k = 0; k < 4; ++k) {
            const auto value = (entry.point[k] / entry.point[orbit.chart()]).settled(double_digits);
            if (!value) return std::nullopt;
            point[k] = value->rounded();
          }
          result.push_back({point, entry.real, std::nullopt, type});
        }
        return result;
      });
}

Line describe_line(const ExactPoint& p, const ExactPoint& q, int digits) {
  // With w first, the echelon form is a finite point and a direction, or two directions.
  const RationalMatrix echelon =
      RationalMatrix({{p[3], p[0], p[1], p[2]}, {q[3], q[0], q[1], q[2]}}).echelon_form();
  std::array<ExactPoint, 2> exact;
  for (int n = 0; n < 2; ++n)
    for (int k = 0; k < 4; ++k) exact[n][k] = echelon(n, (k + 1) % 4);
  // The largest entry of the direction is the better pivot for doubles.
  int pivot = 0;
  for (int k = 1; k < 3; ++k) {
    if (abs(exact[1][k]) > abs(exact[1][pivot])) pivot = k;
  }
  const Rational scale = exact[1][pivot];
  const Rational shift = exact[0][pivot];
  for (int k = 0; k < 4; ++k) {
    exact[1][k] /= scale;
    exact[0][k] -= shift * exact[1][k];
  }
  Line line{.real = true, .exact = exact};
  if (digits > double_digits) line.decimals.resize(2);
  for (int n = 0; n < 2; ++n) {
    for (int k = 0; k < 4; ++k) {
      line.points[n][k] = exact[n][k].to_double();
      if (digits > double_digits) line.decimals[n][k] = Ball(exact[n][k], 4L * digits + 64).decimals(digits);
    }
  }
  return line;
}

std::optional<Line> describe_line(BallPoint p, BallPoint q, bool real, bool at_infinity, int digits) {
  if (at_infinity) p[3] = q[3] = Ball();
  const int first = at_infinity ? largest(p, 3) : 3;
  if (q[first].exceeds(p[first])) std::swap(p, q);
  eliminate(p, q, first);
  eliminate(q, p, largest(q, first));
  Line line{.real = real};
  if (digits > double_digits) line.decimals.resize(2);
  for (int n = 0; n < 2; ++n) {
    for (int k = 0; k < 4; ++k) {
      const auto value = (n == 0 ? p : q)[k].settled(digits);
      if (!value) return std::nullopt;
      line.points[n][k] = value->rounded();
      if (digits > double_digits) line.decimals[n][k] = value->decimals(digits);
    }
  }
  return line;
}

}  // namespace cubica::singular
