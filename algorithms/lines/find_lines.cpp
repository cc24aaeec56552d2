#include <cubica/error.hpp>

#include "lines/balance.hpp"
#include "lines/rational_lines.hpp"
#include "lines/singular.hpp"
#include "lines/smooth.hpp"

namespace cubica {
namespace lines {
namespace {

using flint::BigComplex;

constexpr long max_coefficient_bits = 2048;
/// Error bounds are long doubles, which reach 2^-16382.
constexpr long max_precision = 16000;

template <class C>
Rounded<C> rounded_form(const ExactPolynomial& form) {
  Rational sum;
  for (const auto& term : form.terms()) sum += abs(term.coefficient);
  return partials(form, [&](const Rational& c) { return C::coefficient(c / sum); });
}

/// A plane cubic is three lines exactly if its Hessian is a multiple of it.
bool three_lines_at_infinity(const ExactPolynomial& form) {
  std::vector<ExactPolynomial::Term> terms = form.terms();
  std::erase_if(terms, [](const auto& term) { return term.exponents[3] > 0; });
  const ExactPolynomial curve(std::move(terms));
  const auto h = [&](int i, int j) { return curve.derivative(i).derivative(j % 3); };
  ExactPolynomial hessian;
  for (int j = 0; j < 3; ++j)
    hessian = hessian + h(0, j) * (h(1, j + 1) * h(2, j + 2) - h(1, j + 2) * h(2, j + 1));
  const auto& lead = curve.terms().front();
  return lead.coefficient * hessian == hessian.coefficient(lead.exponents) * curve;
}

template <class C>
Enclosure<C> enclose(const Plucker<Rational>& line) {
  Rational top;
  for (const Rational& entry : line) top = std::max(top, abs(entry));
  Plucker<C> centre;
  for (int c = 0; c < 6; ++c) centre[c] = C(C::coefficient(line[c] / top));
  return {centre, 0, true};
}

/// The Plücker coordinates that vanish on a line at infinity.
constexpr std::array<int, 3> directions{2, 4, 5};

template <class C>
bool proved_finite(const Enclosure<C>& line) {
  return std::ranges::any_of(directions, [&](int c) { return size_of(line.centre[c]) > 2 * line.error; });
}

/// Two points, which are (0, 1) and (1, 0) on the axes of a large Plücker coordinate.
/// Nothing if their relative error may exceed `tolerance`.
template <class C>
std::optional<Line> describe(const Enclosure<C>& enclosure, const Plucker<Rational>* exact,
                             typename C::Size tolerance, int digits) {
  using Size = typename C::Size;
  const std::array<int, 3> choices = proved_finite(enclosure) ? directions : std::array{0, 1, 3};
  const auto modulus = [&](int c) {
    return std::hypot(real_size(enclosure.centre[c]), imaginary_size(enclosure.centre[c]));
  };
  int chart = choices[0];
  for (const int c : choices) {
    // The odd factor keeps rounding from deciding between equal entries.
    if (modulus(c) > 1.37 * modulus(chart)) chart = c;
  }
  const Size pivot = modulus(chart);
  if (!(enclosure.error < tolerance * pivot)) return std::nullopt;
  const int i = charts[chart][0];
  const int j = charts[chart][1];
  const Size noise = std::min<Size>(enclosure.error / pivot, 1e-15);
  const Matrix<C> matrix = skew_matrix(enclosure.centre);
  const C scale = inverse(matrix[i][j]);
  Line line{.real = enclosure.real};
  if (exact != nullptr) {
    const Matrix<Rational> m = skew_matrix(*exact);
    line.exact.emplace();
    for (int k = 0; k < 4; ++k) {
      (*line.exact)[0][k] = m[i][k] / m[i][j];
      (*line.exact)[1][k] = m[k][j] / m[i][j];
    }
  }
  if (digits > 15) line.decimals.resize(2);
  for (int n = 0; n < 2; ++n) {
    for (int k = 0; k < 4; ++k) {
      C value(1.0);
      if (line.exact) {
        value = C(C::coefficient((*line.exact)[n][k]));
      } else if (k == 3 && j != 3) {
        value = C();
      } else if (k != (n == 0 ? j : i)) {
        value = without_noise((n == 0 ? matrix[i][k] : matrix[k][j]) * scale, noise);
      }
      line.points[n][k] = rounded(value);
      if constexpr (std::is_same_v<C, BigComplex>) {
        if (digits > 15) line.decimals[n][k] = decimals(value, digits);
      }
    }
  }
  return line;
}

Family family_of(const CubicLines& cubic) {
  const auto real = std::ranges::count(cubic.lines, true, &Line::real);
  if (real > 3) return real == 27 ? Family::F1 : real == 15 ? Family::F2 : Family::F3;
  // On F5 every line meets its conjugate.
  for (unsigned i = 3; i < 27; i += 2) {
    if ((cubic.meets[i] >> (i + 1) & 1U) == 0) return Family::F4;
  }
  return Family::F5;
}

/// Nothing if the enclosures are too wide to tell which lines are the rational ones and which are at
/// infinity.
template <class C>
std::optional<CubicLines> describe(const ExactPolynomial& form, const Certified<C>& certified,
                                   const std::vector<Plucker<Rational>>& rational, typename C::Size tolerance,
                                   int digits) {
  std::array<const Plucker<Rational>*, 27> exact{};
  long at_infinity = 0;
  for (const Plucker<Rational>& line : rational) {
    const Enclosure<C> point = enclose<C>(line);
    int matches = 0;
    for (int i = 0; i < 27; ++i) {
      if (!certified.lines[i].real || proved_distinct(point, certified.lines[i])) continue;
      exact[i] = &line;
      ++matches;
    }
    if (matches != 1) return std::nullopt;
    if (std::ranges::all_of(directions, [&](int c) { return line[c].sign() == 0; })) ++at_infinity;
  }
  // A lone line at infinity is rational, and otherwise there are three or none.
  const long doubtful = 27 - std::ranges::count_if(certified.lines, proved_finite<C>);
  if (doubtful != at_infinity && !(doubtful == 3 && three_lines_at_infinity(form))) return std::nullopt;

  CubicLines result{.meets = certified.meets};
  result.lines.reserve(27);
  for (int i = 0; i < 27; ++i) {
    std::optional<Line> line = describe(certified.lines[i], exact[i], tolerance, digits);
    if (!line) return std::nullopt;
    result.lines.push_back(std::move(*line));
  }
  result.family = family_of(result);
  return result;
}

/// Leaves the approximate lines in `spans`, or none on failure.
template <class C>
std::optional<Certified<C>> solve(const Rounded<C>& f, std::vector<Span<C>>& spans, unsigned seed) {
  if (spans.empty()) spans = Search<C>(f, seed).run();
  auto certified = certify(f, spans);
  if (!certified) spans.clear();
  return certified;
}

std::optional<Certified<Complex>> solve_in_doubles(const ExactPolynomial& form,
                                                   std::vector<Span<Complex>>& spans) {
  const Rounded<Complex> f = rounded_form<Complex>(form);
  for (const unsigned seed : {20250101U, 77001234U, 912837465U}) {
    if (auto certified = solve(f, spans, seed)) return certified;
  }
  return std::nullopt;
}

/// From balanced coordinates to the user's.
void move_back(std::vector<Enclosure<BigComplex>>& lines, const Matrix<Rational>& axes) {
  std::array<Plucker<Rational>, 6> images;
  Rational top;
  for (int c = 0; c < 6; ++c) {
    images[c] = plucker(axes[charts[c][0]], axes[charts[c][1]]);
    for (const Rational& entry : images[c]) top = std::max(top, abs(entry));
  }
  const BigComplex shrink = inverse(BigComplex(top));
  std::array<Plucker<BigComplex>, 6> map;
  for (int c = 0; c < 6; ++c) {
    for (int k = 0; k < 6; ++k) map[c][k] = BigComplex(images[c][k]) * shrink;
  }
  for (Enclosure<BigComplex>& line : lines) {
    Plucker<BigComplex> moved;
    for (int c = 0; c < 6; ++c) {
      for (int k = 0; k < 6; ++k) moved[k] = moved[k] + line.centre[c] * map[c][k];
    }
    const BigComplex scale = inverse(moved[largest(moved)]);
    for (BigComplex& entry : moved) entry = entry * scale;
    line = {moved, 8 * line.error * size_of(scale), line.real};
  }
}

}  // namespace

ExactPolynomial checked_form(const ExactPolynomial& cubic, const LinesOptions& options) {
  if (options.digits < 1 || options.digits > LinesOptions::max_digits) {
    throw InputError("the number of digits must be from 1 to " + std::to_string(LinesOptions::max_digits));
  }
  if (cubic.degree() != 3) {
    throw InputError(cubic.is_zero() ? "the equation is zero; give a cubic, such as x^3 + y^3 + z^3 + 1"
                                     : "the equation has degree " + std::to_string(cubic.degree()) +
                                           "; give a cubic, such as x^3 + y^3 + z^3 + 1");
  }
  const bool has_w = cubic.degree(3) > 0;
  std::vector<ExactPolynomial::Term> terms = cubic.terms();
  for (auto& term : terms) {
    Exponents& e = term.exponents;
    const int missing = 3 - e[0] - e[1] - e[2] - e[3];
    if (missing > 0 && has_w)
      throw InputError("an equation with w must have degree 3 in every term; or leave w out");
    e[3] += missing;
  }
  ExactPolynomial form = primitive_part(ExactPolynomial(std::move(terms)));
  for (const auto& term : form.terms()) {
    if (term.coefficient.bits() > max_coefficient_bits) {
      throw InputError(
          "as coprime whole numbers, the coefficients have more than 616 digits; round or rescale them");
    }
  }
  return form;
}

CubicLines precise_lines(const ExactPolynomial& form, const LinesOptions& options,
                         const std::function<bool(const Certified<BigComplex>&)>& accept) {
  const Balanced balanced = balance(form);
  const std::vector<Plucker<Rational>> rational = rational_lines(form);
  std::vector<Span<BigComplex>> spans;
  if (std::vector<Span<Complex>> rough; solve_in_doubles(balanced.form, rough)) {
    for (const Span<Complex>& line : rough) {
      spans.push_back({.chart = line.chart});
      for (int k = 0; k < 4; ++k) {
        spans.back().p[k] = BigComplex(line.p[k].re, line.p[k].im);
        spans.back().q[k] = BigComplex(line.q[k].re, line.q[k].im);
      }
    }
  }
  // The distortion is added so that a tiny or distant surface is resolved as well as any other.
  const int bits = std::max(options.digits, 17) * 10 / 3 + 8 + std::min(balanced.distortion, 4096);
  const long needed = std::min<long>(bits + 50 + 2 * balanced.distortion, max_precision);
  for (long precision = spans.empty() ? 128 : needed;;) {
    BigComplex::precision = precision;
    const Rounded<BigComplex> f = rounded_form<BigComplex>(balanced.form);
    auto certified = solve(f, spans, static_cast<unsigned>(1234567 * precision));
    if (certified) {
      move_back(certified->lines, balanced.axes);
      auto result = describe(form, *certified, rational, std::ldexp(1.0L, -bits), options.digits);
      if (result && accept(*certified)) return std::move(*result);
    }
    if (precision == max_precision) break;
    precision = std::min(std::max(2 * precision, certified ? needed : 0), max_precision);
  }
  throw GeometryError(
      "the cubic is smooth, but 16,000 bits do not separate its lines; round its coefficients");
}

}  // namespace lines

CubicLines find_lines(const ExactPolynomial& cubic, const LinesOptions& options) {
  const ExactPolynomial form = lines::checked_form(cubic, options);
  std::vector<lines::Span<lines::Complex>> spans;
  // A cubic with 27 simple lines is smooth.
  if (const auto certified = lines::solve_in_doubles(form, spans)) {
    if (options.digits <= 15) {
      auto result = lines::describe(form, *certified, lines::rational_lines(form), 1e-8, options.digits);
      if (result) return std::move(*result);
    }
  } else if (is_singular(form)) {
    return singular_lines(form, options);
  }
  return lines::precise_lines(form, options, [](const auto&) { return true; });
}

}  // namespace cubica
