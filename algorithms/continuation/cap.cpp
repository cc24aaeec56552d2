#include <algorithm>
#include <complex>
#include <cubica/cap.hpp>
#include <cubica/error.hpp>
#include <numbers>

#include "polynomial/number_text.hpp"

namespace cubica {
namespace {

constexpr double most_aspect = 1000;

/// The cone's growth over the height of the cap, in radii.
double flare(const Dome& dome) { return dome.slope * dome.height / dome.radius; }

/// With t = z / height, the squared radius is radius² (1 − t) |1 + γ t|².
std::complex<double> gamma(const Dome& dome) {
  return {0.5 + flare(dome), -std::sqrt(std::max(0.0, 0.75 + flare(dome)))};
}

RealPolynomial cubic(const CappedPipe& pipe, const Dome& dome) {
  const auto exact = [](double value) { return Rational::from_double(value); };
  ExactPolynomial z;
  ExactPolynomial distance;
  for (int v = 0; v < 3; ++v) {
    const ExactPolynomial offset = ExactPolynomial::variable(v) - exact(pipe.center[v]);
    z = z + exact(pipe.axis[v]) * offset;
    distance = distance + offset * offset;
  }
  const ExactPolynomial radius = exact(dome.slope) * z + exact(dome.radius);
  const Rational top = exact(dome.radius) + exact(dome.slope) * exact(dome.height);
  return to_real(distance - z * z - radius * radius + (top * top) * ((1 / exact(dome.height)) * z).power(3));
}

/// The map from a complex w to x + iy = radius·w·(1 + γ t) and z = height·t, where t = 1 − |w|².
BezierNet patch(const CappedPipe& pipe, const Dome& dome) {
  // The Bernstein coefficients of the powers 0 to 3 on [-1, 1].
  constexpr std::array<std::array<double, 4>, 4> powers{
      {{1, 1, 1, 1}, {-1, -1.0 / 3, 1.0 / 3, 1}, {1, -1.0 / 3, -1.0 / 3, 1}, {-1, 1, -1, 1}}};
  const Vec3 side = cross(pipe.axis, pipe.reference);
  BezierNet net{3, 3, {}, pipe.center};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      const auto term = [&](int a, int b) {
        return std::pow(0.5 / Dome::rim, a + b) * powers[a][i] * powers[b][j];
      };
      const std::complex<double> w(term(1, 0), term(0, 1));
      const std::complex<double> w_t = w - std::complex(term(3, 0) + term(1, 2), term(2, 1) + term(0, 3));
      const std::complex<double> xy = dome.radius * (w + gamma(dome) * w_t);
      const Vec3 p = xy.real() * pipe.reference + xy.imag() * side +
                     dome.height * (1 - term(2, 0) - term(0, 2)) * pipe.axis;
      net.points.push_back({p.x, p.y, p.z, 1});
    }
  }
  return net;
}

Dome make_dome(const CappedPipe& pipe, double radius, double slope, double height, const std::string& name) {
  Dome dome{radius, slope, height, {}, {}};
  if (height > most_aspect * radius || radius > most_aspect * height)
    throw InputError("the height of " + name + " must be from 0.001 to 1000 times its radius");
  if (flare(dome) < -0.75) {
    // Beyond this the cubic has a second real piece, and no rational patch covers the cap.
    throw GeometryError("the cone narrows too fast for " + name + "; its height can be " +
                        number_text(-0.75 * radius / slope, 4) + " at most");
  }
  if (flare(dome) > most_aspect)
    throw InputError("the slope is too steep for " + name + "; lower it or the height");
  if (radius - slope * pipe.length <= 0) {
    throw GeometryError("the cone behind " + name + " reaches its apex; keep the length below " +
                        number_text(radius / slope, 4));
  }
  dome.equation = cubic(pipe, dome);
  dome.net = patch(pipe, dome);
  return dome;
}

