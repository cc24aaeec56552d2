#include <algorithm>
#include <cubica/implicit_fit.hpp>

namespace cubica {

ExactPolynomial world_equation(const ImplicitForm& form) {
  if (form.local.is_zero()) return {};
  std::array<ExactPolynomial, 4> local;
  for (int axis = 0; axis < 3; ++axis) {
    local[axis] = (1 / Rational::from_double(form.scale)) *
                  (ExactPolynomial::variable(axis) - Rational::from_double(form.origin[axis]));
  }
  const ExactPolynomial world = to_exact(form.local).substitute(local);
  Rational largest;
  for (const auto& [e, coefficient] : world.terms()) {
    if (e[0] + e[1] + e[2] == world.degree()) largest = std::max(largest, abs(coefficient));
  }
  if (form.kind == SurfaceKind::torus && world.degree(0) == 4) largest = abs(world.coefficient({4, 0, 0, 0}));
  return (1 / largest) * world;
}

double value_at(const ImplicitForm& form, const Vec3& point) {
  return form.scale * value_at(form.local, (point - form.origin) / form.scale);
}

Vec3 gradient_at(const ImplicitForm& form, const Vec3& point) {
  return gradient_at(form.local, (point - form.origin) / form.scale);
}

}  // namespace cubica
