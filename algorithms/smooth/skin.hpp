// The finished faces and edges of a smooth surface.
#pragma once
#include <cubica/classify.hpp>

#include "cover/model.hpp"
#include "smooth/outline.hpp"

namespace cubica::smooth {

struct Skin {
  /// Throws GeometryError, naming the place. Of the options, the threads and the progress count.
  Skin(const Hull& hull, const BatchOptions& options);

  /// Its coordinates are relative to this.
  Vec3 origin;
  cover::Model model;
  /// How many faces only approximate their cubics.
  int approximated = 0;
  /// If the surface is closed.
  double volume = 0;
};

}  // namespace cubica::smooth
