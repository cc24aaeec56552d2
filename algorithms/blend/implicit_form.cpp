// The equation and the type of a blend patch, in exact arithmetic.
#include <algorithm>

#include "blend/patch_data.hpp"

namespace cubica {
namespace {

NormalForm<Rational> exact_copy(const NormalForm<double>& form) {
  return converted<Rational>(form, Rational::from_double);
}

}  // namespace

ExactPolynomial equation_of(const NormalForm<Rational>& form, const Vec3& origin) {
  const Pencil<Rational>& pencil = form.pencil;
  const auto linear = [&](int index) {
    ExactPolynomial sum(pencil.forms[index][3]);
    for (int i = 0; i < 3; ++i) {
      sum = sum + pencil.forms[index][i] * (ExactPolynomial::variable(i) - Rational::from_double(origin[i]));
    }
    return sum;
  };
  const ExactPolynomial p = linear(0);
  const ExactPolynomial q = linear(1);
  const ExactPolynomial h1 = linear(2);
  const ExactPolynomial h2 = linear(3);
  const ExactPolynomial round = pencil.metric[0] * p * p + pencil.metric[1] * q * q;
  if (form.factors())
    return round - pencil.rho[0] * h2 * h2 + pencil.beta[0] * h1 * h2 - pencil.rho[1] * h1 * h1;
  const auto f = form.cubic();
  return (form.a * h1 + form.b * h2) * round + Rational(2) * h1 * h2 * (form.c[0] * p + form.c[1] * q) -
         (f[0] * h2 + f[1] * h1) * h2 * h2 - (f[2] * h2 + f[3] * h1) * h1 * h1;
}

BlendType type_of(const std::array<Rational, 5>& quartic) {
  const auto& [b0, b1, b2, b3, b4] = quartic;
  const int d2 = (3 * b3 * b3 - 8 * b2 * b4).sign();
  const int d3 =
      ((16 * b0 * b2 - 18 * b1 * b1) * b4 * b4 +
       (14 * b1 * b2 * b3 - 6 * b0 * b3 * b3 - 4 * b2 * b2 * b2) * b4 + (b2 * b2 - 3 * b1 * b3) * b3 * b3)
          .sign();
  // D4 is the discriminant, (4·I³ − J²)/27 in the quartic's two invariants.
  const Rational i = 12 * b0 * b4 - 3 * b1 * b3 + b2 * b2;
  const Rational j = (72 * b0 * b4 + 9 * b1 * b3 - 2 * b2 * b2) * b2 - 27 * (b0 * b3 * b3 + b4 * b1 * b1);
  const int d4 = (4 * i * i * i - j * j).sign();
  if (d4 < 0 || (d4 == 0 && d3 < 0)) return BlendType::F4;
  if (d4 > 0) return d2 > 0 && d3 > 0 ? BlendType::F5 : BlendType::F3;
  return d3 > 0 || d2 >= 0 ? BlendType::F5 : BlendType::F3;
}

Equation BlendPatch::equation() const {
  if (data_->exact_equation) return {*data_->exact_equation, true};
  const ExactPolynomial f = equation_of(exact_copy(data_->form), data_->origin);
  // Scaled to a gradient of one at the first end, so that f reads roughly as a distance.
  const Vec3 start = point(0, 0);
  Vec3 gradient;
  for (int i = 0; i < 3; ++i) {
    gradient[i] = f.derivative(i)(Rational::from_double(start.x), Rational::from_double(start.y),
                                  Rational::from_double(start.z))
                      .to_double();
  }
  return {Rational::from_double(1 / norm(gradient)) * f, false};
}

std::optional<BlendType> BlendPatch::type() const {
  if (data_->exact_equation) return data_->exact_type;
  if (data_->form.factors()) return std::nullopt;
  std::array<Rational, 5> quartic;
  std::ranges::transform(data_->form.quartic(), quartic.begin(), Rational::from_double);
  return type_of(quartic);
}

}  // namespace cubica
