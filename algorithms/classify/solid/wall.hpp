// The surface of a face of a convex solid, as a convex function of points in single precision.
#pragma once
#include "columns.hpp"
#include "face.hpp"

namespace cubica::solid {

/// Puts a solid within one half of the origin, where floats have digits enough.
struct LocalFrame {
  explicit LocalFrame(const Box& box) : center(box.center()), scale(1 / largest(box.extent())) {}
  [[nodiscard]] Vec3 operator()(const Vec3& point) const { return scale * (point - center); }

  Vec3 center;
  double scale;
};

/// Points of a LocalFrame, each with the greatest height that it has had over a wall.
struct Heights {
  static constexpr int capacity = 128;

  /// The first wall is a cube well around the solid, so that no far point comes out low by rounding. A point
  /// that is not finite gets NaN, and keeps it.
  void start(int count) {
    for (int i = 0; i < padded(count); ++i) {
      const float x = points.x[i], y = points.y[i], z = points.z[i];
      top[i] = std::max(std::max(std::abs(x), std::abs(y)), std::abs(z)) - 1 + 0 * (x + y + z);
    }
  }

  Columns3<float, capacity> points;
  Column<float, capacity> top;
};

/// Its height is the signed distance of a plane, sphere, cylinder or cone, which grows out of the solid.
class Wall {
 public:
  [[nodiscard]] static bool suits(const Face& face) {
    return face.quadric() && face.quadric()->kind != Quadric::Kind::torus &&
           (face.quadric()->kind == Quadric::Kind::plane || !face.data().reversed);
  }
  /// The face must suit, and stay where it is.
  Wall(const Face& face, const LocalFrame& frame);

  [[nodiscard]] const Face& face() const { return *face_; }
  [[nodiscard]] double outward() const { return face_->data().reversed ? -1 : 1; }
  [[nodiscard]] double height(const Vec3& point) const {
    return outward() * face_->quadric()->distance(point);
  }
  /// Bounds the height on another wall's face. A bound above `limit` may be far too high.
  [[nodiscard]] double highest_on(const Face& other, double limit) const;
  /// Bounds the error of `raise` in the first wall's cube.
  [[nodiscard]] double rounding() const;

  void raise(Heights& heights, int count) const {
    const auto by = [&](const auto& height) {
      for (int i = 0; i < padded(count); ++i) {
        heights.top[i] =
            std::max(heights.top[i], height(heights.points.x[i], heights.points.y[i], heights.points.z[i]));
      }
    };
    const Quadric::Kind kind = face_->quadric()->kind;
    if (kind == Quadric::Kind::plane) return by(Affine(flat_));
    const auto round = [&](auto with_third) {
      by([flat = flat_, rows = round_](float x, float y, float z) {
        const auto square = [&](int row) { return rows[row](x, y, z) * rows[row](x, y, z); };
        const float across = square(0) + square(1);
        return flat(x, y, z) + std::sqrt(decltype(with_third)::value ? across + square(2) : across);
      });
    };
    kind == Quadric::Kind::sphere ? round(std::true_type()) : round(std::false_type());
  }

 private:
  struct Affine {
    float operator()(float x, float y, float z) const { return (a * x + b * y) + (c * z + offset); }
    float a = 0, b = 0, c = 0, offset = 0;
  };

  const Face* face_;
  /// The height is the first plus the length of the vector of the others.
  Affine flat_;
  std::array<Affine, 3> round_;
};

}  // namespace cubica::solid
