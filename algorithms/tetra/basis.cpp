// Exact changes of basis. Each is a substitution in f as a form in the four barycentric coordinates.
#include <algorithm>
#include <charconv>
#include <cubica/error.hpp>

#include "flint/matrix.hpp"
#include "polynomial/number_text.hpp"
#include "tetra/bernstein.hpp"

namespace cubica {

using tetra::Index;
using tetra::raised;

namespace {

/// The value in scientific notation: to so many decimals, or else the shortest that reads back.
template <class... Decimals>
std::string scientific(double value, Decimals... decimals) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::scientific, decimals...)
                           .ptr};
}

Rational from_scientific(const std::string& text) {
  const std::size_t e = text.find('e');
  std::string digits = text.substr(0, e);
  std::erase(digits, '.');
  const long shift = std::stol(text.substr(e + 1)) + 1 - std::ssize(digits) + (text[0] == '-' ? 1 : 0);
  const std::string zeros(std::abs(shift), '0');
  return Rational::from_string(digits + (shift < 0 ? "/1" : "") + zeros);
}

/// The number that a double stands for: a decimal of up to 12 digits over a small whole number, if one
/// rounds to it, or else its shortest decimal.
Rational meant(double value) {
  if (!(std::abs(value) < 1e300)) throw InputError("a patch's numbers must be less than 1e300 in size");
  if (value == 0) return {};
  for (int divisor = 1; divisor <= 243; divisor += 2) {
    if (divisor % 5 == 0) continue;
    const std::string text = scientific(divisor * value, 11);
    double near = 0;
    std::from_chars(text.data(), text.data() + text.size(), near);
    if (std::abs(near / divisor - value) > 1e-15 * std::abs(value)) continue;
    Rational fraction = from_scientific(text) / divisor;
    if (fraction.to_double() == value) return fraction;
  }
  return from_scientific(scientific(value));
}

/// Takes barycentric coordinates to (x, y, z, 1).
RationalMatrix placement(const TetraPatch::Corners& corners) {
  RationalMatrix matrix(4, 4);
  for (int k = 0; k < 4; ++k) {
    for (int axis = 0; axis < 3; ++axis) matrix(axis, k) = meant(corners[k][axis]);
    matrix(3, k) = 1;
  }
  return matrix;
}

RationalMatrix inverse_placement(const TetraPatch::Corners& corners) {
  auto inverse = placement(corners).inverse();
  if (!inverse) throw InputError("the tetrahedron is flat; move a corner out of the others' plane");
  return std::move(*inverse);
}

/// The form at the matrix times the column of the first three variables and `last`.
ExactPolynomial composed(const ExactPolynomial& form, const RationalMatrix& matrix,
                         const ExactPolynomial& last = ExactPolynomial::variable(3)) {
  if (form.is_zero()) return {};
  // Whole numbers spare a greatest common divisor at every step.
  Rational common = 1;
  for (int i = 0; i < 16; ++i) common *= (common * matrix(i / 4, i % 4)).denominator();
  std::array<ExactPolynomial, 4> values;
  for (int row = 0; row < 4; ++row) {
    for (int k = 0; k < 4; ++k)
      values[row] = values[row] + common * matrix(row, k) * (k < 3 ? ExactPolynomial::variable(k) : last);
  }
  const ExactPolynomial whole = primitive_part(form);
  Rational factor = form.terms()[0].coefficient / whole.terms()[0].coefficient;
  for (int i = 0; i < form.degree(); ++i) factor /= common;
  return factor * whole.substitute(values);
}

/// s + t + u + v, which is 1.
ExactPolynomial unity() {
  return ExactPolynomial({{{1, 0, 0, 0}, 1}, {{0, 1, 0, 0}, 1}, {{0, 0, 1, 0}, 1}, {{0, 0, 0, 1}, 1}});
}

ExactPolynomial form_of(const TetraPatch& patch) {
  std::vector<ExactPolynomial::Term> terms;
  for (const Index& index : TetraPatch::indices(patch.degree()))
    terms.push_back({index, tetra::multinomial(index) * meant(patch[index])});
  return ExactPolynomial(std::move(terms));
}

TetraPatch patch_of(const TetraPatch::Corners& corners, int degree, const ExactPolynomial& form) {
  TetraPatch patch(corners, degree);
  for (const auto& term : form.terms()) {
    const double weight = (term.coefficient / tetra::multinomial(term.exponents)).to_double();
    if (!(std::abs(weight) < 1e300) || weight == 0)
      throw InputError("a weight is out of the range of doubles; scale the equation");
    patch[term.exponents] = weight;
  }
  return patch;
}

