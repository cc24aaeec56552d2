// Seeded random geometry.
#pragma once
#include <cubica/vec3.hpp>
#include <random>

namespace cubica::test {

/// A rotation, a scaling and a shift.
struct Placement {
  std::array<Vec3, 3> axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  double scale = 1;
  Vec3 origin;

  [[nodiscard]] Vec3 direction(const Vec3& v) const { return v.x * axes[0] + v.y * axes[1] + v.z * axes[2]; }
  [[nodiscard]] Vec3 point(const Vec3& p) const { return origin + scale * direction(p); }
};

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::generate_canonical<double, 53>(engine_);
  }
  double log_uniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  Vec3 point(double reach) {
    return {uniform(-reach, reach), uniform(-reach, reach), uniform(-reach, reach)};
  }
  Vec3 direction() {
    Vec3 v = point(1);
    while (norm(v) > 1 || norm(v) < 0.1) v = point(1);
    return normalized(v);
  }
  Placement placement(double scale) {
    const Vec3 x = direction();
    const Vec3 y = normalized(cross(x, direction()));
    return {{x, y, cross(x, y)}, scale, point(10 * scale)};
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace cubica::test
