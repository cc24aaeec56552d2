#include "wall.hpp"

namespace cubica::solid {

Wall::Wall(const Face& face, const LocalFrame& frame) : face_(&face) {
  const Quadric& quadric = *face.quadric();
  const auto along = [origin = frame(quadric.origin)](const Vec3& axis, double less = 0) {
    return Affine{static_cast<float>(axis.x), static_cast<float>(axis.y), static_cast<float>(axis.z),
                  static_cast<float>(-dot(axis, origin) - less)};
  };
  if (quadric.kind == Quadric::Kind::plane) {
    flat_ = along(outward() * quadric.z);
    return;
  }
  flat_ = along(-quadric.sine * quadric.z, frame.scale * quadric.cosine * quadric.radius);
  round_ = {along(quadric.cosine * quadric.x), along(quadric.cosine * quadric.y)};
  if (quadric.kind == Quadric::Kind::sphere) round_[2] = along(quadric.z);
}

double Wall::highest_on(const Face& other, double limit) const {
  // A face of a plane or a cone is ruled, and so in the hull of its edges.
  const auto on_edges = [&] {
    return other.data().edges.highest([this](const Vec3& point) { return height(point); }, limit);
  };
  const Quadric& ball = *other.quadric();
  if (ball.kind != Quadric::Kind::sphere) return on_edges();
  const double on_ball = height(ball.origin) + ball.radius;
  if (on_ball <= limit || face_->quadric()->kind != Quadric::Kind::plane) return on_ball;
  // Over a plane, a sphere has one summit.
  const Vec3 summit = ball.origin + outward() * ball.radius * face_->quadric()->z;
  Quadric::Rectangle at = ball.parameters(summit, other.data().gap);
  return other.locate(at) == Where::outside ? on_edges() : on_ball;
}

double Wall::rounding() const {
  double size = 4 + std::abs(flat_.offset);
  for (const Affine& row : round_) size += std::abs(row.offset);
  return 4 * std::numeric_limits<float>::epsilon() * size;
}

}  // namespace cubica::solid
