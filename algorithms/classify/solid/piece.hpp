// A spline face as a tree of ever flatter pieces, which grows where it is looked at.
#pragma once
#include <cubica/bezier.hpp>
#include <functional>

#include "budget.hpp"
#include "curves.hpp"

namespace cubica::solid {

struct Patch {
  /// With positive weights, and degrees from 1 to max_degree.
  BezierNet net;
  /// The face's parameters from the net's. Both grow.
  std::function<double(double)> u, v;
};

struct Jet {
  Vec3 point, along_s, along_t;
};

/// A rectangle of a patch, or a group of patches.
struct Piece {
  Piece() = default;
  Piece(const Piece&) = delete;
  Piece& operator=(const Piece&) = delete;
  ~Piece() { delete[] halves.load(); }

  /// Makes this the root over `patches`, which must stay where they are.
  void gather(std::span<const Patch*> patches, const Trim& trim, double gap, Budget& budget);
  /// The two halves. Past the memory cap they are not kept, and `spare` owns them.
  [[nodiscard]] const Piece* split(const Trim& trim, double gap, Budget& budget,
                                   std::unique_ptr<Piece[]>& spare) const;

  /// Halves of the other direction, which are not kept, if the usual ones would only shorten the piece along
  /// this line and not flatten it. Otherwise null.
  [[nodiscard]] std::unique_ptr<Piece[]> strips_along(const Vec3& unit_direction, const Trim& trim,
                                                      double gap) const;

  [[nodiscard]] Vec3 in_frame(const Vec3& d) const {
    return {dot(axes[0], d), dot(axes[1], d), dot(axes[2], d)};
  }
  [[nodiscard]] double thickness() const { return bounds.high.z - bounds.low.z; }
  /// The values of direction·(p - from) on the piece.
  [[nodiscard]] Interval extent_along(const Vec3& direction, const Vec3& from) const;
  /// Roughly the (s, t, 0) under a point given in the frame.
  [[nodiscard]] Vec3 guess(const Vec3& local) const;
  /// Over the unit square. The point is relative to the origin.
  [[nodiscard]] Jet jet(double s, double t) const;

  Vec3 origin;
  /// Orthonormal; the last is near ∂s × ∂t.
  std::array<Vec3, 3> axes;
  /// In the frame.
  Box bounds;
  Where where = Where::border;
  bool split_s = false;
  /// The piece bends far more in the other direction.
  bool split_is_straight = false;
  int depth = 0;
  /// An estimate from above of the slope against the frame. A line that is steeper meets the piece once at
  /// most.
  double slope = infinity;
  /// Null for a group.
  const Patch* patch = nullptr;
  mutable std::atomic<Piece*> halves = nullptr;
  /// In the world.
  Box box;
  double size = 0;
  /// Within the patch.
  Interval s_range{0, 1}, t_range{0, 1};
  /// Relative to the origin.
  std::vector<WeightedPoint> points;

 private:
  [[nodiscard]] std::unique_ptr<Piece[]> halved(bool in_s, const Trim& trim, double gap) const;
  void measure(const Trim& trim, double gap);
  void set_frame(const Vec3& along, const Vec3& normal);

  /// The affine map of `guess`.
  Vec3 middle_, to_s_, to_t_;
};

}  // namespace cubica::solid
