// Whether a chart will do for a loop.
#pragma once
#include "cover/atlas.hpp"

namespace cubica::cover {

/// A loop and its points, from its singular point on if it has one.
struct Circuit {
  Loop loop;
  std::vector<Vec3> points;
  const Vec3* pinch = nullptr;
};

/// Nothing if the loop comes to singular points more than once.
std::optional<Circuit> circuit_of(const Search& search, Loop loop);

/// Positive if it goes around to the left.
double area_of(const std::vector<Uv>& polygon);
bool encloses(const std::vector<Uv>& polygon, const Uv& p);

class Judge {
 public:
  Judge(const Search& search, const std::vector<Vec3>& points, const Bounds& bounds, bool pinched);

  /// From 0, for a chart that will not do, to 1 for one of even weight and density. Gives the face its chart.
  double rate(const Anchored& anchored, double least, Face& face) const;

 private:
  static constexpr int grid = 9;

  /// The density is the area that the chart covers, over |∇f|. It stays finite at a node.
  double fairness_of(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs, double least,
                     Face& face) const;
  [[nodiscard]] bool keeps_inside(const Chart& chart, const Rect& rect, const std::vector<Uv>& uvs) const;

  const Field& f_;
  const std::vector<Vec3>& points_;
  const Bounds& bounds_;
  bool pinched_;
  /// The density is infinite along a double line.
  bool ruled_;
  /// At a pole it changes its sign, so only the face itself counts.
  bool polar_;
  double slack_;
  double sag_ = 0;
};

}  // namespace cubica::cover
