// The curve and the radius law that a chain of cubics follows.
#pragma once
#include "blend/measure.hpp"
#include "blend/ring.hpp"

namespace cubica {

struct SpinePoint {
  Vec3 point;
  Vec3 velocity;
  Vec3 acceleration;

  [[nodiscard]] double curvature() const;
};

/// A curve over [0, 1].
using Spine = std::function<SpinePoint(double)>;

/// The cubic that is nearest to a circular arc, eased if that is tight. `tension` scales its handles.
Spine natural_spine(const Ring& from, const Ring& to, double tension);

struct Bend {
  double spine_radius;
  double tube_radius;

  /// At 1 the tube folds.
  [[nodiscard]] double tightness() const { return tube_radius / spine_radius; }
};

/// The ideal tube between two rings.
class Course {
 public:
  Course(const Ring& from, const Ring& to, Spine spine);

  /// The ends, and between them the joints of that many pieces, closer together where the tube bends.
  [[nodiscard]] std::vector<Ring> rings(int pieces) const;
  [[nodiscard]] const Ring& from() const { return from_; }
  [[nodiscard]] const Ring& to() const { return to_; }
  [[nodiscard]] const Bend& tightest() const { return tightest_; }

 private:
  static constexpr int steps = 64;

  Ring from_;
  Ring to_;
  Spine spine_;
  RadiusLaw law_;
  Bend tightest_{1, 0};
  std::array<double, steps + 1> length_{};
  std::array<double, steps + 1> effort_{};
};

}  // namespace cubica
