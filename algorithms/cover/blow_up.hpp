// Coordinates in which a cubic is smooth at a singular point. docs/convert-method.md has the method.
#pragma once
#include <string>

#include "cover/affine.hpp"

namespace cubica::cover {

/// A point of space is frame(ρ^w₁·a.x, ρ^w₂·a.y, ρ^w₃·a.z) for a radius ρ and a direction a of length one.
/// The powers suit the type of the point, so that the surface meets ρ = 0 in smooth closed curves.
class BlowUp {
 public:
  /// `type` is as in SingularPoint, and not "vertex".
  BlowUp(const Field& f, const Vec3& point, const std::string& type);

  [[nodiscard]] const Vec3& point() const { return frame_.shift; }
  /// A vertex may have been snapped to a wall.
  [[nodiscard]] bool is_at(const Vec3& p) const { return norm(p - point()) < 3e-7; }
  [[nodiscard]] bool is_mirrored() const {
    return dot(frame_.rows[0], cross(frame_.rows[1], frame_.rows[2])) < 0;
  }
  /// Within this distance of the point, rounding blurs the surface's sheets and curves.
  [[nodiscard]] double blur() const { return blur_; }
  [[nodiscard]] Vec3 at(double radius, const Vec3& direction) const;
  struct Polar {
    double radius;
    Vec3 direction;
  };
  [[nodiscard]] Polar polar(const Vec3& p) const;

  struct Slope {
    double value = 0;
    Vec3 gradient;
  };
  /// f over the lowest power of the radius, and its gradient by the direction.
  [[nodiscard]] Slope slope(double radius, const Vec3& direction) const;
  /// The same for all directions.
  [[nodiscard]] Field field_at(double radius) const;

  /// Planes through the point that between them cut each closed curve at radius zero into arcs.
  [[nodiscard]] const std::vector<Vec3>& cuts() const { return cuts_; }
  /// The normal of a plane through the point that meets those curves where the cut does. `tilt` is small.
  [[nodiscard]] Vec3 normal_of(const Vec3& cut, const Vec3& tilt) const;
  /// Whether a plane with this normal already does.
  [[nodiscard]] bool serves_as(const Vec3& normal, const Vec3& cut) const;

 private:
  struct Term {
    Exponents exponents;
    double coefficient;
    /// Of the radius.
    int power;
  };
  [[nodiscard]] int weight_of(const Vec3& form) const;

  std::array<int, 3> weights_{};
  Affine frame_, back_;
  double blur_ = 0;
  std::vector<Term> terms_;
  /// As linear forms in the direction.
  std::vector<Vec3> cuts_;
};

}  // namespace cubica::cover
