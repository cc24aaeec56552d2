// The boundary of the part f ≤ 0 of a cell. docs/convert-method.md has the method.
#pragma once
#include <functional>

#include "cover/cells.hpp"
#include "cover/model.hpp"

namespace cubica::cover {

struct Attempt {
  bool solid = false;
  Precision precision;
  unsigned seed = 0;
  std::function<void()> tick;
  /// As in Search.
  int* loops_left = nullptr;
  bool may_stretch = false;
  /// Wherever an exact chart is not soon found. Otherwise only where there is none.
  bool approximates = false;
  /// The narrowest face that a modeler can hold.
  double resolution = 0;
};

struct Covered {
  Model model;
  bool exact = true;
};

/// Without `solid`, only the faces on the equation's surface. Throws Failure.
Covered cover_cell(const Cell& cell, const CubicLines& lines, const Attempt& attempt);

}  // namespace cubica::cover
