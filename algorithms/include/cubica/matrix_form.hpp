// The implicit form of a rational patch as a matrix whose rank drops on it. See docs/matrix-form.md.
#pragma once
#include <cubica/bezier.hpp>
#include <cubica/vec3.hpp>
#include <memory>
#include <vector>

namespace cubica {

struct PatchPoint {
  double u = 0;
  double v = 0;
  /// From the point that was asked about.
  double distance = 0;
};

struct PatchHit {
  /// The hit is at origin + t·direction.
  double t = 0;
  double u = 0;
  double v = 0;
  /// Along ∂u × ∂v, of length 1; its limit on a collapsed edge.
  Vec3 normal;
  /// The ray touches the patch here, or runs in it and enters or leaves it here.
  bool tangent = false;
};

/// Immutable, cheap to copy and safe to share between threads. The first query builds the matrix.
class MatrixForm {
 public:
  /// In each of u and v.
  static constexpr int max_degree = 25;

  /// Throws an InputError for a net that is malformed, not finite, or past max_degree.
  explicit MatrixForm(const BezierNet& net);

  /// Each (u, v) in the unit square where the patch comes within `tolerance` of the point, nearest first.
  /// A collapsed edge gives its middle.
  [[nodiscard]] std::vector<PatchPoint> locate(const Vec3& point, double tolerance) const;
  [[nodiscard]] bool contains(const Vec3& point, double tolerance) const {
    return !locate(point, tolerance).empty();
  }
  /// The hits with t ≥ 0, in order of t.
  [[nodiscard]] std::vector<PatchHit> intersect(const Vec3& origin, const Vec3& direction) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace cubica
