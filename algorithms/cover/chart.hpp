// Maps from a rectangle onto a part of a surface.
#pragma once
#include <memory>
#include <variant>

#include "bezier/spline.hpp"
#include "cover/field.hpp"

namespace cubica::cover {

/// (u, v, 0), so that curves in the plane and in space share their arithmetic.
using Uv = Vec3;

struct Rect {
  Uv low{0, 0, 0};
  Uv high{1, 1, 0};

  [[nodiscard]] Uv at(double s, double t) const {
    return {std::lerp(low.x, high.x, s), std::lerp(low.y, high.y, t), 0};
  }
};

/// Moves and scales the rectangle to the unit square, and the points with it.
void to_unit_square(Rect& rect, std::vector<Uv>& uvs);

struct Jet {
  Vec3 point, du, dv;
  double weight = 1;
};

/// A surface that modelers have a type for, with OCCT's parameters.
struct Elementary {
  enum class Kind { plane, cylinder, cone, sphere };
  Kind kind = Kind::plane;
  Vec3 origin, x, z;
  double radius = 0;
  double angle = 0;
};

/// A net is over the unit square.
using Surface = std::variant<Elementary, SplineNet>;

/// Enough to keep a step finite where a chart is singular.
inline constexpr double least_damping = 1e-15;

class Chart;
using ChartPointer = std::shared_ptr<const Chart>;

class Chart {
 public:
  virtual ~Chart() = default;
  [[nodiscard]] virtual Jet at(const Uv& uv) const = 0;
  /// By Newton's method from `guess`. Nothing unless it comes steadily within `slack` of the point.
  [[nodiscard]] virtual std::optional<Uv> invert(const Vec3& point, Uv guess, double slack,
                                                 double damping) const;
  /// The chart over `rect` alone, or null. Changes `rect` and `uvs` to its parameters, which are an affine
  /// image of the old ones if `affine` is set.
  [[nodiscard]] virtual ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool affine) const = 0;
  /// Whether its weight and density are meant to change much with u.
  [[nodiscard]] virtual bool is_steep() const { return false; }
  /// Of a cropped chart. Nothing if it has a pole.
  [[nodiscard]] virtual std::optional<Surface> surface(double tolerance) const = 0;
};

/// A chart, and the parameters of one point.
struct Anchored {
  ChartPointer chart;
  Vec3 point;
  Uv uv;
};

/// `x` and `origin` of `shape` are chosen so that the chart holds `point`; `turn` is random.
Anchored elementary_chart(Elementary shape, const Vec3& point, const Vec3& turn);

/// The cone from `vertex`, which may be at infinity, over a plane curve of f through `point`.
Anchored cone_chart(const Field& f, const Vec4& vertex, const Vec3& point);

/// With a margin for the curves between the samples, except where a side of it is the singular point.
Rect rect_around(const std::vector<Uv>& uvs, bool pinched);

/// The parameters of a row of points, continued from the one nearest to the anchor. With `pinched`, the first
/// and last are a singular point, which is the image of a whole segment. Empty if the chart fails.
/// A step that fails is tried again in `substeps` parts.
std::vector<Uv> pull_back(const Anchored& anchored, const std::vector<Vec3>& points, bool pinched,
                          double slack, int substeps = 1);

}  // namespace cubica::cover
