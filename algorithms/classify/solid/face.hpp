// A trimmed face: where lines meet it, and what is near it.
#pragma once
#include <optional>

#include "piece.hpp"
#include "probe.hpp"
#include "quadric.hpp"

namespace cubica::solid {

/// Below this cosine, the order of two hits is not to be trusted.
inline constexpr double least_cosine = 1e-6;
/// A line that slips through a gap at a shallow angle meets the surfaces far from it, up to this many gaps.
inline constexpr double max_stretch = 50;

/// How far from a hit a face's border puts it in doubt.
inline double margin_of(double gap, double cosine) { return 1.5 * gap / std::max(cosine, 1 / max_stretch); }

struct FaceData {
  /// Comes back in each Hit.
  int number = 0;
  /// Either this or the patches.
  std::optional<Quadric> quadric;
  std::vector<Patch> patches;
  /// Out of the solid is against the quadric's gradient, or against the patches' ∂u × ∂v.
  bool reversed = false;
  Trim trim;
  Edges edges;
  /// How far the face's border may be from its edges.
  double gap = 0;
};

class Face;

/// As much of a face as matters in some region.
struct Part {
  const Face* face = nullptr;
  /// Null for a quadric.
  const Piece* piece = nullptr;
  /// For a quadric: all of it that is in the region belongs to the face.
  bool untrimmed = false;
  /// Which of a cell's slabs holds it.
  signed char slab = 0;
  /// For a quadric, 1 or -1 if its distance grows or falls along that slab's normal all over the cell.
  signed char rise = 0;
};

struct Cube {
  Vec3 center;
  double half = 0;
};

class Face {
 public:
  Face(FaceData data, Budget& budget);

  [[nodiscard]] const FaceData& data() const { return data_; }
  [[nodiscard]] const Box& box() const { return box_; }
  /// Lengths below this are rounding.
  [[nodiscard]] double noise() const { return noise_; }
  [[nodiscard]] const std::optional<Quadric>& quadric() const { return data_.quadric; }
  [[nodiscard]] Part whole() const { return {this, data_.quadric ? nullptr : &root_}; }

  /// Appends what of `part` may reach into the cube, in pieces of about its size.
  void narrow(const Part& part, const Cube& cube, std::vector<Part>& parts) const;
  /// Roughly, and to either side.
  [[nodiscard]] Vec3 normal(const Part& part, const Cube& cube) const;
  /// Bounds direction·(p - center) on the part in the cube.
  [[nodiscard]] Interval extent_along(const Part& part, const Cube& cube, const Vec3& direction) const;

  /// Part::rise for the direction.
  [[nodiscard]] signed char rise_along(const Cube& cube, const Vec3& direction) const;

  void cast(const Part& part, Probe& probe) const;
  [[nodiscard]] bool within(const Part& part, const Vec3& point, double distance) const;
  /// For a quadric. Moves angles into the face's range.
  [[nodiscard]] Where locate(Quadric::Rectangle& at) const;

 private:
  [[nodiscard]] double gap_at(const Piece& piece) const {
    return piece.where == Where::border ? data_.gap : noise_;
  }
  [[nodiscard]] bool is_final(const Piece& piece) const;
  void cast_quadric(bool untrimmed, Probe& probe) const;
  void cast_piece(const Piece& piece, Probe& probe, int& halvings) const;
  /// False if Newton's method does not settle.
  bool solve(const Piece& piece, const Vec3& start, Probe& probe) const;
  template <class Locate>
  void report(Hit& hit, bool on_part, const Locate& locate_within, Probe& probe) const;
  [[nodiscard]] bool piece_within(const Piece& piece, const Vec3& point, double distance) const;
  [[nodiscard]] bool foot_within(const Piece& piece, const Vec3& point, double distance) const;

  FaceData data_;
  Box box_;
  double noise_ = 0;
  Budget& budget_;
  Piece root_;
};

}  // namespace cubica::solid
