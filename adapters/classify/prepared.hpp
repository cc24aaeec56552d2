// What a Classifier keeps of its shape.
#pragma once
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <mutex>

#include "classify/solid/convex.hpp"
#include "classify/solid/voxel_map.hpp"

namespace cubica::solid {
class RayStream;
}

namespace cubica::occt {

struct Classifier::Prepared {
  struct Place {
    Side side = Side::outside;
    int solid = -1;
  };

  class Batch;

  Prepared(const TopoDS_Shape& shape, const ClassifierOptions& options);
  ~Prepared();

  static const Prepared& of(const Classifier& classifier) {
    if (!classifier.prepared_) throw InputError("the classifier has no shape; load one first");
    return *classifier.prepared_;
  }

  [[nodiscard]] Place place_of(const Vec3& point, double tolerance) const;
  /// What batches of so many points in all have earned, if anything. Of maps it is the finest.
  [[nodiscard]] const solid::Convex* convex_after(std::size_t points) const;
  [[nodiscard]] const solid::VoxelMap* voxels_after(std::size_t points, double tolerance) const;
  /// Made for the first batch of rays.
  [[nodiscard]] const solid::RayStream& stream() const;

  mutable solid::Budget budget;
  std::vector<TopoDS_Solid> solids;
  std::vector<TopoDS_Face> faces;
  std::deque<solid::Solid> bodies;
  std::vector<solid::Box> boxes;
  solid::BoxTree tree;
  /// Around all faces.
  solid::Box box;
  mutable std::atomic<std::size_t> batch_points = 0;
  mutable std::optional<solid::Convex> convex;
  mutable std::once_flag convex_sought;
  /// Each is twice as fine as the one before.
  mutable std::array<std::atomic<solid::VoxelMap*>, 3> voxel_maps{};
  mutable std::shared_ptr<const solid::RayStream> ray_stream;
  mutable std::once_flag ray_stream_made;

 private:
  void add(const TopoDS_Solid& shape);
};

}  // namespace cubica::occt