/// Radius and height: at the tip for s = 0, the joint for 1, and the far end of the pipe for 2.
std::complex<double> profile(const Dome& dome, double length, double s) {
  if (s > 1) return {dome.radius - dome.slope * length * (s - 1), -length * (s - 1)};
  const double t = 1 - s * s;
  return {dome.radius * s * std::abs(1.0 + gamma(dome) * t), dome.height * t};
}

/// The least value over the profile, by ever finer grids on the cap and on the pipe.
template <class Function>
double least(const Function& f) {
  double best = f(0.0);
  for (const double start : {0.0, 1.0}) {
    double low = start;
    double high = start + 1;
    for (int round = 0, steps = 48; round < 16; ++round, steps = 8) {
      const double step = (high - low) / steps;
      std::pair found{f(low), low};
      for (int k = 1; k <= steps; ++k) found = std::min(found, {f(low + k * step), low + k * step});
      best = std::min(best, found.first);
      low = std::max(start, found.second - step);
      high = std::min(start + 1, found.second + step);
    }
  }
  return best;
}

double radius_at(const Dome& dome, double z) {
  if (z <= 0) return dome.radius + dome.slope * z;
  const double t = z / dome.height;
  return dome.radius * std::sqrt(1 - t) * std::abs(1.0 + gamma(dome) * t);
}

double volume(const Dome& dome, double length) {
  const double r = dome.radius;
  const double k = flare(dome);
  const double far = r - dome.slope * length;
  return std::numbers::pi *
         (r * r * dome.height * (0.75 + k / 2 + k * k / 12) + length * (r * r + r * far + far * far) / 3);
}

}  // namespace

CappedPipe cap(const PipeEnd& end, double height, double length) {
  const double bore_slope = end.bore_slope.value_or(end.slope);
  for (const double value : {end.center.x, end.center.y, end.center.z, end.radius, end.slope, end.wall,
                             bore_slope, height, length}) {
    if (!(std::abs(value) <= 1e12)) throw InputError("the sizes of a cap must be finite, and 1e12 at most");
  }
  const double largest =
      std::max({std::abs(end.direction.x), std::abs(end.direction.y), std::abs(end.direction.z)});
  if (!is_finite(end.direction) || largest == 0)
    throw InputError("the end's direction must be finite and not zero");
  if (end.radius <= 0 || height <= 0) throw InputError("the radius and the height must be positive");
  if (length < 0) throw InputError("the length must be zero or more");
  if (end.wall < 0 || end.wall >= std::min(end.radius, height))
    throw InputError("the wall must be zero or more, and less than both the radius and the height");

  const Vec3 axis = normalized(end.direction / largest);
  CappedPipe pipe{end.center, axis, perpendicular(axis), length, {}, {}};
  pipe.outside = make_dome(pipe, end.radius, end.slope, height, "the cap");
  if (end.wall == 0) return pipe;
  const Dome bore = make_dome(pipe, end.radius - end.wall, bore_slope, height - end.wall, "the bore's cap");
  const double room = least([&](double s) {
    const std::complex<double> point = profile(bore, length, s);
    return radius_at(pipe.outside, point.imag()) - point.real();
  });
  if (room <= 0)
    throw GeometryError("the bore breaks through the wall; thicken it, or bring the two slopes closer");
  pipe.bore = bore;
  return pipe;
}

double volume(const CappedPipe& pipe) {
  return volume(pipe.outside, pipe.length) - (pipe.bore ? volume(*pipe.bore, pipe.length) : 0);
}

std::optional<double> thinnest_wall(const CappedPipe& pipe) {
  if (!pipe.bore) return std::nullopt;
  return least([&](double s) {
    const std::complex<double> point = profile(*pipe.bore, pipe.length, s);
    return std::sqrt(
        least([&](double u) { return std::norm(profile(pipe.outside, pipe.length, u) - point); }));
  });
}

}  // namespace cubica
