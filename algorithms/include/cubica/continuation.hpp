// Surfaces that go on smoothly from a surface S across its curve S = B = 0, and the order of contact of two
// surfaces along such a curve. docs/continuation.md has the method.
#pragma once
#include <cubica/polynomial.hpp>
#include <optional>
#include <vector>

namespace cubica {

/// Past these limits, all functions here throw InputError. The bits are those of the longest coefficient,
/// once an equation is scaled to whole numbers.
inline constexpr int max_continued_degree = 4;
inline constexpr int max_boundary_degree = 3;
inline constexpr int max_continuation_degree = 8;
inline constexpr int max_continuation_bits = 512;
/// For the bits of S or B times both their degrees.
inline constexpr int max_curve_bits = 2048;

struct Contact {
  /// From worst to best.
  enum class Kind {
    /// The second surface does not contain the curve.
    none,
    /// It does, but has no tangent plane there.
    singular,
    /// The surfaces meet with G^order continuity, and no higher.
    finite,
    /// They are one surface around the curve.
    same
  };
  Kind kind = Kind::none;
  /// -1 unless the kind is `finite`.
  int order = -1;

  friend auto operator<=>(const Contact&, const Contact&) = default;
};

/// A part of the curve that is irreducible over the rationals and has a real arc.
struct CurvePart {
  int degree = 0;
  /// Some point of it.
  Vec3 point;
  /// At all but finitely many of its points.
  Contact contact;
};

struct CurveContact {
  /// The worst of the parts'.
  Contact contact;
  std::vector<CurvePart> parts;
};

/// How `other` meets `surface` along the real curve surface = boundary = 0. Exact, unless a tolerance is
/// given: a distance, below which a gap, a kink times the surface's radius of curvature, and so on, count as
/// zero. Throws GeometryError if there is no such curve, or if `surface` is singular along it.
[[nodiscard]] CurveContact contact(const ExactPolynomial& surface, const ExactPolynomial& boundary,
                                   const ExactPolynomial& other, std::optional<double> tolerance = {});

/// The surface f·S + g·B^(order + 1).
struct Continuation {
  ExactPolynomial f;
  ExactPolynomial g;
  ExactPolynomial equation;
};

using ExactPoint = std::array<Rational, 3>;

/// The surfaces f·S + g·B^(order + 1), with both terms of at most one degree.
///
///     ContinuationFamily(cylinder, plane, 2).through({{0, 0, 5}}).equation;
class ContinuationFamily {
 public:
  /// A degree of zero asks for the lowest. Throws GeometryError if the degree is too low, if S = B = 0 is no
  /// real curve, or if S is singular along it.
  ContinuationFamily(ExactPolynomial surface, ExactPolynomial boundary, int order, int degree = 0);

  [[nodiscard]] int degree() const { return degree_; }
  /// Linearly independent. In each, one of f and g is a monomial and the other is zero.
  [[nodiscard]] const std::vector<Continuation>& basis() const { return basis_; }

  /// Throws GeometryError if the member is singular along the curve, or has a factor of S.
  [[nodiscard]] Continuation member(const ExactPolynomial& f, const ExactPolynomial& g) const;
  /// Where the points leave a choice, this prefers f = 1 and a g of low degree. Throws GeometryError if no
  /// member passes through them, or only such as member() refuses.
  [[nodiscard]] Continuation through(const std::vector<ExactPoint>& points) const;
  /// How many more points could be prescribed; -1 if these are too many already.
  [[nodiscard]] int freedom(const std::vector<ExactPoint>& points = {}) const;

 private:
  ExactPolynomial surface_;
  ExactPolynomial boundary_;
  ExactPolynomial power_;
  int degree_;
  std::vector<Continuation> basis_;
};

}  // namespace cubica
