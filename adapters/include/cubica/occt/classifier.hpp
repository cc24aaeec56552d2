// Points and rays against the solids of a shape, by implicit forms. docs/classifier-method.md has the method.
#pragma once
#include <TopAbs_State.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Solid.hxx>
#include <cubica/classify.hpp>
#include <gp_Ax1.hxx>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

namespace cubica::occt {

struct ClassifierOptions {
  /// In bytes. At this size the classifier stops refining, and its answers only get slower.
  std::size_t memory_cap = 500'000'000;
};

struct RayHit {
  /// From the ray's origin.
  double distance = 0;
  gp_Pnt point;
  TopoDS_Face face;
  double u = 0;
  double v = 0;
  /// Out of the solid.
  gp_Dir normal;
};

/// A hit of one ray of a batch. Its point is at `distance` along the ray.
struct BatchHit {
  /// An index in the batch.
  std::size_t ray = 0;
  /// An index in Classifier::faces().
  int face = 0;
  double distance = 0;
  double u = 0;
  double v = 0;
  /// Of length one, out of the solid.
  Vec3 normal;
};

/// The const functions are safe to call from many threads at once.
class Classifier {
 public:
  Classifier();
  /// Throws GeometryError if the shape has no solid or a shell is open.
  explicit Classifier(const TopoDS_Shape& shape, const ClassifierOptions& options = {});

  // As in BRepClass3d_SolidClassifier. A copy shares the prepared shape, and has a State of its own.
  void Load(const TopoDS_Shape& shape, const ClassifierOptions& options = {});
  void Perform(const gp_Pnt& point, double tolerance);
  [[nodiscard]] TopAbs_State State() const { return state_; }

  /// TopAbs_ON means within `tolerance` of the boundary, as a distance.
  [[nodiscard]] TopAbs_State classify(const gp_Pnt& point, double tolerance = default_tolerance) const;
  /// `xyz` has three numbers a point. `solids`, unless it is empty, gets what solid_at gives, or -1.
  void classify(std::span<const double> xyz, std::span<Side> sides, const BatchOptions& options = {},
                std::span<int> solids = {}) const;

  [[nodiscard]] const std::vector<TopoDS_Solid>& solids() const;
  /// The index in solids() of the first one that holds the point, or else of the first that it is on.
  [[nodiscard]] std::optional<int> solid_at(const gp_Pnt& point, double tolerance = default_tolerance) const;

  static constexpr double unbounded = std::numeric_limits<double>::infinity();
  [[nodiscard]] std::optional<RayHit> first_hit(const gp_Ax1& ray, double length = unbounded) const;
  /// Nearest first.
  [[nodiscard]] std::vector<RayHit> all_hits(const gp_Ax1& ray, double length = unbounded) const;
  /// The same hits for many rays, by ray and then nearest first. The options' tolerance plays no part.
  [[nodiscard]] std::vector<BatchHit> first_hits_of(std::span<const gp_Ax1> rays, double length = unbounded,
                                                    const BatchOptions& options = {}) const;
  [[nodiscard]] std::vector<BatchHit> all_hits_of(std::span<const gp_Ax1> rays, double length = unbounded,
                                                  const BatchOptions& options = {}) const;
  /// The faces that bound the solids.
  [[nodiscard]] const std::vector<TopoDS_Face>& faces() const;

  /// The bytes that the classifier holds now.
  [[nodiscard]] std::size_t memory() const;

 private:
  struct Prepared;
  std::shared_ptr<const Prepared> prepared_;
  TopAbs_State state_ = TopAbs_UNKNOWN;
};

}  // namespace cubica::occt