struct Form {
  ExactPolynomial polynomial;
  int degree = 0;
};

/// Divides by unity() for as long as no more than rounding is left over.
Form lowest_form(const TetraPatch& patch) {
  Form form{form_of(patch), patch.degree()};
  const ExactPolynomial whole = form.polynomial;
  const Rational noise = Rational::from_double(1e-13 * tetra::largest_weight(patch));
  const auto is_noise = [&](const ExactPolynomial::Term& term) {
    return abs(term.coefficient) <= tetra::multinomial(term.exponents) * noise;
  };
  for (; form.degree > 1; --form.degree) {
    std::vector<ExactPolynomial::Term> terms;
    for (const Index& index : TetraPatch::indices(form.degree - 1)) {
      Rational coefficient = form.polynomial.coefficient(raised(index, 0));
      for (int k = 1; k < 4; ++k) {
        if (index[k] > 0) coefficient -= terms[tetra::position(raised(index, k, -1))].coefficient;
      }
      terms.push_back({index, std::move(coefficient)});
    }
    const ExactPolynomial lift = unity().power(patch.degree() - form.degree + 1);
    const ExactPolynomial rest = whole - lift * ExactPolynomial(terms);
    if (!std::ranges::all_of(rest.terms(), is_noise)) break;
    // This keeps interpolated corners and edges.
    if (!rest.is_zero()) std::erase_if(terms, is_noise);
    form.polynomial = ExactPolynomial(std::move(terms));
  }
  return form;
}

}  // namespace

double tetra::tidied(double value, double size) {
  const Rational step = from_scientific("1e" + std::to_string(std::lround(std::log10(size)) - 8)) / 27;
  const double near = (std::lround(value / step.to_double()) * step).to_double();
  return std::abs(near - value) < 1e-14 * size ? near : value;
}

TetraPatch tetra::reduced(const TetraPatch& patch) {
  const Form form = lowest_form(patch);
  return patch_of(patch.corners(), form.degree, form.polynomial);
}

TetraPatch::TetraPatch(const Corners& corners, int degree, const ExactPolynomial& f)
    : TetraPatch(corners, degree) {
  if (f.degree(3) > 0) throw InputError("a patch's equation must be in x, y and z");
  if (f.degree() > degree) {
    throw InputError("the equation has degree " + std::to_string(f.degree()) + ", above the patch's degree " +
                     std::to_string(degree));
  }
  std::vector<ExactPolynomial::Term> terms = f.terms();
  for (auto& term : terms)
    term.exponents[3] = degree - term.exponents[0] - term.exponents[1] - term.exponents[2];
  *this = patch_of(corners, degree, composed(ExactPolynomial(terms), placement(corners)));
}

ExactPolynomial TetraPatch::polynomial() const {
  return composed(lowest_form(*this).polynomial, inverse_placement(corners_), Rational(1));
}

TetraPatch TetraPatch::elevated(int degree) const {
  if (degree == degree_) return *this;
  if (degree < degree_ || degree > max_degree) {
    throw InputError("a patch of degree " + std::to_string(degree_) + " can be elevated to a degree from " +
                     std::to_string(degree_) + " to " + std::to_string(max_degree));
  }
  return patch_of(corners_, degree, unity().power(degree - degree_) * form_of(*this));
}

std::vector<TetraPatch> TetraPatch::split(const Vec3& point) const {
  if (!contains(point)) throw InputError("the point " + point_text(point) + " is outside the tetrahedron");
  RationalVector parts =
      inverse_placement(corners_) * RationalVector{meant(point.x), meant(point.y), meant(point.z), 1};
  Rational sum;
  for (Rational& part : parts) {
    if (part.to_double() <= tetra::on_boundary) part = 0;
    sum += part;
  }
  if (std::ranges::count(parts, sum) == 1) return {*this};

  const ExactPolynomial form = form_of(*this);
  std::vector<TetraPatch> pieces;
  for (int k = 0; k < 4; ++k) {
    if (parts[k] == 0) continue;
    RationalMatrix change = RationalMatrix::identity(4);
    for (int row = 0; row < 4; ++row) change(row, k) = parts[row] / sum;
    Corners corners = corners_;
    corners[k] = point;
    pieces.push_back(patch_of(corners, degree_, composed(form, change)));
  }
  return pieces;
}

}  // namespace cubica
