// From a normal form to its exact rational patch, by writing the quartic R as |ρ|².
#include <Eigen/Eigenvalues>
#include <complex>

#include "bezier/bernstein.hpp"
#include "blend/patch_data.hpp"

namespace cubica {
namespace {

using Complex = std::complex<double>;
/// A form of degree n in (1 − u, u), by its coefficients at (1 − u)^(n−i)·u^i, padded with zeros.
using Form = std::array<Complex, 5>;

// A neck under 1/1000 of the smaller end counts as a pinch, and a section that is this close to a parabola
// as infinite. The margins also settle the borderline cases, which rounding could not.
constexpr double margin = 1e-6;

Form product(const Form& a, const Form& b) {
  Form result{};
  for (int i = 0; i < 5; ++i) {
    for (int j = 0; i + j < 5; ++j) result[i + j] += a[i] * b[j];
  }
  return result;
}

Form combination(Complex j, const Form& a, Complex k, const Form& b) {
  Form result;
  for (int i = 0; i < 5; ++i) result[i] = j * a[i] + k * b[i];
  return result;
}

bool is_positive_quartic(const Form& form) {
  std::array<double, 5> bernstein{};
  for (int i = 0; i < 5; ++i) bernstein[i] = form[i].real() / binomial(4, i);
  return is_positive(bernstein);
}

std::optional<Defect> find_defect(const NormalForm<double>& form) {
  if (!(form.a > 0 && form.b > 0)) return Defect::runs_through_infinity;
  const auto r = form.quartic();
  const Form quartic{r[0], r[1], r[2], r[3], r[4]};
  const Form scale = product({form.b, form.a}, {1, 1});
  const auto& pencil = form.pencil;
  const double neck = margin * std::min(pencil.rho[0], pencil.rho[1]);
  if (!is_positive_quartic(combination(1, quartic, -neck, product(scale, scale)))) return Defect::pinches;
  const Complex lean(pencil.points[0][3], pencil.points[1][3]);
  const Form weight = combination(1, scale, -(form.c[0] * lean.real() + form.c[1] * lean.imag()), {0, 1});
  if (!is_positive_quartic(combination(1 - margin, product(weight, weight), -std::norm(lean), quartic))) {
    return Defect::runs_through_infinity;
  }
  return std::nullopt;
}

/// R = R(0)·∏(h2 + ε·h1). A real ε is positive, and one of each conjugate pair is listed.
struct Factors {
  std::vector<double> real;
  std::vector<Complex> complex;
};

/// Close roots are ill-conditioned one by one, but the eigenvalues of a companion matrix are, as a set,
/// the roots of a nearby polynomial. Only that matters here.
Factors factor_quartic(const std::array<double, 5>& r) {
  using Real = long double;
  // Balance the two ends, then use y = (1 − ε)/(1 + ε), which is finite since R is positive in the middle.
  const Real balance = std::sqrt(std::sqrt(Real(r[4]) / r[0]));
  std::array<Real, 5> in_y{};
  Real power = 1;
  for (int i = 0; i < 5; ++i, power *= balance) {
    std::array<Real, 5> term{r[i] / power};
    for (int factor = 0; factor < 4; ++factor) {
      for (int k = 4; k > 0; --k) term[k] += factor < i ? term[k - 1] : -term[k - 1];
    }
    for (int k = 0; k < 5; ++k) in_y[k] += term[k];
  }
  Eigen::Matrix<Real, 4, 4> companion = Eigen::Matrix<Real, 4, 4>::Zero();
  for (int k = 0; k < 4; ++k) companion(0, k) = -in_y[k + 1] / in_y[0];
  for (int k = 0; k < 3; ++k) companion(k + 1, k) = 1;
  Eigen::RealSchur<Eigen::Matrix<Real, 4, 4>> schur;
  schur.setMaxIterations(2000).computeFromHessenberg(companion, companion, false);
  const auto& t = schur.matrixT();

  Factors factors;
  const auto epsilon = [&](std::complex<Real> y) { return Complex(balance * (Real(1) - y) / (Real(1) + y)); };
  for (int i = 0; i < 4; ++i) {
    if (i == 3 || t(i + 1, i) == 0) {
      factors.real.push_back(epsilon(t(i, i)).real());
      continue;
    }
    const Real half = (t(i, i) - t(i + 1, i + 1)) / 2;
    const Real imaginary = std::sqrt(std::abs(half * half + t(i, i + 1) * t(i + 1, i)));
    factors.complex.push_back(epsilon({t(i + 1, i + 1) + half, imaginary}));
    ++i;
  }
  std::ranges::sort(factors.real);
  return factors;
}

/// (h1, h2) and ρ/√R(0) as forms in u.
struct Sweep {
  Form h1{0, 1};
  Form h2{1};
  Form rho;
  int degree = 2;
};

/// Either factor may be conjugated. Opposite arguments twist the patch least.
Form untwisted(Complex first, Complex second) {
  return product({1, first}, {1, first.imag() * second.imag() > 0 ? std::conj(second) : second});
}

Sweep sweep_for(const Factors& factors, int degree) {
  if (factors.real.empty()) {
    const Form rho = untwisted(factors.complex[0], factors.complex[1]);
    if (degree != 4) return {.rho = rho};
    return {{0, 1, 1}, {1, 1}, product(rho, {1, 2, 1}), 4};
  }
  // This quadratic substitution makes squares of the two factors that vanish nearest to the tube.
  const double low = std::sqrt(factors.real.front());
  const double high = std::sqrt(factors.real.back());
  const double mu1 = 2 / (low + high);
  const double mu2 = low * high * mu1;
  std::array<Complex, 2> rest;
  if (factors.complex.empty()) {
    for (int i = 0; i < 2; ++i) {
      const double e = factors.real[i + 1];
      rest[i] = {(mu2 + e * mu1) / 2, std::sqrt((e - factors.real[0]) * (factors.real[3] - e)) * mu1 / 2};
    }
  } else {
    const Complex e = factors.complex[0];
    const Complex half = (mu2 + e * mu1) / 2.0;
    const Complex root = std::sqrt(half * half - e);
    rest[0] = std::norm(half + root) > std::norm(half - root) ? half + root : half - root;
    rest[1] = e / rest[0];
  }
  return {{0, mu1, 1}, {1, mu2}, product(product({1, low}, {1, high}), untwisted(rest[0], rest[1])), 4};
}

/// Rescales u so that both ends have the same weight.
void even_out_ends(PatchData& patch) {
  const auto strength = [&](int i) {
    const auto& c = patch.curves;
    return std::sqrt(c[0][i][3] * c[0][i][3] - c[1][i][3] * c[1][i][3] - c[2][i][3] * c[2][i][3]);
  };
  const double step = std::pow(strength(0) / strength(patch.degree), 1.0 / patch.degree);
  double scale = 1 / strength(0);
  for (int i = 0; i <= patch.degree; ++i, scale *= step) {
    for (auto& curve : patch.curves) curve[i] = scale * curve[i];
  }
  patch.sweep = {patch.sweep[0] * step * step, patch.sweep[1] * step, patch.sweep[2] * step};
}

}  // namespace

std::variant<PatchData, Defect> make_patch(const NormalForm<double>& form, const Vec3& origin, int degree) {
  if (const auto defect = find_defect(form)) return *defect;
  const auto& pencil = form.pencil;
  const auto r = form.quartic();
  const Sweep sweep = degree == 1 ? Sweep{.rho = {1, std::sqrt(pencil.rho[1] / pencil.rho[0])}, .degree = 1}
                                  : sweep_for(factor_quartic(r), degree);
  const Form scale = degree == 1 ? Form{form.b} : combination(form.a, sweep.h1, form.b, sweep.h2);
  const Form toward_second = product(scale, sweep.h1);
  const Form toward_first = product(scale, sweep.h2);
  const Form shift = product(sweep.h1, sweep.h2);

  PatchData patch{.origin = origin, .form = form, .degree = sweep.degree};
  const Vec4& p = pencil.points[0];
  const Vec4& q = pencil.points[1];
  for (int i = 0; i <= patch.degree; ++i) {
    const double k = 1 / binomial(patch.degree, i);
    const Complex rho = k * std::sqrt(r[0]) * sweep.rho[i];
    patch.curves[0][i] =
        k * (toward_second[i].real() * pencil.points[2] + toward_first[i].real() * pencil.points[3] -
             shift[i].real() * (form.c[0] * p + form.c[1] * q));
    patch.curves[1][i] = rho.real() * p + rho.imag() * q;
    patch.curves[2][i] = rho.real() * q - rho.imag() * p;
  }
  patch.sweep =
      sweep.degree == 4 ? std::array{1.0, sweep.h1[1].real(), sweep.h2[1].real()} : std::array{1.0, 1.0, 1.0};
  even_out_ends(patch);
  const Section start = section_of(patch.conic(0));
  if (dot(cross(start.major, start.minor), spatial(pencil.forms[2])) < 0) {
    patch.change_angle({Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, -1}});
  }
  return patch;
}

}  // namespace cubica
