// A cubic with a double line meets each half-plane from that line in one more line, its ruling.
#pragma once
#include "cover/patch.hpp"
#include "cover/ribs.hpp"

namespace cubica::cover {

/// What ends a ruling: a wall, by its index, or the double line.
inline constexpr int at_double_line = -1;

/// Neighbouring rulings whose parts in the cell have the same ends.
struct Strip {
  double first = 0;
  double last = 0;
  /// Below and above, along the rulings' direction.
  std::array<int, 2> ends{};
  /// Whether one face may hold it and the strip before it.
  bool continues = false;
};

/// The rulings in the half-planes within 45° of one, for t from -1 to 1. With t growing to the right and the
/// rulings pointing up, the gradient points at the viewer.
class Fan {
 public:
  /// The half-plane of t = 0 is at `angle` around the line.
  Fan(const Field& f, const Path& line, const std::vector<Wall>& walls, const Precision& precision,
      double angle);

  /// How far t = ±1 are from any ruling at which something changes.
  [[nodiscard]] double clearance() const;
  /// Those that are in the cell, in order.
  [[nodiscard]] std::vector<Strip> strips() const;

  [[nodiscard]] Vec3 direction(double t) const;
  /// The lower (0) or upper (1) end of a ruling, or its limit where the ruling lies in what ends it.
  [[nodiscard]] Vec3 end_point(int end, int side, double t) const;
  /// Of the half-plane.
  [[nodiscard]] double angle(double t) const { return angle_ + std::atan(t); }
  /// Of a point that is off the double line.
  [[nodiscard]] double parameter_of(const Vec3& point) const;
  /// With t for u, and the height along `up` for v.
  [[nodiscard]] Patch patch(const Vec3& up) const;

 private:
  /// A homogeneous point, by powers of t.
  using Curve = std::vector<Vec4>;
  struct Event {
    double t;
    bool breaks;
  };

  [[nodiscard]] Curve section(const Vec3& normal, double constant) const;
  [[nodiscard]] Curve reduced(Curve curve);
  void add_crossings(const Curve& curve, const Field& wall);
  void add_tangents();
  [[nodiscard]] Vec3 foot(double t) const;
  [[nodiscard]] std::optional<std::array<int, 2>> ends_at(double t) const;

  Path line_;
  const std::vector<Wall>& walls_;
  Precision precision_;
  double angle_;
  Vec3 out_, side_;
  /// Plücker's coordinates of the ruling, by powers of t.
  std::vector<Vec3> way_, moment_;
  /// Where the rulings meet each plane wall, and last the double line.
  std::vector<Curve> sections_;
  std::vector<Event> events_;
  /// The rulings through the points at which two sheets have one tangent plane.
  std::vector<double> pinches_;
};

}  // namespace cubica::cover
