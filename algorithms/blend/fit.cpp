#include "blend/fit.hpp"

#include <complex>

#include "blend/conic.hpp"

namespace cubica {
namespace {

// A simpler surface is preferred if it is this close to tangent, a tenth of the 1e-8 rad that we promise.
constexpr double negligible_kink = 1e-9;

using Complex = std::complex<double>;

/// How errors in the normal form show along one end curve.
struct Sensitivity {
  double radius;
  double gap_per_mismatch;
  double kink_per_alpha;
  double kink_per_beta;
};

Sensitivity sensitivity(const Pencil<double>& pencil, int end) {
  const double size = std::sqrt(pencil.rho[end]);
  const Conic curve{pencil.points[3 - end], size * pencil.points[0], size * pencil.points[1]};
  const double lopsided = std::hypot(curve[1][3], curve[2][3]);
  const double radius = norm(section_of(curve).major);
  const double gradient = 2 * pencil.rho[end] / ((1 - lopsided * lopsided) * radius);
  const double reach = size / (1 - lopsided);
  const double tilt = norm(spatial(pencil.forms[2 + end])) / gradient;
  return {radius, reach * reach / gradient, 2 * tilt * reach, tilt / (1 - lopsided)};
}

}  // namespace

NormalForm<double> with_unit_metric(NormalForm<double> form) {
  Pencil<double>& pencil = form.pencil;
  pencil.mismatch[0] /= pencil.metric[0];
  pencil.mismatch[1] /= std::sqrt(pencil.metric[0]) * std::sqrt(pencil.metric[1]);
  for (int i = 0; i < 2; ++i) {
    const double scale = std::sqrt(pencil.metric[i]);
    pencil.points[i] = (1 / scale) * pencil.points[i];
    pencil.forms[i] = scale * pencil.forms[i];
    pencil.alpha[0][i] /= scale;
    pencil.alpha[1][i] /= scale;
    form.c[i] /= scale;
    pencil.metric[i] = 1;
  }
  return form;
}

Fit fit_cubic(const Pencil<double>& given, double tolerance) {
  const Pencil<double> pencil = with_unit_metric({given, 1, 1, {}}).pencil;
  const std::array<Sensitivity, 2> ends{sensitivity(pencil, 0), sensitivity(pencil, 1)};
  const std::array<Complex, 2> alpha{Complex(pencil.alpha[0][0], pencil.alpha[0][1]),
                                     Complex(pencil.alpha[1][0], pencil.alpha[1][1])};
  const double gap = (std::abs(pencil.mismatch[0]) + std::abs(pencil.mismatch[1])) * ends[1].gap_per_mismatch;

  // The cubic is tangent where alpha1 = a·gamma and alpha2 = b·gamma.
  const auto candidate = [&](double a, double b, Complex gamma, const std::array<double, 2>& beta) {
    const Complex c = a * b * gamma;
    Fit fit{{pencil, a, b, {c.real(), c.imag()}}, gap, 0, std::max(ends[0].radius, ends[1].radius)};
    fit.form.pencil.beta = beta;
    for (int i = 0; i < 2; ++i) {
      const double kink = std::abs(alpha[i] - (i == 0 ? a : b) * gamma) * ends[i].kink_per_alpha +
                          std::abs(beta[i] - pencil.beta[i]) * ends[i].kink_per_beta;
      fit.kink = std::max(fit.kink, kink + gap / ends[1].radius);
    }
    return fit;
  };

  const double straight = -2 * std::sqrt(pencil.rho[0] * pencil.rho[1]);
  const double mean = (pencil.beta[0] + pencil.beta[1]) / 2;
  Fit cone = candidate(1, 1, 0, {straight, straight});
  cone.ruled = true;
  const Fit even = candidate(1, 1, (alpha[0] + alpha[1]) / 2.0, pencil.beta);
  for (const Fit& fit : {cone, candidate(1, 1, 0, {mean, mean}), even}) {
    if (fit.kink <= negligible_kink && fit.miss() <= tolerance) return fit;
  }

  const double angle =
      std::atan2(2 * (alpha[0] * std::conj(alpha[1])).real(), std::norm(alpha[0]) - std::norm(alpha[1])) / 2;
  const double a = std::cos(angle);
  const double b = std::sin(angle);
  const Fit closest = candidate(a, b, a * alpha[0] + b * alpha[1], pencil.beta);
  // For almost coaxial ends, noise decides a : b.
  const bool lopsided = a * b < 0.1;
  return even.miss() <= tolerance && (lopsided || even.kink <= 4 * closest.kink) ? even : closest;
}

}  // namespace cubica
