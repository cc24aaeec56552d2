// A piece lies in the convex hull of its control ellipses. Two hulls are apart if a plane separates them.
#include "bezier/bernstein.hpp"
#include "blend/clearance.hpp"
#include "blend/patch_data.hpp"

namespace cubica {
namespace {

class Hull {
 public:
  using Curves = std::array<std::vector<Vec4>, 3>;

  Hull(Curves curves, const Vec3& origin) : curves_(std::move(curves)), origin_(origin) {
    for (std::size_t i = 0; i < curves_[0].size(); ++i) {
      const Conic conic{curves_[0][i], curves_[1][i], curves_[2][i]};
      bounded_ = bounded_ && conic[0][3] > std::hypot(conic[1][3], conic[2][3]);
      if (bounded_) ellipses_.push_back(section_of(conic));
    }
  }

  [[nodiscard]] bool bounded() const { return bounded_; }
  [[nodiscard]] Vec3 middle() const {
    return origin_ + 0.5 * (ellipses_[0].center + ellipses_.back().center);
  }

  [[nodiscard]] Vec3 farthest(const Vec3& direction) const {
    Vec3 best = ellipses_[0].center;
    for (const Section& ellipse : ellipses_) {
      const double a = dot(ellipse.major, direction);
      const double b = dot(ellipse.minor, direction);
      const double reach = std::sqrt(a * a + b * b);
      const Vec3 point =
          reach > 0 ? ellipse.center + (a * ellipse.major + b * ellipse.minor) / reach : ellipse.center;
      if (dot(point - best, direction) > 0) best = point;
    }
    return origin_ + best;
  }

  [[nodiscard]] std::array<Vec3, 2> end_normals() const {
    return {cross(ellipses_[0].major, ellipses_[0].minor),
            cross(ellipses_.back().major, ellipses_.back().minor)};
  }

  [[nodiscard]] std::array<Hull, 2> halves() const {
    Curves right = curves_;
    Curves left;
    for (int k = 0; k < 3; ++k) left[k] = split_off(right[k], 0.5);
    return {Hull(std::move(left), origin_), Hull(std::move(right), origin_)};
  }

 private:
  Curves curves_;
  Vec3 origin_;
  std::vector<Section> ellipses_;
  bool bounded_ = true;
};

bool separated(const Hull& a, const Hull& b) {
  if (!a.bounded() || !b.bounded()) return false;
  const auto nearest = [&](const Vec3& direction) { return b.farthest(-direction) - a.farthest(direction); };
  // Gilbert's descent toward the shortest vector from a to b.
  Vec3 gap = b.middle() - a.middle();
  for (int iteration = 0; iteration < 24; ++iteration) {
    const Vec3 corner = nearest(gap);
    if (dot(corner, gap) > 0) return true;
    gap = gap + dot(gap, gap - corner) / dot(gap - corner, gap - corner) * (corner - gap);
  }
  // That is slow between thin wedges, as on the inside of a tight bend, but their own planes do.
  for (const Hull* hull : {&a, &b}) {
    for (const Vec3& normal : hull->end_normals()) {
      if (dot(nearest(normal), normal) > 0 || dot(nearest(-normal), normal) < 0) return true;
    }
  }
  return false;
}

bool may_touch(const Hull& a, const Hull& b, int depth) {
  if (separated(a, b)) return false;
  if (depth == 0) return true;
  return std::ranges::any_of(a.halves(), [&](const Hull& half) { return may_touch(b, half, depth - 1); });
}

}  // namespace

bool runs_into_itself(const std::vector<BlendPatch>& pieces) {
  if (pieces.size() < 3) return false;  // Neighbours lie on opposite sides of their joint's plane.
  std::vector<Hull> hulls;
  for (const BlendPatch& piece : pieces) {
    const PatchData& patch = piece.data();
    Hull::Curves curves;
    for (int k = 0; k < 3; ++k)
      curves[k].assign(patch.curves[k].begin(), patch.curves[k].begin() + patch.degree + 1);
    hulls.emplace_back(std::move(curves), patch.origin - pieces[0].data().origin);
  }
  for (std::size_t j = 2; j < hulls.size(); ++j) {
    for (std::size_t i = 0; i + 1 < j; ++i) {
      if (may_touch(hulls[i], hulls[j], 10)) return true;
    }
  }
  return false;
}

}  // namespace cubica
