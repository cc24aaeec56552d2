// What a Classifier keeps of its shape.
#pragma once
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <mutex>

#include "classify/solid/box_masks.hpp"
#include "classify/solid/solid.hpp"

namespace cubica::solid {
class RayStream;
}

namespace cubica::occt {

struct Classifier::Prepared {
  struct Place {
    Side side = Side::outside;
    int solid = -1;
  };

  Prepared(const TopoDS_Shape& shape, const ClassifierOptions& options);

  static const Prepared& of(const Classifier& classifier) {
    if (!classifier.prepared_) throw InputError("the classifier has no shape; load one first");
    return *classifier.prepared_;
  }

  [[nodiscard]] Place place_of(const Vec3& point, double tolerance) const;
  /// Gives each solid, as one batch, the points in its box.
  void place_by_solid(const solid::BoxMasks& masks, std::span<const double> xyz, double tolerance,
                      std::span<Side> sides, std::span<int> holders) const;

  mutable solid::Budget budget;
  std::vector<TopoDS_Solid> solids;
  std::vector<TopoDS_Face> faces;
  std::deque<solid::Solid> bodies;
  std::vector<solid::Box> boxes;
  solid::BoxTree tree;
  /// Made for the first batch of rays.
  mutable std::shared_ptr<const solid::RayStream> ray_stream;
  mutable std::once_flag ray_stream_made;

 private:
  void add(const TopoDS_Solid& shape);
};

}  // namespace cubica::occt
