// The signed distances of many points, each from a surface of its own, by vector instructions.
#pragma once
#include "../vector_polynomial.hpp"
#include "quadric.hpp"

namespace cubica::solid {

/// One formula serves all kinds: with e the distance from the axis less `core`, and h the height, it is
/// round·√(e² + h²) + outward·e + upward·h − radius.
class FormBatch {
 public:
  static constexpr std::size_t capacity = 128;
  using Column = std::array<double, capacity>;

  void clear() { count_ = 0; }
  void add(const Quadric& form, const Vec3& point) {
    const Vec3 d = point - form.origin;
    // A comparison would become a branch, which is often mispredicted.
    static constexpr std::array<double, 7> one_at_middle{0, 0, 0, 1, 0, 0, 0};
    const auto is = [&](Quadric::Kind kind) {
      return one_at_middle[3 + static_cast<int>(form.kind) - static_cast<int>(kind)];
    };
    const double cone = is(Quadric::Kind::cone);
    const double torus = is(Quadric::Kind::torus);
    const double sphere = is(Quadric::Kind::sphere);
    x_[count_] = dot(d, form.x);
    y_[count_] = dot(d, form.y);
    h_[count_] = dot(d, form.z);
    core_[count_] = (cone + torus) * form.radius;
    round_[count_] = sphere + torus;
    outward_[count_] = cone * form.cosine;
    upward_[count_] = is(Quadric::Kind::plane) - cone * form.sine;
    radius_[count_++] = sphere * form.radius + torus * form.minor_radius;
  }

  /// Quadric::distance of each, in the order in which they were added.
  void evaluate(Column& distances, Instructions instructions = best_instructions()) const;

 private:
  struct Kernel;

  Column x_, y_, h_, core_, round_, outward_, upward_, radius_;
  std::size_t count_ = 0;
};

}  // namespace cubica::solid
