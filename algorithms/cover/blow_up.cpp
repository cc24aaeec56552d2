#include "cover/blow_up.hpp"

#include <algorithm>
#include <numbers>

#include "cover/spectrum.hpp"

namespace cubica::cover {
namespace {

/// Axes in which the terms of least weight include these three, and have an isolated singular point.
struct NormalForm {
  std::array<int, 3> weights;
  Mat3 monomials;
  Mat3 axes;
  std::vector<Vec3> cuts;
};

constexpr Vec3 xx{2, 0, 0}, xy{1, 1, 0}, yy{0, 2, 0}, zz{0, 0, 2};
constexpr Vec3 xzz{1, 0, 2}, yzz{0, 1, 2}, yyz{0, 2, 1}, yyy{0, 3, 0}, zzz{0, 0, 3};
constexpr Vec3 along_x{1, 0, 0}, along_y{0, 1, 0}, along_z{0, 0, 1};

double cubic_part(const Field& f, const Vec3& a, const Vec3& b, const Vec3& c) {
  return dot(a, f.third_of(b, c));
}

NormalForm of_node(const Spectrum& hessian) {
  const int odd = hessian.odd_axis();
  const Mat3 axes{hessian.vectors[(odd + 1) % 3], hessian.vectors[(odd + 2) % 3], hessian.vectors[odd]};
  return {{1, 1, 1}, {xx, yy, zz}, axes, {along_x}};
}

/// Where the tangent cone is two planes, whose crease is the third axis.
NormalForm of_binode(const Field& f, const Spectrum& hessian, const std::string& type) {
  const Vec3 p = hessian.unit_axis(0);
  const Vec3 q = hessian.unit_axis(1);
  const Vec3& crease = hessian.vectors[2];
  const auto lean = [&](const Vec3& way) { return cubic_part(f, way, crease, crease); };
  const bool real = hessian.values[0] * hessian.values[1] < 0;
  if (type == "A2") return {{3, 3, 2}, {xx, yy, zzz}, {p, q, crease}, {real ? along_z : along_x}};
  if (!real) {
    const Mat3 axes{lean(p) * p + lean(q) * q, lean(p) * q - lean(q) * p, crease};
    return {{2, 2, 1}, {xx, yy, xzz}, axes, {along_y}};
  }
  Mat3 axes{p + q, p - q, crease};
  if (std::abs(lean(axes[0])) < std::abs(lean(axes[1]))) std::swap(axes[0], axes[1]);
  if (type == "A3") return {{2, 2, 1}, {xy, xzz, yzz}, axes, {along_z}};
  if (type == "A4") return {{3, 2, 1}, {xy, xzz, yyz}, axes, {along_z}};
  return {{4, 2, 1}, {xy, xzz, yyy}, axes, {along_z}};
}

/// Where it is a double plane, which the surface meets in three lines.
NormalForm of_unode(const Field& f, const Spectrum& hessian, const std::string& type) {
  const auto& [normal, p, q] = hessian.vectors;
  const double a = cubic_part(f, p, p, p), b = cubic_part(f, p, p, q);
  const double c = cubic_part(f, p, q, q), d = cubic_part(f, q, q, q);
  const auto form = [&p = p, &q = q](double pp, double pq, double qq) {
    Mat3 rows;
    for (int k = 0; k < 3; ++k) rows[k] = (pp * p[k] + pq * q[k]) * p + (pq * p[k] + qq * q[k]) * q;
    return Spectrum(rows);
  };
  // Each form vanishes along a line that counts more than once.
  const Spectrum lines = type == "E6"
                             ? form(a * a + b * b + c * c, a * b + b * c + c * d, b * b + c * c + d * d)
                             : form(a * c - b * b, (a * d - b * c) / 2, b * d - c * c);
  const Mat3 flag{normal, lines.vectors[0], cross(normal, lines.vectors[0])};
  if (type == "E6") return {{6, 4, 3}, {xx, xzz, yyy}, flag, {along_z}};
  if (type == "D5") return {{4, 3, 2}, {xx, xzz, yyz}, flag, {along_y}};
  const Vec3 y = lines.unit_axis(0);
  const Vec3 z = lines.unit_axis(1);
  if (lines.values[0] * lines.values[1] < 0) {
    const auto positive = [&](const Vec3& way) { return cubic_part(f, way, way, way) > 0 ? way : -way; };
    return {{3, 2, 2}, {xx, yyy, zzz}, {normal, positive(y + z), positive(y - z)}, {{0, 1, -1}}};
  }
  // The lines are real, and the cubic terms are a multiple of cos 3φ around the plane. Its crests are at 15°,
  // 75° and 135° from the second axis.
  constexpr double step = std::numbers::pi / 12;
  const double start = std::atan2(-cubic_part(f, z, z, z), cubic_part(f, y, y, y)) / 3 - step;
  const auto turned = [&](double angle) { return std::cos(angle) * y + std::sin(angle) * z; };
  NormalForm result{{3, 2, 2}, {xx, yyy, zzz}, {normal, turned(start), turned(start + 6 * step)}};
  for (const int k : {1, 5, 9}) result.cuts.push_back({0, std::sin(k * step), -std::cos(k * step)});
  return result;
}

Affine frame_of(const Mat3& axes, const Vec3& origin) {
  Affine frame{{}, origin};
  for (int i = 0; i < 3; ++i) frame.rows[i] = {axes[0][i], axes[1][i], axes[2][i]};
  return frame;
}

double power_of(double base, int exponent) {
  double result = 1;
  for (int i = 0; i < exponent; ++i) result *= base;
  return result;
}

}  // namespace

BlowUp::BlowUp(const Field& f, const Vec3& point, const std::string& type) {
  const Spectrum hessian(f.hessian(point));
  NormalForm form = type == "A1"     ? of_node(hessian)
                    : type[0] == 'A' ? of_binode(f, hessian, type)
                                     : of_unode(f, hessian, type);
  weights_ = form.weights;
  cuts_ = form.cuts;
  // The axes are scaled until the three terms have coefficients of size one.
  const RealPolynomial unscaled = polynomial_of(composed(f, frame_of(form.axes, point)));
  Vec3 logs;
  for (int k = 0; k < 3; ++k) {
    Exponents exponents{};
    for (int i = 0; i < 3; ++i) exponents[i] = static_cast<int>(form.monomials[k][i]);
    logs[k] = -std::log(std::abs(unscaled.coefficient(exponents)));
  }
  logs = Affine{form.monomials}.inverse()(logs);
  for (int k = 0; k < 3; ++k) form.axes[k] = std::exp(logs[k]) * form.axes[k];
  frame_ = frame_of(form.axes, point);
  back_ = Affine{frame_.rows}.inverse();

  const auto weight = [&](const auto& e) {
    return e[0] * weights_[0] + e[1] * weights_[1] + e[2] * weights_[2];
  };
  const int least = static_cast<int>(weight(form.monomials[0]));
  blur_ = std::min(norm(form.axes[2]) * std::pow(1e-10, 1.0 * weights_[2] / least), 0.05);
  // Terms of lower weight are rounding.
  for (const RealPolynomial scaled = polynomial_of(composed(f, frame_)); const auto& term : scaled.terms()) {
    if (const int power = weight(term.exponents) - least; power >= 0)
      terms_.push_back({term.exponents, term.coefficient, power});
  }
}

Vec3 BlowUp::at(double radius, const Vec3& direction) const {
  Vec3 local;
  for (int k = 0; k < 3; ++k) local[k] = power_of(radius, weights_[k]) * direction[k];
  return frame_(local);
}

BlowUp::Polar BlowUp::polar(const Vec3& p) const {
  const Vec3 local = back_(p - point());
  Polar result{0, {}};
  for (int k = 0; k < 3; ++k)
    result.radius = std::max(result.radius, std::pow(std::abs(local[k]), 1.0 / weights_[k]));
  // The logarithm of the direction's length is convex in that of the radius, so Newton's method is safe.
  for (int iteration = 0; iteration < 8 && result.radius > 0; ++iteration) {
    double slope = 0;
    for (int k = 0; k < 3; ++k) {
      result.direction[k] = local[k] / power_of(result.radius, weights_[k]);
      slope += weights_[k] * result.direction[k] * result.direction[k];
    }
    const double square = dot(result.direction, result.direction);
    result.radius *= std::pow(square, square / (2 * slope));
  }
  return result;
}

BlowUp::Slope BlowUp::slope(double radius, const Vec3& direction) const {
  Slope sum;
  for (const Term& term : terms_) {
    Vec3 factors;
    Vec3 derivatives;
    for (int k = 0; k < 3; ++k) {
      const double lower = power_of(direction[k], term.exponents[k] - 1);
      factors[k] = term.exponents[k] == 0 ? 1 : lower * direction[k];
      derivatives[k] = term.exponents[k] * lower;
    }
    const double c = term.coefficient * power_of(radius, term.power);
    sum.value += c * factors.x * factors.y * factors.z;
    sum.gradient =
        sum.gradient + c * Vec3{derivatives.x * factors.y * factors.z, factors.x * derivatives.y * factors.z,
                                factors.x * factors.y * derivatives.z};
  }
  return sum;
}

Field BlowUp::field_at(double radius) const {
  std::vector<RealPolynomial::Term> terms;
  for (const Term& term : terms_)
    terms.push_back({term.exponents, term.coefficient * power_of(radius, term.power)});
  return Field(RealPolynomial(terms));
}

int BlowUp::weight_of(const Vec3& form) const {
  int least = weights_[0];
  for (int k = 1; k < 3; ++k) least = std::abs(form[k]) > 1e-9 * norm(form) ? weights_[k] : least;
  return least;
}

Vec3 BlowUp::normal_of(const Vec3& cut, const Vec3& tilt) const {
  Vec3 normal;
  for (int k = 0; k < 3; ++k) normal = normal + cut[k] * back_.rows[k];
  normal = normalized(normal);
  // Coordinates of higher weight vanish sooner, so they may be mixed in freely.
  for (int k = 0; k < 3; ++k) {
    const Vec3 other = normalized(back_.rows[k]);
    if (weights_[k] > weight_of(cut))
      normal = normalized(normal - dot(normal, other) * other + tilt[k] * other);
  }
  return normal;
}

bool BlowUp::serves_as(const Vec3& normal, const Vec3& cut) const {
  Vec3 form;
  for (int k = 0; k < 3; ++k) form[k] = dot(normal, normalized(frame_.column(k)));
  const int weight = weight_of(form);
  for (int k = 0; k < 3; ++k) form[k] *= weights_[k] == weight ? norm(frame_.column(k)) : 0;
  return norm(cross(normalized(form), normalized(cut))) < 0.3;
}

}  // namespace cubica::cover
