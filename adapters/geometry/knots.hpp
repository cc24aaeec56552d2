// Simple inner knots in the form that OCCT takes.
#pragma once
#include "geometry/spline.hpp"

namespace cubica::occt {

/// `range` is what 0 and 1 become.
struct Knots {
  NCollection_Array1<double> values;
  NCollection_Array1<int> multiplicities;

  Knots(const std::vector<double>& knots, int degree, Interval range)
      : values(1, static_cast<int>(knots.size())), multiplicities(1, values.Upper()) {
    for (int i = 1; i <= values.Upper(); ++i) {
      values(i) = (1 - knots[i - 1]) * range.first + knots[i - 1] * range.last;
      multiplicities(i) = i == 1 || i == values.Upper() ? degree + 1 : 1;
    }
  }
};

}  // namespace cubica::occt
