// Exact and enclosed points and lines, in the form that callers get. Include this after all other headers.
#pragma once
#include <cubica/error.hpp>
#include <cubica/lines.hpp>

#include "flint/zeros.hpp"
#include "lines/singular/ball.hpp"

namespace cubica::singular {

using ExactPoint = std::array<Rational, 4>;

/// Calls `attempt` with a rising precision until it gives a value.
template <class Attempt>
auto with_enough_precision(int digits, const Attempt& attempt) {
  for (long precision = 512 + 4L * digits; precision < (1L << 19); precision *= 2) {
    if (auto result = attempt(precision)) return std::move(*result);
  }
  throw GeometryError("500,000 bits do not separate the cubic's points and lines; round its coefficients");
}

struct EnclosedPoint {
  BallPoint point;
  bool real = false;
};

BallPoint enclose(const ExactPoint& point, long precision);
std::vector<EnclosedPoint> enclose(const Orbit& orbit, long precision);

std::vector<SingularPoint> describe_points(const Orbit& orbit, const std::string& type);

Line describe_line(const ExactPoint& p, const ExactPoint& q, int digits);
/// Nothing if the balls are too wide.
std::optional<Line> describe_line(BallPoint p, BallPoint q, bool real, bool at_infinity, int digits);

}  // namespace cubica::singular
