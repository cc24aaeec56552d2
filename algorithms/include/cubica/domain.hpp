// The convex regions that a surface can be clipped to.
#pragma once
#include <array>
#include <cubica/vec3.hpp>
#include <variant>

namespace cubica {

struct BoxDomain {
  Vec3 low;
  Vec3 high;
};

struct BallDomain {
  Vec3 center;
  double radius = 0;
};

struct TetrahedronDomain {
  std::array<Vec3, 4> corners;
};

using Domain = std::variant<BoxDomain, BallDomain, TetrahedronDomain>;

}  // namespace cubica
